#' Plot a distribution
#'
#' Draws the density, the CDF, the survival curve or the [hazard][hmqsi] of one
#' or more distributions from [mqsidist()]. `lines()` adds them to an existing
#' plot, such as a histogram of densities or a Kaplan-Meier curve.
#'
#' On a plot of the density, a point mass is a spike labelled with its
#' probability. Its height is that proportion of the height of the plot. A
#' discrete distribution is drawn as its probabilities, and its CDF as steps. A
#' fit to right-censored data is drawn up to the end of the follow-up by
#' default. Beyond that it is extrapolated, and the line is dotted.
#'
#' @param x A distribution, or many, of which at most 100 are drawn.
#' @param what String: the function to draw.
#' @param xlim Numeric or time vector: the range to draw. By default it holds
#'   nearly all the probability, or for `lines()` it is the width of the plot.
#' @param xlab,ylab Strings: the labels of the axes.
#' @param add Logical: whether to draw on the current plot.
#' @param col,lty,lwd Vectors: the colour, type and width of each line.
#' @param marks Logical: whether to mark the quantiles that were given. By
#'   default, `plot()` marks them for a single distribution with at most 100.
#' @param legend String: the position of the legend, as in [graphics::legend()],
#'   or `"auto"` for the emptier top corner. `NULL` omits it.
#' @param ... Further graphical parameters.
#' @return `x`, invisibly.
#' @examples
#' rain <- mqsidist(c(0, 0, 1, 4, 12), c(0.1, 0.4, 0.5, 0.75, 0.95))
#' plot(rain)
#' plot(rain, "cdf")
#'
#' hist(precip, freq = FALSE)
#' lines(mqsidist(precip))
#'
#' plot(mqsidist(iris$Sepal.Length, by = iris$Species))
#' @examplesIf requireNamespace("survival", quietly = TRUE)
#' library(survival)
#' curves <- survfit(Surv(time, status) ~ sex, lung)
#' plot(curves, col = "grey")
#' lines(mqsidist(curves), "survival")
#' @export
plot.mqsidist <- function(x, what = c("density", "cdf", "survival", "hazard"),
                          xlim = NULL, xlab = "x", ylab = NULL, ...,
                          add = FALSE, col = NULL, lty = NULL, lwd = 1.5,
                          marks = NULL, legend = "auto") {
  if (read_flag(add, "add")) {
    return(lines.mqsidist(
      x, what, xlim, ...,
      col = col, lty = lty, lwd = lwd, marks = isTRUE(marks)
    ))
  }
  form <- open_distribution(x)
  trace <- trace_distribution(x, what, if (is.null(xlim)) bulk_of(x) else xlim)
  if (is.null(ylab)) {
    is_chance <- trace$what == "density" && form$discrete
    ylab <- if (is_chance) "Probability" else plotted[[trace$what]]
  }
  frame_distributions(trace, form$axis, xlab = xlab, ylab = ylab, ...)
  note_curves_left_out(length(trace$drawn), length(x))
  style <- curve_style(form, trace$drawn, col, lty, lwd)
  if (is.null(marks)) marks <- !form$many && sum(form$given == 1L) <= 100L
  draw_distributions(trace, style, marks)
  if (!is.null(legend)) name_distributions(legend, trace, form$names, style)
  invisible(x)
}

# What can be drawn, and its label.
plotted <- c(
  density = "Density", cdf = "Probability", survival = "Survival",
  hazard = "Hazard"
)

#' @rdname plot.mqsidist
#' @export
lines.mqsidist <- function(x, what = c("density", "cdf", "survival", "hazard"),
                           xlim = NULL, ..., col = NULL, lty = NULL, lwd = 1.5,
                           marks = FALSE) {
  form <- open_distribution(x)
  if (is.null(xlim)) xlim <- graphics::grconvertX(0:1, "npc", "user")
  trace <- trace_distribution(x, what, xlim)
  style <- curve_style(form, trace$drawn, col, lty, lwd)
  draw_distributions(trace, style, marks, ...)
  invisible(x)
}

#' @param trace List from `trace_distribution()`.
#' @param axis List from `axis_of()`, or `NULL`.
#' @param ... Arguments of `draw_frame()`.
#' @noRd
frame_distributions <- function(trace, axis, ...) {
  heights <- unlist(lapply(trace$curves, `[[`, "y"))
  top <- max(0, heights[is.finite(heights)])
  if (top == 0) top <- 1
  frame <- list(ends = trace$ends, y = c(0, top), drawn = 1L)
  draw_frame(frame, list(x = 0, axis = axis, start = 0:1), 0L, trace$ends, ...)
}

#' A range with nearly all the probability, but not all of a heavy tail
#'
#' @param dist A distribution, or many.
#' @noRd
bulk_of <- function(dist) {
  q <- matrix(as.double(qmqsi(c(0.002, 0.05, 0.95, 0.998), dist)), 4L)
  q <- q[, !is.na(q[1L, ]), drop = FALSE]
  if (length(q) == 0L) stop_mqsi("`x` has no data to plot.")
  q <- c(min(q[1L, ]), min(q[2L, ]), max(q[3L, ]), max(q[4L, ]))
  width <- q[3L] - q[2L]
  if (width == 0) width <- if (q[4L] > q[1L]) q[4L] - q[1L] else max(1, abs(q))
  bulk <- c(max(q[1L], q[2L] - width), min(q[4L], q[3L] + width))
  ends <- inferred_in(open_distribution(dist))$follow_up
  if (length(ends) > 0L && !anyNA(ends)) {
    return(c(min(as.double(qmqsi(0, dist)), na.rm = TRUE), max(ends)))
  }
  bulk + c(-1, 1) * width / 25
}

#' @param dist A distribution, or many.
#' @inheritParams plot.mqsidist
#' @return A list of `what`, the `ends`, the members `drawn` and their `curves`.
#' @noRd
trace_distribution <- function(dist, what, xlim) {
  what <- read_choice(what, names(plotted), "what")
  ends <- read_range(xlim, list(x = 0, axis = kind_of(dist)$axis))
  count <- length(dist)
  drawn <- unique(round(seq(1, count, length.out = min(count, 100L))))
  members <- as.list(dist[drawn])
  list(
    what = what, ends = ends, drawn = drawn,
    curves = lapply(members, trace_member, what, range(ends))
  )
}

#' Points that draw one distribution: an even grid, and some in every piece
#'
#' @param dist A distribution.
#' @param what String: a name of `plotted`.
#' @param span Double vector: the range to draw, in order.
#' @noRd
trace_member <- function(dist, what, span) {
  form <- open_distribution(dist)
  height <- switch(what,
    density = dmqsi, cdf = pmqsi, hazard = hmqsi,
    survival = function(x, dist) pmqsi(x, dist, lower.tail = FALSE)
  )
  at <- seq(span[1L], span[2L], length.out = 600L)
  within <- function(x) x[x >= span[1L] & x <= span[2L]]
  if (form$discrete) {
    at <- unique(c(floor(at), ceiling(span[2L])))
    type <- if (what %in% c("cdf", "survival")) "s" else "h"
    return(list(x = at, y = height(at, dist), type = type))
  }
  knots <- sort(unique(form$x))
  inner <- outer(1:3 / 4, diff(knots)) + rep(knots[-length(knots)], each = 3L)
  near <- 1e-9 * diff(span)
  end <- min(inferred_in(form)$follow_up, Inf, na.rm = TRUE)
  at <- sort(within(c(at, inner, knots - near, knots, knots + near, end)))
  given <- form$x[form$given == 1L & is.na(form$sample_size[1L])]
  given <- within(unique(given))
  list(
    x = at, y = height(at, dist), type = "l", end = end,
    marks = list(x = given, y = height(given, dist)),
    masses = if (what == "density") point_masses(form)
  )
}

#' @param trace List from `trace_distribution()`.
#' @param style List from `curve_style()`.
#' @inheritParams plot.mqsidist
#' @noRd
draw_distributions <- function(trace, style, marks, ...) {
  marks <- read_flag(marks, "marks") && length(trace$curves) > 0L
  count <- length(trace$curves)
  for (k in seq_len(count)) {
    curve <- trace$curves[[k]]
    # The spikes of several discrete distributions stand side by side.
    shift <- if (curve$type == "h") (k - (count + 1) / 2) * 0.6 / count else 0
    draw <- function(part, lty) {
      graphics::lines(
        curve$x[part] + shift, curve$y[part],
        type = curve$type, col = style$col[k], lty = lty, lwd = style$lwd[k],
        ...
      )
    }
    draw(curve$x <= min(curve$end, Inf), style$lty[k])
    if (any(curve$x > curve$end)) draw(curve$x >= curve$end, "dotted")
    if (marks) graphics::points(curve$marks, pch = 21L, bg = okabe_ito[["sky"]])
    colour <- if (count > 1L) style$col[k] else okabe_ito[["vermilion"]]
    draw_masses(curve$masses, colour)
  }
}

#' @param masses List from `point_masses()`, or `NULL`.
#' @param col A colour.
#' @noRd
draw_masses <- function(masses, col) {
  if (length(masses$x) == 0L) return(invisible())
  top <- masses$probability * graphics::grconvertY(0.96, "npc")
  graphics::segments(masses$x, 0, masses$x, top, col = col, lwd = 3, lend = 1L)
  graphics::points(masses$x, top, pch = 16L, col = col)
  if (length(top) > 8L) return(invisible())
  labels <- signif(masses$probability, 2L)
  graphics::text(masses$x, top, labels, pos = 4L, col = col, cex = 0.9)
}

#' @param where String: the position of the legend, or `"auto"`.
#' @param trace List from `trace_distribution()`.
#' @param names Character vector, or `NULL`.
#' @param style List from `curve_style()`.
#' @noRd
name_distributions <- function(where, trace, names, style) {
  if (!length(names) %in% seq_len(most_curves_named)) return(invisible())
  if (identical(where, "auto")) {
    x <- unlist(lapply(trace$curves, `[[`, "x"))
    x <- graphics::grconvertX(x, "user", "npc")
    y <- unlist(lapply(trace$curves, `[[`, "y"))
    highest <- function(part) max(0, y[part], na.rm = TRUE)
    where <- if (highest(x < 0.3) < highest(x > 0.7)) "topleft" else "topright"
  }
  graphics::legend(
    where,
    legend = names, col = style$col, lty = style$lty, lwd = 2, bty = "n"
  )
}
