#' Values of a monotone quintic spline on a grid
#'
#' Fits the curve of [mqsifun()] and returns its values at equally spaced or
#' given points, as [stats::spline()] does. For an overview of the package, see
#' [mqsi-package].
#'
#' @inheritParams mqsifun
#' @param n The number of equally spaced points from `xmin` to `xmax`.
#' @param xmin,xmax Numbers or times: the first point and the upper limit. The
#'   defaults are the range of the data.
#' @param xout Numeric or time vector: the points at which to evaluate the
#'   curve, instead of a grid.
#' @param ... Further arguments of [mqsifun()].
#' @param by A number or a [time step][mqsi-input] such as `"10 min"`: the
#'   spacing of the grid, instead of `n`.
#' @param maxgap A number or time step. The result is `NA` between two points
#'   that are further apart than this, and this far beyond the data.
#' @return A list of `x` and `y`. For many curves, `y` is a matrix. With `by`, a
#'   `ts`, `zoo` or `xts` gives a series of the same class instead.
#' @seealso [resample_mqsi()] for data frames with groups, for arrays, and for
#'   grids that are aligned to the clock.
#' @examples
#' mqsi(c(0, 1, 2, 3), c(0, 0.1, 5, 5.1), n = 7)
#' mqsi(window(presidents, 1948, 1950), by = "month", maxgap = "6 months")
#' @export
mqsi <- function(x, y = NULL, n = 3 * length(x), xmin = min(x), xmax = max(x),
                 xout, ..., by = NULL, maxgap = Inf) {
  f <- mqsifun(x, y, ...)
  lone <- if (!missing(x) && is.null(y)) x
  warn_if_misspelt(if (length(lone) > 0L) substitute(y), lone)
  fit <- open_spline(f)$fit
  knots <- data_rows(fit)
  x <- knots$x # As in spline(), the defaults refer to the cleaned points.
  given <- !c(n = missing(n), xmin = missing(xmin), xmax = missing(xmax))
  if (all(missing(xout), !given[-1L])) warn_of_unequal_ranges(fit, ...)
  ends <- function() {
    if (length(x) == 0L) stop_mqsi("None of the curves has any points.")
    c(read_limit(xmin, "xmin", fit$axis), read_limit(xmax, "xmax", fit$axis))
  }
  if (!is.null(by)) {
    if (!all(missing(n), missing(xout))) {
      stop_mqsi("Give only one of `by`, `n` and `xout`.")
    }
    return(resample(f, knots, ends(), by, maxgap, lone))
  }
  if (missing(xout)) {
    if (missing(n)) n <- 3 * max(tabulate(knots$curve))
    xout <- even_grid(ends(), n, fit)
  } else {
    warn_ignored(given, "`xout` gives the points")
    xout <- read_at(xout, "xout", fit)
  }
  list(x = on_axis(xout, fit$axis), y = bridged_values(f, xout, knots, maxgap))
}

#' Warns if the default grid, which spans all the curves, extrapolates some
#'
#' @param fit List: the saved form.
#' @param ... The user's arguments for the fitter.
#' @noRd
warn_of_unequal_ranges <- function(fit, ...) {
  given <- pmatch(names(substitute(list(...))), names(formals(mqsifun)))
  if (!fit$many || "extrapolate" %in% names(formals(mqsifun))[given]) {
    return(invisible())
  }
  last <- fit$start[-1L][diff(fit$start) > 0L]
  first <- c(0L, last)[seq_along(last)] + 1L
  short <- sum(fit$x[first] > min(fit$x, Inf) | fit$x[last] < max(fit$x, -Inf))
  if (short == 0L) return(invisible())
  warn_mqsi(
    "The grid spans all the curves, so ", short, " of them ",
    if (short == 1L) "was" else "were", " extrapolated. To keep each within ",
    "its own range, use resample_mqsi() or set `extrapolate`."
  )
}

#' @param ends Double vector: the first and last point.
#' @param n What the user gave as the number of points.
#' @param fit List: the saved form.
#' @noRd
even_grid <- function(ends, n, fit) {
  force(ends)
  n <- read_count(n, "n", least = 1)
  check_request(n * curve_count(fit))
  as.double(seq.int(ends[1L], ends[2L], length.out = n))
}

#' @param f A fit.
#' @param at Double vector, on its axis.
#' @param knots List from `data_rows()`.
#' @inheritParams mqsifun
#' @return The values there, with `NA` in each curve's long gaps.
#' @noRd
bridged_values <- function(f, at, knots, maxgap) {
  y <- f(at)
  if (identical(maxgap, Inf)) return(y)
  curve <- rep(seq_len(length(f)), each = length(at))
  axis <- open_spline(f)$fit$axis
  step <- read_step(maxgap, "maxgap", axis)
  without_long_gaps(y, rep(at, length(f)), curve, knots, step, axis)
}

#' @param y,at,curve Vectors: the value, position and curve of each point.
#' @param known List of the `x` and the `curve` of each observation, in order.
#' @param axis List from `axis_of()`, or `NULL`: that of the positions.
#' @param step List from `read_step()`: the longest gap.
#' @noRd
without_long_gaps <- function(y, at, curve, known, step, axis) {
  if (length(known$x) == 0L) return(y)
  replace(y, is_in_long_gap(at, known$x, step, axis, curve, known$curve), NA)
}

#' @param series What the user gave as `x` with no `y`, perhaps a series.
#' @inheritParams bridged_values
#' @inheritParams even_grid
#' @noRd
resample <- function(f, knots, ends, by, maxgap, series) {
  fit <- open_spline(f)$fit
  step <- read_grid_step(by, "by", fit$axis, by_clock = FALSE)
  if (ends[1L] > ends[2L]) stop_mqsi("`xmin` must not be above `xmax`.")
  if (stats::is.ts(series)) step <- in_years(step, fit$axis)
  grid <- stepped_grid(
    convert_axis(ends, fit$axis, step$axis), step, curve_count(fit)
  )
  # A grid that misses a knot by rounding would fall into a gap, or short of a
  # jump.
  at <- convert_axis(grid, step$axis, fit$axis)
  known <- sort(knots$x)
  rounding <- position_rounding(c(known, ends), fit$axis)
  near <- known[pmax(findInterval(at + rounding, known), 1L)]
  at <- ifelse(abs(at - near) <= rounding, near, at)
  y <- bridged_values(f, at, knots, maxgap)
  if (identical(step$axis, fit$axis)) grid <- at
  if (!is_series(series)) return(list(x = on_axis(grid, step$axis), y = y))
  as_series(y, grid, step, series)
}

#' Converts a step to years of 365.25 days, since a `ts` needs equal steps
#'
#' @param step List from `read_step()`, on an axis of instants.
#' @param axis List from `axis_of()`: one of years.
#' @noRd
in_years <- function(step, axis) {
  if (identical(step$axis, axis)) return(step)
  size <- step$size * seconds_per_unit(step$axis) / 86400 / 365.25
  c(fixed_step(size, axis), is_duration = FALSE)
}

#' @param y Double vector or matrix: the values.
#' @param grid Double vector: where they are.
#' @param step List of the `axis` of the grid and, for a `ts`, its `size`.
#' @param series Object of class `ts`, `zoo` or `xts`.
#' @noRd
as_series <- function(y, grid, step, series) {
  if (stats::is.ts(series)) return(stats::ts(y, grid[1L], deltat = step$size))
  package <- if (inherits(series, "xts")) "xts" else "zoo"
  if (!requireNamespace(package, quietly = TRUE)) {
    stop_mqsi("Making this series needs the package ", package, ".")
  }
  if (identical(NCOL(series), 1L) && is.matrix(series)) {
    y <- matrix(y, dimnames = list(NULL, colnames(series)))
  }
  index <- grid_in_class(grid, step$axis)
  if (counts_years(step$axis) && !is.object(index)) {
    stop_mqsi("On a series of months, `by` must be whole months, or days.")
  }
  if (package == "xts") xts::xts(y, index) else zoo::zoo(y, index)
}
