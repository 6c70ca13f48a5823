#' Plot a smoothed curve with its band and its data
#'
#' This is like [plot.mqsi_spline()], but it marks the data instead of the knots
#' and shades a [band][smooth_intervals] about the curve or its derivative.
#'
#' If the fit has covariates or subjects, their effects are taken out of the
#' points, which are then partial residuals. A robust fit marks with a cross
#' each point that has less than a quarter of its full weight.
#'
#' @inheritParams plot.mqsi_spline
#' @param x A fit from [smoothfun()].
#' @param marks Logical: whether to draw the data. At most 20,000 points are
#'   drawn, evenly spread over the rows.
#' @param interval String: the band to shade. By default, up to 14 curves get
#'   their confidence bands, unless they are several centiles.
#' @param level Number: its coverage.
#' @param col Vector with a colour for each curve.
#' @param ylim Numeric vector: the limits of the y axis.
#' @param ... Further arguments of [plot.mqsi_spline()].
#' @return `x`, invisibly.
#' @examples
#' plot(smoothfun(mpg ~ hp, data = mtcars), interval = "prediction")
#' f <- smoothfun(rate ~ conc | state, Puromycin, c("increasing", "concave"))
#' plot(f)
#' plot(f, deriv = 1)
#' @export
plot.smoothfun <- function(x, from = NULL, to = NULL, deriv = 0L, xlim = NULL,
                           marks = TRUE, ..., add = FALSE, col = NULL,
                           interval = NULL, level = 0.95, ylim = NULL,
                           log = NULL) {
  s <- open_spline(x)
  tau <- unique(from_smooths(s$fit$model$smooths, "tau"))
  span <- read_span(from, to, xlim, s$fit, log)
  trace <- trace_spline(s, deriv, span, log)
  # The limits of a derivative flare at the ends, and may dwarf the curve.
  ignores_ends <- is.null(interval) && deriv != 0L
  if (is.null(interval)) interval <- default_band(s$fit, tau, deriv)
  marks <- read_flag(marks, "marks") && deriv == 0L
  layers <- lapply(seq_along(trace$drawn), function(k) {
    curve <- x[[trace$drawn[k]]]
    own <- open_spline(curve)$fit$model$smooths[[1L]]$tau
    c(
      if (marks && identical(own, tau[1L])) data_layer(curve, trace),
      band_layer(curve, trace, k, deriv, interval, level)
    )
  })
  edges <- unlist(lapply(layers, function(layer) {
    share <- rank(layer$edge_x) / length(layer$edge_x)
    layer$edge_y[!ignores_ends | abs(share - 0.5) < 0.4]
  }))
  heights <- c(trace$y, from_smooths(layers, "y"), edges)
  if (is.null(log)) log <- own_log_axes(s$fit, deriv, trace$ends, 1)
  if (isTRUE(read_log(log)[2L])) heights <- heights[heights > 0]
  if (is.null(ylim) && any(is.finite(heights))) {
    ylim <- range(heights, finite = TRUE)
  }
  draw <- function() {
    colours <- curve_style(s$fit, trace$drawn, col, NULL, 1)$col
    Map(draw_band, layers, colours)
    Map(draw_data, layers, if (length(tau) > 1L) "grey40" else colours)
  }
  if (read_flag(add, "add")) draw()
  plot.mqsi_spline(
    x, span[1L], span[2L], deriv, xlim,
    marks = FALSE, ..., add = add, col = col, ylim = ylim, log = log,
    panel.first = draw()
  )
}

#' @param fit List: the saved form.
#' @param tau Double vector: its centiles, or `NULL`.
#' @inheritParams plot.smoothfun
#' @noRd
default_band <- function(fit, tau, deriv) {
  can_draw <- all(lengths(lapply(fit$model$smooths, `[[`, "settings")) > 0L)
  is_shown <- curve_count(fit) <= most_curves_named && length(tau) < 2L &&
    (deriv == 0L || can_draw)
  if (is_shown) "confidence" else "none"
}

# More points than this ink the same pixels.
most_points_drawn <- 20000

#' @param curve A fit of one smooth.
#' @param trace List from `trace_spline()`.
#' @return A list of the points' `x` and `y`, and whether each `is_outlier`.
#' @noRd
data_layer <- function(curve, trace) {
  fit <- open_spline(curve)$fit
  smooth <- fit$model$smooths[[1L]]
  rows <- own_rows(fit)
  if (!is.null(smooth$effects)) {
    adjustment <- adjust_rows(smooth, smooth$data)$adjustment
    rows$y <- add_adjustment(rows$y, list(adjustment = -adjustment), 0L, fit)
  }
  count <- min(length(rows$x), most_points_drawn / length(trace$drawn))
  shown <- round(seq(1, length(rows$x), length.out = count))
  shown <- shown[which(rows$x[shown] >= trace$ends[1L] &
    rows$x[shown] <= trace$ends[2L])]
  factor <- rep_len(robust_factor(smooth), length(rows$x))
  list(x = rows$x[shown], y = rows$y[shown], is_outlier = factor[shown] < 0.25)
}

#' @param k Whole number: which of the curves that are drawn.
#' @inheritParams data_layer
#' @inheritParams plot.smoothfun
#' @return `NULL`, or a list of the outline's `edge_x` and `edge_y`.
#' @noRd
band_layer <- function(curve, trace, k, deriv, interval, level) {
  at <- trace$x[is.finite(trace$y[, k]), k]
  limits <- predict.smoothfun(curve, at, interval, level, deriv = deriv)
  if (!is.matrix(limits)) return(NULL)
  list(
    edge_x = c(at, rev(at)), edge_y = c(limits[, "lwr"], rev(limits[, "upr"]))
  )
}

#' @param col Colour.
#' @param alpha Number: its opacity, where the device allows.
#' @noRd
faded <- function(col, alpha) {
  can_fade <- !isFALSE(grDevices::dev.capabilities()$semiTransparency)
  if (can_fade) grDevices::adjustcolor(col, alpha)
}

#' @param layer List from `band_layer()` and `data_layer()`.
#' @param col Colour of the curve.
#' @noRd
draw_band <- function(layer, col) {
  if (length(layer$edge_x) == 0L) return(invisible())
  bottom <- if (graphics::par("ylog")) 10^graphics::par("usr")[3L] else -Inf
  fill <- faded(col, 0.18)
  graphics::polygon(
    layer$edge_x, pmax(layer$edge_y, bottom),
    col = fill, border = if (is.null(fill)) col else NA, lty = 3L
  )
}

#' @inheritParams draw_band
#' @noRd
draw_data <- function(layer, col) {
  if (length(layer[["x"]]) == 0L) return(invisible())
  crowd <- length(layer[["x"]]) / 300
  dots <- c(faded(col, 0.55 / max(1, sqrt(crowd))), col)[1L]
  is_outlier <- layer$is_outlier
  graphics::points(
    layer[["x"]], layer[["y"]],
    pch = ifelse(is_outlier, 4L, 16L), cex = ifelse(is_outlier, 0.9, 0.7),
    col = ifelse(is_outlier, col, dots)
  )
}
