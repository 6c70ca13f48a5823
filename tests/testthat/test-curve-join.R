test_that("joined curves answer as they did alone, for every fitter", {
  set.seed(1)
  at <- seq(-1, 12, 0.25)
  others <- list(
    function(x, y) mqsifun(x, y, log = "xy", extrapolate = 1),
    function(x, y) smoothfun(x, y, bounds = c(0, if (y[1] > 1) Inf else 99)),
    function(x, y) averagefun(c(0, x), y, extrapolate = "constant"),
    function(x, y) mqsifun(x, y, convex = y[1] > 1, dy = if (y[1] < 1) 1:2)
  )
  for (fit in c(lapply(fitters, `[[`, "fit"), others)) {
    f <- fit(1:5, cumsum(c(2, rexp(4))))
    g <- fit(1:9, cumsum(c(0.5, rexp(8))))
    both <- c(a = f, b = g)
    expect_identical(both(at), cbind(a = f(at), b = g(at)))
    expect_identical(coef(both)$b, coef(g))
    expect_identical(fitted(both), c(fitted(f), fitted(g)))
    expect_identical(unserialize(serialize(both, NULL))(at, 1), both(at, 1))
  }
})

test_that("c() names curves as it names numbers, and keeps shared groups", {
  f <- mqsifun(conc ~ Time | Subject, Theoph)
  expect_named(c(f[1:2], x = f[3], y = f[[4]]), c("6", "7", "x.8", "y"))
  expect_null(names(c(f[[1]], NULL, f[[2]])))
  halves <- c(f[7:12], f[1:6])
  expect_identical(predict(halves, Theoph), predict(f, Theoph))
  expect_identical(as.data.frame(halves[names(f)])[-1], as.data.frame(f)[-1])
  expect_output(print(c(f, mqsifun(1:3, estimate = "steady"))), "various")
})

test_that("c() of unlike things is still a list", {
  f <- mqsifun(1:3)
  for (other in list(cubicfun(1:3), sin, mqsifun(1:3, extrapolate = "na"))) {
    expect_identical(c(a = f, b = other), list(a = f, b = other))
  }
})

test_that("residuals follow their curves through a join", {
  tied <- mqsifun(c(1, 1, 2), c(1, 3, 5), ties = mean)
  expect_identical(residuals(c(tied, mqsifun(1:3))), cbind(c(-1, 1, 0), 0))
  expect_identical(residuals(c(mqsifun(1:2), tied)), c(0, 0, -1, 1, 0))
  expect_identical(residuals(c(mqsifun(1:2), tied)[[2]]), c(-1, 1, 0))
})

test_that("curves are renamed, replaced, added and removed as in a list", {
  level <- function(y) mqsifun(1:2, c(y, y))
  f <- original <- c(a = level(1), b = level(2))
  names(f)[2] <- "z"
  f[["a"]] <- level(3)
  f[["new"]] <- level(4)
  f[[4]] <- level(5)
  f[2:3] <- f[3:2]
  expect_identical(f(1)[1, ], c(a = 3, z = 4, new = 2, 5))
  f[["z"]] <- NULL
  expect_identical(unname(f)(1), cbind(3, 2, 5))
  expect_identical(original(1), cbind(a = 1, b = 2))
  expect_refusal(f[[9]] <- level(1), "gap")
  expect_refusal(f[[1]] <- original, "one curve")
  expect_refusal(f[[1]] <- cubicfun(1:2), "its fitter")
  expect_refusal(names(f) <- "a", "each of the 3 curves")
})

test_that("a replaced curve keeps its group", {
  f <- mqsifun(conc ~ Time | Subject, Theoph)
  f[["1"]] <- mqsifun(conc ~ Time, data.frame(Time = 0:1, conc = 7))
  expect_identical(predict(f, data.frame(Subject = 1, Time = 3)), 7)
  f[["2"]] <- mqsifun(0:1, c(8, 8))
  expect_identical(predict(f, data.frame(Subject = 2, Time = 3)), 8)
})

test_that("paired queries are the diagonal, by position or by name", {
  f <- mqsifun(1:3, cbind(a = 1:3, b = c(2, 4, 9)), extrapolate = "error")
  diagonal <- function(all) stats::setNames(diag(all), c("a", "b"))
  at <- c(1.5, 2.5)
  expect_identical(predict(f, at, 1, paired = TRUE), diagonal(f(at, 1)))
  expect_identical(
    predict(f, data.frame(x = at), paired = TRUE), diagonal(f(at))
  )
  expect_identical(
    spline_integral(f, 1, c(b = 2.5, a = 1.5), paired = TRUE),
    diagonal(spline_integral(f, 1, at))
  )
  expect_identical(spline_integral(f, paired = TRUE), spline_integral(f)[1, ])
  expect_identical(spline_inverse(f, c(1, 9), paired = TRUE), c(a = 1, b = 3))
  expect_refusal(spline_inverse(f, c(1, 10), paired = TRUE), "position 2")
  expect_refusal(predict(f, 1:3, paired = TRUE), "each of the 2 curves")
  expect_refusal(predict(f, c(a = 1, c = 2), paired = TRUE), "\"b\" is not")
})

test_that("paired answers keep dates and take bands", {
  days <- as.Date("2024-01-01") + 0:2
  f <- mqsifun(days, cbind(a = 1:3, b = 3:1))
  expect_identical(
    spline_inverse(f, 1, paired = TRUE), c(a = days[1], b = days[3])
  )
  g <- smoothfun(density ~ conc | Run, DNase)[c("2", "1")]
  expect_identical(
    spline_inverse(g, 1:2 / 2, interval = "pred", paired = TRUE)["1", ],
    spline_inverse(g[["1"]], 1, interval = "pred")[1, ]
  )
  expect_identical(
    predict(g, 1:2, "confidence", paired = TRUE)["1", ],
    predict(g[["1"]], 2, "confidence")[1, ]
  )
})
