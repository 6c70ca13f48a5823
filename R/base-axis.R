# Putting values on the axis of a fit, and results back in its class.

#' @param numbers Double vector or matrix.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
on_axis <- function(numbers, axis) {
  if (isTRUE(axis$plain)) return(numbers)
  for (name in names(axis)) attr(numbers, name) <- axis[[name]]
  numbers
}

#' As `on_axis()`, but always in the class, which can hold the original data
#'
#' @inheritParams on_axis
#' @noRd
in_own_class <- function(numbers, axis) {
  if (!identical(axis$class, "ts")) axis$plain <- NULL
  on_axis(numbers, axis)
}

#' The kind of quantity on an axis, which decides what it can be converted to
#'
#' @param axis List from `axis_of()`.
#' @noRd
axis_family <- function(axis) {
  switch(axis$class[1L],
    Date = , POSIXct = "instant", yearmon = , yearqtr = , ts = "years",
    difftime = , hms = "duration", units = "quantity"
  )
}

#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
counts_years <- function(axis) {
  !is.null(axis) && axis_family(axis) == "years"
}

#' @param axis List from `axis_of()`, of instants or durations.
#' @noRd
seconds_per_unit <- function(axis) {
  unit <- switch(axis$class[1L], Date = "days", POSIXct = "secs", axis$units)
  seconds <- c(secs = 1, mins = 60, hours = 3600, days = 86400, weeks = 604800)
  if (!isTRUE(unit %in% names(seconds))) {
    stop_mqsi("A difftime must have units of ", toString(names(seconds)), ".")
  }
  seconds[[unit]]
}

#' @param numbers Double vector.
#' @param from,to Lists from `axis_of()`.
#' @return The numbers on the axis `to`, or `NULL` if they have no place there.
#' @noRd
convert_axis <- function(numbers, from, to) {
  if (identical(from, to)) return(numbers)
  switch(paste(axis_family(from), axis_family(to)),
    "instant instant" = , "duration duration" = {
      from <- seconds_per_unit(from)
      to <- seconds_per_unit(to)
      if (from >= to) numbers * (from / to) else numbers / (to / from)
    },
    "years years" = numbers,
    "instant years" = instants_to_years(numbers, from),
    "years instant" = years_to_instants(numbers, to),
    "quantity quantity" = , "quantity duration" = , "duration quantity" =
      convert_quantity(numbers, from, to)
  )
}

#' Converts to or from a `units` value, using the units package
#'
#' @inheritParams convert_axis
#' @noRd
convert_quantity <- function(numbers, from, to) {
  if (!requireNamespace("units", quietly = TRUE)) return(NULL)
  unit <- function(axis) if (axis$class[1L] == "units") axis$units else "s"
  size <- function(axis) if (is.character(unit(axis))) seconds_per_unit(axis)
  convert <- function(value, axis) {
    units::set_units(value, unit(axis), mode = "standard")
  }
  quantity <- convert(numbers * prod(size(from)), from)
  tryCatch(
    as.double(convert(quantity, to)) / prod(size(to)),
    error = function(e) NULL
  )
}

#' @param axis List from `axis_of()`, or `NULL`.
#' @return A string: the unit, if the axis has one that its class leaves open.
#' @noRd
axis_unit <- function(axis) {
  if (identical(axis$class, "difftime")) return(axis$units)
  if (!identical(axis$class, "units")) return(NULL)
  above <- paste(axis$units$numerator, collapse = "*")
  paste(c(if (nzchar(above)) above else "1", axis$units$denominator),
    collapse = "/"
  )
}

#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
describe_axis <- function(axis) {
  if (is.null(axis)) return("bare numbers")
  switch(axis$class[1L],
    units = paste("unit", axis_unit(axis)), ts = "calendar years",
    paste("class", axis$class[1L])
  )
}

#' Positions in the unit of an axis
#'
#' @inheritParams read_numbers
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
read_positions <- function(value, name, axis) {
  if (is.character(value)) {
    own <- read_text(value, name, zone_of(axis))
  } else {
    own <- list(numbers = read_numbers(value, name), axis = axis_of(value))
  }
  if (is.null(own$axis)) return(own$numbers)
  numbers <- if (!is.null(axis)) {
    convert_axis(own$numbers, own$axis, axis)
  } else if (stands_for_number(value)) {
    own$numbers
  }
  if (is.null(numbers)) {
    stop_mqsi(
      "`", name, "` holds values of ", describe_axis(own$axis), ", which have ",
      "no place on an axis of ", describe_axis(axis), "."
    )
  }
  if (setequal(c(own$axis$class[1L], axis$class[1L]), c("Date", "POSIXct"))) {
    warn_of_midnight(own, axis, name)
  }
  numbers
}

#' Warns if dates, which mean midnight UTC, are mixed with times in another zone
#'
#' @param own List of `numbers` and their `axis`, of dates or of times.
#' @param axis List from `axis_of()`: the other of the two.
#' @param name String: the argument's name.
#' @noRd
warn_of_midnight <- function(own, axis, name) {
  zone <- zone_of(if (identical(axis, date_axis)) own$axis else axis)
  seconds <- own$numbers[is.finite(own$numbers)] * seconds_per_unit(own$axis)
  # A sample of a hundred is enough to detect any daylight saving.
  seconds <- seconds[seq(1, length(seconds), length.out = 100L)]
  if (!any(zone_offset(seconds, zone) != 0, na.rm = TRUE)) return(invisible())
  warn_mqsi(
    "Dates start at midnight UTC, but here they are mixed with times in ",
    if (nzchar(zone)) zone else "the local zone", ". To read `", name,
    "` by the local clock instead, pass it as text, with format()."
  )
}

#' Whether a time may be read as its number where the axis has no class
#'
#' @param value Vector that has an axis.
#' @noRd
stands_for_number <- function(value) {
  !is.character(value) && !inherits(value, c("units", "Period"))
}

#' @inheritParams read_positions
#' @noRd
read_limit <- function(value, name, axis) {
  limit <- read_positions(value, name, axis)
  if (!isTRUE(is.finite(limit))) {
    stop_mqsi("`", name, "` must be one finite number.")
  }
  limit
}

#' @param numbers Double vector.
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
format_on_axis <- function(numbers, axis) {
  if (identical(axis, clock_axis)) return(format_clock(numbers))
  text <- trimws(format(on_axis(numbers, axis)))
  if (identical(axis$class, "units")) paste(text, axis_unit(axis)) else text
}

#' @param seconds Double vector: since midnight.
#' @noRd
format_clock <- function(seconds) {
  size <- round(abs(seconds), 6L)
  clock <- sprintf(
    "%s%02.0f:%02.0f", ifelse(seconds < 0, "-", ""), size %/% 3600,
    size %/% 60 %% 60
  )
  if (all(size %% 60 == 0)) return(clock)
  rest <- round(size %% 60, 6L)
  paste0(clock, ifelse(rest < 10, ":0", ":"), format(rest, trim = TRUE))
}
