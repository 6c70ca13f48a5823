#' Rational spline interpolation under tension
#'
#' Fits the rational cubic spline of Sarfraz, which has a continuous second
#' derivative. By default, the tension is chosen so that the curve never
#' overshoots the data. If you set the tension yourself, it may overshoot.
#'
#' At the fraction \eqn{t} of the way between two points, the curve's
#' denominator is \eqn{(1-t)^3 + v t (1-t)^2 + w t^2 (1-t) + t^3}. The tension
#' \eqn{v = w = 3} gives the cubic spline, and higher tension pulls the curve
#' towards straight lines between the points.
#'
#' The slope at each end is that of the parabola through the three nearest
#' points, or zero if that has the wrong sign. A slope given in `dy` at an
#' interior point makes the second derivative discontinuous there.
#'
#' @section The automatic tension:
#' On an interval with the end slopes \eqn{d_0, d_1} and the mean slope
#' \eqn{\Delta}, the paper uses \eqn{v = w = (d_0 + d_1) / \Delta}. This is
#' monotone if both slopes have the right sign. The paper finds the slopes from
#' a linear system (its equation 29, in which two coefficients are swapped), and
#' its Theorem 3 claims that they always do. On most irregular data, that is
#' false.
#'
#' However, where the slope is zero, the second derivative is zero on both
#' sides. So here each slope either satisfies the paper's equation or is zero.
#' There is always exactly one such solution, and it is the paper's whenever
#' that is valid. On rough or rounded data, many slopes are zero and the curve
#' looks like a staircase. [mqsifun()] gives the same guarantees without that
#' drawback.
#'
#' @inheritParams ratcubicfun
#' @param tension `NULL` to choose the tension automatically. Otherwise numbers
#'   greater than 2: one value, one per interval between the sorted, distinct
#'   `x`, or a two-column matrix of \eqn{v} and \eqn{w}.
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
