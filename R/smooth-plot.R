#' Plot a smooth with its band and its data
#'
#' As [plot.mqsi_spline()], but the marks are the data and not the knots, and a
#' [band][smooth_intervals] is shaded. A derivative is drawn alone.
#'
#' @inheritParams plot.mqsi_spline
#' @param x A fit from [smoothfun()].
#' @param marks Logical: whether to draw the data. Of more than 20,000 points,
#'   that many are drawn, evenly spread over the rows.
#' @param interval String: the band to shade. By default, up to 14 curves get
#'   their confidence bands.
#' @param level Number: its coverage.
#' @param col Vector with a colour for each curve.
#' @param ylim Numeric vector: the limits of the y axis.
#' @param ... Further arguments of [plot.mqsi_spline()].
#' @return `x`, invisibly.
#' @examples
#' plot(smoothfun(mpg ~ hp, data = mtcars), interval = "prediction")
#' plot(smoothfun(rate ~ conc | state, Puromycin, c("increasing", "concave")))
#' @export
plot.smoothfun <- function(x, from = NULL, to = NULL, deriv = 0L, xlim = NULL,
                           marks = TRUE, ..., add = FALSE, col = NULL,
                           interval = NULL, level = 0.95, ylim = NULL,
                           log = NULL) {
  s <- open_spline(x)
  if (is.null(interval)) {
    interval <- if (length(x) <= most_curves_named) "confidence" else "none"
  }
  band <- read_band(s$fit, interval, level)
  layers <- list()
  if (isTRUE(deriv == 0L)) {
    trace <- trace_spline(s, 0L, read_span(from, to, xlim, s$fit))
    layers <- lapply(
      seq_along(trace$drawn), smooth_layers, x, trace, band,
      read_flag(marks, "marks")
    )
    heights <- c(trace$y, unlist(lapply(layers, `[`, c("y", "edge_y"))))
    if (is.null(log)) log <- own_log_axes(s$fit, 0L, trace$ends, 1)
    if (isTRUE(read_log(log)[2L])) heights <- heights[heights > 0]
    if (is.null(ylim) && any(is.finite(heights))) {
      ylim <- range(heights, finite = TRUE)
    }
  }
  draw <- function() {
    if (length(layers) == 0L) return(invisible())
    colours <- curve_style(s$fit, trace$drawn, col, NULL, 1)$col
    Map(draw_smooth_layers, layers, colours)
  }
  if (read_flag(add, "add")) draw()
  plot.mqsi_spline(
    x, from, to, deriv, xlim,
    marks = FALSE, ..., add = add, col = col, ylim = ylim, log = log,
    panel.first = draw()
  )
}

# More points than this ink the same pixels.
most_points_drawn <- 20000

#' @param k Whole number: which of the curves that are drawn.
#' @param f A fit from `smoothfun()`.
#' @param trace List from `trace_spline()`.
#' @param band List from `read_band()`, or `NULL`.
#' @param marks Logical: whether the data are wanted.
#' @return A list of the data `x` and `y`, and of the band's `edge_x` and
#'   `edge_y`.
#' @noRd
smooth_layers <- function(k, f, trace, band, marks) {
  curve <- f[[trace$drawn[k]]]
  layers <- list()
  if (marks) {
    rows <- open_spline(curve)$fit$model$rows
    count <- min(length(rows$x), most_points_drawn / length(trace$drawn))
    shown <- round(seq(1, length(rows$x), length.out = count))
    shown <- shown[which(rows$x[shown] >= trace$ends[1L] &
      rows$x[shown] <= trace$ends[2L])]
    layers <- list(x = rows$x[shown], y = rows$y[shown])
  }
  at <- trace$x[is.finite(trace$y[, k]), k]
  if (is.null(band)) return(layers)
  limits <- stats::predict(curve, at, band$interval, band$level)
  c(layers, list(
    edge_x = c(at, rev(at)), edge_y = c(limits[, "lwr"], rev(limits[, "upr"]))
  ))
}

#' @param layers List from `smooth_layers()`.
#' @param col Colour of the curve.
#' @noRd
draw_smooth_layers <- function(layers, col) {
  can_fade <- !isFALSE(grDevices::dev.capabilities()$semiTransparency)
  faded <- function(alpha) grDevices::adjustcolor(col, max(alpha, !can_fade))
  if (length(layers$edge_x) > 0L) {
    bottom <- if (graphics::par("ylog")) 10^graphics::par("usr")[3L] else -Inf
    graphics::polygon(
      layers$edge_x, pmax(layers$edge_y, bottom),
      col = if (can_fade) faded(0.18), border = if (can_fade) NA else col,
      lty = 3L
    )
  }
  crowd <- length(layers[["x"]]) / 300
  graphics::points(
    layers[["x"]], layers[["y"]],
    pch = 16L, cex = 0.7, col = faded(0.55 / max(1, sqrt(crowd)))
  )
}
