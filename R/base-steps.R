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

#' Clocks change by whole hours, so fixed steps that divide an hour follow them
#'
#' @param seconds Number: the size of a step.
#' @inheritParams place_step
#' @noRd
needs_clock <- function(seconds, axis) {
  zone_of(axis) != "UTC" && seconds > 60 && 3600 %% seconds != 0
}

#' A difference converts without the offset between two scales of temperature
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
  offset <- zone_offset(at * per_unit, zone)
  clock <- at * per_unit + offset
  ahead <- count * step$size
  if (step$unit == "months") {
    time <- as.POSIXlt(.POSIXct(clock, "UTC"))
    month <- 12 * (time$year + 1900) + time$mon
    days_in <- function(month) first_of_month(month + 1) - first_of_month(month)
    day <- replace(time$mday, time$mday == days_in(month), 31)
    ahead <- 86400 * (first_of_month(month + ahead) - first_of_month(month) +
      pmin(day, days_in(month + ahead)) - time$mday)
  }
  later <- clock + ahead - offset
  changed <- which(zone_offset(later, zone) != offset)
  later[changed] <- after_wall_clock((clock + ahead)[changed], zone)
  later / per_unit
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

#' @param ends Double vector: the first point, and the limit of the last.
#' @param step List from `read_step()`, on whose axis the ends are.
#' @param curves Number of curves that will be evaluated on the grid.
#' @noRd
stepped_grid <- function(ends, step, curves) {
  last <- ends[2L] + position_rounding(ends, step$axis)
  count <- 1 + floor(switch(step$unit,
    fixed = last - ends[1L], clock = last - ends[1L] + 7200,
    months = (last - ends[1L]) * seconds_per_unit(step$axis) / (27 * 86400)
  ) / step$size)
  check_request(count * curves)
  grid <- c(ends[1L], take_steps(ends[1L], seq_len(count - 1), step))
  if (step$unit == "clock") grid <- sort(unique(grid))
  grid[which(grid <= last)]
}
