#' Extremes of a fit, and the time above a level
#'
#' `spline_extremes()` finds the minimum and the maximum of each curve, or of
#' one of its derivatives, and where they occur. With `deriv = 1` it finds the
#' steepest fall and the steepest rise. `spline_above()` measures the total
#' length of `x` over which each curve is at or above a level. Both functions
#' work from the turning points of the curve and not from a grid, so they find
#' every peak, however narrow.
#'
#' If an extreme is reached more than once, as on a flat stretch, the first `x`
#' is returned. A value that is only approached counts as reached. This applies
#' at an infinite limit, and on the left of a jump in the curve or in the chosen
#' derivative.
#'
#' Beyond the data, both functions follow the fit's extrapolation rule. The
#' result is `NA` for a curve with no points. It is also `NA` if only one limit
#' is given and the whole curve lies on the wrong side of it.
#'
#' The derivatives of an interpolating curve follow any noise in the data. To
#' estimate a greatest rate of change from noisy data, fit with [smoothfun()].
#'
#' @param f A [fit][mqsi_spline], such as the result of [mqsifun()].
#' @param lower,upper Numeric or time vectors of limits. The defaults are the
#'   first and last `x` of each curve. The limits are recycled to a common
#'   length, together with the `level` of `spline_above()`. For a fit of many
#'   curves, `spline_extremes()` takes one pair of limits per curve.
#' @param deriv Whole number: the order of the derivative whose extremes are
#'   wanted, or 0 for the curve itself.
#' @param level For `spline_above()`, a numeric vector of levels. For
#'   `spline_extremes()`, the coverage of the confidence limits.
#' @inheritParams spline_integral
#' @return
#' * `spline_extremes()`: a data frame with the columns `x_min`, `min`, `x_max`
#'   and `max`. It has one row per curve or, for a single curve, one row per
#'   pair of limits. Positions have the time class of the fit's `x`.
#' * `spline_above()`: lengths in the [unit of x][mqsi-input], such as days
#'   for a `Date`. For many curves the result is a named vector, or a matrix
#'   with one column per curve if there are several levels or limits that are
#'   not `paired`.
#' @seealso [spline_roots()] for every peak, and every crossing of a level.
#' @examples
#' f <- mqsifun(conc ~ Time | Subject, data = Theoph)
#' cbind(spline_extremes(f), hours_above_5 = spline_above(f, 5))
#'
#' # The time that each subject spends above half of their own peak.
#' spline_above(f, spline_extremes(f)$max / 2, paired = TRUE)
#'
#' # The warmest and coldest time of three years, and the fraction above 60 F.
#' g <- mqsifun(nottem)
#' spline_extremes(g, 1920:1922, 1921:1923)
#' spline_above(g, 60, 1920:1922, 1921:1923)
#'
#' # The slowest and the fastest growth of the US population, per year.
#' spline_extremes(mqsifun(uspop), deriv = 1)
#' @export
spline_extremes <- function(f, lower, upper, deriv = 0L,
                            interval = c("none", "confidence"), ...,
                            level = 0.95) {
  s <- open_spline(f)
  if (...length() > 0L) refuse_arguments(...)
  fit <- s$fit
  wanted <- read_wanted_limits(
    fit, interval, level = level, given = c(level = !missing(level))
  )
  count <- curve_count(fit)
  limits <- read_interval(lower, upper, fit, paired = count > 1L)
  rows <- interval_rows(c(list(curve = seq_len(count)), limits), fit)
  found <- .Call(
    C_extremes, fit, s$cache, rows$curve, rows$lower, rows$upper, deriv
  )
  frame <- list2DF(list(
    x_min = on_axis(found[1L, ], fit$axis), min = found[2L, ],
    x_max = on_axis(found[3L, ], fit$axis), max = found[4L, ]
  ))
  if (!is.null(fit$names) && nrow(frame) == count) {
    row.names(frame) <- make.unique(paste(fit$names))
  }
  if (is.null(wanted)) return(frame)
  with_limits("extremes", f, frame, c(rows, deriv = deriv), wanted)
}

#' @rdname spline_extremes
#' @export
spline_above <- function(f, level, lower, upper, paired = FALSE) {
  s <- open_spline(f)
  fit <- s$fit
  refuse_missing(level = missing(level))
  paired <- read_paired(paired, fit)
  if (paired) level <- for_each_curve(level, "level", fit)
  rows <- list(level = read_levels(level, "level", fit))
  if (paired) rows$curve <- seq_along(level)
  rows <- interval_rows(c(rows, read_interval(lower, upper, fit, paired)), fit)
  above <- .Call(
    C_above, fit, s$cache, rows$level, rows$lower, rows$upper, paired
  )
  is_one_each <- paired || length(rows$level) == 1L
  if (is_one_each) by_curve(above, fit) else as_curve_columns(above, fit)
}

#' Recycles the arguments into rows, and checks the limits of each
#'
#' @param columns List from `read_interval()`, and perhaps the `level` and the
#'   `curve` of each row.
#' @param fit List: the saved form.
#' @noRd
interval_rows <- function(columns, fit) {
  rows <- recycle(columns)
  for (name in intersect(c("lower", "upper"), names(rows))) {
    refuse_extrapolation(rows[[name]], name, fit, rows$curve)
  }
  refuse_first(
    rows$upper < rows$lower, on_axis(rows$upper, fit$axis), "upper",
    "not be below `lower`"
  )
  rows
}
