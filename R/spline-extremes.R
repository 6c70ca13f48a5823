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
#'   own first and last knot. In `spline_extremes()` on many curves they have
#'   one value, or one for each curve, by position or by name. Otherwise they
#'   are recycled to one length with each other and with `level`.
#' @param level Numeric vector.
#' @return
#' * `spline_extremes()`: a data frame of `x_min`, `min`, `x_max` and `max`,
#'   with a row for each curve, named after it; or for one curve, a row for each
#'   pair of limits. Positions have the time class of the fit's `x`.
#' * `spline_above()`: lengths in the [unit of x][mqsi-input], such as days
#'   for a `Date`. Many curves give a named vector, or for several levels or
#'   limits a matrix with a column a curve.
#' @seealso [spline_roots()] for every peak, and every crossing of a level.
#' @examples
#' f <- mqsifun(conc ~ Time | Subject, data = Theoph)
#' cbind(spline_extremes(f), hours_above_5 = spline_above(f, 5))
#'
#' # The warmest and coldest time of three years, and the share above 60 F.
#' g <- mqsifun(nottem)
#' spline_extremes(g, 1920:1922, 1921:1923)
#' spline_above(g, 60, 1920:1922, 1921:1923)
#' @export
spline_extremes <- function(f, lower, upper) {
  s <- open_spline(f)
  fit <- s$fit
  count <- curve_count(fit)
  if (count > 1L) {
    if (!missing(lower)) lower <- for_each_curve(lower, "lower", fit)
    if (!missing(upper)) upper <- for_each_curve(upper, "upper", fit)
  }
  limits <- read_interval(lower, upper, fit)
  rows <- recycle(c(list(curve = seq_len(count)), limits))
  check_interval(rows, fit, rows$curve)
  found <- .Call(C_extremes, fit, s$cache, rows$curve, rows$lower, rows$upper)
  frame <- list2DF(list(
    x_min = on_axis(found[1L, ], fit$axis), min = found[2L, ],
    x_max = on_axis(found[3L, ], fit$axis), max = found[4L, ]
  ))
  if (!is.null(fit$names) && nrow(frame) == count) {
    row.names(frame) <- make.unique(paste(fit$names))
  }
  frame
}

#' @rdname spline_extremes
#' @export
spline_above <- function(f, level, lower, upper) {
  s <- open_spline(f)
  fit <- s$fit
  refuse_missing(level = missing(level))
  rows <- recycle(c(
    list(level = read_levels(level, "level", fit)),
    read_interval(lower, upper, fit)
  ))
  check_interval(rows, fit)
  above <- .Call(C_above, fit, s$cache, rows$level, rows$lower, rows$upper)
  if (length(rows$level) != 1L) return(as_curve_columns(above, fit))
  stats::setNames(above, curve_names(fit))
}

#' @param lower,upper As the user gave them, or missing.
#' @param fit List: the saved form.
#' @return A list of those that were given, as double vectors.
#' @noRd
read_interval <- function(lower, upper, fit) {
  c(
    list(),
    if (!missing(lower)) list(lower = read_at(lower, "lower", fit)),
    if (!missing(upper)) list(upper = read_at(upper, "upper", fit))
  )
}

#' @param limits List from `read_interval()`, recycled.
#' @inheritParams refuse_extrapolation
#' @noRd
check_interval <- function(limits, fit, curve = NULL) {
  for (name in intersect(c("lower", "upper"), names(limits))) {
    refuse_extrapolation(limits[[name]], name, fit, curve)
  }
  refuse_first(
    limits$upper < limits$lower, on_axis(limits$upper, fit$axis), "upper",
    "not be below `lower`"
  )
}
