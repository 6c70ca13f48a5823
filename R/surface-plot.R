# Drawing a surface as an image with contours.

#' @rdname mqsi_surface
#' @param xlim,ylim Numeric or time vectors: the two ends of each axis. The
#'   default is the range of the grid.
#' @param n Whole number: the resolution of the image along each axis, up to
#'   4000.
#' @param col Vector of colours for the image, from low values to high ones.
#'   Where the surface is `NA`, the image is blank.
#' @param levels Numeric vector: the heights of the contours. The default is
#'   about ten round values, and `numeric()` draws none.
#' @param nodes Logical: whether to mark the nodes. By default they are marked
#'   if there are at most 1,000.
#' @param log String: `"x"`, `"y"` or `"xy"` for logarithmic axes.
#' @param xlab,ylab,main Strings: the labels of the axes, and the title.
#' @export
plot.mqsi_surface <- function(x, deriv = c(0L, 0L), xlim = NULL, ylim = NULL,
                              n = 200L,
                              col = grDevices::hcl.colors(64L, "YlGnBu")[64:17],
                              levels = NULL, nodes = NULL, log = "",
                              xlab = NULL, ylab = NULL, main = NULL, ...) {
  surface <- open_surface(x)$surface
  model <- surface$model
  n <- read_count(n, "n", 2L)
  # The image takes about 50 n^2 bytes, and no device resolves more.
  if (n > 4000) stop_mqsi("`n` must be at most 4000.")
  if (is.null(nodes)) nodes <- length(surface$x) * length(surface$y) <= 1000
  nodes <- read_flag(nodes, "nodes")
  is_log <- c(read_log(log), FALSE, FALSE)
  limits <- Map(read_surface_limits, list(xlim, ylim), 1:2, list(surface))
  at <- Map(pixel_positions, limits, n, is_log[1:2])
  values <- outer(at[[1L]], at[[2L]], x, deriv)
  if (!any(is.finite(values))) stop_mqsi("`x` has no values to plot here.")
  labels <- surface_labels(model, deriv)
  graphics::plot(
    on_axis(limits[[1L]], model$axes[[1L]]),
    on_axis(limits[[2L]], model$axes[[2L]]),
    type = "n", xlim = limits[[1L]], ylim = limits[[2L]], xaxs = "i",
    yaxs = "i", log = log, xlab = c(xlab, labels[1L])[1L],
    ylab = c(ylab, labels[2L])[1L], main = c(main, labels[3L])[1L], ...
  )
  draw_heights(at, values, col, levels, log == "")
  if (nodes) draw_nodes(surface)
  graphics::box()
  invisible(x)
}

#' @param limits What the user gave as `xlim` or `ylim`.
#' @inheritParams read_on_surface
#' @noRd
read_surface_limits <- function(limits, k, surface) {
  if (is.null(limits)) return(range(surface[[c("x", "y")[k]]]))
  name <- c("xlim", "ylim")[k]
  limits <- read_on_surface(limits, name, surface, k)
  if (length(limits) != 2L || !all(is.finite(limits)) || diff(limits) == 0) {
    stop_mqsi("`", name, "` must be two different finite numbers.")
  }
  limits
}

#' @param limits Double vector: the two ends of an axis, in either order.
#' @param n Number of positions.
#' @param is_log Logical: whether to space them evenly on a log scale.
#' @noRd
pixel_positions <- function(limits, n, is_log) {
  ends <- sort(limits)
  if (!is_log) return(unique(seq(ends[1L], ends[2L], length.out = n)))
  if (ends[1L] <= 0) stop_mqsi("An axis with a log scale must be positive.")
  at <- exp(seq(log(ends[1L]), log(ends[2L]), length.out = n))
  unique(pmin(pmax(at, ends[1L]), ends[2L]))
}

#' @param model List: the field of that name in a saved surface.
#' @inheritParams plot.mqsi_surface
#' @return The labels of the two axes, and the title.
#' @noRd
surface_labels <- function(model, deriv) {
  units <- lapply(model$axes, axis_unit)
  labels <- unlist(Map(with_unit, model$labels, units), use.names = FALSE)
  if (all(deriv == 0L)) return(labels)
  inputs <- toString(rep(model$labels[1:2], deriv))
  replace(labels, 3L, paste("Derivative of", model$labels[3L], "in", inputs))
}

#' @param at List of the increasing positions on each axis.
#' @param values Double matrix.
#' @inheritParams plot.mqsi_surface
#' @param is_even Logical: whether the positions are evenly spaced.
#' @noRd
draw_heights <- function(at, values, col, levels, is_even) {
  values[is.infinite(values)] <- NA
  ends <- range(values, na.rm = TRUE)
  # image() then draws one raster, if the device and the spacing allow it.
  old <- options(preferRaster = is_even)
  on.exit(options(old))
  graphics::image(at[[1L]], at[[2L]], values, col = col, add = TRUE)
  # A contour at either end would trace the ragged edge of a plateau.
  if (is.null(levels)) levels <- setdiff(pretty(ends, 10L), ends)
  if (length(levels) == 0L || ends[1L] == ends[2L]) return(invisible())
  graphics::contour(
    at[[1L]], at[[2L]], values,
    levels = read_complete(levels, "levels"), add = TRUE, labcex = 0.75
  )
}

#' @inheritParams node_values
#' @noRd
draw_nodes <- function(surface) {
  known <- which(!is.na(node_values(surface)), arr.ind = TRUE)
  graphics::points(
    surface$x[known[, 1L]], surface$y[known[, 2L]],
    pch = 16L, cex = 0.4, col = "grey30"
  )
}
