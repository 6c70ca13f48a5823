#' The hazard of a distribution
#'
#' The hazard is the rate of events among those who have not yet had one. It
#' equals `dmqsi(x, dist) / pmqsi(x, dist, lower.tail = FALSE)`, but is computed
#' from logarithms, so it stays accurate far into the tail.
#'
#' Like the density, it leaves out point masses. For a discrete distribution it
#' is \eqn{P(X = x \mid X \ge x)}{P(X = x | X >= x)}. Where no probability is
#' left it is `Inf`, or 1 if the distribution is discrete. The cumulative hazard
#' is `-pmqsi(x, dist, lower.tail = FALSE, log.p = TRUE)`.
#'
#' @inheritParams dmqsi
#' @param x Numeric or time vector of points, or a matrix as in [dmqsi()].
#' @param log Logical: whether to return the logarithm.
#' @return A numeric vector or matrix, with the same shape as that of [dmqsi()].
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' lung <- mqsidist(survival::Surv(time, status) ~ sex, data = survival::lung)
#' 365 * hmqsi(c(100, 365, 730), lung) # deaths per year at risk
#' plot(lung, "hazard")
#' @export
hmqsi <- function(x, dist, log = FALSE, paired = FALSE) {
  refuse_missing(x = missing(x))
  opened <- open_members(dist)
  log <- read_switch(log, "log")
  if (missing(paired)) warn_if_unpaired(x, "x", opened)
  ask_members(opened, x, "x", paired, function(x, rows) {
    at <- read_positions(x, "x", opened$axis)
    density <- .Call(C_density, opened, at, rows, TRUE)
    left <- .Call(C_probability, opened, at, rows, FALSE, TRUE)
    ratio <- replace(density - left, which(left == -Inf), Inf)
    if (opened$discrete) return(stats::plogis(ratio, log.p = log))
    if (log) ratio else exp(ratio)
  })
}
