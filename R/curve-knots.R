# The data of a fit, apart from the knots that a method added for itself.

#' @param fit List: the saved form.
#' @return An integer vector: the knots that are points of the data. A jump has
#'   two, and a corner one.
#' @noRd
data_knots <- function(fit) {
  knots <- seq_along(fit$x)
  if (!is.null(fit$flags)) knots <- which(!has_flag(fit, "hidden"))
  corners <- corner_knots(fit)
  if (length(corners) > 0L) setdiff(knots, corners + 1L) else knots
}

#' These three return the first of the two knots at each jump or corner
#'
#' @param fit List: the saved form, or points from `read_points()`.
#' @noRd
repeated_knots <- function(fit) {
  .Call(C_repeats, fit$x, fit$start)
}

#' @inheritParams repeated_knots
#' @noRd
corner_knots <- function(fit) {
  knots <- repeated_knots(fit)
  knots[fit$y[knots] == fit$y[knots + 1L]]
}

#' @inheritParams repeated_knots
#' @noRd
jump_knots <- function(fit) {
  setdiff(repeated_knots(fit), corner_knots(fit))
}

#' Finds open bins, by the hidden knot with which their curve ends
#'
#' @param fit List: the saved form.
#' @return A logical vector: whether the first bin is open, and the last.
#' @noRd
open_ends <- function(fit) {
  if (length(fit$average) == 0L) return(c(FALSE, FALSE))
  has_flag(fit, "hidden")[c(1L, length(fit$x))]
}

#' The points or bins of all the curves, end to end
#'
#' @param fit List: the saved form.
#' @return A list of fresh vectors: the `curve`, `x` and `y` of each point. A
#'   bin runs from `x` to `to`, and has the average `y`.
#' @noRd
data_rows <- function(fit) {
  knots <- data_knots(fit)
  curve <- findInterval(knots - 1L, fit$start)
  if (is.null(fit$average)) {
    return(list(curve = curve, x = fit$x[knots], y = fit$y[knots]))
  }
  bins <- which(diff(curve) == 0L)
  left <- knots[bins]
  right <- knots[bins + 1L]
  list(
    curve = curve[bins], x = fit$x[left], to = fit$x[right],
    y = bin_averages(fit, left, right)
  )
}

#' @param fit List: the saved form of a fit to bins.
#' @param left,right Integer vectors: the knots at the edges of each bin.
#' @noRd
bin_averages <- function(fit, left, right) {
  bin <- rep.int(seq_along(left), right - left)
  piece <- sequence(right - left, left)
  width <- fit$x[piece + 1L] - fit$x[piece]
  share <- width / (fit$x[right] - fit$x[left])[bin]
  # Summing departures from the first piece leaves an undivided bin exact.
  first <- fit$average[left]
  first + c(rowsum(share * (fit$average[piece] - first[bin]), bin))
}

#' The data of one curve as points, with each bin at its midpoint
#'
#' @param curve List: the saved form of one curve.
#' @noRd
curve_data <- function(curve) {
  data <- data_rows(curve)
  if (!is.null(data$to)) data$x <- data$x + (data$to - data$x) / 2
  data[c("x", "y")]
}
