# From pairs of quantiles and probabilities to the spline of a CDF.

#' One spline goes through the CDF less its point masses, so the density is
#' smooth across them. Each mass then becomes a piece of zero width.
#'
#' @param pairs List of `x` and `p`, in order.
#' @param support Double vector of two bounds.
#' @return The saved form of a fit.
#' @noRd
fit_cdf <- function(pairs, support) {
  steps <- add_ramps(add_scores(bound_steps(cdf_steps(pairs), support)))
  fit <- fit_continuous_part(steps)
  n <- length(steps$x)
  beyond <- c(steps$below[1L], 1 - steps$at[n])
  if (any(beyond == 1 | (beyond > 0 & fit$slope[c(1L, n)] == 0))) {
    stop_mqsi("The outermost `p` are too close together to scale a tail.")
  }
  keep <- rbind(TRUE, steps$below < steps$at)
  knot <- col(keep)[keep]
  fit[per_knot_fields] <- lapply(fit[per_knot_fields], `[`, knot)
  fit$y <- rbind(steps$below, steps$at)[keep]
  fit$start <- c(0L, length(knot))
  fit
}

#' @param pairs List of `x` and `p`, in order.
#' @return A list of the distinct `x` and the CDF just `below` and `at` each.
#' @noRd
cdf_steps <- function(pairs) {
  first <- !duplicated(pairs$x)
  last <- !duplicated(pairs$x, fromLast = TRUE)
  list(x = pairs$x[first], below = pairs$p[first], at = pairs$p[last])
}

#' @param steps List from `cdf_steps()`.
#' @param support Double vector of two bounds.
#' @noRd
bound_steps <- function(steps, support) {
  n <- length(steps$x)
  if (n == 1L && steps$below < steps$at) support <- rep(steps$x, 2L)
  if (steps$x[1L] == support[1L]) steps$below[1L] <- 0
  if (steps$x[n] == support[2L]) steps$at[n] <- 1
  if (n == 1L && support[1L] == support[2L]) return(steps)
  added <- is.finite(support) & c(steps$below[1L] > 0, steps$at[n] < 1)
  if (n + sum(added) < 2L) stop_mqsi("`x` must have at least two quantiles.")
  keep <- c(added[1L], rep(TRUE, n), added[2L])
  list(
    x = c(support[1L], steps$x, support[2L])[keep],
    below = c(0, steps$below, 1)[keep], at = c(0, steps$at, 1)[keep]
  )
}

#' The probability before each step, and after the last
#'
#' @param steps List from `cdf_steps()`.
#' @noRd
gains_of <- function(steps) {
  c(steps$below, 1) - c(0, steps$at)
}

#' Adds each step's normal `score` within the continuous part
#'
#' @param steps List from `cdf_steps()`.
#' @noRd
add_scores <- function(steps) {
  gains <- gains_of(steps)
  below <- cumsum(gains)[seq_along(steps$x)]
  above <- rev(cumsum(rev(gains)))[-1L]
  nearer <- pmin(below, above) / max(sum(gains), .Machine$double.xmin)
  steps$score <- ifelse(below <= above, 1, -1) * stats::qnorm(nearer)
  steps
}

#' @param steps List from `add_scores()`, perhaps with `dy` and `d2y`.
#' @param repair Logical: `FALSE` to see the estimates as they are.
#' @noRd
fit_continuous_part <- function(steps, repair = TRUE) {
  n <- length(steps$x)
  points <- list(
    x = steps$x, y = cumsum(gains_of(steps))[seq_len(n)], start = c(0L, n),
    many = FALSE, dy = steps$dy, d2y = steps$d2y
  )
  kind <- quintic_kind(c(estimate = "distribution"), "constant")
  settings <- list(
    score = steps$score, mass = sum(gains_of(steps)), monotone = repair
  )
  .Call(C_fit, "cdf", points, settings, kind)
}

#' One quintic piece cannot fall to a bound faster than about a cubic does, and
#' trying would spoil its neighbour. Extra knots lead a steeper CDF down
#' instead.
#'
#' @param steps List from `add_scores()`.
#' @noRd
add_ramps <- function(steps) {
  n <- length(steps$x)
  inner <- which(is.finite(steps$score))
  if (length(inner) < 2L || length(inner) == n) return(steps)
  free <- fit_continuous_part(steps, repair = FALSE)
  density <- free$slope * 2^diff(free$exponents)
  none <- list(dy = rep(NA_real_, n), d2y = rep(NA_real_, n))
  parts <- list(
    c(steps, none),
    if (inner[1L] == 2L) {
      ramp(steps$x[1:2], c(steps$at[1L], steps$below[2L]), density[2L])
    },
    if (max(inner) == n - 1L) {
      ramp(
        steps$x[n - 0:1], c(steps$below[n], steps$at[n - 1L]), density[n - 1L]
      )
    }
  )
  steps <- do.call(Map, c(c, Filter(Negate(is.null), parts)))
  lapply(steps, `[`, order(steps$x))
}

#' Steps along the power law that vanishes at a bound and has the given density
#'
#' @param x,p Double vectors: the bound, and then the knot next to it.
#' @param density Number: at that knot.
#' @noRd
ramp <- function(x, p, density) {
  power <- density * diff(x) / diff(p)
  if (!isTRUE(power > 3)) return(NULL)
  fall <- exp(-1.5 * 1:10)
  distance <- diff(x) * fall^(1 / power)
  rise <- diff(p) * fall
  dy <- power * rise / distance
  d2y <- dy * (power - 1) / distance
  # Each step must stand well clear of its neighbours' rounding.
  is_clear <- abs(rise) > 1e-12 * p[1L] & is.finite(d2y) &
    pmin(abs(distance), abs(distance) / power) > 1e-12 * max(abs(x))
  steps <- list(
    x = x[1L] + distance, below = p[1L] + rise, at = p[1L] + rise,
    score = -Inf * sign(rise), dy = dy, d2y = d2y
  )
  lapply(steps, `[`, which(is_clear & rise != 0))
}

#' The CDF of -X, which holds the upper tail's probabilities to full precision
#'
#' @param cdf List from `fit_cdf()`.
#' @noRd
mirror_cdf <- function(cdf) {
  cdf[c("x", "y", "curvature")] <- list(-cdf$x, 1 - cdf$y, -cdf$curvature)
  cdf[per_knot_fields] <- lapply(cdf[per_knot_fields], rev)
  cdf
}
