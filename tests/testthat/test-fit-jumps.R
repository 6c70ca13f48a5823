x <- c(0, 1, 1, 3, 4)
y <- c(1, 2, 8, 4, 2)
jumping <- function(x, y, ..., fit = mqsifun) fit(x, y, ties = "ordered", ...)

test_that("a repeated x is a jump, as in approx()", {
  f <- jumping(x, y)
  at <- seq(0, 4, by = 0.25)
  expect_equal(f(at), approx(x, y, at, ties = "ordered")$y)
  expect_identical(f(c(0.5, 1), 1L), c(1, -2))
  expect_equal(spline_integral(f, c(0, 1, 0), c(4, 1, 1)), c(16.5, 0, 1.5))
  thrice <- jumping(c(0, 1, 1, NA, 1, 3, 4), c(1, 2, 99, 0, 8, 4, 2))
  expect_identical(as.data.frame(thrice), data.frame(x, y))
  expect_identical(fitted(f), c(1, 8, 8, 4, 2))
})

test_that("a level inside a jump is met at the jump", {
  rising <- jumping(x, c(1, 2, 8, 10, 11))
  expect_equal(spline_inverse(rising, c(1.5, 2, 5, 8, 9)), c(0.5, 1, 1, 1, 2))
  f <- jumping(x, y)
  expect_identical(spline_inverse(f, 6, "first"), 1)
  expect_equal(spline_inverse(f, 6, "last"), 2)
  expect_equal(spline_roots(f, 6), c(1, 2))
  expect_identical(spline_roots(f, deriv = 1L), 1)
  expect_identical(spline_roots(rising, deriv = 1L), numeric())
  expect_identical(spline_roots(rising, deriv = 2L), c(0, 4))
  expect_refusal(spline_inverse(jumping(x, c(1, 2, 0, 3, 4)), 1), "and falls")
})

test_that("a point alone beyond a jump is a constant", {
  for (rule in c("linear", "quadratic", "exponential")) {
    f <- jumping(c(0, 0, 1, 2, 2), c(0, 4, 3, 2, 7), extrapolate = rule)
    expect_identical(f(c(-Inf, -1, 0, 1.5, 2, 3)), c(0, 0, 4, 2.5, 7, 7))
    expect_identical(f(c(-1, 0, 2, 3), 1L), c(0, -1, -1, 0))
  }
  step <- jumping(c(1, 1), c(0, 5))
  expect_identical(step(rep(0:2, 99L)), rep(c(0, 5, 5), 99L))
  expect_identical(spline_integral(step, 0, 3), 10)
  expect_identical(c(spline_inverse(step, 2), spline_roots(step, 2)), c(1, 1))
  expect_refusal(as_bspline(step), "needs an interval")
})

test_that("a corner keeps both its sides", {
  m <- c(0, 1, 1.3, 1.8, 2.5, 4, 7)
  spent <- ifelse(m < 1, m, 1 + 0.4 * log(m))
  f <- mqsifun(m, spent, "adaptive", corners = 1)
  expect_identical(f(0:4 / 4), 0:4 / 4)
  expect_equal(f(1, 1L), 0.4, tolerance = 0.01)
  expect_identical(fitted(f), spent)
  expect_identical(as.data.frame(f), data.frame(x = m, y = spent))
  expect_identical(list(knots(f), coef(f)$x), list(m, m[-7L]))
  ends <- mqsifun(m, spent, corners = c(0, 7))
  expect_identical(ends(-1:9), mqsifun(m, spent)(-1:9))
})

test_that("corners are read as any position is, and must be knots", {
  expect_refusal(mqsifun(0:3, 1:4, corners = 0:3 == 2), "not TRUE or FALSE")
  tenths <- seq(0, 1, by = 0.1)
  f <- mqsifun(tenths, abs(tenths - 0.3), corners = 0.3)
  expect_equal(f(c(0.25, 0.35), 1L), c(-1, 1))
  days <- as.Date("2024-01-01") + 0:4
  dated <- mqsifun(days, abs(-2:2), corners = "2024-01-03")
  expect_identical(dated(days, 2L), rep(0, 5L))
  expect_output(print(mqsifun(co2, corners = 1980)), "1 corner at 1980")
  expect_refusal(mqsifun(days, 1:5, corners = days[1L] - 1), "1 is 2023-12-31")
  expect_refusal(mqsifun(1:4, corners = c(2, 2.5)), "among the x.*position 2")
  expect_refusal(mqsifun(1:4, corners = NA), "`corners` must be finite")
})

test_that("many curves share their corners, or have their own", {
  d <- data.frame(x = c(0:4, 2:6), g = rep(c("a", "b"), each = 5L))
  d$y <- abs(d$x - rep(c(1, 4), each = 5L))
  at <- c(0.5, 1.5, 3.5, 4.5)
  v <- cbind(a = abs(at - 1), b = abs(at - 4))
  for (corners in list(c(1, 4), list(1, 4), list(b = 4, a = 1))) {
    expect_identical(mqsifun(y ~ x | g, d, corners = corners)(at), v)
  }
  f <- mqsifun(y ~ x | g, d, corners = list(b = 4))
  expect_identical(sapply(summary(f), `[[`, "smoothness"), c(a = 2L, b = 0L))
  expect_refusal(mqsifun(y ~ x | g, d[-3L, ], corners = 2), "Curve a has no")
  expect_refusal(mqsifun(y ~ x | g, d, corners = 9), "among the x")
  expect_refusal(mqsifun(y ~ x | g, d, corners = list(1)), "each of the 2")
  expect_refusal(mqsifun(y ~ x | g, d, corners = list(c = 1)), "name different")
})

test_that("what is given for points and pieces goes to its own segment", {
  x <- c(0, 1, 2, 2, 3, 5, 6)
  y <- c(0, 1, 4, 5, 7, 8, 12)
  dy <- c(NA, 1, 2, 3, NA, 1, NA)
  at <- seq(2, 4.9, by = 0.1)
  given <- function(fit, name, value, own) {
    whole <- list(x, y, corners = 5, fit = fit)
    part <- list(x[4:6], y[4:6])
    whole[[name]] <- value
    part[[name]] <- value[own]
    expect_identical(do.call(jumping, whole)(at), do.call(fit, part)(at))
  }
  given(mqsifun, "dy", dy, 4:6)
  given(cubicfun, "d2y", c(NA, NA, 1, -1, NA, NA, NA), 4:6)
  given(ratcubicfun, "u", 2^(1:5), 3:4)
  given(tensionfun, "tension", 3:7, 3:4)
  expect_refusal(jumping(x, y, u = 1:6, fit = ratcubicfun), "each of the 5")
})

test_that("a periodic curve is smooth at its join, unless it breaks there", {
  x <- c(0, 1, 2.5, 3, 3, 4, 6, 7)
  y <- c(2, 3, 7, 7.5, 0, 0.1, 1.5, 2)
  at <- seq(3, 9.99, by = 0.01)
  for (name in c("facet", "adaptive", "convex", "free_spline")) {
    fit <- fitters[[name]]$fit
    f <- jumping(x, y, extrapolate = "periodic", fit = fit)
    unrolled <- fit(c(x[5:8], x[2:4] + 7), y[c(5:8, 2:4)])
    expect_equal(f(at), unrolled(at), tolerance = 1e-13, label = name)
    expect_equal(spline_integral(f, -4, 10), 2 * spline_integral(unrolled))
  }
  saw <- jumping(c(0, 1, 1), c(0, 1, 0), extrapolate = "periodic")
  expect_identical(saw(c(-0.25, 1, 2.5)), c(0.75, 0, 0.5))
  arch <- mqsifun(0:4, 0:4 * 4:0, extrapolate = "periodic", corners = 0)
  expect_identical(arch(c(-0.5, 0, 4), 1L), c(-3, 4, 4))
  expect_identical(spline_roots(arch, deriv = 1L), c(0, 2, 4))
})

test_that("a B-spline has the knots that each break needs", {
  skip_if_not_installed("splines")
  x <- c(0, 0, 1, 2, 2, 3, 4, 6, 7, 7)
  y <- c(9, 0, 1, 4, 6, 5, 1, 2, 7, 9)
  at <- seq(0, 6.95, by = 0.05)
  for (fit in c(mqsifun, cubicfun)) {
    f <- jumping(x, y, corners = 4, fit = fit)
    b <- as_bspline(f)
    basis <- splines::splineDesign(b$knots, at, b$order)
    expect_equal(c(basis %*% b$coef), f(at))
    repeats <- rle(b$knots)$lengths[c(1L, 3L, 5L, 7L)]
    expect_identical(repeats, b$order - c(0L, 0L, 1L, 0L))
  }
})

test_that("print() and summary() name the breaks", {
  f <- jumping(x, y, corners = 3, extrapolate = list(0, "na"))
  expect_output(print(f), "5 knots.*: 0, na\n1 jump at 1\n1 corner at 3")
  expect_identical(summary(f)$runs$direction, c("rising", "jump", "falling"))
  expect_output(print(summary(f)), "Smoothness: jumps")
  expect_identical(knots(f), c(0, 1, 3, 4))
})
