#' Integrals, inverses and roots of a fit
#'
#' Exact, vectorised replacements for [stats::integrate()], [stats::uniroot()]
#' and [stats::optimize()] on any fit of this package.
#'
#' `spline_integral()` is signed and obeys the fit's extrapolation rule; limits
#' may be infinite. Each pair of limits costs O(log n), and a short interval far
#' along a long curve keeps its relative accuracy.
#'
#' `spline_inverse()` returns a knot exactly at that knot's value. On a flat it
#' gives the left end, or with `which = "last"` the right one. Beyond the data
#' it obeys the extrapolation rule, and gives `NA` where no solution exists.
#'
#' A fit that both rises and falls needs `which`. The first or last solution
#' between the outer knots is then returned, and one beyond them only if there
#' is none. An exponential tail is the exception: it counts as part of the
#' curve, so that `"last"` finds when a decay falls to a level. If the data end
#' above the level, the last solution among them is where the curve last *rose*
#' through it; the example shows how to add up the time above a level.
#'
#' `spline_roots()` finds every point from the first knot to the last at which
#' the curve, or a derivative, crosses or touches the level. Coming within the
#' rounding of the data counts as touching. A flat at the level gives its two
#' ends. The roots of the first derivative are the peaks, troughs and flats, and
#' those of the second include the steepest points; a derivative that jumps
#' across the level at a knot has a root there, as it has at both ends of a
#' periodic fit if it jumps where they join.
#'
#' @param f A [fit][mqsi_spline].
#' @param lower,upper Numeric or time vectors of limits, recycled to one length.
#'   By default, each curve's own first and last knot.
#' @param y Numeric vector of values to reach.
#' @param which String: the solution to return where there may be several.
#' @param interval String: for a fit from [smoothfun()], the
#'   [band][smooth_intervals] from which to take limits for the inverse.
#' @param level One number: the height to cross, or for `spline_inverse()` the
#'   coverage of the band.
#' @param deriv Whole number: the order of the derivative.
#' @return A vector; positions have the time class of the fit's `x`, if it has
#'   one. For many curves, a matrix with a column a curve, or from
#'   `spline_roots()` a named list.
#' @examples
#' f <- mqsifun(pressure$temperature, pressure$pressure)
#' spline_integral(f, 0, c(100, 200, 300))
#' spline_inverse(f, 760) # Mercury boils at 357 degrees.
#'
#' # A drug's concentration: its area, peak, and time above 4 mg/L.
#' one <- Theoph[Theoph$Subject == 5, ]
#' g <- mqsifun(one$Time, one$conc, extrapolate = c("constant", "exponential"))
#' c(spline_integral(g), spline_integral(g, upper = Inf))
#' spline_roots(g, deriv = 1)
#' cuts <- unique(sort(c(range(one$Time), spline_roots(g, 4))))
#' sum(diff(cuts)[g(cuts[-1] - diff(cuts) / 2) > 4])
#'
#' # When it falls to 1 mg/L, after the last sample.
#' spline_inverse(g, 1, "last")
#'
#' spline_roots(mqsifun(lynx), level = 6000)
#' @export
spline_integral <- function(f, lower, upper) {
  s <- open_spline(f)
  limits <- list()
  if (!missing(lower)) limits$lower <- read_at(lower, "lower", s$fit)
  if (!missing(upper)) limits$upper <- read_at(upper, "upper", s$fit)
  if (length(limits) == 2L) limits <- recycle(limits)
  .Call(C_integral, s$fit, s$cache, limits$lower, limits$upper)
}

#' @rdname spline_integral
#' @export
spline_inverse <- function(f, y, which = c("only", "first", "last"),
                           interval = c("none", "confidence", "prediction"),
                           level = 0.95) {
  s <- open_spline(f)
  refuse_missing(y = missing(y))
  which <- read_choice(which, c("only", "first", "last"), "which")
  y <- read_levels(y, "y", s$fit)
  band <- if (!missing(interval)) read_band(s$fit, interval, level)
  solve <- function(f, which) {
    s <- open_spline(f)
    .Call(C_inverse, s$fit, s$cache, y, which)
  }
  found <- solve(f, which)
  if (is.null(band)) return(on_axis(found, s$fit$axis))
  excess <- function(f, x) rep(c(f(x)), each = length(y)) - y
  inverse_with_limits(s$fit, band, found, solve, excess)
}

#' @rdname spline_integral
#' @export
spline_roots <- function(f, level = 0, deriv = 0L) {
  s <- open_spline(f)
  level <- read_levels(level, "level", s$fit, deriv)
  if (length(level) != 1L || is.na(level)) {
    stop_mqsi("`level` must be one number, and not NA.")
  }
  roots <- .Call(C_roots, s$fit, s$cache, level, deriv)
  as_curve_results(lapply(roots, on_axis, s$fit$axis), s$fit)
}
