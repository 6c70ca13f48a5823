#' Integrals, inverses and roots of a fit
#'
#' Exact, vectorised replacements for [stats::integrate()] and
#' [stats::uniroot()] on any fit of this package.
#'
#' `spline_integral()` is signed and obeys the fit's extrapolation rule; limits
#' may be infinite. Each pair of limits costs O(log n), and a short interval far
#' along a long curve keeps its relative accuracy.
#'
#' `spline_inverse()` needs a fit that does not both rise and fall. At the value
#' of a knot it returns that knot exactly, and on a flat its left end. Beyond
#' the data it obeys the extrapolation rule, and gives `NA` where no solution
#' exists.
#'
#' `spline_roots()` finds every point from the first knot to the last at which
#' the curve crosses or touches the level. A flat at the level gives its two
#' ends. A turn inside a piece touches the level if it comes within rounding
#' error of it.
#'
#' @param f A [fit][mqsi_spline].
#' @param lower,upper Numeric or time vectors of limits, recycled to one length.
#' @param y Numeric vector of values to reach.
#' @param level One number.
#' @return A vector; positions have the time class of the fit's `x`, if it has
#'   one. For many curves, a matrix with a column a curve, or from
#'   `spline_roots()` a named list.
#' @examples
#' f <- mqsifun(pressure$temperature, pressure$pressure)
#' spline_integral(f, 0, c(100, 200, 300))
#' spline_inverse(f, 760) # Mercury boils at 357 degrees.
#'
#' spline_roots(mqsifun(lynx), level = 6000)
#' @export
spline_integral <- function(f, lower, upper) {
  s <- open_spline(f)
  limits <- recycle(list(
    lower = read_positions(lower, "lower", s$fit$axis),
    upper = read_positions(upper, "upper", s$fit$axis)
  ))
  .Call(C_integral, s$fit, s$cache, limits$lower, limits$upper)
}

#' @rdname spline_integral
#' @export
spline_inverse <- function(f, y) {
  s <- open_spline(f)
  on_axis(.Call(C_inverse, s$fit, s$cache, read_numbers(y, "y")), s$fit$axis)
}

#' @rdname spline_integral
#' @export
spline_roots <- function(f, level = 0) {
  s <- open_spline(f)
  level <- read_numbers(level, "level")
  if (length(level) != 1L || is.na(level)) {
    stop_mqsi("`level` must be one number, and not NA.")
  }
  roots <- .Call(C_roots, s$fit, s$cache, level)
  as_curve_results(lapply(roots, on_axis, s$fit$axis), s$fit)
}
