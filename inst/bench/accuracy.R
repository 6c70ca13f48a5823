# Accuracy on smooth monotone functions, compared with the "hyman" spline.

smooth_functions <- list(
  "pnorm(x), -3 to 3" = function(t) pnorm(6 * t - 3),
  "plogis(x), -6 to 6" = function(t) plogis(12 * t - 6),
  "exp(x), 0 to 3" = function(t) exp(3 * t),
  "log(x), 1 to 10" = function(t) log(1 + 9 * t),
  "sqrt(x), 0.25 to 4" = function(t) sqrt(0.25 + 3.75 * t),
  "atan(x), -3 to 3" = function(t) atan(6 * t - 3),
  "sin(x), 0 to pi/2" = function(t) sin(pi * t / 2),
  "1 - cos(x), 0 to pi" = function(t) 1 - cos(pi * t),
  "x + 0.1 sin(7x), 0 to 2" = function(t) 2 * t + 0.1 * sin(14 * t),
  "1/x, 1 to 5" = function(t) 1 / (1 + 4 * t),
  "pgamma(x, 3), 0 to 10" = function(t) pgamma(10 * t, 3),
  "exp(-exp(-x)), -1 to 4" = function(t) exp(-exp(1 - 5 * t))
)

#' The largest error of the hyman spline, divided by that of each estimate
#'
#' @param truth Function on the unit interval.
#' @param n Number of knots.
function_gains <- function(truth, n) {
  x <- seq(0, 1, length.out = n)
  at <- seq(0, 1, length.out = 5001L)
  error <- function(f) max(abs(f(at) - truth(at)))
  errors <- vapply(eval(formals(mqsifun)$estimate), function(estimate) {
    error(mqsifun(x, truth(x), estimate))
  }, 0)
  error(splinefun(x, truth(x), method = "hyman")) / errors
}

bench_accuracy <- function() {
  gains <- t(vapply(smooth_functions, function(truth) {
    c(function_gains(truth, 17L), function_gains(truth, 65L))
  }, numeric(8L)))
  gains <- rbind(gains, "Geometric mean" = exp(colMeans(log(gains))))
  columns <- paste0(colnames(gains), ", ", rep(c(17, 65), each = 4L), " knots")
  print_markdown(
    "Monotone functions: the largest error of hyman divided by ours",
    lapply(rownames(gains), function(name) {
      c(Function = name, setNames(format_ratio(gains[name, ]), columns))
    })
  )
}
