#' Plot a fitted curve
#'
#' Draws a fitted curve, or one of its derivatives, together with the data.
#'
#' For a single curve, the symbol at each point shows what the data do there. A
#' triangle points up where they rise and down where they fall, a square marks a
#' level stretch, and a circle a peak or trough. For many curves, the points are
#' dots in the colour of their curve. Bins are drawn as steps, and no line is
#' drawn across a jump. The colours are Okabe and Ito's, which suit colour-blind
#' readers.
#'
#' At most 500 curves are drawn, and a note in the margin says if there are
#' more. They are an even selection that includes the most extreme curves. Use
#' `plot(f[i])` to draw others.
#'
#' @param x A [fit][mqsi_spline].
#' @param from,to Numbers or times: the range to draw. The default is `xlim`, or
#'   else the range of the data, including most of any open-ended bin.
#' @param deriv Whole number: the order of the derivative to draw.
#' @param xlim Numeric or time vector: the limits of the x axis.
#' @param marks Logical: whether to draw the data. By default, `plot()` draws up
#'   to 200 points, and none on a derivative.
#' @param legend String: the position of the legend, as in [graphics::legend()].
#'   `"auto"` chooses the emptiest corner, and `NULL` omits the legend.
#' @param add Logical: whether to add to the current plot.
#' @param col,lty,lwd,type Graphical parameters for the curves. By default, the
#'   line type changes when the colours run out.
#' @param xlab,ylab Strings: the axis labels. The defaults come from the formula
#'   or the column names.
#' @param ... Further graphical parameters.
#' @param log String: the logarithmic axes, as in [plot()]. The default is the
#'   fit's own `log`, provided that all the values drawn are positive.
#' @return `x`, invisibly.
#' @seealso [geom_mqsi()] for ggplot2.
#' @examples
#' x <- c(0, 1, 2, 3, 4, 5, 6, 7)
#' y <- c(0, 1, 4, 4, 4, 6, 2, 1)
#' plot(mqsifun(x, y))
#' lines(cubicfun(x, y, monotone = FALSE), lty = 3)
#' plot(mqsifun(x, y), deriv = 1)
#'
#' plot(mqsifun(circumference ~ age | Tree, data = Orange))
#' @export
plot.mqsi_spline <- function(x, from = NULL, to = NULL, deriv = 0L, xlim = NULL,
                             marks = NULL, legend = "auto", add = FALSE,
                             col = NULL, lty = NULL, lwd = 1.5, type = "l",
                             xlab = NULL, ylab = NULL, ..., log = NULL) {
  s <- open_spline(x)
  fit <- s$fit
  span <- read_span(from, to, xlim, fit, log)
  trace <- trace_spline(s, deriv, span, log)
  if (is.null(marks)) marks <- length(data_knots(fit)) <= 200L && deriv == 0L
  add <- read_flag(add, "add")
  if (!add) {
    if (is.null(xlab)) xlab <- x_label(fit)
    if (is.null(ylab)) ylab <- y_label(fit, deriv)
    draw_frame(
      trace, fit, deriv, xlim,
      xlab = xlab, ylab = ylab, ..., log = log
    )
  }
  style <- curve_style(fit, trace$drawn, col, lty, lwd)
  kinds <- draw_trace(trace, deriv, marks, style, type = type)
  if (identical(legend, "auto") && add) legend <- NULL
  if (!is.null(legend)) draw_legend(legend, trace, fit, kinds, style, deriv)
  invisible(x)
}

#' @rdname plot.mqsi_spline
#' @export
lines.mqsi_spline <- function(x, from = NULL, to = NULL, deriv = 0L,
                              marks = FALSE, col = NULL, lty = NULL, lwd = 1.5,
                              ...) {
  s <- open_spline(x)
  fit <- s$fit
  log <- if (grDevices::dev.cur() > 1L && graphics::par("xlog")) "x"
  trace <- trace_spline(s, deriv, read_span(from, to, NULL, fit, log), log)
  style <- curve_style(fit, trace$drawn, col, lty, lwd)
  draw_trace(trace, deriv, marks, style, ...)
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

most_curves_named <- 2L * length(okabe_ito)

#' @param fit List: the saved form.
#' @param drawn Integer vector: the curves that are drawn.
#' @inheritParams plot.mqsi_spline
#' @return A list of `col`, `lty` and `lwd` for each of them, and for one curve
#'   the `fill` of each kind of mark.
#' @noRd
curve_style <- function(fit, drawn, col, lty, lwd) {
  # Marks have colours of their own only where colour means nothing else.
  fill <- if (is.null(col)) mark_styles$fill else rep(col[1L], 4L)
  if (is.null(lty)) {
    needs_dashes <- is.null(col) && length(drawn) <= most_curves_named
    lty <- if (needs_dashes) rep(1:2, each = length(okabe_ito)) else 1L
  }
  if (is.null(col)) col <- if (fit$many) unname(okabe_ito) else "grey15"
  each <- function(value) value[(drawn - 1L) %% length(value) + 1L]
  list(
    col = each(col), lty = each(lty), lwd = each(lwd),
    fill = if (!fit$many) fill
  )
}

#' @param x,y Double vectors: the data.
#' @return The row of `mark_styles` for each point.
#' @noRd
mark_kinds <- function(x, y) {
  # At an end or a jump, the step on the other side counts for both.
  step <- replace(sign(diff(y)), diff(x) == 0, NA)
  before <- ifelse(is.na(c(NA, step)), c(step, NA), c(NA, step))
  after <- ifelse(is.na(c(step, NA)), before, c(step, NA))
  before[is.na(before)] <- after[is.na(after)] <- 0
  ifelse(before * after == 0, 3L, ifelse(before != after, 4L, 1L + (after < 0)))
}

#' @param trace List from `trace_spline()`.
#' @param style List from `curve_style()`.
#' @inheritParams plot.mqsi_spline
#' @return The kinds of mark that were drawn.
#' @noRd
draw_trace <- function(trace, deriv, marks, style, ...) {
  marks <- read_flag(marks, "marks")
  has_bins <- !is.null(trace$curves[[1L]]$average)
  if (marks && has_bins && deriv == 0L) {
    Map(draw_bins, trace$curves, if (is.null(style$fill)) style$col else NA)
  }
  graphics::matlines(
    trace$x, trace$y,
    col = style$col, lty = style$lty, lwd = style$lwd, ...
  )
  if (!marks || has_bins) return(integer())
  kinds <- Map(draw_marks, trace$curves, deriv, style$col, list(style$fill))
  sort(unique(unlist(kinds)))
}

#' @param curve List: the saved form of one curve.
#' @param col Colour of one of many curves, or `NA`.
#' @noRd
draw_bins <- function(curve, col) {
  bins <- data_rows(curve)
  last <- length(bins$x)
  graphics::lines(
    c(bins$x, bins$to[last]), c(bins$y, bins$y[last]),
    type = "s", col = if (is.na(col)) okabe_ito[["sky"]] else col,
    lwd = if (is.na(col)) 1 else 0.5
  )
}

#' @param curve List: the saved form of one curve.
#' @param deriv Whole number.
#' @param col Colour of the curve.
#' @param fill Vector with a colour for each kind of mark, or `NULL` for dots.
#' @noRd
draw_marks <- function(curve, deriv, col, fill) {
  data <- curve_data(curve)
  if (length(data$x) == 0L) return(integer())
  heights <- if (deriv == 0L) data$y else new_spline(curve)(data$x, deriv)
  if (is.null(fill)) {
    graphics::points(data$x, heights, pch = 16L, cex = 0.7, col = col)
    return(integer())
  }
  kinds <- mark_kinds(data$x, data$y)
  graphics::points(
    data$x, heights,
    pch = mark_styles$pch[kinds], bg = fill[kinds], col = "grey15", lwd = 0.5
  )
  kinds
}
