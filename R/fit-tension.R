#' Rational spline interpolation under tension
#'
#' Fits the rational cubic spline of Sarfraz, which has a continuous second
#' derivative. By default the tension is chosen to keep every piece monotone.
#'
#' At the fraction \eqn{t} of a piece's width, the denominator is
#' \eqn{(1-t)^3 + v t (1-t)^2 + w t^2 (1-t) + t^3}. A tension
#' \eqn{v = w = 3} gives the cubic spline, and more pulls the curve towards the
#' chords. With a tension of your own the curve may overshoot.
#'
#' The end slopes are those of the parabola through the three nearest points, or
#' zero if that opposes the data. A `dy` at an inner point fixes the slope
#' there, at the cost of the second derivative's continuity.
#'
#' @section How the automatic form departs from the paper:
#' As in the paper, a piece with end slopes \eqn{d_0, d_1} and secant
#' \eqn{\Delta} gets \eqn{v = w = (d_0 + d_1) / \Delta}, which makes it monotone
#' provided that neither slope opposes the data. The paper finds the slopes from
#' a linear system (its equation 29 has two coefficients swapped) and claims in
#' Theorem 3 that they never do. That is false: on most irregular data some do.
#'
#' But where the slope is zero, so is the second derivative on both sides. So
#' here each slope either satisfies the paper's equation or is zero. Exactly one
#' such solution exists, on any data, and it is the paper's whenever the paper's
#' is valid. Its price is visible: on rough data many slopes are zero and the
#' curve looks terraced. Even smooth data can terrace once they are rounded.
#' [mqsifun()] gives the same guarantees without that.
#'
#' @inheritParams ratcubicfun
#' @inheritSection mqsifun Jumps and corners
#' @inheritSection mqsifun Log scales
#' @inheritSection mqsifun Input
#' @param tension `NULL` for the monotone choice, or numbers above 2: one value,
#'   one for each piece between the sorted, distinct `x`, or a two-column matrix
#'   of \eqn{v} and \eqn{w}.
#' @inherit ratcubicfun return
#' @references Sarfraz, M. *A smooth rational spline for visualizing monotone
#'   data*.
#' @examples
#' x <- c(5, 6, 11, 12, 15)
#' y <- c(10, 11, 15, 50, 85)
#' plot(tensionfun(x, y, tension = 3), col = "grey60")
#' lines(tensionfun(x, y, tension = 25), lty = 2)
#' lines(tensionfun(x, y))
#' @export
tensionfun <- function(x, y = NULL, tension = NULL, dy = NULL, ties = mean,
                       extrapolate = "linear", ..., data = NULL,
                       corners = NULL, log = "", rate_points = 2L) {
  if (...length() > 0L) refuse_arguments(...)
  points <- read_points(x, y, ties, missing(ties), dy, data = data, log = log)
  automatic <- is.null(tension)
  kind <- fit_kind(
    "tensionfun", c(tension = if (automatic) "automatic" else "given"),
    shape = if (automatic) "monotone" else "free",
    smoothness = 2L, extrapolate, points
  )
  fit_spline(
    if (automatic) "monotone tension" else "tension", points,
    if (!automatic) read_tension(tension, points), kind, corners, rate_points
  )
}

#' @param tension Numeric vector or matrix, as the user gave it.
#' @param points List from `read_points()`.
#' @noRd
read_tension <- function(tension, points) {
  tension <- as_columns(tension, "tension")
  if (!is.matrix(tension)) {
    both <- read_per_piece(tension, "tension", points, above = 2)
    return(list(left = both, right = both))
  }
  if (!ncol(tension) %in% 1:2) {
    stop_mqsi("`tension` must have two columns, not ", ncol(tension), ".")
  }
  lapply(list(left = 1L, right = ncol(tension)), function(j) {
    read_per_piece(tension[, j], "tension", points, above = 2)
  })
}

about_tensionfun <- list(
  title = "Rational tension spline",
  losses = function(curve, repaired) loss_by_given(curve)
)
