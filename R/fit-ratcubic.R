#' Monotone rational cubic interpolation
#'
#' Fits the rational cubic spline of Abbas et al. It has a continuous first
#' derivative and never overshoots the data. It prevents overshoot by changing
#' its weights, not by reducing its slopes, so it can keep steep slopes that you
#' supply.
#'
#' Consider an interval with the end slopes \eqn{d_0, d_1}, on which the
#' straight line between the points has the slope \eqn{\Delta}. At the fraction
#' \eqn{t} of its width, the curve's denominator is \eqn{u (1-t)^3 + w t (1-t) +
#' v t^3}, where \eqn{w} is `slack` plus \eqn{(u d_0 + v d_1) / \Delta}.
#'
#' A smaller `u` or `v` pulls the curve towards that straight line at the left
#' or right of the interval, and a larger `slack` does so at both. Collinear
#' points give a straight line only if `u` equals `v`. The slope is set to zero
#' at peaks, troughs and level stretches, and wherever it has the wrong sign,
#' even if it was given in `dy`.
#'
#' @inheritParams mqsifun
#' @param u,v,slack Positive numbers that control the shape: one value, or one
#'   per interval between the sorted, distinct `x`.
#' @param slopes String: whether each slope is the weighted arithmetic or
#'   geometric mean of the data's slopes on either side. At an end, a geometric
#'   slope is at most three times the data's slope.
#' @param dy Numeric vector of known slopes: one value per point, with `NA`
#'   where unknown, or two values for the ends. For many curves, it may be a
#'   matrix.
#' @param ... Not used. Any further argument is an error.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)` that gives the
#'   curve's values, or its first or second derivative.
#' @references Abbas, M., Majid, A. A., Awang, M. N. H. and Ali, J. M.
#'   *Monotonicity preserving interpolation using rational spline*.
#' @examples
#' x <- c(5, 6, 11, 12, 15)
#' y <- c(10, 11, 15, 50, 85)
#' plot(ratcubicfun(x, y))
#' lines(ratcubicfun(x, y, u = 0.05, v = 0.05), lty = 2)
#' @export
ratcubicfun <- function(x, y = NULL, u = 1, v = 1, slack = 1,
                        slopes = c("arithmetic", "geometric"), dy = NULL,
                        ties = mean, extrapolate = "linear", ..., data = NULL,
                        corners = NULL, log = "", rate_points = 2L) {
  if (...length() > 0L) refuse_arguments(...)
  slopes <- read_choice(slopes, c("arithmetic", "geometric"), "slopes")
  points <- read_points(x, y, ties, missing(ties), dy, data = data, log = log)
  settings <- list(
    u = read_per_piece(u, "u", points, above = 0),
    v = read_per_piece(v, "v", points, above = 0),
    slack = read_per_piece(slack, "slack", points, above = 0),
    geometric = slopes == "geometric"
  )
  kind <- fit_kind(
    "ratcubicfun", c(slopes = slopes),
    shape = "monotone", smoothness = 1L, extrapolate, points
  )
  fit_spline("ratcubic", points, settings, kind, corners, rate_points)
}

about_ratcubicfun <- list(title = "Rational cubic spline")
