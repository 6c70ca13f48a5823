# The argument `log`. The logs themselves are taken in src/core/logs/.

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

#' Stops at the first complete point that has no log
#'
#' @param points List from `lay_end_to_end()`, still in the user's order.
#' @param log Logical vector from `read_log()`.
#' @noRd
refuse_without_logs <- function(points, log) {
  is_complete <- !is.na(points$x) & !is.na(points$y)
  for (k in which(log)) {
    values <- points[[c("x", "y")[k]]]
    if (isTRUE(points$many)) values <- matrix(values, points$rows)
    refuse_first(
      values <= 0 & is_complete, values, points$called[k],
      "be positive on a log scale"
    )
  }
}

#' @param points List from `read_points()`, with `log`.
#' @param rules Character vector from `read_rules()`.
#' @noRd
check_log_fit <- function(points, rules) {
  if (points$log[1L] && rules[1L] == "periodic") {
    stop_mqsi("`extrapolate` cannot be \"periodic\" with x on a log scale.")
  }
  axes <- list(x = points$axis, y = points$model$y_axis)
  for (axis in axes[points$log]) {
    if (!is.null(axis) && axis_family(axis) == "instant") {
      stop_mqsi(
        "Dates and times have no natural zero, and so no `log`. Give the time ",
        "since some start."
      )
    }
  }
  if (points$log[2L] && any(points$y <= 0)) {
    stop_mqsi("`ties` must return positive numbers with y on a log scale.")
  }
  if (any(points$given == 2L)) {
    stop_mqsi(
      "With `log`, `d2y` needs `dy` at the same point: the curvature on a log ",
      "scale depends on both."
    )
  }
}

#' Whether the left tail goes on along a log scale, and so ends at zero
#'
#' @param fit List: the saved form.
#' @noRd
needs_log_of_x <- function(fit) {
  !is.null(fit$log_x) && fit$extrapolate[1L] %in% c("linear", "quadratic")
}
