expect_fitted <- function(x, y, ...) {
  expect_as_in_r(fit_in_c(x, y, ...), mqsifun(x, y, ...), 8L)
}

test_that("every estimate fits as in R", {
  for_shapes(repeats = 1L, n = 12L, function(data, name) {
    for (estimate in names(estimates)) {
      expect_fitted(data$x, data$y, estimate = estimate)
      expect_fitted(data$x, data$y, estimate = estimate, convex = TRUE)
    }
  })
  for (n in 1:3) expect_fitted(1:n, (1:n)^2, convex = n == 1L)
})

test_that("every option fits as in R", {
  set.seed(1L)
  x <- c(1, 2, 4, 7, 8, 10)
  y <- c(2, 5, 3, 8, 4, 2)
  dy <- c(1, NA, 0, NA, -2, 1)
  for (rule in setdiff(names(rules), "value")) {
    expect_fitted(x, y, extrapolate = rule, convex = rule == "periodic")
  }
  for (log in c("", "x", "y", "xy")) {
    expect_fitted(x, y, log = log, dy = dy, d2y = c(0.1, rep(NA, 5L)))
    expect_fitted(
      replace(x, 3L, 2), y,
      log = log, convex = log != "x", ties = "ordered", rate_points = 2:3,
      extrapolate = list(7, "exponential")
    )
  }
  expect_fitted(x, y, log = "y", extrapolate = "periodic")
})

test_that("bad points and options get their status", {
  expect_status(fit_in_c(NULL, NULL), "bad_length")
  for (bad in c(NA, NaN, Inf)) {
    expect_status(fit_in_c(c(1, bad), 1:2), "not_finite")
    expect_status(fit_in_c(1:2, c(bad, 1)), "not_finite")
  }
  expect_status(fit_in_c(1:2, 1:2, dy = c(1, Inf)), "not_finite")
  expect_status(fit_in_c(2:1, 1:2, ties = "ordered"), "not_increasing")
  expect_status(fit_in_c(c(1, 1), 1:2), "not_increasing")
  expect_status(fit_in_c(c(1, 1, 1), 1:3, ties = "ordered"), "not_increasing")
  expect_status(fit_in_c(0:1, 1:2, log = "x"), "no_log")
  expect_status(fit_in_c(1:2, 0:1, log = "y"), "no_log")
  expect_status(fit_in_c(1:3, 1:3, extrapolate = "periodic"), "not_periodic")
  expect_status(fit_in_c(1:2, 0:1, extrapolate = "exponential"), "no_rate")
  expect_status(fit_in_c(c(-1e308, 1e308), 1:2), "overflow")
  options <- list(
    list(estimate = "other"), list(extrapolate = "other"),
    list(extrapolate = NaN), list(extrapolate = c("periodic", "na")),
    list(extrapolate = "periodic", log = "x"), list(rate_points = 1L),
    list(log = "y", d2y = c(1, 1))
  )
  for (option in options) {
    expect_status(do.call(fit_in_c, c(list(1:2, 1:2), option)), "bad_option")
  }
})

test_that("threads share one curve, and fit their own", {
  set.seed(1L)
  data <- shapes$up_and_down(3000L)
  f <- mqsifun(data)
  at <- data$x + 0.05
  expected <- c(
    f(at), f(at, 1L), spline_integral(f, 0, data$x),
    spline_inverse(f, data$y / 2, "last"), f(at)
  )
  expect_identical(
    client("threads", take(f), data$x, data$y),
    matrix(expected, length(expected), 4L)
  )
})
