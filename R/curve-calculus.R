#' Integrals, inverses and roots of a fitted curve
#'
#' `spline_integral()` finds the area under a curve, `spline_inverse()` finds
#' the `x` at which it takes a value, and `spline_roots()` finds every `x` at
#' which it, or a derivative, reaches a level. Unlike [stats::integrate()] and
#' [stats::uniroot()], they are accurate to rounding, and need no tolerance or
#' search interval.
#'
#' @section Integrals:
#' The area is signed. Beyond the data, it follows the fit's [extrapolation
#' rule][mqsi-options]. The limits may be infinite, and there is a warning if an
#' exponential tail then makes the area infinite. Each integral takes O(log n)
#' time for n data points, and a short interval on a long curve loses no
#' accuracy.
#'
#' @section Inverses:
#' The inverse of a data value is exactly its `x`. If the curve is level at that
#' value, the result is the left end of the level stretch, or the right end with
#' `which = "last"`. A value that the curve jumps over gives the position of the
#' jump. Beyond the data, the extrapolation rule applies, and the result is `NA`
#' if there is no solution.
#' A solution after a quadratic tail has turned is used only as a last resort.
#'
#' If the curve both rises and falls, you must set `which` to `"first"` or
#' `"last"`. A solution beyond the data is then returned only if there is none
#' within them. The exception is an exponential tail, which is always searched,
#' so that `"last"` finds when a decay reaches a level. Without such a tail, the
#' last solution may be where the curve last *rose* through the level. To add up
#' the time spent above a level, use [spline_above()].
#'
#' @section Roots:
#' Roots are found only within the range of the data. They include points where
#' the curve jumps across the level, or touches it to within the rounding error
#' of the data. A stretch that lies on the level gives its two ends. With
#' `deriv = 1`, the roots are the peaks, troughs and level stretches. With
#' `deriv = 2`, they include the steepest points. If a periodic curve's
#' derivative jumps across the level where its ends join, both ends are roots.
#'
#' @param f A [fit][mqsi_spline], such as the result of [mqsifun()].
#' @param lower,upper Numeric or time vectors of limits, which are recycled to a
#'   common length. The defaults are the first and last `x` of each curve.
#' @param y Numeric vector: the values whose `x` are wanted.
#' @param which String: the solution to return if there may be several.
#' @param interval String: for a fit from [smoothfun()], the kind of
#'   [limits][smooth_intervals] to add to the result.
#' @param weights Numeric vector: for prediction limits, the weight of each new
#'   observation `y`.
#' @param ... Not used. The arguments after it must be named in full.
#' @param level For `spline_roots()`, the level to reach: one number, or one per
#'   curve if `paired`. Otherwise, the coverage of the confidence limits.
#' @param paired Logical, for a fit with many curves. By default, every value is
#'   used with every curve. If `TRUE`, each curve gets its own value, matched by
#'   name if both have names and otherwise by position. A single value is used
#'   for all curves.
#' @param deriv Whole number: the order of the derivative.
#' @return A vector. Positions are dates or times if the fit's `x` was. For many
#'   curves, the result is a matrix with one column per curve, or a named vector
#'   if `paired`; `spline_roots()` then returns a named list.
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
#' # The time at which it falls to 1 mg/L, which is after the last sample.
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
  check_size_of_limits(wanted, max(lengths(limits), 1L), f, paired)
  area <- .Call(C_integral, s$fit, s$cache, limits$lower, limits$upper, paired)
  if (paired) area <- by_curve(area, s$fit)
  if (any(s$fit$extrapolate == "exponential") || !is.null(s$fit$log_y)) {
    if (any(is.infinite(area))) warn_of_growth(s, unlist(limits, FALSE, FALSE))
  }
  if (is.null(wanted)) return(area)
  with_limits("integral", f, area, c(limits, paired = paired), wanted)
}

#' Refuses too many limits before the answers themselves are found
#'
#' @param count Number of questions.
#' @param paired Logical: whether each is for one curve, or for all.
#' @inheritParams with_limits
#' @noRd
check_size_of_limits <- function(wanted, count, f, paired) {
  if (!is.null(wanted) && !paired) check_request(3 * count * length(f))
}

#' Warns if a tail does not decay, which noise in the last points can cause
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
  check_size_of_limits(wanted, length(y), f, paired)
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
      if (s$fit$many && !paired) " For one per curve, pass paired = TRUE."
    )
  }
  roots <- .Call(C_roots, s$fit, s$cache, level, deriv)
  as_curve_results(lapply(roots, on_axis, s$fit$axis), s$fit)
}
