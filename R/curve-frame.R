# The frame of a plot: its limits, labels, ticks and legend.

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
  heights <- heights[is.finite(heights) & (heights > 0 | !is_log(log, "y"))]
  if (length(heights) == 0L) stop_mqsi("`x` has no values to plot here.")
  if (!is.null(xlim)) xlim <- read_range(xlim, fit)
  if (any(xlim <= 0 & is_log(log, "x"))) xlim <- NULL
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

#' The fit's log scales, except on an axis that must show a non-positive value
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

#' Draws a legend for a few curves, or for the symbols if there are several
#'
#' @param where String: a position for `legend()`, or `"auto"`.
#' @param fit List: the saved form.
#' @param kinds Integer vector: rows of `mark_styles`.
#' @inheritParams draw_trace
#' @noRd
draw_legend <- function(where, trace, fit, kinds, style, deriv) {
  key <- if (length(fit$names) %in% seq_len(most_curves_named)) {
    list(
      legend = fit$names, col = style$col, lty = style$lty, lwd = 2,
      ncol = 1L + (length(fit$names) > length(okabe_ito)),
      title = if (!is.null(fit$model$keys)) toString(names(fit$model$keys))
    )
  } else if (length(kinds) > (deriv == 0L)) {
    list(
      legend = mark_styles$kind[kinds], pch = mark_styles$pch[kinds],
      pt.bg = style$fill[kinds], pt.lwd = 0.5,
      title = if (deriv > 0L) "The data are"
    )
  }
  if (is.null(key)) return(invisible())
  place <- function(...) do.call(graphics::legend, c(list(..., bty = "n"), key))
  if (identical(where, "auto")) where <- emptiest_corner(trace, place)
  place(where)
}

#' @param trace List from `trace_spline()`.
#' @param place Function that draws or measures the legend at a position.
#' @noRd
emptiest_corner <- function(trace, place) {
  box <- place("topleft", plot = FALSE)$rect
  limits <- graphics::par("usr")
  width <- abs(box$w / diff(limits[1:2]))
  height <- abs(box$h / diff(limits[3:4]))
  across <- graphics::grconvertX(trace$x, "user", "npc")
  up <- graphics::grconvertY(trace$y, "user", "npc")
  crowd <- function(side, level) sum(side & level, na.rm = TRUE)
  names(which.min(c(
    topleft = crowd(across < width, up > 1 - height),
    topright = crowd(across > 1 - width, up > 1 - height),
    bottomright = crowd(across > 1 - width, up < height),
    bottomleft = crowd(across < width, up < height)
  )))
}
