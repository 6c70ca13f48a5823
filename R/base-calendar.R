# Between calendars and counts of days or seconds.

#' Days from 1970 to the first of a month
#'
#' @param months Double vector of whole months since January of the year 0.
#' @noRd
first_of_month <- function(months) {
  # In a year that starts in March the leap day comes last, and every five
  # months have 153 days.
  year <- (months - 2) %/% 12
  month <- (months - 2) %% 12
  leap_days <- year %/% 4 - year %/% 100 + year %/% 400
  365 * year + leap_days + (153 * month + 2) %/% 5 - 719468
}

#' The time zone in which an axis reads a clock
#'
#' @param axis List from `axis_of()`, or `NULL`.
#' @noRd
zone_of <- function(axis) {
  if (!identical(axis$class[1L], "POSIXct")) return("UTC")
  if (is.null(axis$tzone)) "" else axis$tzone
}

#' The seconds by which the clocks of a zone are ahead of UTC at some times
#'
#' @inheritParams from_wall_clock
#' @noRd
zone_offset <- function(seconds, zone) {
  time <- as.POSIXlt(.POSIXct(floor(seconds), zone))
  days <- first_of_month(12 * (time$year + 1900) + time$mon) + time$mday - 1
  86400 * days + 3600 * time$hour + 60 * time$min + time$sec - floor(seconds)
}

#' Reinterprets clock times in UTC as the same clock times in another zone
#'
#' @param seconds Double vector: since 1970.
#' @param zone String.
#' @return Seconds since 1970; `NA` for a time that the clocks skip.
#' @noRd
from_wall_clock <- function(seconds, zone) {
  if (zone == "UTC") return(seconds)
  layout <- "%Y-%m-%d %H:%M:%S"
  shown <- format(.POSIXct(floor(seconds), "UTC"), layout)
  local <- as.POSIXct(shown, tz = zone, format = layout)
  ifelse(format(local, layout) == shown, as.double(local) + seconds %% 1, NA)
}

#' As `from_wall_clock()`, but an hour later for a time that the clocks skip
#'
#' @inheritParams from_wall_clock
#' @noRd
after_wall_clock <- function(seconds, zone) {
  found <- from_wall_clock(seconds, zone)
  skipped <- which(is.na(found))
  replace(found, skipped, from_wall_clock(seconds[skipped] + 3600, zone))
}

#' Years as a time series counts them: each month is a twelfth
#'
#' @param numbers Double vector.
#' @param axis List from `axis_of()`: their axis of instants.
#' @noRd
instants_to_years <- function(numbers, axis) {
  time <- as.POSIXlt(.POSIXct(numbers * seconds_per_unit(axis), zone_of(axis)))
  months <- 12 * (time$year + 1900) + time$mon
  days <- time$mday - 1 + (time$hour + (time$min + time$sec / 60) / 60) / 24
  share <- days / (first_of_month(months + 1) - first_of_month(months))
  ifelse(is.infinite(numbers), numbers, (months + share) / 12)
}

#' @param years Double vector.
#' @param axis List from `axis_of()`: the axis of instants to put them on.
#' @noRd
years_to_instants <- function(years, axis) {
  months <- 12 * years
  months <- ifelse(is_whole_month(years), round(months), months)
  first <- first_of_month(floor(months))
  days <- first + months %% 1 * (first_of_month(floor(months) + 1) - first)
  if (axis$class[1L] != "Date") {
    days <- after_wall_clock(86400 * days, zone_of(axis))
  }
  ifelse(is.infinite(years), years, days)
}

# In months. The times of a `ts` are often stored to only eight decimals.
month_rounding <- 1e-6

#' @param years Double vector.
#' @noRd
is_whole_month <- function(years) {
  abs(12 * years - round(12 * years)) < month_rounding
}

#' Rounds the start of a month to the knot for that month, if there is one
#'
#' @param years,knots Double vectors.
#' @noRd
snap_to_months <- function(years, knots) {
  whole <- which(is_whole_month(years))
  if (length(whole) == 0L) return(years)
  knots <- knots[is_whole_month(knots)]
  knot <- knots[match(round(12 * years[whole]), round(12 * knots))]
  years[whole] <- ifelse(is.na(knot), years[whole], knot)
  years
}
