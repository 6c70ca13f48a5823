# The frame of a plot: its limits, labels and ticks.

#' @param name String.
#' @param unit String or `NULL`.
#' @noRd
with_unit <- function(name, unit) {
  if (is.null(unit)) name else paste0(name, " (", unit, ")")
}

#' @param fit List: the saved form.
#' @noRd
x_label <- function(fit) {
  with_unit(c(fit$model$labels, "x")[1L], axis_unit(fit$axis))
}

#' @param fit List: the saved form.
#' @param deriv Whole number.
#' @noRd
y_label <- function(fit, deriv) {
  labels <- fit$model$labels
  is_named <- !is.null(labels)
  if (deriv == 0L) {
    name <- if (is_named) labels[2L] else "f(x)"
    return(with_unit(name, axis_unit(fit$model$y_axis)))
  }
  if (!is_named) return(paste0("f", strrep("'", deriv), "(x)"))
  if (deriv > 2L) return(paste("derivative", deriv, "of", labels[2L]))
  paste(c("slope", "second derivative")[deriv], "of", labels[2L])
}

#' @param trace List from `trace_spline()`.
#' @param fit List: the saved form.
#' @param axes Logical: whether to draw the axes.
#' @param xaxt String: `"n"` for no x axis.
#' @inheritParams plot.mqsi_spline
#' @noRd
draw_frame <- function(trace, fit, deriv, xlim, ..., axes = TRUE,
                       xaxt = graphics::par("xaxt"), log = NULL) {
  data <- if (deriv == 0L) lapply(trace$curves, heights_off_line, trace$ends)
  heights <- c(trace$y, unlist(data))
  heights <- heights[is.finite(heights)]
  if (length(heights) == 0L) stop_mqsi("`x` has no values to plot here.")
  if (!is.null(xlim)) xlim <- read_range(xlim, fit)
  if (is.null(log)) log <- own_log_axes(fit, deriv, trace$ends, heights)
  is_clock <- identical(fit$axis, clock_axis)
  graphics::plot(
    on_axis(trace$ends, if (!is_clock) fit$axis), range(heights),
    xlim = xlim, type = "n", axes = axes, xaxt = if (is_clock) "n" else xaxt,
    log = log, ...
  )
  if (is_clock && axes && xaxt != "n") draw_clock_axis()
  note_curves_left_out(length(trace$drawn), curve_count(fit))
}

#' The fit's log scales, where all that is drawn has a log
#'
#' @param ends,heights Double vectors: the x and y to be drawn.
#' @inheritParams y_label
#' @noRd
own_log_axes <- function(fit, deriv, ends, heights) {
  paste0(
    "", if (!is.null(fit$log_x) && ends[1L] > 0) "x",
    if (!is.null(fit$log_y) && deriv == 0L && all(heights > 0)) "y"
  )
}

#' The data that the line need not pass through: bins, and jumps at its ends
#'
#' @param curve List: the saved form of one curve.
#' @param ends Double vector: the range that is drawn.
#' @noRd
heights_off_line <- function(curve, ends) {
  if (!is.null(curve$average)) return(curve_data(curve)$y)
  knots <- jump_knots(curve)
  knots <- knots[curve$x[knots] >= ends[1L] & curve$x[knots] <= ends[2L]]
  curve$y[c(knots, knots + 1L)]
}

#' @param drawn,count Numbers of curves.
#' @noRd
note_curves_left_out <- function(drawn, count) {
  if (drawn == count) return(invisible())
  graphics::mtext(
    paste(drawn, "of", count_of(count, "curve")),
    side = 3L, adj = 1, cex = 0.8 * graphics::par("cex")
  )
}

#' Ticks at round times of day
#'
#' @noRd
draw_clock_axis <- function() {
  limits <- range(graphics::grconvertX(0:1, "npc", "user"))
  parts <- c(1, 2, 5, 10, 15, 30)
  steps <- c(parts, 60 * parts, 3600 * c(1, 2, 3, 4, 6, 12, 24))
  step <- steps[diff(limits) / steps <= 7][1L]
  at <- if (is.na(step)) {
    3600 * pretty(limits / 3600)
  } else if (diff(limits) < 3) {
    pretty(limits)
  } else {
    step * seq(ceiling(limits[1L] / step), floor(limits[2L] / step))
  }
  graphics::axis(1L, at, format_clock(at))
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
