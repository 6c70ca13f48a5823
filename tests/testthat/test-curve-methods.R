x <- c(0, 1, 2, 3, 4, 5)
y <- c(0, 0.1, 5, 5, 4, 0)

test_that("coefficients rebuild the curve", {
  fits <- list(
    mqsifun(x, y), cubicfun(x, y), averagefun(x, y[-1L]),
    averagefun(x, y[-1L], method = "quadratic")
  )
  for (f in fits) {
    table <- coef(f)
    powers <- seq_len(ncol(table) - 1L) - 1L
    expect_named(table, c("x", paste0("c", powers)))
    reach <- 0.7 * diff(c(table$x, max(x)))
    terms <- as.matrix(table[-1L]) * outer(reach, powers, `^`)
    expect_near(rowSums(terms), f(table$x + reach), 1e-13)
  }
  expect_identical(
    vapply(fits, function(f) ncol(coef(f)), 0L), c(7L, 5L, 6L, 4L)
  )
})

test_that("knots() and predict() use the cleaned points", {
  f <- mqsifun(c(rev(x), NA), c(rev(y), 1))
  expect_identical(knots(f), x)
  expect_identical(predict(f), y)
  expect_identical(predict(f, 1.5, deriv = 1L), f(1.5, 1L))
})

test_that("many curves give named lists, and [[ picks one", {
  f <- mqsifun(x, cbind(a = y, b = c(NA, y[-1L])))
  expect_identical(knots(f), list(a = x, b = x[-1L]))
  expect_identical(coef(f)$b, coef(mqsifun(x[-1L], y[-1L])))
  expect_identical(summary(f)$a, summary(mqsifun(x, y)))
  expect_identical(f[["b"]](x), f[[2L]](x))
  for (i in list(3L, "c", 1:2, NA, 1.5)) expect_refusal(f[[i]], "from 1 to 2")
})

test_that("printing is short", {
  expect_identical(capture.output(mqsifun(x, y)), c(
    "Monotone quintic spline (estimate: facet, check: sharp)",
    "6 knots from 0 to 5; extrapolation: linear"
  ))
  days <- as.Date("2024-01-01") + x
  expect_output(print(l1fun(days, cbind(y, y))), "2 curves .* to 2024-01-06")
})

test_that("a summary lists the runs and the repairs", {
  s <- summary(mqsifun(x, y))
  expect_identical(s$runs, data.frame(
    direction = c("rising", "flat", "falling"), from = c(0, 2, 3),
    to = c(2, 3, 5), pieces = c(2L, 1L, 2L)
  ))
  expect_identical(s$repairs$knot, 1:2)
  expect_output(print(s), "C2; every piece monotone")
  expect_output(print(summary(mqsifun(lynx))), "and [0-9]+ more")
  expect_identical(nrow(summary(mqsifun(x, x))$repairs), 0L)
})

test_that("knots that a method added are not shown as data", {
  breaks <- c(0:6, Inf)
  totals <- c(1, 3, 3, 3, 7, 9, 20)
  f <- averagefun(breaks, totals = totals, method = "log")
  expect_gt(nrow(coef(f)), 7L)
  expect_identical(knots(f), breaks[1:7])
  expect_identical(predict(f), f(0:6))
  expect_equal(fitted(f), totals[1:6])
  expect_output(print(f), "7 knots from 0 to 6.*open bin")
  expect_identical(summary(f)$runs$direction, c("rising", "flat", "rising"))
  pdf(NULL)
  on.exit(dev.off())
  plot(f, xaxs = "i")
  expect_gte(spline_integral(f, 6, par("usr")[2L]), 0.99 * 20)
})
