#' Fill in missing values by interpolation
#'
#' Replaces each missing value in a vector, series, array or data frame by the
#' value of a smooth curve through the other values. By default, a filled value
#' always lies between the known values on either side of its gap, so counts
#' stay non-negative and cumulative totals never fall.
#'
#' Each column is filled separately, and a data frame grouped by dplyr is filled
#' within its groups. A column or group that is all `NA` is left unchanged.
#'
#' Only numbers and times are filled. Text, factors and logical values are left
#' unchanged. So are numeric codes, which are recognised by having value labels,
#' as from SPSS or Stata, or a class without ordinary arithmetic, such as
#' `Surv`.
#'
#' @param object A numeric or time vector, an array, a data frame, or a series
#'   of class `ts`, `zoo` or `xts`.
#' @param x Numeric or time vector: the position of each value or row, in any
#'   order. For a data frame, it may be the name of a column. The default is the
#'   time of a series, or else 1, 2, and so on, with a warning if a data frame
#'   has unevenly spaced times. Nothing is filled where `x` is `NA`.
#' @param maxgap The longest gap to fill; longer gaps stay entirely missing. A
#'   number counts consecutive missing values. A [time step][mqsi-input] such as
#'   `"2 hours"` is the distance between the known values on either side, and
#'   also limits how far `extrapolate` reaches.
#' @param fitter The function that fits the curve, such as [mqsifun()] or
#'   [cubicfun()].
#' @param extrapolate The [rule][mqsi-options] for missing values at the ends.
#'   By default they stay missing, and `"constant"` repeats the nearest value.
#' @param ... Further arguments of `fitter`.
#' @param along The number or name of the dimension along which to fill an
#'   array. `x` may then be an array of the same shape.
#' @return `object`, with the same class, attributes and shape. Integers become
#'   doubles, except in classes that can hold only whole numbers (`IDate`,
#'   `ITime`, `integer64` and labelled integers), where the new values are
#'   rounded.
#' @seealso [resample_mqsi()] for values at new positions.
#' @examples
#' na_mqsi(c(NA, 1, NA, 9, 16, NA, NA, NA, 64), maxgap = 2)
#'
#' plot(na_mqsi(presidents), col = 2)
#' lines(presidents)
#'
#' days <- as.Date("2024-03-01") + c(0, 1, 2, 9, 10)
#' na_mqsi(c(1, NA, 4, NA, 8), days, maxgap = "3 days")
#'
#' head(na_mqsi(airquality))
#' with(airquality, ave(Ozone, Month, FUN = na_mqsi))[1:12]
#' @export
na_mqsi <- function(object, x = NULL, maxgap = Inf, fitter = mqsifun,
                    extrapolate = "na", ..., along = 1L) {
  refuse_missing(object = missing(object))
  check_request(length(object))
  along <- read_along(along, object)
  at <- read_gap_positions(x, object, along)
  is_too_long <- read_maxgap(maxgap, at$axis)
  arguments <- list(extrapolate = extrapolate, ...)
  if (!is.null(arguments[["corners"]])) {
    arguments$corners <- read_corners(arguments$corners, at)
  }
  fit <- read_fitter(fitter, arguments)
  log <- if (!is.null(arguments[["log"]])) read_log(arguments$log)
  fill <- function(y, rows) {
    x <- if (is.null(rows)) at$x else at$x[rows]
    if (!is.null(log)) {
      refuse_without_logs(list(x = x, y = y, called = c("x", "object")), log)
    }
    fill_curve(x, y, is_too_long, fit)
  }
  if (is.data.frame(object)) return(fill_frame(object, fill, is.null(x)))
  fill_lone(object, fill, along, own_x = length(at$x) == length(object))
}

#' @param maxgap What the user gave for the longest gap.
#' @param axis List from `axis_of()`, or `NULL`: that of the positions.
#' @return A function of sorted positions, and of the indices of the missing and
#'   the known values among them, that tells which must stay missing.
#' @noRd
read_maxgap <- function(maxgap, axis) {
  if (has_own_unit(maxgap)) {
    step <- read_step(maxgap, "maxgap", axis)
    return(function(x, gaps, known) {
      is_in_long_gap(x[gaps], x[known], step, axis)
    })
  }
  if (!is.numeric(maxgap) || is.object(maxgap) || !isTRUE(maxgap >= 0)) {
    stop_mqsi(
      "`maxgap` must be one number, 0 or more, which counts missing values, ",
      "or a duration such as \"2 hours\"."
    )
  }
  function(x, gaps, known) {
    if (maxgap >= length(gaps)) return(FALSE)
    run <- cumsum(c(TRUE, diff(gaps) > 1L))
    tabulate(run)[run] > maxgap
  }
}

#' @inheritParams na_mqsi
#' @return A list of `x`, a double vector with a position for each row, and its
#'   `axis`.
#' @noRd
read_gap_positions <- function(x, object, along) {
  if (is.null(x)) {
    size <- c(dim(object), length(object))[along]
    if (!is_series(object)) return(list(x = as.double(seq_len(size))))
    time <- series_time(object)
    return(list(x = read_finite(time, "time(object)"), axis = axis_of(time)))
  }
  name <- "x"
  if (is.data.frame(object) && is.character(x) && length(x) == 1L) {
    name <- x
    x <- object[[name]]
    if (is.null(x)) {
      stop_mqsi(
        "`object` has no column `", name, "`.", list_columns(object, name)
      )
    }
  }
  at <- read_finite(x, name)
  check_levels(x, object, along, "object")
  list(x = at, axis = axis_of(x))
}

#' @param x,y Double vectors, either of which may have `NA`.
#' @param is_too_long Function from `read_maxgap()`.
#' @param fit Function of `x` and `y` that returns a curve.
#' @return `y`, filled.
#' @noRd
fill_curve <- function(x, y, is_too_long, fit) {
  if (anyNA(x) || is.unsorted(x)) {
    rows <- order(x, na.last = NA)
    return(replace(y, rows, fill_curve(x[rows], y[rows], is_too_long, fit)))
  }
  absent <- is.na(y)
  gaps <- which(absent)
  known <- which(!absent)
  if (length(gaps) == 0L || length(known) == 0L) return(y)
  gaps <- gaps[!is_too_long(x, gaps, known)]
  if (length(gaps) == 0L) return(y)
  values <- check_curve_count(fit(x[known], y[known]), 1L)(x[gaps])
  filled <- !is.na(values)
  y[gaps[filled]] <- values[filled]
  y
}

#' @param frame Data frame.
#' @param fill Function of some values, and of their rows or `NULL` for all.
#' @param by_row Logical: whether the rows are taken to be evenly spaced.
#' @noRd
fill_frame <- function(frame, fill, by_row) {
  groups <- if (inherits(frame, "grouped_df")) attr(frame, "groups")$.rows
  fill_groups <- function(y, rows) {
    for (rows in groups) y[rows] <- fill(y[rows], rows)
    y
  }
  columns <- unclass(frame)
  for (j in which(vapply(columns, holds_measures, NA))) {
    columns[[j]] <- fill_columns(
      columns[[j]], names(frame)[j], if (is.null(groups)) fill else fill_groups
    )
  }
  changed <- !mapply(identical, columns, unclass(frame))
  if (by_row && any(changed)) warn_of_uneven_times(frame, groups)
  oldClass(columns) <- oldClass(frame)
  if (!inherits(frame, "data.table")) return(columns)
  renew_data_table(columns, names(frame)[changed])
}

#' Copies a filled data.table, and drops any key or index that is now stale
#'
#' It can be modified in place, so it must share no column with its source.
#'
#' @param table Object of class data.table.
#' @param changed Character vector of columns.
#' @noRd
renew_data_table <- function(table, changed) {
  if (any(attr(table, "sorted") %in% changed)) attr(table, "sorted") <- NULL
  if (length(changed) > 0L) attr(table, "index") <- NULL
  if (!requireNamespace("data.table", quietly = TRUE)) return(table)
  data.table::copy(table)
}

#' @param value What the user gave, unless it is a data frame.
#' @param ... Further arguments of `fill_columns()`.
#' @inheritParams fill_frame
#' @noRd
fill_lone <- function(value, fill, ...) {
  if (holds_measures(value)) return(fill_columns(value, "object", fill, ...))
  if (is.null(value) || (is.atomic(value) && all(is.na(value)))) return(value)
  if (!holds_numbers(value)) {
    stop_mqsi(
      "`object` must hold numbers or times, not be of class ",
      class(value)[1L], "."
    )
  }
  if (any(is.na(value))) {
    warn_mqsi(
      "`object` holds codes rather than measurements, so nothing was filled. ",
      "If they are measurements, pass them as plain numbers."
    )
  }
  value
}

#' @param value Vector, array or series of measurements.
#' @param name String: what to call it in errors.
#' @param along Whole number: the dimension to fill along.
#' @param own_x Logical: whether each value has a position of its own.
#' @inheritParams fill_frame
#' @noRd
fill_columns <- function(value, name, fill, along = 1L, own_x = FALSE) {
  if (!is.null(attr(value, "oclass"))) {
    filled <- fill_columns(inside_series(value), name, fill, along, own_x)
    return(`attributes<-`(filled, attributes(value)))
  }
  if (!any(is.na(value))) return(value)
  numbers <- read_finite(value, name)
  gaps <- which(is.na(numbers))
  if (length(dim(value)) < 2L) {
    numbers <- fill(numbers, NULL)
  } else {
    cells <- as_profiles(seq_along(numbers), dim(value), along)
    for (j in unique(col(cells)[is.na(numbers[cells])])) {
      own <- cells[, j]
      numbers[own] <- fill(numbers[own], if (own_x) own)
    }
  }
  gaps <- gaps[!is.na(numbers[gaps])]
  if (length(gaps) == 0L) value else write_numbers(value, gaps, numbers[gaps])
}
