# Checks, on Unix, that long calls honour an interrupt within a second.
#
#   Rscript tools/interrupts.R

source("tools/common.R")
install_copy()
library(mqsi)

#' @param call Expression that takes longer than `delay`.
#' @param delay Number of seconds before the interrupt.
#' @return The seconds from the interrupt until R is back.
latency <- function(call, delay) {
  started <- Sys.time()
  system(sprintf("(sleep %s; kill -INT %d)", delay, Sys.getpid()), wait = FALSE)
  tryCatch(repeat eval(call, globalenv()), interrupt = identity)
  as.double(Sys.time() - started, units = "secs") - delay
}

set.seed(1L)
p <- 1:9 / 10
pool <- dist_pool(mqsidist(outer(qnorm(p), runif(1e4, 1, 2)), p))
counts <- round(outer(qnorm(p), runif(300L, 1e3, 2e3)))
count_pool <- dist_pool(mqsidist(counts, p, discrete = TRUE))
values <- rlnorm(2e6)
rising <- cumsum(values)
columns <- matrix(values, 1000L)
high_order <- bsplinefun(1:1256, rnorm(1128L))
taut <- tensionfun(rising[1:1e6], tension = 1e6)
hill <- surfacefun(volcano)

calls <- expression(
  surfacefun(columns), hill(values, rising), surface_slice(hill, values[1:1e5]),
  dist_crps(pool, 0), qmqsi(runif(1e4), pool), dist_crps(count_pool, 0),
  rmqsi(1e7, pool), mqsidist(values, by = rep(1:200, 1e4)),
  mqsidist(rising, ppoints(2e6)), mqsifun(values, rising, convex = TRUE),
  averagefun(0:2e6, values), averagefun(0:1000, columns, method = "log"),
  l1fun(values[1:1e6], window = Inf), spline_roots(high_order),
  spline_inverse(high_order, values / 100, "first"),
  spline_integral(taut, 1, rising), hermite_bspline(1:1000, columns[, 1:64]),
  smoothfun(values, rising, "peak"), smoothfun(1:1000, columns),
  smoothfun(values, rising, robust = TRUE, variance = "varying"),
  smoothfun(values, rising, subject = rep(1:1e4, 200L)),
  spline_draws(smoothfun(cars, shape = "peak"), 2e5),
  mqsidist(survival::Surv(values, 2 * values, type = "interval2"))
)
worst <- vapply(calls, function(call) {
  seconds <- max(vapply(c(0.2, 0.7, 1.5), latency, 0, call = call))
  cat(sprintf("%5.2f s  %s\n", seconds, deparse1(call)))
  seconds
}, 0)
quit(status = as.integer(any(worst > 1)))
