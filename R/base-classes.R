# What each class of input means, as data, query, limit or level alike.
#
# An axis is the list of attributes that make a number a value of its class, or
# `NULL` for bare numbers. With `plain = TRUE`, results on it stay numbers:
# between the months of a yearmon, say, the class has no values.

date_axis <- list(class = "Date")
clock_axis <- list(class = c("hms", "difftime"), units = "secs")
seconds_axis <- list(class = "difftime", units = "secs")

#' @param zone String or `NULL`: a time zone.
#' @noRd
instant_axis <- function(zone) {
  list(class = c("POSIXct", "POSIXt"), tzone = zone)
}

#' @param class String: a class that counts years, with months as twelfths.
#' @noRd
years_axis <- function(class) {
  list(class = class, plain = TRUE)
}

# The first of a value's classes that is listed here decides how it is read.
# `axis(value)` gives its axis, if any. For a class that does not store plain
# numbers, `numbers(value, name)` decodes them and
# `write(value, where, numbers)` encodes them.
input_classes <- list(
  Date = list(axis = function(value) date_axis),
  POSIXt = list(axis = function(value) instant_axis(attr(value, "tzone")[1L])),
  POSIXlt = list(
    axis = function(value) instant_axis(attr(value, "tzone")[1L]),
    numbers = function(value, name) as.POSIXct(value),
    write = function(value, where, numbers) {
      as.POSIXlt(write_numbers(as.POSIXct(value), where, numbers))
    }
  ),
  difftime = list(
    axis = function(value) {
      list(class = "difftime", units = attr(value, "units"))
    }
  ),
  hms = list(axis = function(value) clock_axis),
  ITime = list(axis = function(value) clock_axis),
  Duration = list(axis = function(value) seconds_axis),
  Interval = list(axis = function(value) seconds_axis),
  Period = list(
    axis = function(value) seconds_axis,
    numbers = function(value, name) period_seconds(value, name),
    write = function(value, where, numbers) {
      replace(value, where, lubridate::seconds_to_period(numbers))
    }
  ),
  yearmon = list(axis = function(value) years_axis("yearmon")),
  yearqtr = list(axis = function(value) years_axis("yearqtr")),
  ts = list(
    axis = function(value) if (is_calendar_time(value)) years_axis("ts")
  ),
  units = list(
    axis = function(value) {
      list(class = "units", units = attr(value, "units"), plain = TRUE)
    }
  ),
  integer64 = list(
    numbers = function(value, name) read_integer64(value, name),
    write = function(value, where, numbers) {
      replace(value, where, bit64::as.integer64(round(numbers)))
    }
  ),
  factor = list(numbers = function(value, name) refuse_factor(name)),
  Surv = list(numbers = function(value, name) refuse_censored(name))
)

# These classes only hold or label numbers, and can safely be ignored.
container_classes <- c(
  "zoo", "table", "by", "tukeysmooth", "labelled", "haven_labelled",
  "pillar_num", "hardhat_case_weights"
)

# Inheriting from one of these does not make a class known.
neutral_classes <- c(
  "AsIs", "array", "matrix", "numeric", "double", "integer", "logical",
  "character", "vctrs_vctr", "noquote"
)

#' @param value Any object.
#' @noRd
has_known_class <- function(value) {
  classes <- setdiff(.class2(value), neutral_classes)
  length(classes) == 0L ||
    any(classes %in% c(names(input_classes), container_classes))
}

#' @param value Any object.
#' @return Its row of `input_classes`, or `NULL`.
#' @noRd
input_class <- function(value) {
  if (!is.object(value)) return(NULL)
  # A zoo series keeps the class of its values in `oclass`.
  for (class in c(attr(value, "oclass"), .class2(value))) {
    row <- input_classes[[class]]
    if (!is.null(row)) return(row)
  }
  NULL
}

#' The axis on which a value lies
#'
#' @param x Any vector.
#' @noRd
axis_of <- function(x) {
  if (is.character(x)) return(parse_text(x)$axis)
  axis <- input_class(x)$axis
  if (!is.null(axis)) axis(x)
}

#' Whether a time series is the `time()` of a yearly, quarterly or monthly one
#'
#' A series that starts at 1, the default, or ends far from our era counts
#' something other than years.
#'
#' @param value Time series.
#' @noRd
is_calendar_time <- function(value) {
  span <- attr(value, "tsp")
  counts_years <- isTRUE(
    span[3L] %in% c(1, 4, 12) & span[1L] != 1 & abs(span[2L] - 2000) < 1000
  )
  if (!counts_years || is.matrix(value) || !is.numeric(value)) return(FALSE)
  offset <- as.double(value) - (span[1L] + (seq_along(value) - 1) / span[3L])
  isTRUE(abs(offset[1L]) < 1 && all(abs(offset - offset[1L]) < 1e-5))
}

#' @param value Period of lubridate.
#' @param name String: the argument's name.
#' @noRd
period_seconds <- function(value, name) {
  count <- function(unit) attr(value, unit, exact = TRUE)
  refuse_first(
    count("year") != 0 | count("month") != 0, value, name,
    "have a fixed length", "Months and years vary; add the period to a date."
  )
  minutes <- (count("day") * 24 + count("hour")) * 60 + count("minute")
  minutes * 60 + as.double(unclass(value))
}

#' @param value Vector of class integer64.
#' @param name String: the argument's name.
#' @noRd
read_integer64 <- function(value, name) {
  if (!is.double(value)) return(value)
  numbers <- .Call(C_read_integer64, value)
  if (any(is.infinite(numbers))) {
    stop_mqsi(
      "`", name, "` has an integer64 at ",
      position_in(which(is.infinite(numbers))[1L], value),
      " that a double cannot hold exactly. Subtract an origin first."
    )
  }
  numbers
}

#' @param name String: the argument's name.
#' @noRd
refuse_factor <- function(name) {
  stop_mqsi(
    "`", name, "` is a factor. If its labels are numbers or dates, pass ",
    "as.character(", name, ")."
  )
}

#' @inheritParams refuse_factor
#' @noRd
refuse_censored <- function(name) {
  stop_mqsi(
    "`", name, "` is of class Surv. Only mqsidist() reads censored values, as ",
    "in mqsidist(Surv(time, status) ~ group)."
  )
}

#' Warns of an unknown class, or stops if it does not store plain numbers
#'
#' @param value Vector of such a class.
#' @param stored Double vector: what it stores.
#' @inheritParams refuse_factor
#' @noRd
report_unknown_class <- function(value, stored, name) {
  what <- paste0(
    "`", name, "` is of class ", setdiff(class(value), neutral_classes)[1L],
    ", which mqsi does not know"
  )
  own <- tryCatch(suppressWarnings(as.double(value)), error = function(e) NULL)
  if (!is.null(own) && !identical(own[!is.na(own)], stored[!is.na(own)])) {
    stop_mqsi(what, ". Convert it first, for example with as.numeric().")
  }
  warn_mqsi(
    what, ", so only its numbers are used. If that is meant, remove ",
    "the class with unclass()."
  )
}

#' Whether the values are measurements, which it makes sense to interpolate
#'
#' @param value Any object.
#' @noRd
holds_measures <- function(value) {
  if (!holds_numbers(value)) return(FALSE)
  value <- inside_series(value)
  !has_labelled_values(value) && has_arithmetic(value)
}

#' Whether any value has a label. A label on a missing code, such as -99 for
#' "refused", does not count.
#'
#' @param value Vector of numbers.
#' @noRd
has_labelled_values <- function(value) {
  labels <- c(attr(value, "labels", TRUE), attr(value, "value.labels", TRUE))
  length(labels) > 0L && any(unclass(value)[!is.na(value)] %in% labels)
}

#' Whether a class has ordinary arithmetic. An unknown class is taken not to if
#' it wraps integers (`hexmode`, `bit`) or cannot be subtracted.
#'
#' @inheritParams has_labelled_values
#' @noRd
has_arithmetic <- function(value) {
  if (has_known_class(value)) return(!inherits(value, "Surv"))
  difference <- function() suppressWarnings(value - value)
  is.double(value) && !is.null(tryCatch(difference(), error = function(e) NULL))
}
