#' Interpolate a table or an array onto a common grid
#'
#' Interpolates every response within every group of a data frame, or an array
#' along one of its dimensions. Returns the same kind of object, with the values
#' on the new grid.
#'
#' @section Data frames:
#' The formula `cbind(a, b) ~ time | device` names the responses, their
#' positions and any groups. A `.` on the left stands for all other columns of
#' numbers or times. Without a formula, the first column holds the positions.
#' Groups made by dplyr are used and kept.
#'
#' Each response is interpolated from its own non-missing values, and is `NA` in
#' a group that has none. It keeps its class, except that plain integers become
#' doubles.
#'
#' @section The grid:
#' With `by`, the grid consists of the multiples of that step, and each group
#' gets those within its own range of `x`. A time step is aligned to the clock
#' in the time zone of `x`. For example, `"15 min"` gives the quarter hours,
#' `"6 hours"` and `"day"` start at local midnight, `"week"` starts on Monday,
#' and `"quarter"` in January. The grid keeps those clock times across daylight
#' saving. A plain number is in the [unit of x][mqsi-input].
#'
#' With `xout`, every group gets all of those points.
#'
#' @param x A formula, a data frame, or a series of class `ts`, `zoo` or `xts`.
#'   If `y` is a vector or array, `x` instead gives the positions along the
#'   dimension `along`: a numeric or time vector, or an array of the same shape
#'   as `y` if the positions vary.
#' @param y A vector, array or data frame of values. You may also pass a formula
#'   and its data frame as `x` and `y`, in either order.
#' @param xout Numeric or time vector: the points at which to interpolate.
#' @param by A number, or a [time step][mqsi-input] such as `"15 min"`: the
#'   spacing of a regular grid to use instead of `xout`.
#' @param maxgap A number or time step. The result is `NA` between two
#'   observations that are further apart than this.
#' @param along The number or name of the dimension along which to interpolate
#'   an array.
#' @param fitter The function that fits the curves, such as [mqsifun()],
#'   [cubicfun()] or [smoothfun()].
#' @param extrapolate The [rule][mqsi-options] beyond the observations of each
#'   response in each group. By default, the result is `NA` there.
#' @param ... Further arguments of `fitter`, such as `estimate` or `ties`.
#' @param data Data frame containing the variables of a formula.
#' @return An object of the same class as the input. A data frame has the groups
#'   first, then the positions, and then the responses. An array keeps its other
#'   dimensions and their names. The dimension `along` is named after the grid
#'   if you gave `by`, or if `y` has dimnames.
#' @seealso [na_mqsi()] to fill gaps in place, and [rebin_totals()] for totals
#'   over intervals.
#' @examples
#' head(resample_mqsi(cbind(Ozone, Temp) ~ Day | Month, airquality, by = 0.5))
#'
#' readings <- data.frame(
#'   time = as.POSIXct("2025-06-01", "UTC") + c(329, 1500, 2400, 9000, 9900),
#'   temp = c(18.2, 18.9, 19.1, 21.5, 21.4)
#' )
#' resample_mqsi(temp ~ time, readings, by = "30 min", maxgap = "1 hour")
#'
#' # The density of each of the 4 x 3 profiles, at two standard depths.
#' depth <- c(0, 12, 47, 110)
#' density <- outer(matrix(1:12, 4), sqrt(depth))
#' dim(resample_mqsi(depth, density, xout = c(25, 100), along = 3))
#' @export
resample_mqsi <- function(x, y = NULL, xout, by = NULL, maxgap = Inf,
                          along = 1L, fitter = mqsifun, extrapolate = "na", ...,
                          data = NULL) {
  refuse_missing(x = missing(x) && is.null(data))
  if (missing(xout)) xout <- NULL
  by <- tryCatch(by, error = function(e) {
    stop_mqsi("`by` must be a step. Groups follow a bar, as in y ~ x | group.")
  })
  if (is.null(xout) == is.null(by)) {
    stop_mqsi("Give either the points `xout` or the step `by`, and not both.")
  }
  fitter <- find_fitter(fitter)
  fit <- function(pair, arrange = NULL) {
    if (is.null(arrange)) return(fit_all(pair, fitter, extrapolate, ...))
    arguments <- c(list(pair, fitter, extrapolate), lapply(list(...), arrange))
    do.call(fit_all, arguments, quote = TRUE)
  }
  job <- list(xout = xout, by = by, maxgap = maxgap, fit = fit)
  if (!is.null(data)) {
    x <- demand_formula(if (!missing(x)) x, y, curve_grammar)
    y <- data
  }
  table <- find_long_table(x, y)
  if (is.null(table)) return(resample_array(x, y, along, job))
  read_along(along, data.frame())
  resample_table(table, job)
}

#' @param table List from `find_long_table()`.
#' @param job List of the user's `xout`, `by` and `maxgap`, and the function
#'   `fit` of a pair.
#' @noRd
resample_table <- function(table, job) {
  rows <- NROW(table$x)
  y <- Map(read_finite, table$responses, names(table$responses))
  pair <- list(
    x = table$x, called = c(table$label, toString(names(y))), data = table$data,
    y = if (length(y) == 1L) y[[1L]] else do.call(cbind, y),
    groups = if (length(table$groups) > 0L) read_groups(table$groups, rows)
  )
  new <- resample_pair(pair, job)
  group <- rep.int(seq_along(new$sizes), new$sizes)
  columns <- c(
    subset_each(pair$groups$keys, group),
    stats::setNames(list(grid_column(new, table$x)), table$label),
    Map(function(response, j) {
      in_class_of(new$y[, j], response)
    }, table$responses, seq_along(y))
  )
  like_table(stats::setNames(columns, make.unique(names(columns))), table$data)
}

#' data.table's classes of dates and times are kept if they can hold the grid
#'
#' @param grid List from `grid_of_job()`.
#' @param x Vector: the positions in the data.
#' @noRd
grid_column <- function(grid, x) {
  is_kept <- inherits(x, c("IDate", "ITime")) &&
    identical(grid$axis, axis_of(x)) && isTRUE(all(grid$at %% 1 == 0))
  if (is_kept) in_class_of(grid$at, x) else grid_in_class(grid$at, grid$axis)
}

#' @inheritParams resample_mqsi
#' @inheritParams resample_table
#' @noRd
resample_array <- function(x, y, along, job) {
  if (is.null(y)) return(resample_series(x, along, job))
  if (holds_columns(y)) stop_mqsi("`y` must be a vector, array or data frame.")
  along <- read_along(along, y)
  check_levels(x, y, along, "y")
  dims <- if (is.array(y)) dim(y) else length(y)
  if (is.array(x)) {
    numbers <- read_profiles(x, "x", if (length(x) > dims[along]) along)
    x <- in_own_class(numbers, axis_of(x))
  }
  pair <- list(x = x, y = read_profiles(y, "y", along), called = c("x", "y"))
  # Weights or derivatives that are shaped like `y` must be turned with it.
  new <- resample_pair(pair, job, function(value) {
    if (identical(dim(value), dims)) as_profiles(value, dims, along) else value
  })
  dims[along] <- new$sizes
  values <- in_own_class(from_profiles(new$y, dims, along), axis_of(y))
  labels <- dimnames(y)
  if (length(c(labels, job$by)) > 0L) {
    if (is.null(labels)) labels <- vector("list", length(dims))
    labels[along] <- list(grid_labels(new$at, new$axis))
    dimnames(values) <- labels
  }
  if (is.array(y)) return(values)
  stats::setNames(`dim<-`(values, NULL), labels[[1L]])
}

#' @inheritParams resample_array
#' @noRd
resample_series <- function(x, along, job) {
  if (!is_series(x)) {
    stop_mqsi("Give the positions as `x`, and the vector or array as `y`.")
  }
  read_along(along, x)
  if (stats::is.ts(x) && is.null(job$by)) {
    stop_mqsi(
      "A ts is regular, so it needs `by`. For other points, pass time(x) and x."
    )
  }
  pair <- split_lone(x)
  new <- resample_pair(pair, c(job, is_ts = stats::is.ts(x)))
  if (new$sizes == 0L) stop_mqsi("No point of the grid lies within the series.")
  colnames(new$y) <- column_names(pair$y)
  y <- in_own_class(if (is.matrix(pair$y)) new$y else c(new$y), axis_of(pair$y))
  as_series(y, new$at, new, x)
}

#' Fits every column of `y` in every group, and evaluates them on the grid
#'
#' @param pair List; see `find_pair()`.
#' @inheritParams resample_table
#' @param arrange Function to apply to each argument of the fitter, or `NULL`.
#' @return The list from `grid_of_job()`, with the matrix `y`.
#' @noRd
resample_pair <- function(pair, job, arrange = NULL) {
  pair$x <- as_columns(pair$x, pair$called[1L])
  pair$is_internal <- TRUE
  axis <- axis_of(pair$x)
  grid <- grid_of_job(pair, job, axis)
  columns <- NCOL(pair$y)
  at <- convert_axis(grid$at, grid$axis, axis)
  # These cost as much as the fit, so are made only if they are needed.
  delayedAssign("each_at", if (columns > 1L) rep.int(at, columns) else at)
  delayedAssign("curve", curve_of_each(c(0L, cumsum(rep(grid$sizes, columns)))))
  f <- job$fit(pair, arrange)
  check_curve_count(f, length(grid$sizes) * columns)
  y <- if (is.function(f) && length(grid$sizes) == 1L && NCOL(pair$x) == 1L) {
    x <- open_spline(f)$fit$x
    f(snap_to_ends(at, rep(1L, length(at)), min(x, Inf), max(x, -Inf), axis))
  } else {
    evaluate_each(f, each_at, curve, axis)
  }
  if (!identical(job$maxgap, Inf)) {
    known <- observed_rows(read_table(pair))
    step <- read_gap_step(job$maxgap, axis)
    y <- without_long_gaps(y, each_at, curve, known, step, axis)
  }
  attributes(y) <- list(dim = c(length(at), columns))
  c(grid, list(y = y))
}

#' @inheritParams resample_pair
#' @param axis List from `axis_of()`, or `NULL`: that of the pair's `x`.
#' @return A list of the points `at`, group after group, their `sizes` and their
#'   `axis`; and the `size` of any step.
#' @noRd
grid_of_job <- function(pair, job, axis) {
  count <- max(pair$groups$count, 1L)
  x <- read_finite(pair$x, pair$called[1L])
  if (is.null(job$by)) {
    if (length(dim(job$xout)) > 1L) stop_mqsi("`xout` must be a vector.")
    at <- read_at(job$xout, "xout", list(axis = axis, x = x[!is.na(x)]))
    check_request(as.double(length(at)) * count * NCOL(pair$y))
    # Dates cannot show the time of day.
    if (identical(axis, date_axis) && any(at %% 1 > 0, na.rm = TRUE)) {
      axis <- instant_axis("UTC")
      at <- 86400 * at
    }
    sizes <- rep(length(at), count)
    return(list(at = rep.int(at, count), sizes = sizes, axis = axis))
  }
  step <- read_grid_step(job$by, "by", axis, by_clock = TRUE)
  if (isTRUE(job$is_ts)) step <- in_years(step, axis)
  each <- list(x)
  if (!is.null(pair$groups)) each <- split_by(x, pair$groups$group, count)
  end <- function(extreme, none) {
    convert_axis(vapply(each, extreme, 0, none, na.rm = TRUE), axis, step$axis)
  }
  grid <- aligned_grid(end(min, Inf), end(max, -Inf), step, NCOL(pair$y))
  c(grid, step[c("axis", "size")])
}

#' Fits every curve, in a single call if the fitter is one of the package's
#'
#' @inheritParams resample_pair
#' @inheritParams resample_mqsi
#' @return A fit, or else a list with a function or `NULL` for each curve.
#' @noRd
fit_all <- function(pair, fitter, extrapolate, ...) {
  if (!is.null(about_function(fitter))) {
    pair <- structure(pair, class = "mqsi_pair")
    return(fitter(pair, extrapolate = extrapolate, ...))
  }
  # A fitter from elsewhere may not know the default rule, so it is kept here.
  is_default <- identical(extrapolate, "na")
  rule <- if (!is_default) list(extrapolate = extrapolate)
  fit <- read_fitter(fitter, c(rule, list(...)))
  points <- read_table(pair)
  known <- observed_rows(points)
  count <- length(points$start) - 1L
  lapply(split_by(seq_along(known$x), known$curve, count), function(rows) {
    if (length(rows) == 0L) return(NULL)
    x <- known$x[rows]
    f <- check_curve_count(fit(x, known$y[rows]), 1L)
    if (!is_default) return(f)
    function(at) {
      at <- snap_to_ends(at, rep(1L, length(at)), min(x), max(x), points$axis)
      inside <- which(at >= min(x) & at <= max(x))
      replace(at + NA, inside, f(at[inside]))
    }
  })
}

#' @param points List from `read_table()`.
#' @return A list of the `x`, `y` and `curve` of its complete rows, in order.
#' @noRd
observed_rows <- function(points) {
  curve <- curve_of_each(points$start)
  rows <- order(curve, points$x, points$y * 0, na.last = NA)
  list(x = points$x[rows], y = points$y[rows], curve = curve[rows])
}

#' @param f What `fit_all()` returns.
#' @param at Double vector.
#' @param curve Integer vector, in order: the curve of each point.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
evaluate_each <- function(f, at, curve, axis) {
  if (is.list(f)) {
    values <- Map(function(f, at) {
      if (is.null(f)) at + NA else f(at)
    }, f, split_by(at, curve, length(f)))
    return(as.double(unlist(values, use.names = FALSE)))
  }
  fit <- open_spline(f)$fit
  last <- replace(fit$start[-1L], diff(fit$start) == 0L, NA)
  first <- last - diff(fit$start) + 1L
  at <- snap_to_ends(at, curve, fit$x[first], fit$x[last], axis)
  refuse_extrapolation(at, "xout", fit, curve)
  evaluate_rows(f, at, curve, 0L)
}

#' A point that misses the end of its curve only by rounding is that end
#'
#' @param low,high Double vectors: the ends of each curve.
#' @inheritParams evaluate_each
#' @noRd
snap_to_ends <- function(at, curve, low, high, axis) {
  outside <- which(at < low[curve] | at > high[curve])
  end <- pmin(pmax(at[outside], low[curve[outside]]), high[curve[outside]])
  rounding <- position_rounding(c(0, end[is.finite(end)]), axis)
  near <- which(abs(end - at[outside]) <= rounding)
  if (length(near) > 0L) at[outside[near]] <- end[near]
  at
}
