#' Working with a distribution
#'
#' Methods for the result of [mqsidist()].
#'
#' @param x,object A distribution from [mqsidist()].
#' @param probs Numeric vector of probabilities.
#' @param names Logical: whether to name the quantiles by their percentages.
#' @param na.rm Logical; not used.
#' @param what String: the function to draw. With the density, point masses are
#'   drawn as spikes labelled with their probability.
#' @param xlim Numeric or time vector: the range to draw.
#' @param xlab,ylab Strings: the labels of the axes.
#' @param ... Graphical parameters for `plot()`; otherwise not used.
#' @return `mean()` is exact for the fitted law. It is infinite with one Cauchy
#'   tail, and `NA`, with a warning, with two. `summary()` returns a list of the
#'   `support`, the `quartiles`, the `mean` and the point `masses`.
#' @examples
#' rain <- mqsidist(c(0, 0, 1, 4, 12), c(0.1, 0.4, 0.5, 0.75, 0.95), c(0, Inf))
#' summary(rain)
#' quantile(rain, c(0.3, 0.99))
#' plot(rain, "cdf")
#' @export
summary.mqsidist <- function(object, ...) {
  structure(
    list(
      title = describe_distribution(object), support = qmqsi(0:1, object),
      quartiles = quantile(object, 1:3 / 4),
      mean = suppressWarnings(mean(object)), masses = point_masses(object)
    ),
    class = "summary.mqsidist"
  )
}

#' @export
print.summary.mqsidist <- function(x, ...) {
  writeLines(c(x$title, "", paste("Mean:", format(x$mean)), "Quartiles:"))
  print(x$quartiles)
  print_table("Point masses:", x$masses)
  invisible(x)
}

#' @rdname summary.mqsidist
#' @export
print.mqsidist <- function(x, ...) {
  writeLines(describe_distribution(x))
  invisible(x)
}

#' @param dist A distribution.
#' @noRd
describe_distribution <- function(dist) {
  bounds <- qmqsi(0:1, dist)
  knots <- count_of(length(dist$knots), "knot")
  ends <- ifelse(
    is.finite(bounds), paste("bound at", trimws(format(bounds))),
    paste(dist$tails, "tail")
  )
  source <- "quantiles"
  if (!is.null(dist$sample_size)) source <- count_of(dist$sample_size, "value")
  masses <- nrow(point_masses(dist))
  c(
    paste0("Monotone quintic distribution from ", source, ", with ", knots),
    paste0(
      "Left: ", ends[1L], "; right: ", ends[2L],
      if (masses > 0L) paste0("; point masses: ", masses)
    )
  )
}

#' @param dist A distribution.
#' @noRd
point_masses <- function(dist) {
  cdf <- distribution_sides(dist)[[1L]]$fit
  jump <- which(diff(cdf$x) == 0)
  list2DF(list(
    x = on_axis(cdf$x[jump], dist$axis), probability = diff(cdf$y)[jump]
  ))
}

#' @rdname summary.mqsidist
#' @export
mean.mqsidist <- function(x, ...) {
  sides <- distribution_sides(x)
  ends <- range(sides[[1L]]$fit$x)
  is_endless <- function(side) side$law == "cauchy" && side$fit$y[1L] > 0
  if (all(vapply(sides, is_endless, NA))) {
    warning("A distribution with two Cauchy tails has no mean.", call. = FALSE)
    return(on_axis(NA_real_, x$axis))
  }
  # By parts, the mean is the first knot plus the area above the CDF beyond it.
  inner <- spline_integral(x$mirror, -ends[2L], -ends[1L])
  offset <- inner + tail_area(sides[[2L]]) - tail_area(sides[[1L]])
  if (is.nan(offset)) stop_mqsi("The mean of `x` overflows double precision.")
  on_axis(ends[1L] + offset, x$axis)
}

#' The area under a CDF to the left of its first knot
#'
#' @param side List from `distribution_sides()`.
#' @noRd
tail_area <- function(side) {
  mass <- side$fit$y[1L]
  if (mass == 0) return(0)
  density <- .Call(C_evaluate, side$fit, side$cache, side$fit$x[1L], 1L)
  z <- stats::qnorm(mass)
  switch(side$law,
    normal = stats::dnorm(z) / density * (z * mass + stats::dnorm(z)),
    exponential = mass / density * mass,
    Inf
  )
}

#' @rdname summary.mqsidist
#' @export
quantile.mqsidist <- function(x, probs = seq(0, 1, 0.25), names = TRUE, ...) {
  probs <- read_numbers(probs, "probs")
  refuse_first(probs < 0 | probs > 1, probs, "probs", "lie between 0 and 1")
  quantiles <- qmqsi(probs, x)
  if (read_flag(names, "names")) {
    names(quantiles) <- sprintf("%.7g%%", 100 * probs)
  }
  quantiles
}

#' @rdname summary.mqsidist
#' @export
median.mqsidist <- function(x, na.rm, ...) { # nolint: object_name_linter.
  qmqsi(0.5, x)
}

#' @rdname summary.mqsidist
#' @export
plot.mqsidist <- function(x, what = c("density", "cdf"), xlim = NULL,
                          xlab = "x", ylab = NULL, ...) {
  what <- read_choice(what, c("density", "cdf"), "what")
  cdf <- distribution_sides(x)[[1L]]$fit
  cdf$axis <- x$axis
  xlim <- read_range(if (is.null(xlim)) bulk_of(x) else xlim, cdf)
  knots <- x$knots[x$knots >= min(xlim) & x$knots <= max(xlim)]
  near <- 1e-6 * diff(range(xlim))
  at <- seq(xlim[1L], xlim[2L], length.out = 800L)
  at <- sort(c(at, knots - near, knots, knots + near))
  height <- if (what == "cdf") pmqsi else dmqsi
  if (is.null(ylab)) ylab <- if (what == "cdf") "Probability" else "Density"
  masses <- point_masses(x)
  if (what == "cdf") masses <- masses[0L, ]
  headroom <- if (nrow(masses) > 0L) 1.2 else 1
  graphics::plot(
    on_axis(xlim, x$axis), c(0, headroom * max(height(at, x))),
    xlim = xlim, type = "n", xlab = xlab, ylab = ylab, ...
  )
  style <- list(...)
  style <- style[names(style) %in% c("col", "lty", "lwd")]
  style <- utils::modifyList(list(col = "grey15", lwd = 1.5), style)
  do.call(graphics::lines, c(list(at, height(at, x)), style))
  if (is.null(x$sample_size)) {
    graphics::points(
      knots, height(knots, x), pch = 21L, bg = okabe_ito[["sky"]]
    )
  }
  draw_masses(masses)
  invisible(x)
}

#' A range with nearly all the probability, but not all of a heavy tail
#'
#' @param dist A distribution.
#' @noRd
bulk_of <- function(dist) {
  q <- as.double(qmqsi(c(0.002, 0.05, 0.95, 0.998), dist))
  width <- q[3L] - q[2L]
  if (width == 0) width <- if (q[4L] > q[1L]) q[4L] - q[1L] else max(1, abs(q))
  bulk <- c(max(q[1L], q[2L] - width), min(q[4L], q[3L] + width))
  bulk + c(-1, 1) * width / 25
}

#' @param masses Data frame from `point_masses()`.
#' @noRd
draw_masses <- function(masses) {
  if (nrow(masses) == 0L) return(invisible())
  at <- as.double(masses$x)
  top <- graphics::grconvertY(0.93, "npc")
  colour <- okabe_ito[["vermilion"]]
  graphics::segments(at, 0, at, top, col = colour, lwd = 2)
  graphics::text(
    at, top, format(masses$probability, digits = 2L),
    pos = 4L, col = colour, xpd = NA
  )
}
