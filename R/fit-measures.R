# Which columns `na_mqsi()` may fill, and which say where the rows lie.

#' @param frame Data frame that was filled as if its rows were evenly spaced.
#' @param groups List of the rows of each group, or `NULL`.
#' @noRd
warn_of_uneven_times <- function(frame, groups) {
  if (is.null(groups)) groups <- list(seq_len(nrow(frame)))
  times <- Map(read_times, unclass(frame), names(frame), list(groups))
  times <- Filter(Negate(is.null), times)
  is_even <- function(time) all(vapply(time, has_even_steps, NA))
  if (length(times) == 0L || any(vapply(times, is_even, NA))) {
    return(invisible())
  }
  warn_mqsi(
    "The rows were filled as if evenly spaced, but `", names(times)[1L],
    "` is not. To fill along it, pass x = ", deparse1(names(times)[1L]),
    "; to go by row, x = seq_len(nrow(object))."
  )
}

#' Dates say where the rows lie. A duration, or a number that is named like a
#' time, may be a measurement instead, so it counts only if it is in order.
#'
#' @param column Any vector.
#' @param name String: its name.
#' @param groups List of the rows of each group.
#' @return A list of double vectors, one per group; or `NULL`.
#' @noRd
read_times <- function(column, name, groups) {
  is_dated <- holds_dates(column)
  is_timed <- is_dated ||
    tolower(name) %in% c("time", "timestamp", "date", "year") ||
    inherits(column, c("difftime", "ITime", "Duration", "yearmon", "yearqtr"))
  numbers <- if (is_timed && is.null(dim(column))) {
    tryCatch(read_numbers(column, name), mqsi_error = function(e) NULL)
  }
  if (is.null(numbers)) return(NULL)
  times <- lapply(groups, function(rows) numbers[rows])
  if (is_dated || !any(vapply(times, is.unsorted, NA, na.rm = TRUE))) times
}

#' @param time Double vector, perhaps with `NA`.
#' @noRd
has_even_steps <- function(time) {
  # Months, and days across a change of the clocks, count as even.
  widest_ratio <- 31.1 / 28
  known <- which(is.finite(time))
  steps <- diff(time[known]) / diff(known)
  if (all(steps == 0)) return(TRUE)
  ratio <- steps / steps[which.min(abs(steps))]
  isTRUE(all(ratio >= 1 & ratio <= widest_ratio))
}
