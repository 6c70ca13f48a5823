#' Extremes of a fit, and the time above a level
#'
#' `spline_extremes()` finds the least and the greatest value of each curve, and
#' where they are. `spline_above()` measures the length of `x` over which each
#' curve is at or above a level. Neither searches a grid: both cut the curve at
#' its turning points, so they miss no peak, however narrow.
#'
#' Where an extreme is reached more than once, as on a flat, the first `x` is
#' given. A value that the curve only approaches, just before a jump or at an
#' infinite limit, counts as reached there.
#'
#' Beyond the data both obey the fit's extrapolation rule. A curve with no
#' points gives `NA`, as does one whose own end lies beyond the other limit.
#'
#' @param f A [fit][mqsi_spline].
#' @param lower,upper Numeric or time vectors of limits, by default each curve's
#'   own first and last knot. They are recycled to one length with each other
#'   and with `level`. On many curves `spline_extremes()` is always `paired`.
#' @param level For `spline_above()`, a numeric vector of levels. For
#'   `spline_extremes()`, the coverage of the limits.
#' @inheritParams spline_integral
#' @return
#' * `spline_extremes()`: a data frame of `x_min`, `min`, `x_max` and `max`,
#'   with a row for each curve, named after it; or for one curve, a row for each
#'   pair of limits. Positions have the time class of the fit's `x`.
#' * `spline_above()`: lengths in the [unit of x][mqsi-input], such as days
#'   for a `Date`. Many curves give a named vector; or, for several levels or
#'   limits that are not `paired`, a matrix with a column a curve.
#' @seealso [spline_roots()] for every peak, and every crossing of a level.
#' @examples
#' f <- mqsifun(conc ~ Time | Subject, data = Theoph)
#' cbind(spline_extremes(f), hours_above_5 = spline_above(f, 5))
#'
#' # The time that each subject spends above half of their own peak.
#' spline_above(f, spline_extremes(f)$max / 2, paired = TRUE)
#'
#' # The warmest and coldest time of three years, and the share above 60 F.
#' g <- mqsifun(nottem)
#' spline_extremes(g, 1920:1922, 1921:1923)
#' spline_above(g, 60, 1920:1922, 1921:1923)
#' @export
spline_extremes <- function(f, lower, upper, deriv = 0L,
                            interval = c("none", "confidence"), ...,
                            level = 0.95) {
  s <- open_spline(f)
  if (...length() > 0L) refuse_arguments(...)
  if (!isTRUE(deriv == 0L)) stop_mqsi("`deriv` must be 0.")
  fit <- s$fit
  wanted <- read_wanted_limits(
    fit, interval, level = level, given = c(level = !missing(level))
  )
  count <- curve_count(fit)
  limits <- read_interval(lower, upper, fit, paired = count > 1L)
  rows <- interval_rows(c(list(curve = seq_len(count)), limits), fit)
  found <- .Call(C_extremes, fit, s$cache, rows$curve, rows$lower, rows$upper)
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
