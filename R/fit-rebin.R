# Moving totals and means to other bins.

#' @rdname averagefun
#' @param to The new bins: a numeric or time vector of their edges, or their
#'   labels. For dates and times, it may be a step such as `"15 min"`, `"day"`
#'   or `"quarter"`, which is aligned to the clock as in [resample_mqsi()]. The
#'   new bins may extend beyond `breaks`, even to infinity, but only the part
#'   within `breaks` is counted. A mean is `NA` if there is no such part.
#' @param ... `method`, `nonnegative`, `extrapolate` and `bounds`, for
#'   `averagefun()`.
#' @export
rebin_totals <- function(breaks, totals, to, ...) {
  if (!missing(breaks) && inherits(breaks, "histogram")) {
    if (missing(to) || !missing(totals)) {
      stop_mqsi("With a histogram, give `to` by name, and no `totals`.")
    }
    totals <- histogram_counts(breaks)
    breaks <- breaks$breaks
  }
  given <- bins_to_move(breaks, totals, "totals")
  refuse_missing(to = missing(to))
  move_bins(given, to, ...)$totals
}

#' @rdname averagefun
#' @export
rebin_averages <- function(breaks, averages, to, ...) {
  given <- bins_to_move(breaks, averages, "averages")
  refuse_missing(to = missing(to))
  moved <- move_bins(given, to, ...)
  means <- moved$totals / replace(moved$widths, moved$widths == 0, NA)
  bounds <- moved$bounds
  # The division may round a mean past a bound.
  if (is.null(bounds)) means else pmin(pmax(means, bounds[1L]), bounds[2L])
}

#' @param breaks,values As the user gave them; either may be missing.
#' @param name String: `"averages"` or `"totals"`.
#' @return A list from `unpack_bins()`.
#' @noRd
bins_to_move <- function(breaks, values, name) {
  if (missing(breaks)) breaks <- NULL
  if (missing(values)) values <- NULL
  if (stats::is.ts(breaks)) {
    if (is.character(values)) stop_mqsi("With a series, give `to` by name.")
    if (is.null(values)) return(bins_to_move(NULL, breaks, name))
  }
  if (is.null(values) && !inherits(breaks, "histogram")) {
    stop_mqsi("`", name, "` is missing, with no default.")
  }
  is_mean <- name == "averages"
  unpack_bins(breaks, if (is_mean) values, if (!is_mean) values)
}

#' @param given List from `unpack_bins()`.
#' @inheritParams rebin_totals
#' @return A list of the `totals` and `widths` of the new bins, as far as they
#'   lie within the old, and the fit's `bounds`.
#' @noRd
move_bins <- function(given, to, ...) {
  check_fitter_arguments(list(...), names(formals(averagefun))[-(1:3)])
  f <- averagefun(given$breaks, given$averages, given$totals, ...)
  fit <- open_spline(f)$fit
  ends <- range(read_numbers(given$breaks, "breaks"))
  new <- read_new_bins(to, ends, fit)
  if (isTRUE(given$place * new$place < 0)) warn_of_unlike_labels()
  edges <- pmin(pmax(new$edges, ends[1L]), ends[2L])
  is_given <- !is.na(pmatch(names(list(...)), "extrapolate"))
  is_idle <- any(edges != new$edges) && fit$extrapolate[1L] != "periodic"
  warn_ignored(
    c(extrapolate = any(is_given) && is_idle), "nothing lies beyond `breaks`"
  )
  totals <- spline_integral(f, edges[-length(edges)], edges[-1L])
  if (!is.null(fit$bounds)) totals <- keep_totals(totals, f, given, edges)
  if (fit$many) rownames(totals) <- new$labels else names(totals) <- new$labels
  list(totals = totals, widths = diff(edges), bounds = fit$bounds)
}

#' @noRd
warn_of_unlike_labels <- function() {
  warn_mqsi(
    "`breaks` and `to` have different kinds of label: \"0-9\" runs up to 10, ",
    "but \"(0,9]\" ends at 9. If both count whole units, use one kind, as ",
    "with cut(right = FALSE)."
  )
}

#' Corrects the new totals of a bounded curve so that they add up to the old
#'
#' A continuous curve needs some room to reach a bin whose mean is on a bound,
#' and so misses that bin's total by a little. The error is taken back from the
#' parts of the bin, in proportion to their distance from that bound.
#'
#' @param totals Double vector or matrix: the integrals over the new bins.
#' @param f A fit to bins, with bounds.
#' @param edges Double vector: those of the new bins, within the old.
#' @inheritParams move_bins
#' @noRd
keep_totals <- function(totals, f, given, edges) {
  breaks <- read_numbers(given$breaks, "breaks")
  if (!all(is.finite(breaks))) return(totals)
  cuts <- sort(unique(c(breaks, edges)))
  starts <- cuts[-length(cuts)]
  parts <- as.matrix(spline_integral(f, starts, cuts[-1L]))
  old <- findInterval(starts, breaks)
  by_old <- function(values) rowsum(values, old)
  means <- matrix(read_bins(given, FALSE)$y, length(breaks))[-length(breaks), ]
  error <- by_old(parts) - means * diff(breaks)
  rounding <- 2^-44 * max(by_old(abs(parts)))
  if (all(abs(error) <= rounding)) return(totals)
  bounds <- open_spline(f)$fit$bounds
  room <- abs(parts - bounds[1L + (error[old, ] < 0)] * diff(cuts))
  share <- room / by_old(room)[old, ]
  parts <- parts - error[old, ] * replace(share, !is.finite(share), 0)
  new <- factor(findInterval(starts, edges), seq_along(edges[-1L]))
  totals[] <- apply(parts, 2L, tapply, new, sum, default = 0)
  totals
}

#' @param to What the user gave for the new bins.
#' @param ends Double vector: the outer breaks.
#' @param fit List: the saved form.
#' @return A list of their `edges`, and perhaps their `labels`.
#' @noRd
read_new_bins <- function(to, ends, fit) {
  # On bare numbers, "5 years" is the label of an age.
  is_step <- length(to) == 1L && has_own_unit(to) &&
    !(is.null(fit$axis) && holds_bin_labels(to)) &&
    !is.null(read_length(to, "to"))
  if (is_step) return(stepped_bins(to, ends, fit))
  if (holds_bin_labels(to)) {
    bins <- read_bin_labels(to, "to")
    return(c(bins, list(labels = as.character(to)[bins$order])))
  }
  to <- read_at(to, "to", fit)
  count <- length(to)
  if (count < 2L) stop_mqsi("`to` must have at least two values.")
  refuse_first(is.na(to), to, "to", "have no missing values")
  refuse_first(c(FALSE, to[-1L] < to[-count]), to, "to", "not decrease")
  list(edges = to)
}

#' The bins of a regular grid that the old bins touch, named by their starts
#'
#' @inheritParams read_new_bins
#' @noRd
stepped_bins <- function(to, ends, fit) {
  if (is.null(fit$axis)) {
    stop_mqsi(
      "`to` can be a step of time only if the bins are dated, but they are of ",
      "bare numbers."
    )
  }
  if (any(is.infinite(ends))) {
    stop_mqsi("`to` cannot be a step with an open bin: give its edges.")
  }
  step <- read_grid_step(to, "to", fit$axis, by_clock = TRUE)
  span <- convert_axis(ends, fit$axis, step$axis)
  grid <- aligned_grid(span[1L], span[2L], step, curve_count(fit), 1)$at
  edges <- convert_axis(grid, step$axis, fit$axis)
  if (counts_years(fit$axis)) edges <- snap_to_months(edges, fit$x)
  bins <- which(edges[-1L] > ends[1L] & edges[-length(edges)] < ends[2L])
  starts <- grid[bins]
  axis <- if (counts_years(step$axis)) date_axis else step$axis
  list(
    edges = edges[c(bins, max(bins) + 1L)],
    labels = grid_labels(convert_axis(starts, step$axis, axis), axis)
  )
}
