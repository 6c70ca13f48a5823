# Lengths of time, for `by` and `maxgap`.
#
# A step is a list of a `size`, a `unit` and the `axis` on which it is taken.
# The unit is "fixed" for that axis's own; "months" and "clock days" follow the
# calendar. The axis is the data's, unless that cannot hold the step: days on an
# axis of years go by dates, and hours on an axis of dates by times.

step_units <- list2DF(list(
  name = c(
    "milliseconds", "seconds", "minutes", "hours", "days", "weeks", "dstdays",
    "months", "quarters", "years"
  ),
  short = c("ms", "secs", "mins", "hrs", "d", "wks", "", "mos", "qtrs", "yrs"),
  size = c(1e-3, 1, 60, 3600, 86400, 604800, 1, 1, 3, 12),
  unit = rep(c("seconds", "clock days", "months"), c(6L, 1L, 3L))
))

#' @param value A number, a duration, or text such as "10 min".
#' @param name String: the argument's name.
#' @param axis List from `axis_of()`, or `NULL`: that of x.
#' @noRd
read_step <- function(value, name, axis) {
  is_one <- length(value) == 1L && mode(value) %in% c("numeric", "character")
  step <- if (is_one) read_length(value, name)
  if (!isTRUE(step$size >= 0)) {
    stop_mqsi(
      "`", name, "` must be one number or duration, not negative, such as 2.5 ",
      "or \"10 min\"."
    )
  }
  if (step$unit == "fixed" && is.null(step$axis)) {
    return(fixed_step(step$size, axis))
  }
  placed <- if (!is.null(axis)) place_step(step, axis)
  if (is.null(placed)) {
    stop_mqsi(
      "`", name, "` is a duration or quantity that has no length on an axis ",
      "of ", describe_axis(axis), ".",
      if (is.null(axis)) " Give a plain number, or the times as `x`."
    )
  }
  if (placed$unit != "fixed" && placed$size != round(placed$size)) {
    stop_mqsi("`", name, "` must be a whole number of ", placed$unit, ".")
  }
  placed
}

#' @param size Number, or `NULL` for no step.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
fixed_step <- function(size, axis) {
  if (!is.null(size)) list(size = size, unit = "fixed", axis = axis)
}

#' @inheritParams read_step
#' @return A step on the value's own axis, or `NULL` if it is no length.
#' @noRd
read_length <- function(value, name) {
  if (is.character(value) && grepl("[[:alpha:]] *$", value)) {
    return(read_step_text(value))
  }
  if (inherits(value, "Period")) {
    months <- 12 * attr(value, "year") + attr(value, "month")
    rest <- c(attributes(value)[c("day", "hour", "minute")], unclass(value)[1L])
    if (isTRUE(months != 0 && all(rest == 0))) {
      return(list(size = months, unit = "months"))
    }
  }
  axis <- axis_of(value)
  if (is.null(axis) || axis_family(axis) %in% c("duration", "quantity")) {
    fixed_step(read_numbers(value, name), axis)
  }
}

#' @param text String: a unit as in `seq.POSIXt()`, perhaps after a count.
#' @noRd
read_step_text <- function(text) {
  word <- tolower(sub("^.*?([[:alpha:]]+) *$", "\\1", text, perl = TRUE))
  count <- trimws(sub("[[:alpha:]]+ *$", "", text))
  count <- if (nzchar(count)) suppressWarnings(as.double(count)) else 1
  rows <- which(startsWith(step_units$name, word))
  if (length(rows) == 0L) rows <- which(startsWith(step_units$short, word))
  # Alone, "m" could be minutes or months; "d" is days, as in seq().
  if (word == "d") rows <- rows[1L]
  if (length(rows) != 1L) return(NULL)
  size <- count * step_units$size[rows]
  unit <- step_units$unit[rows]
  if (unit != "seconds") return(list(size = size, unit = unit))
  fixed_step(size, seconds_axis)
}

#' @param step List from `read_length()`.
#' @param axis List from `axis_of()`.
#' @return The step for that axis, or `NULL` if it has no meaning there.
#' @noRd
place_step <- function(step, axis) {
  family <- axis_family(axis)
  if (family %in% c("duration", "quantity")) {
    if (step$unit != "fixed") return(NULL)
    return(fixed_step(convert_axis(step$size, step$axis, axis), axis))
  }
  if (family == "years") {
    if (step$unit == "months") return(fixed_step(step$size / 12, axis))
    axis <- date_axis
  }
  if (step$unit != "fixed") return(c(step, list(axis = axis)))
  seconds <- convert_axis(step$size, step$axis, seconds_axis)
  if (is.null(seconds)) return(NULL)
  if (identical(axis, date_axis) && isTRUE(seconds %% 86400 != 0)) {
    axis <- instant_axis("UTC")
  }
  fixed_step(seconds / seconds_per_unit(axis), axis)
}

#' Positions some steps later
#'
#' A month after its last day is the last day of the next, and a day that the
#' next lacks becomes its last.
#'
#' @param at Double vector, on the step's axis.
#' @param count Vector of whole numbers.
#' @param step List from `read_step()`.
#' @noRd
take_steps <- function(at, count, step) {
  if (step$unit == "fixed") return(at + count * step$size)
  zone <- zone_of(step$axis)
  per_unit <- seconds_per_unit(step$axis)
  time <- as.POSIXlt(.POSIXct(at * per_unit, zone))
  month <- 12 * (time$year + 1900) + time$mon
  day <- time$mday
  if (step$unit == "months") {
    days_in <- function(month) first_of_month(month + 1) - first_of_month(month)
    day[day == days_in(month)] <- 31
    month <- month + count * step$size
    day <- pmin(day, days_in(month))
  } else {
    day <- day + count * step$size
  }
  clock <- 86400 * (first_of_month(month) + day - 1) + 3600 * time$hour +
    60 * time$min + time$sec
  after_wall_clock(clock, zone) / per_unit
}

#' How far apart two positions may be that are meant to be the same
#'
#' @param x Double vector of finite positions.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
position_rounding <- function(x, axis) {
  if (counts_years(axis)) month_rounding / 12 else 2^-50 * max(abs(x))
}

#' Whether each point is in a gap longer than the step
#'
#' Beyond the observations, the gap runs from the nearest one to the point.
#'
#' @param at Double vector.
#' @param known Double vector, sorted and not empty: the observations.
#' @param axis List from `axis_of()`, or `NULL`: that of both.
#' @inheritParams take_steps
#' @noRd
is_in_long_gap <- function(at, known, step, axis) {
  if (is.infinite(step$size)) return(FALSE)
  i <- findInterval(at, known)
  from <- pmin(known[pmax(i, 1L)], at)
  to <- pmax(known[pmin(i + 1L, length(known))], at)
  on_step_axis <- function(x) convert_axis(x, axis, step$axis)
  rounding <- position_rounding(on_step_axis(range(known)), step$axis)
  reach <- take_steps(on_step_axis(from), 1, step) + rounding
  !at %in% known & (is.infinite(at) | on_step_axis(to) > reach) %in% TRUE
}
