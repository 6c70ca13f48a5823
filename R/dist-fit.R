#' A smooth distribution from quantiles or a sample
#'
#' Builds a distribution whose CDF is a monotone quintic spline, so that its
#' density has a continuous slope and is positive between distinct quantiles.
#' Use it with [dmqsi()], [pmqsi()], [qmqsi()] and [rmqsi()].
#'
#' @section From quantiles:
#' With `p`, `x` holds quantiles, in any order, and they are reproduced exactly.
#' A repeated quantile is a point mass, and so is the probability beyond a
#' quantile that sits on a bound of `support`. If all the quantiles are one
#' value, it takes all the probability.
#'
#' The density is estimated on the scale that predicts left-out quantiles best:
#' normal scores, on which most laws are nearly polynomial; those with the
#' logarithm of the distance to a bound; or the plain scale. So normal quantiles
#' give the normal law and uniform ones a flat density. The gain over a cubic is
#' least where the density is unbounded.
#'
#' @section From a sample:
#' Without `p`, `x` is a sample of size \eqn{n}. The CDF starts from about
#' \eqn{n^{1/3}} evenly spaced points of the empirical one, and a few more in
#' the tails. Then any piece that the values in it contradict is halved, down to
#' a sixteenth of that spacing. The points lie midway between distinct values,
#' so rounded data give a smooth density.
#'
#' A value becomes a point mass if it makes up at least 0.5% of the sample and
#' is at least five times as frequent as the values around it, or if the sample
#' only repeats one or two values. A point mass at the least or greatest value,
#' such as exact zeros in rainfall, also bounds the distribution.
#'
#' @section Tails:
#' Beyond the outer quantile lies the tail of a normal, exponential or Cauchy
#' law, placed to meet the CDF and the density. A finite bound of `support` is
#' instead one more knot, with probability 0 or 1; a `p` of 0 or 1 sets that
#' bound by itself. If the bound lies far out, the CDF falls towards it as a
#' power of the distance.
#'
#' @param x Numeric or time vector: quantiles, or a sample. `NA` are dropped.
#' @param p Numeric vector of the probabilities of `x`, or `NULL`.
#' @param support Numeric or time vector: the lower and the upper bound.
#' @param tails Character vector: `"normal"`, `"exponential"` or `"cauchy"`, or
#'   two of them for left and right.
#' @return An object of class `mqsidist`, with [methods][summary.mqsidist] to
#'   print, summarise and plot it and to take its mean and quantiles.
#' @examples
#' p <- c(0.05, 0.25, 0.5, 0.75, 0.95)
#' forecast <- mqsidist(c(12, 30, 48, 75, 140), p, support = c(0, Inf))
#' pmqsi(100, forecast, lower.tail = FALSE)
#' plot(forecast)
#'
#' plot(mqsidist(faithful$eruptions), "cdf")
#' @export
mqsidist <- function(x, p = NULL, support = c(-Inf, Inf), tails = "normal") {
  laws <- c("normal", "exponential", "cauchy")
  tails <- read_choice(tails, laws, "tails", sides = 2L)
  axis <- axis_of(x)
  x <- read_finite(x, "x")
  support <- read_support(support, x, axis)
  pairs <- if (is.null(p)) {
    sample_quantiles(x, support)
  } else {
    read_quantiles(x, p)
  }
  cdf <- fit_cdf(pairs, support)
  structure(
    list(
      format = 1L, cdf = new_spline(cdf), mirror = new_spline(mirror_cdf(cdf)),
      tails = tails, axis = axis, knots = unique(pairs$x),
      sample_size = if (is.null(p)) sum(!is.na(x))
    ),
    class = "mqsidist"
  )
}

#' @param support Vector, as the user gave it.
#' @param x Double vector, which must lie in it.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
read_support <- function(support, x, axis) {
  support <- read_positions(support, "support", axis)
  if (length(support) != 2L || !isTRUE(support[1L] < support[2L])) {
    stop_mqsi("`support` must be two numbers, the lower bound first.")
  }
  refuse_first(x < support[1L] | x > support[2L], x, "x", "lie in `support`")
  support
}

#' @param x Double vector of quantiles.
#' @param p Vector of probabilities, as the user gave it.
#' @return A list of `x` and `p`, in order.
#' @noRd
read_quantiles <- function(x, p) {
  p <- read_numbers(p, "p")
  if (length(p) != length(x)) {
    stop_mqsi(
      "`x` and `p` must have the same length, not ", length(x), " and ",
      length(p), "."
    )
  }
  refuse_first(p < 0 | p > 1, p, "p", "lie between 0 and 1")
  rank <- order(p, x, na.last = NA)
  if (length(rank) == 0L) stop_mqsi("`x` and `p` have no points.")
  rise <- diff(x[rank])
  clash <- which(rise < 0 | (rise > 0 & diff(p[rank]) == 0))[1L]
  if (!is.na(clash)) {
    at <- rank[clash + 0:1]
    stop_mqsi(
      if (rise[clash] < 0) "The quantiles `x` cross" else "A `p` has two `x`",
      ": ",
      paste0(
        "position ", at, " has ", x[at], " at p = ", p[at],
        collapse = ", but "
      ),
      "."
    )
  }
  list(x = x[rank], p = p[rank])
}

#' @param dist What the user gave as a distribution.
#' @return For the left and the right, a list of `fit`, `cache` and `law`.
#' @noRd
distribution_sides <- function(dist) {
  if (!inherits(dist, "mqsidist") || !is.list(dist)) {
    stop_mqsi("`dist` must be a distribution from mqsidist().")
  }
  if (is.numeric(dist$format) && isTRUE(dist$format > 1)) {
    stop_mqsi(
      "`dist` has format ", dist$format, ", and this version of mqsi reads ",
      "format 1. Update the package."
    )
  }
  is_whole <- identical(dist$format, 1L) && is.character(dist$tails) &&
    inherits(dist$cdf, "mqsi_spline") && inherits(dist$mirror, "mqsi_spline")
  if (!is_whole) {
    stop_mqsi("`dist` is damaged: a field is missing or malformed.")
  }
  list(
    c(open_spline(dist$cdf), law = dist$tails[1L]),
    c(open_spline(dist$mirror), law = dist$tails[2L])
  )
}
