# Calls every entry point with a garbage collection at each allocation, which
# exposes any value that C leaves unprotected.
#
#   Rscript tools/torture.R

source("tools/common.R")
install_copy()
library(mqsi)

exercise_fitters <- function() {
  x <- c(0, 1, 2, 4, 7, 10)
  y <- c(0, 1, 1.5, 4, 4.2, 10)
  f <- mqsifun(x, cbind(a = y, b = -y), "smooth", dy = c(1, NA))
  d <- mqsidist(x, 1:6 / 7)
  wide <- structure(5e-324, class = "integer64")
  list(
    f(1), f(0:200), f(wide, 1L), unserialize(serialize(f, NULL))(2),
    spline_integral(f, 0, 3), spline_inverse(f, 1), spline_roots(f, 1),
    bsplinefun(as_bspline(cubicfun(x, y)))(3), hermite_bspline(x, cbind(y, 1)),
    ratcubicfun(x, y)(3), l1fun(x, y, window = Inf)(3),
    averagefun(x, y[-1L])(3),
    is_monotone_quintic(0, 1, 0, 1, 1, 1, 0, 0), mqsi_runtime(),
    dmqsi(3, d), pmqsi(3, d), qmqsi(0.3, d), length(rmqsi(200L, d)),
    tryCatch(f(1, 9L), mqsi_error = conditionMessage)
  )
}

exercise_curves <- function() {
  x <- c(4, 0, 1, 2, 2, 7, 10)
  y <- c(4, 0, 1, 1.5, NA, 4.2, 10)
  f <- mqsifun(x, cbind(a = y, b = -y), "adaptive", convex = TRUE, ties = mean)
  tailed <- mqsifun(1:4, 4:1, extrapolate = "exponential")
  ring <- mqsifun(0:3, c(0, 2, 1, 0), extrapolate = "periodic")
  table <- data.frame(x = rep(1:3, 2L), y = 1:6, g = rep(1:2, each = 3L))
  logs <- averagefun(c(0, 1, 5, Inf), totals = c(9, 4, 2), method = "log")
  list(
    f(3), f[["b"]](3), knots(f), f[2:1](1), spline_roots(f, 1, deriv = 1L),
    spline_integral(tailed, 1, Inf), spline_inverse(ring, 1.5, which = "last"),
    mqsifun(y ~ x | g, data = table)(2.5), na_mqsi(y), logs(c(2, 9))
  )
}

exercise_distributions <- function() {
  p <- 1:5 / 6
  many <- mqsidist(cbind(a = qnorm(p), b = qexp(p)), p)
  pool <- dist_pool(many)
  sample <- mqsidist(qgamma(ppoints(30L), 3), weights = rep(1:2, 15L))
  counts <- mqsidist(c(0, 1, 1, 3, 6), p, discrete = TRUE)
  list(
    pmqsi(1, many), dmqsi(1, many[[2L]]), qmqsi(0.3, pool), dist_sd(pool),
    dist_crps(many, 1), mean(sample), dmqsi(0:2, counts)
  )
}

exercise_models <- function() {
  smooth <- smoothfun(1:6, cbind(a = c(1, 3, 2, 5, 4, 6), b = 6:1), log = "x")
  jumpy <- mqsifun(c(1, 2, 2, 4), c(1, 2, 8, 4), ties = "ordered", log = "xy")
  both <- c(a = jumpy, b = jumpy)
  list(
    predict(smooth, 2, "confidence"), both[["b"]](3), spline_extremes(both),
    spline_above(jumpy, 3), spline_integral(both, 1, 2:3, paired = TRUE)
  )
}

exercise_surfaces <- function() {
  f <- surfacefun(replace(volcano[1:4, 1:3], 1L, NA))
  restored <- unserialize(serialize(f, NULL))
  list(
    f(2.5, 2), restored(0:20, 2L, 1:0), f(cbind(3, 2)),
    surface_slice(f, y = c(1.5, 3))(3), surface_slice(f, x = 3)(2)
  )
}

exercise_statistics <- function() {
  x <- rep(1:6, 2L)
  y <- x + sin(1:12)
  f <- smoothfun(
    x, y,
    robust = TRUE, variance = "varying", covariates = ~ cos(1:12),
    subject = rep(1:3, 4L)
  )
  set.seed(1L)
  censored <- survival::Surv(y, replace(y + 1, 1:2, NA), type = "interval2")
  list(
    spline_draws(f, 2L)(3), predict(f, interval = "prediction"), sigma(f, 2),
    predict(f, 3, "confidence", deriv = 1L), spline_extremes(f, deriv = 1L),
    spline_inverse(f, 3, interval = "confidence"),
    smoothfun(x, y, tau = 1:2 / 3)(3), mean(mqsidist(censored), rmean = 4),
    resample_mqsi(y ~ x | rep(1:2, each = 6L), by = 2)
  )
}

exercise <- function() {
  list(
    exercise_fitters(), exercise_curves(), exercise_distributions(),
    exercise_models(), exercise_surfaces(), exercise_statistics()
  )
}

invisible(compiler::enableJIT(0L))
expected <- exercise()
gctorture(TRUE)
tortured <- exercise()
gctorture(FALSE)
stopifnot(identical(tortured, expected))
cat("The results under gctorture() are the usual ones.\n")
