#' Integrals, inverses and roots of a fit
#'
#' Exact, vectorised replacements for [stats::integrate()], [stats::uniroot()]
#' and [stats::optimize()] on any fit of this package.
#'
#' `spline_integral()` is signed and obeys the fit's extrapolation rule; limits
#' may be infinite, and there is a warning if an exponential tail then makes the
#' area so. Each pair of limits costs O(log n), and a short interval far along a
#' long curve keeps its relative accuracy.
#'
#' `spline_inverse()` returns a knot exactly at that knot's value. On a flat it
#' gives the left end, or with `which = "last"` the right one. Beyond the data
#' it obeys the extrapolation rule, and gives `NA` where no solution exists. A
#' level inside a jump gives the jump's `x`, and so does one between an end and
#' the number that `extrapolate` puts beyond it.
#'
#' A fit that both rises and falls needs `which`. The first or last solution
#' between the outer knots is then returned, and one beyond them only if there
#' is none. An exponential tail is the exception: it counts as part of the
#' curve, so that `"last"` finds when a decay falls to a level. If the data end
#' above the level, the last solution among them is where the curve last *rose*
#' through it; [spline_above()] adds up the time above a level.
#'
#' `spline_roots()` finds every point from the first knot to the last at which
#' the curve, or a derivative, crosses or touches the level. Coming within the
#' rounding of the data counts as touching. A flat at the level gives its two
#' ends. The roots of the first derivative are the peaks, troughs and flats, and
#' those of the second include the steepest points. A curve or derivative that
#' jumps across the level at a knot has a root there, as a derivative has at
#' both ends of a periodic fit if it jumps where they join.
#'
#' @param f A [fit][mqsi_spline].
#' @param lower,upper Numeric or time vectors of limits, recycled to one length.
#'   By default, each curve's own first and last knot.
#' @param y Numeric vector of values to reach.
#' @param which String: the solution to return where there may be several.
#' @param interval String: for a fit from [smoothfun()], the kind of
#'   [limits][smooth_intervals] to add to the result.
#' @param weights Numeric vector: for prediction limits, the weight of each
#'   new observation `y`.
#' @param ... Not used. The arguments after it must be named in full.
#' @param level Number: the height to cross, or if `paired` one for each curve.
#'   With `interval`, the coverage of the limits.
#' @param paired Logical: for many curves, whether each is asked at a value of
#'   its own, instead of at them all. Values go by position, or by name if they
#'   and the curves have names; one value serves every curve.
#' @param deriv Whole number: the order of the derivative.
#' @return A vector; positions have the time class of the fit's `x`, if it has
#'   one. For many curves, a matrix with a column a curve; with `paired`, a
#'   named vector; from `spline_roots()` a named list.
#' @seealso [spline_extremes()]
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
#' spline_above(g, 4)
#'
#' # When it falls to 1 mg/L, after the last sample.
#' spline_inverse(g, 1, "last")
#'
#' spline_roots(mqsifun(lynx), level = 6000)
#' @export
spline_integral <- function(f, lower, upper, paired = FALSE,
                            interval = c("none", "confidence"), ...,
                            level = 0.95) {
  s <- open_spline(f)
  if (...length() > 0L) refuse_arguments(...)
  wanted <- if (!missing(interval) || !missing(level)) {
    read_wanted_limits(
      s$fit, interval, level = level, given = c(level = !missing(level))
    )
  }
  paired <- !missing(paired) && read_paired(paired, s$fit)
  limits <- read_interval(lower, upper, s$fit, paired)
  if (length(limits) == 2L) limits <- recycle(limits)
  area <- .Call(C_integral, s$fit, s$cache, limits$lower, limits$upper, paired)
  if (paired) area <- by_curve(area, s$fit)
  if (any(s$fit$extrapolate == "exponential") || !is.null(s$fit$log_y)) {
    if (any(is.infinite(area))) warn_of_growth(s, unlist(limits, FALSE, FALSE))
  }
  if (is.null(wanted)) return(area)
  with_limits("integral", f, area, c(limits, paired = paired), wanted)
}

#' Noise in the last points can make a tail grow that should decay
#'
#' @param s List from `open_spline()`.
#' @param limits Double vector: those of integrals, some of which are infinite.
#' @noRd
warn_of_growth <- function(s, limits) {
  fit <- s$fit
  is_fitted <- fit$extrapolate == "exponential" |
    (fit$extrapolate == "linear" & !is.null(fit$log_y))
  for (side in which(is_fitted & c(-Inf, Inf) %in% limits)) {
    far <- .Call(C_evaluate, fit, s$cache, c(-Inf, Inf)[side], 0L)
    j <- which(far != 0)
    if (length(j) == 0L) next
    warn_mqsi(
      "The integral is infinite, because the ", c("left", "right")[side],
      " tail", if (fit$many) paste(" of curve", c(fit$names[j[1L]], j)[1L]),
      if (length(j) > 1L) paste(" and", length(j) - 1L, "more"),
      " grows or stays level. If it should decay, give an exponential tail ",
      "more `rate_points`."
    )
  }
}

#' @rdname spline_integral
#' @export
spline_inverse <- function(f, y, which = c("only", "first", "last"),
                           interval = c("none", "confidence", "prediction"),
                           level = 0.95, paired = FALSE, ..., weights = NULL) {
  s <- open_spline(f)
  if (...length() > 0L) refuse_arguments(...)
  refuse_missing(y = missing(y))
  which <- read_choice(which, c("only", "first", "last"), "which")
  paired <- !missing(paired) && read_paired(paired, s$fit)
  if (paired) y <- for_each_curve(y, "y", s$fit)
  y <- read_levels(y, "y", s$fit)
  given <- c(level = !missing(level), weights = !is.null(weights))
  wanted <- if (!missing(interval) || any(given)) {
    read_wanted_limits(
      s$fit, interval, level = level, weights = weights, given = given,
      kinds = c("none", "confidence", "prediction")
    )
  }
  found <- .Call(C_inverse, s$fit, s$cache, y, which, paired)
  if (paired) found <- by_curve(found, s$fit)
  if (is.null(wanted)) return(on_axis(found, s$fit$axis))
  asked <- list(y = y, which = which, paired = paired)
  with_limits("inverse", f, found, asked, wanted)
}

#' @rdname spline_integral
#' @export
spline_roots <- function(f, level = 0, deriv = 0L, paired = FALSE) {
  s <- open_spline(f)
  paired <- !missing(paired) && read_paired(paired, s$fit)
  if (paired) level <- for_each_curve(level, "level", s$fit)
  level <- read_levels(level, "level", s$fit, deriv)
  if ((length(level) != 1L && !paired) || anyNA(level)) {
    stop_mqsi(
      "`level` must be one number, and not NA.",
      if (s$fit$many && !paired) " For one a curve, pass paired = TRUE."
    )
  }
  roots <- .Call(C_roots, s$fit, s$cache, level, deriv)
  as_curve_results(lapply(roots, on_axis, s$fit$axis), s$fit)
}
