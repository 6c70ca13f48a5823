# From whatever holds numbers to doubles.

#' @param value Any vector or matrix that stands for numbers.
#' @param name String: the argument's name.
#' @return A double vector with no attributes, in the unit of `axis_of(value)`.
#' @noRd
read_numbers <- function(value, name) {
  if (!is.object(value)) return(stored_numbers(value, name))
  decode <- input_class(value)$numbers
  if (!is.null(decode)) return(stored_numbers(decode(value, name), name))
  numbers <- stored_numbers(value, name)
  if (!has_known_class(value)) report_unknown_class(value, numbers, name)
  # A class may have missing values of its own, as SPSS's codes are.
  absent <- which(is.na(value) & !is.na(numbers))
  if (length(absent) > 0L) numbers[absent] <- NA
  numbers
}

#' @inheritParams read_numbers
#' @noRd
stored_numbers <- function(value, name) {
  # A sequence such as 1:1e12 takes no memory until it is read.
  if (length(value) > .Machine$integer.max) check_request(length(value))
  switch(typeof(value),
    double = , integer = , logical = , NULL = as.double(unclass(value)),
    character = read_text(value, name)$numbers,
    stop_mqsi(
      "`", name, "` must hold numbers, not be of class ", class(value)[1L], "."
    )
  )
}

#' @inheritParams read_numbers
#' @noRd
read_finite <- function(value, name) {
  check_finite(read_numbers(value, name), value, name)
}

#' @param numbers Double vector or array: the numbers of `value`.
#' @inheritParams read_numbers
#' @return `numbers`.
#' @noRd
check_finite <- function(numbers, value, name) {
  # The sum is a quick test that needs no memory.
  if (is.finite(sum(numbers, na.rm = TRUE))) return(numbers)
  bad <- is.infinite(numbers)
  refuse_first(bad, array_like(numbers, value), name, "be finite")
  numbers
}

#' @inheritParams read_numbers
#' @noRd
read_complete <- function(value, name) {
  numbers <- read_finite(value, name)
  refuse_first(
    is.na(numbers), array_like(numbers, value), name, "have no missing values"
  )
  numbers
}

#' @param numbers Double vector.
#' @param model Vector or matrix of the same length, whose shape to take.
#' @noRd
array_like <- function(numbers, model) {
  if (is.matrix(model)) dim(numbers) <- dim(model)
  numbers
}

#' Knots or bin edges: two or more, finite and increasing
#'
#' @inheritParams read_numbers
#' @noRd
read_increasing <- function(value, name) {
  numbers <- read_complete(value, name)
  if (length(numbers) < 2L) {
    stop_mqsi("`", name, "` must have at least two values.")
  }
  refuse_first(c(FALSE, diff(numbers) <= 0), numbers, name, "increase strictly")
  if (is.infinite(diff(range(numbers)))) {
    stop_mqsi("The range of `", name, "` overflows double precision.")
  }
  numbers
}

#' The inverse of `read_numbers()`, for some elements
#'
#' @param value Vector, matrix or series.
#' @param where Integer vector of positions in it.
#' @param numbers Double vector: what to put there.
#' @noRd
write_numbers <- function(value, where, numbers) {
  encode <- input_class(value)$write
  if (!is.null(encode)) return(encode(value, where, numbers))
  is_whole <- is.integer(value) &&
    inherits(value, c("IDate", "ITime", "haven_labelled"))
  stored <- `attributes<-`(value, NULL)
  stored[where] <- if (is_whole) as.integer(round(numbers)) else numbers
  attributes(stored) <- attributes(value)
  asS4(stored, isS4(value))
}

#' @param value Any object.
#' @noRd
holds_numbers <- function(value) {
  inherits(value, "POSIXlt") || (typeof(value) %in% c("double", "integer") &&
    is.null(levels(value)) && !inherits(value, "Interval"))
}

#' A `zoo` keeps the class of its values aside, in `oclass`
#'
#' @param value Any object; others are returned as they are.
#' @noRd
inside_series <- function(value) {
  if (is.null(attr(value, "oclass"))) return(value)
  structure(value, class = attr(value, "oclass"), oclass = NULL)
}
