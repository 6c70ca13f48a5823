#' Monotone rational cubic interpolation
#'
#' Fits the rational cubic of Abbas and others. It has one continuous
#' derivative, is monotone on every piece, and never has to shrink a slope to be
#' so: the piece's weights adapt instead.
#'
#' On a piece with end slopes \eqn{d_0, d_1} and secant \eqn{\Delta}, at the
#' fraction \eqn{t} of its width, the denominator is
#' \eqn{u (1-t)^3 + w t (1-t) + v t^3}, where
#' \eqn{w} is `slack` plus \eqn{(u d_0 + v d_1) / \Delta}.
#' A smaller `u` or `v` pulls the curve towards the chord at the left or right
#' of the piece, and a larger `slack` does so at both. Slopes are zero at flats
#' and turns and wherever they would oppose the data, even if given. Straight
#' data stay straight only where `u` equals `v`.
#'
#' @inheritParams mqsifun
#' @inheritSection mqsifun Jumps and corners
#' @inheritSection mqsifun Log scales
#' @inheritSection mqsifun Input
#' @param u,v,slack Numeric vectors, positive: one value, or one for each piece
#'   between the sorted, distinct `x`.
#' @param slopes String: whether a slope is the weighted arithmetic or geometric
#'   mean of the neighbouring secants. A geometric slope at an end is at most
#'   three times the secant there.
#' @param dy Numeric vector: slopes to use, either one a point (`NA` to estimate
#'   it) or two for the ends. For many curves, a matrix gives each its own.
#' @param ... Nothing: an argument of another function gets an error that says
#'   what to use instead.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)` that gives values
#'   or derivatives up to the second.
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
