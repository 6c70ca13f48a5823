# The checks of arguments that are not data.

#' Like match.arg(), but quicker, and failing with an mqsi_error
#'
#' @param value Character vector: what the user gave.
#' @param choices Character vector; the first is the default.
#' @param name String: the argument's name.
#' @param sides Number: 2 if one choice for each side is allowed and returned.
#' @noRd
read_choice <- function(value, choices, name, sides = 1L) {
  if (sides == 1L && identical(value, choices)) return(choices[1L])
  if (sides == 2L) value <- read_sides(value, name)
  chosen <- if (is.character(value) && any(length(value) == c(1L, sides))) {
    pmatch(value, choices, duplicates.ok = TRUE)
  }
  if (is.null(chosen) || anyNA(chosen)) {
    stop_mqsi(
      "`", name, "` must be one of ", toString(dQuote(choices, FALSE)),
      if (sides == 2L) ", or two of them for left and right", "."
    )
  }
  rep_len(choices[chosen], sides)
}

#' Puts values named `left` and `right` in that order
#'
#' @param value Vector or list, as the user gave it.
#' @param name String: the argument's name.
#' @noRd
read_sides <- function(value, name) {
  if (is.null(names(value))) return(value)
  side <- c(left = 1L, yleft = 1L, right = 2L, yright = 2L)[names(value)]
  if (length(side) == 1L && !is.na(side)) {
    warn_mqsi(
      "`", name, "` names one side, but is used for both. Give two values, ",
      "for left and right."
    )
  }
  unname(if (any(side != seq_along(side), na.rm = TRUE)) rev(value) else value)
}

#' @param value What the user gave for a logical flag.
#' @param name String: the argument's name.
#' @noRd
read_flag <- function(value, name) {
  if (!is.logical(value) || length(value) != 1L || is.na(value)) {
    stop_mqsi("`", name, "` must be TRUE or FALSE.")
  }
  value[[1L]]
}

#' @param value What the user gave for a count.
#' @param name String: the argument's name.
#' @param least Number: the smallest count allowed.
#' @noRd
read_count <- function(value, name, least) {
  count <- read_numbers(value, name)
  if (!isTRUE(count >= least & count <= 2^52)) {
    stop_mqsi("`", name, "` must be one number from ", least, " to 2^52.")
  }
  count
}

#' @param bounds What the user gave as the least and the greatest value.
#' @noRd
read_bounds <- function(bounds) {
  bounds <- read_numbers(bounds, "bounds")
  if (length(bounds) != 2L || !isTRUE(bounds[1L] < bounds[2L])) {
    stop_mqsi("`bounds` must be two numbers, the lower first.")
  }
  bounds
}

#' Recycle arguments to one length, as long as each length divides it
#'
#' @param arguments Named list of vectors.
#' @noRd
recycle <- function(arguments) {
  sizes <- lengths(arguments)
  size <- if (all(sizes > 0L)) max(sizes) else 0L
  misfit <- size > 0L & size %% sizes != 0L
  if (any(misfit)) {
    stop_mqsi(
      "`", names(arguments)[misfit][1L], "` has length ", sizes[misfit][1L],
      ", which cannot be recycled to ", size, "."
    )
  }
  lapply(arguments, function(v) if (length(v) == size) v else rep_len(v, size))
}

#' @param log What the user gave.
#' @return A logical vector: whether x is on a log scale, and y; or `NULL` if
#'   neither is.
#' @noRd
read_log <- function(log) {
  if (identical(log, "")) return(NULL)
  is_string <- is.character(log) && length(log) == 1L
  if (!is_string || !log %in% c("", "x", "y", "xy", "yx")) {
    stop_mqsi("`log` must be \"x\", \"y\", \"xy\" or \"\", as in plot().")
  }
  if (nzchar(log)) unname(c(log != "y", log != "x"))
}

#' @param value Any object.
#' @noRd
holds_columns <- function(value) {
  is.list(value) && !inherits(value, "POSIXlt")
}

#' @param expression Any object.
#' @param names Character vector of functions.
#' @noRd
is_call_to <- function(expression, names) {
  is.call(expression) && is.name(expression[[1L]]) &&
    as.character(expression[[1L]]) %in% names
}

#' The same rows of each of several columns
#'
#' Passing `[` itself to lapply() would not do: the method in bit64 4.8 ignores
#' an index that comes through `...`.
#'
#' @param columns List of vectors.
#' @param rows Integer or logical vector.
#' @noRd
subset_each <- function(columns, rows) {
  lapply(columns, function(column) column[rows])
}
