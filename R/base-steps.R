# Lengths of time, for `by`, `maxgap` and `resolution`.
#
# A step is a list of a `size`, a `unit` and the `axis` on which it is taken.
# The unit is "fixed" for that axis's own, "months", or "clock" for seconds on
# the clock of a time zone, by which a day may have 23 or 25 hours. The axis is
# the data's, unless that cannot hold the step: days on an axis of years go by
# dates, and hours on an axis of dates by times.

step_units <- list2DF(list(
  name = c(
    "milliseconds", "seconds", "minutes", "hours", "days", "weeks", "dstdays",
    "months", "quarters", "years"
  ),
  short = c("ms", "secs", "mins", "hrs", "d", "wks", "", "mos", "qtrs", "yrs"),
  size = c(1e-3, 1, 60, 3600, 86400, 604800, 86400, 1, 3, 12),
  unit = rep(c("fixed", "clock", "months"), c(6L, 1L, 3L))
))

#' @param value A number, a duration, or text such as "10 min".
#' @param name String: the argument's name.
#' @param axis List from `axis_of()`, or `NULL`: that of x.
#' @param by_clock Logical: whether every duration follows the clock, and not
#'   only a period or a "DSTday".
#' @noRd
read_step <- function(value, name, axis, by_clock = FALSE) {
  is_one <- length(value) == 1L && mode(value) %in% c("numeric", "character")
  step <- if (is_one) read_length(value, name)
  if (!isTRUE(step$size >= 0)) {
    stop_mqsi(
      "`", name, "` must be one number or duration, not negative, such as 2.5 ",
      "or \"10 min\".",
      " Groups follow a bar, as in y ~ x | group."[name == "by"]
    )
  }
  if (step$unit == "fixed" && is.null(step$axis)) {
    return(fixed_step(step$size, axis))
  }
  if (by_clock) step$unit <- sub("fixed", "clock", step$unit, fixed = TRUE)
  placed <- if (!is.null(axis)) place_step(step, axis)
  if (is.null(placed)) {
    stop_mqsi(
      "`", name, "` is a duration or quantity that has no length on an axis ",
      "of ", describe_axis(axis), ".",
      if (is.null(axis)) " Give a plain number, or the times as `x`."
    )
  }
  if (placed$unit == "months" && placed$size != round(placed$size)) {
    stop_mqsi("`", name, "` must be a whole number of months.")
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
    seconds <- read_numbers(value, name)
    return(list(size = seconds, unit = "clock", axis = seconds_axis))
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
  list(size = size, unit = step_units$unit[rows], axis = seconds_axis)
}

#' @param step List from `read_length()`.
#' @param axis List from `axis_of()`.
#' @return The step for that axis, or `NULL` if it has no meaning there.
#' @noRd
place_step <- function(step, axis) {
  family <- axis_family(axis)
  if (step$unit == "months") {
    return(switch(family,
      years = fixed_step(step$size / 12, axis),
      instant = list(size = step$size, unit = "months", axis = axis)
    ))
  }
  if (family %in% c("duration", "quantity")) {
    return(fixed_step(convert_difference(step$size, step$axis, axis), axis))
  }
  seconds <- convert_difference(step$size, step$axis, seconds_axis)
  if (is.null(seconds)) return(NULL)
  if (family == "years") axis <- date_axis
  if (identical(axis, date_axis) && isTRUE(seconds %% 86400 != 0)) {
    axis <- instant_axis("UTC")
  }
  if (step$unit == "clock" && needs_clock(seconds, axis)) {
    return(list(size = seconds, unit = "clock", axis = axis))
  }
  fixed_step(seconds / seconds_per_unit(axis), axis)
}

#' Whether daylight saving affects a step. It cannot if the step divides an hour
#'
#' @param seconds Number: the size of a step.
#' @inheritParams place_step
#' @noRd
needs_clock <- function(seconds, axis) {
  zone_of(axis) != "UTC" && seconds > 60 && 3600 %% seconds != 0
}

#' Converts a difference, ignoring the offset between temperature scales
#'
#' @param size Number.
#' @inheritParams convert_axis
#' @noRd
convert_difference <- function(size, from, to) {
  far <- 2^40 # so that the offset costs the ratio no digits
  ends <- convert_axis(c(size, 0, far), from, to)
  if (is.null(ends) || ends[2L] == 0) return(ends[1L])
  size * signif((ends[3L] - ends[2L]) / far, 15L)
}

#' Whether a step has a unit, unlike a bare number or a number as text
#'
#' @param value Any object.
#' @noRd
has_own_unit <- function(value) {
  if (!is.character(value)) return(!is.null(axis_of(value)))
  anyNA(suppressWarnings(as.double(value)))
}

#' The step of a grid, which for a duration is aligned to the clock
#'
#' @inheritParams read_step
#' @return A step, with `is_duration`.
#' @noRd
read_grid_step <- function(value, name, axis, by_clock) {
  step <- read_step(value, name, axis, by_clock)
  if (step$size %in% c(0, Inf)) {
    stop_mqsi("`", name, "` must be positive and finite.")
  }
  c(step, is_duration = has_own_unit(value))
}

#' A limit on gaps by which a day may last 25 hours, but never less than 24
#'
#' @inheritParams read_step
#' @noRd
read_gap_step <- function(value, axis) {
  step <- read_step(value, "maxgap", axis, by_clock = TRUE)
  if (step$unit != "clock") return(step)
  if (isTRUE(step$size %% 86400 == 0)) return(c(step, least = step$size))
  read_step(value, "maxgap", axis)
}
