# From breaks with averages or totals, or from a series or a histogram, to
# closed bins and the totals of any open ones.

#' @inheritParams averagefun
#' @return A list of `breaks`, as edges, and of `averages` or `totals`.
#' @noRd
unpack_bins <- function(breaks, averages, totals) {
  if (inherits(breaks, "histogram")) {
    return(unpack_histogram(breaks, averages, totals))
  }
  given <- list(averages = averages, totals = totals)
  given <- given[!vapply(given, is.null, NA)]
  if (length(given) == 0L && stats::is.ts(breaks)) {
    return(unpack_bins(NULL, breaks, NULL))
  }
  if (length(given) == 2L) {
    stop_mqsi("Give either `averages` or `totals`, and not both.")
  }
  refuse_missing(breaks = is.null(breaks) && !stats::is.ts(given[1L][[1L]]))
  if (length(given) == 0L) {
    stop_mqsi("The bins have no values: give either `averages` or `totals`.")
  }
  if (is.null(breaks)) breaks <- series_breaks(given[[1L]])
  if (holds_bin_labels(breaks)) return(unpack_labelled(breaks, given))
  c(given, list(breaks = breaks))
}

#' Dates for a series that counts years; otherwise its own time
#'
#' @param series Object of class `ts`.
#' @noRd
series_breaks <- function(series) {
  span <- stats::tsp(series)
  edges <- span[1L] + 0:NROW(series) / span[3L]
  if (!is_calendar_time(stats::time(series))) return(edges)
  # Some series are stamped in the middle of each period.
  periods <- floor(edges * span[3L] + 1e-4)
  .Date(first_of_month(periods * 12 / span[3L]))
}

#' @param labels Character vector or factor.
#' @param given List of either `averages` or `totals`.
#' @noRd
unpack_labelled <- function(labels, given) {
  bins <- read_bin_labels(labels, "breaks")
  values <- as_columns(given[[1L]], names(given))
  if (NROW(values) != length(labels)) {
    stop_mqsi(
      "`", names(given), "` must have one value for each of the ",
      length(labels), " labels in `breaks`, not ", NROW(values), "."
    )
  }
  given[[1L]] <- if (is.matrix(values)) {
    values[bins$order, , drop = FALSE]
  } else {
    values[bins$order]
  }
  c(given, list(breaks = bins$edges, place = bins$place))
}

#' @param given List from `unpack_bins()`.
#' @param nonnegative Logical: whether a negative bin is an error.
#' @return A list like that of `read_points()` for the closed bins, whose `y`
#'   holds each curve's averages and then a zero for its last break. It also has
#'   `from_totals`, and `left_total` and `right_total` if those bins are open.
#' @noRd
read_bins <- function(given, nonnegative) {
  breaks <- given$breaks
  averages <- given$averages
  totals <- given$totals
  name <- if (is.null(totals)) "averages" else "totals"
  bins <- as_columns(if (is.null(totals)) averages else totals, name)
  edges <- read_breaks(breaks)
  values <- read_bin_values(bins, name, length(edges) - 1L, nonnegative)
  is_open <- is.infinite(edges[c(1L, length(edges))])
  if (any(is_open) && is.null(totals)) {
    stop_mqsi("An open bin has no average, so give `totals` for all the bins.")
  }
  means <- if (is.null(totals)) values else values / diff(edges)
  refuse_first(is.infinite(means), values, name, "have finite averages")
  c(
    closed_bins(edges, means, is_open),
    list(
      many = is.matrix(bins), axis = axis_of(breaks),
      names = column_names(bins), from_totals = !is.null(totals),
      left_total = if (is_open[1L]) as.matrix(values)[1L, ],
      right_total = if (is_open[2L]) as.matrix(values)[NROW(values), ]
    )
  )
}

#' Edges of bins: increasing, and finite but for the first and the last
#'
#' @inheritParams averagefun
#' @noRd
read_breaks <- function(breaks) {
  edges <- read_numbers(breaks, "breaks")
  count <- length(edges)
  if (!isFALSE(is.unsorted(edges, strictly = TRUE))) {
    refuse_first(is.na(edges), edges, "breaks", "have no missing values")
    falls <- c(FALSE, edges[-1L] <= edges[-count])
    refuse_first(falls, edges, "breaks", "increase strictly")
  }
  if (count < 2L) stop_mqsi("`breaks` must have at least two values.")
  closed <- c(1L, count) + c(1L, -1L) * is.infinite(edges[c(1L, count)])
  if (closed[1L] >= closed[2L]) {
    stop_mqsi(
      "`breaks` must have at least two finite values: an open bin takes its ",
      "scale from a closed one."
    )
  }
  if (is.infinite(diff(edges[closed]))) {
    stop_mqsi("The range of `breaks` overflows double precision.")
  }
  edges
}

#' @param bins Vector or matrix from `as_columns()`.
#' @param name String: the argument's name.
#' @param count Number of bins.
#' @inheritParams read_bins
#' @noRd
read_bin_values <- function(bins, name, count, nonnegative) {
  values <- array_like(read_complete(bins, name), bins)
  if (NROW(bins) != count || length(values) == 0L) {
    stop_mqsi(
      "`", name, "` must have one value for each of the ", count,
      " bins between `breaks`, not ", min(NROW(bins), length(values)), ".",
      if (NROW(bins) == count + 1L) {
        " If `breaks` are where the bins start, add the last one's end, or Inf."
      }
    )
  }
  if (nonnegative) refuse_first(values < 0, values, name, "not be negative")
  values
}

#' @param edges Double vector from `read_breaks()`.
#' @param means Double vector or matrix, with one row per bin.
#' @param is_open Logical vector: for the first bin and the last.
#' @noRd
closed_bins <- function(edges, means, is_open) {
  if (any(is_open)) {
    means <- as.matrix(means)[is.finite(diff(edges)), , drop = FALSE]
    edges <- edges[is.finite(edges)]
  }
  curves <- NCOL(means)
  list(
    x = if (curves == 1L) edges else rep.int(edges, curves),
    y = if (curves == 1L) c(means, 0) else c(rbind(means, 0)),
    start = length(edges) * (0:curves),
    owned = TRUE # The methods return knots of their own, so need no copy.
  )
}

#' The bins of a histogram's density
#'
#' @param histogram List of class `histogram`.
#' @inheritParams averagefun
#' @noRd
unpack_histogram <- function(histogram, averages, totals) {
  if (!is.null(averages) || !is.null(totals)) {
    stop_mqsi(
      "`breaks` is a histogram, which brings its own bins. Give neither ",
      "`averages` nor `totals`."
    )
  }
  counts <- histogram_counts(histogram)
  if (sum(counts) == 0) stop_mqsi("An empty histogram has no density.")
  list(breaks = histogram$breaks, totals = counts / sum(counts))
}

#' @inheritParams unpack_histogram
#' @noRd
histogram_counts <- function(histogram) {
  if (!is.list(histogram) || !is.numeric(histogram$counts)) {
    stop_mqsi("`breaks` is a histogram with no counts.")
  }
  read_complete(histogram$counts, "breaks$counts")
}
