#' Plot a fit
#'
#' Draws a fit or one of its derivatives. Each knot is marked by what the data
#' do there: a triangle points up where they rise and down where they fall, a
#' square is on a flat and a circle on a turn. The colours are Okabe and Ito's,
#' which colour-blind readers can tell apart. A fit to bins shows them as steps.
#'
#' @param x A [fit][mqsi_spline].
#' @param from,to Numbers or times: the range to draw, by default that of `xlim`
#'   or else of the knots.
#' @param deriv Whole number: the order of the derivative to draw.
#' @param xlim Numeric or time vector: the limits of the x axis.
#' @param marks Logical: whether to mark the data. By default `plot()` does for
#'   up to 200 knots.
#' @param legend String: where to explain the marks or the curves, as in
#'   [graphics::legend()]; `"auto"` for the emptiest corner, or `NULL`.
#' @param add Logical: whether to draw on the current plot.
#' @param col,lty,lwd,type Vectors: how to draw each curve.
#' @param xlab,ylab Strings: the labels of the axes.
#' @param ... Further graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' x <- c(0, 1, 2, 3, 4, 5, 6, 7)
#' y <- c(0, 1, 4, 4, 4, 6, 2, 1)
#' plot(mqsifun(x, y))
#' lines(cubicfun(x, y, monotone = FALSE), lty = 3)
#' plot(mqsifun(x, y), deriv = 1)
#' @export
plot.mqsi_spline <- function(x, from = NULL, to = NULL, deriv = 0L, xlim = NULL,
                             marks = NULL, legend = "auto", add = FALSE,
                             col = NULL, lty = 1L, lwd = 1.5, type = "l",
                             xlab = "x", ylab = NULL, ...) {
  fit <- open_spline(x)$fit
  trace <- trace_spline(fit, deriv, read_span(from, to, xlim, fit))
  if (is.null(marks)) marks <- length(fit$x) <= 200L
  if (is.null(col)) col <- curve_colours(fit)
  if (is.null(ylab)) ylab <- paste0("f", strrep("'", deriv), "(x)")
  add <- read_flag(add, "add")
  if (!add) draw_frame(trace, fit, deriv, xlim, xlab = xlab, ylab = ylab, ...)
  kinds <- draw_trace(
    trace, fit, deriv, marks,
    col = col, lty = lty, lwd = lwd, type = type
  )
  if (identical(legend, "auto")) legend <- if (!add) emptiest_corner(trace)
  if (!is.null(legend)) draw_legend(legend, fit, kinds, col, lty)
  invisible(x)
}

#' @rdname plot.mqsi_spline
#' @export
lines.mqsi_spline <- function(x, from = NULL, to = NULL, deriv = 0L,
                              marks = FALSE, col = NULL, lty = 1L, lwd = 1.5,
                              ...) {
  fit <- open_spline(x)$fit
  if (is.null(col)) col <- curve_colours(fit)
  trace <- trace_spline(fit, deriv, read_span(from, to, NULL, fit))
  draw_trace(trace, fit, deriv, marks, col = col, lty = lty, lwd = lwd, ...)
  invisible(x)
}

okabe_ito <- c(
  blue = "#0072B2", vermilion = "#D55E00", green = "#009E73",
  purple = "#CC79A7", orange = "#E69F00", sky = "#56B4E9", black = "#000000"
)

mark_styles <- data.frame(
  kind = c("rising", "falling", "flat", "turning"),
  pch = c(24L, 25L, 22L, 21L),
  fill = unname(okabe_ito[c("green", "vermilion", "purple", "blue")])
)

#' @param fit List: the saved form.
#' @noRd
curve_colours <- function(fit) {
  if (fit$many) rep_len(unname(okabe_ito), curve_count(fit)) else "grey15"
}

#' @param xlim Numeric or time vector, or `NULL` for the range of the knots.
#' @param fit List: the saved form.
#' @noRd
read_range <- function(xlim, fit) {
  if (length(fit$x) == 0L) stop_mqsi("`x` has no points to plot.")
  if (is.null(xlim)) return(range(fit$x))
  xlim <- read_positions(xlim, "xlim", fit$axis)
  if (length(xlim) != 2L || !all(is.finite(xlim))) {
    stop_mqsi("`xlim` must be two finite numbers.")
  }
  xlim
}

#' @inheritParams plot.mqsi_spline
#' @param fit List: the saved form.
#' @return The range to draw, or `NULL` if the user set none.
#' @noRd
read_span <- function(from, to, xlim, fit) {
  if (is.null(from) && is.null(to) && is.null(xlim)) return(NULL)
  span <- read_range(xlim, fit)
  if (!is.null(from)) span[1L] <- read_limit(from, "from", fit$axis)
  if (!is.null(to)) span[2L] <- read_limit(to, "to", fit$axis)
  range(span)
}

#' Points close enough to draw a fit: an even grid, and some in every piece
#'
#' @param fit List: the saved form.
#' @param deriv Whole number.
#' @param span Double vector from `read_span()`, or `NULL`.
#' @noRd
trace_spline <- function(fit, deriv, span) {
  ends <- if (is.null(span)) read_range(NULL, fit) else span
  knots <- sort(unique(fit$x[fit$x >= ends[1L] & fit$x <= ends[2L]]))
  steps <- min(16L, 2e5 %/% (max(length(knots), 1) * curve_count(fit)))
  within <- outer(seq_len(steps) / (steps + 1), diff(knots)) +
    rep(knots[-length(knots)], each = steps)
  if (fit$many && steps == 0L) knots <- NULL
  x <- sort(c(seq(ends[1L], ends[2L], length.out = 600L), knots, within))
  # Each curve is drawn only where it is defined, or by default has data.
  fit$extrapolate[is.null(span) | fit$extrapolate == "error"] <- "na"
  list(x = x, y = as.matrix(new_spline(fit)(x, deriv)))
}

#' @param trace List from `trace_spline()`.
#' @param fit List: the saved form.
#' @inheritParams plot.mqsi_spline
#' @noRd
draw_frame <- function(trace, fit, deriv, xlim, ...) {
  heights <- c(trace$y, if (deriv == 0L) fit$average[-fit$start])
  heights <- heights[is.finite(heights)]
  if (length(heights) == 0L) stop_mqsi("`x` has no values to plot here.")
  if (!is.null(xlim)) xlim <- read_range(xlim, fit)
  graphics::plot(
    on_axis(range(trace$x), fit$axis), range(heights),
    xlim = xlim, type = "n", ...
  )
}

#' @param y Double vector: the data.
#' @return The row of `mark_styles` for each point.
#' @noRd
mark_kinds <- function(y) {
  step <- sign(diff(y))
  if (length(step) == 0L) return(rep(3L, length(y)))
  before <- c(step[1L], step)
  after <- c(step, step[length(step)])
  ifelse(before * after == 0, 3L, ifelse(before != after, 4L, 1L + (after < 0)))
}

#' @param trace List from `trace_spline()`.
#' @param fit List: the saved form.
#' @inheritParams plot.mqsi_spline
#' @return The kinds of mark that were drawn.
#' @noRd
draw_trace <- function(trace, fit, deriv, marks, ...) {
  marks <- read_flag(marks, "marks")
  has_bins <- !is.null(fit$average)
  if (marks && has_bins && deriv == 0L) per_curve(fit, draw_bins)
  graphics::matlines(trace$x, trace$y, ...)
  if (!marks || has_bins) return(integer())
  sort(unique(unlist(per_curve(fit, function(curve) draw_marks(curve, deriv)))))
}

#' @param curve List: the saved form of one curve.
#' @noRd
draw_bins <- function(curve) {
  heights <- curve_data(curve)$y
  heights <- c(heights, heights[length(heights)])
  graphics::lines(curve$x, heights, type = "s", col = okabe_ito[["sky"]])
}

#' @param curve List: the saved form of one curve.
#' @param deriv Whole number.
#' @noRd
draw_marks <- function(curve, deriv) {
  kinds <- mark_kinds(curve$y)
  graphics::points(
    curve$x, new_spline(curve)(curve$x, deriv),
    pch = mark_styles$pch[kinds], bg = mark_styles$fill[kinds], col = "grey15",
    lwd = 0.5
  )
  kinds
}

#' @param trace List from `trace_spline()`.
#' @noRd
emptiest_corner <- function(trace) {
  across <- graphics::grconvertX(trace$x, "user", "npc")
  up <- graphics::grconvertY(trace$y, "user", "npc")
  crowd <- function(side, level) sum(side & level, na.rm = TRUE)
  names(which.min(c(
    topleft = crowd(across < 0.3, up > 0.65),
    topright = crowd(across > 0.7, up > 0.65),
    bottomright = crowd(across > 0.7, up < 0.35),
    bottomleft = crowd(across < 0.3, up < 0.35)
  )))
}

#' Names a few curves, or else explains the marks if there are several kinds
#'
#' @param where String: a position for `legend()`.
#' @param fit List: the saved form.
#' @param kinds Integer vector: rows of `mark_styles`.
#' @inheritParams plot.mqsi_spline
#' @noRd
draw_legend <- function(where, fit, kinds, col, lty) {
  if (length(fit$names) %in% seq_along(okabe_ito)) {
    graphics::legend(where, fit$names, col = col, lty = lty, lwd = 2, bty = "n")
  } else if (length(kinds) > 1L) {
    styles <- mark_styles[kinds, ]
    graphics::legend(
      where, styles$kind,
      pch = styles$pch, pt.bg = styles$fill, pt.lwd = 0.5, bty = "n"
    )
  }
}
