# Dropping, sorting and merging points, for all the curves at once.

default_ties <- list(merge = mean, ordered = FALSE, warn = TRUE)

#' @param ties As in `splinefun()`: a function or its name, `"ordered"`, or
#'   `list("ordered", function)`.
#' @noRd
read_ties <- function(ties) {
  if (identical(ties, "ordered")) return(list(ordered = TRUE))
  ordered <- FALSE
  if (is.list(ties) && length(ties) == 2L) {
    ordered <- identical(ties[[1L]], "ordered")
    ties <- ties[[2L]]
  }
  if (is.character(ties) && length(ties) == 1L && nzchar(ties)) {
    ties <- get0(ties, globalenv(), mode = "function")
  }
  if (!is.function(ties)) {
    stop_mqsi(
      "`ties` must be a function, \"ordered\" or list(\"ordered\", function)."
    )
  }
  list(merge = ties, ordered = ordered, warn = FALSE)
}

#' @param points List from `lay_end_to_end()`, perhaps with `dy` and `d2y`.
#' @param ties List from `read_ties()`.
#' @noRd
clean_points <- function(points, ties) {
  curves <- length(points$start) - 1L
  curve <- rep.int(seq_len(curves), diff(points$start))
  keep <- which(!is.na(points$x) & !is.na(points$y))
  if (ties$ordered) {
    check_ordered(points, keep, curve[keep], strictly = is.null(ties$merge))
  } else {
    keep <- keep[order(curve[keep], points$x[keep])]
  }
  columns <- intersect(c("x", "y", "dy", "d2y"), names(points))
  rows <- c(lapply(points[columns], `[`, keep), list(curve = curve[keep]))
  rows <- merge_ties(rows, ties)
  points[columns] <- rows[columns]
  counts <- tabulate(rows$curve, curves)
  report_empty(counts == 0L, points$many)
  points$start <- c(0L, cumsum(counts))
  points
}

#' @param points List from `lay_end_to_end()`.
#' @param keep Integer vector: the complete points.
#' @param curve Integer vector: the curve of each of those.
#' @param strictly Logical: whether ties are out of order too.
#' @noRd
check_ordered <- function(points, keep, curve, strictly) {
  step <- diff(points$x[keep])
  bad <- logical(length(points$x))
  bad[keep[-1L]] <- diff(curve) == 0L & (step < 0 | (strictly & step == 0))
  x <- if (points$many) matrix(points$x, points$start[2L]) else points$x
  refuse_first(bad, x, "x", "increase when `ties` says that it is ordered")
}

#' @param rows List of equally long vectors, sorted by `curve` and `x`.
#' @param ties List from `read_ties()`.
#' @noRd
merge_ties <- function(rows, ties) {
  repeats <- c(FALSE, diff(rows$x) == 0 & diff(rows$curve) == 0L)
  if (!any(repeats)) return(rows)
  if (ties$warn) warning("collapsing to unique 'x' values", call. = FALSE)
  group <- cumsum(!repeats)
  merged <- lapply(rows, `[`, !repeats)
  tied <- group %in% group[repeats]
  for (name in intersect(c("dy", "d2y"), names(rows))) {
    merged[[name]][unique(group[tied])] <-
      vapply(split(rows[[name]][tied], group[tied]), mean, 0, na.rm = TRUE)
  }
  # As in splinefun(), any other function also sees a curve's untied points.
  if (!identical(ties$merge, mean)) tied <- rows$curve %in% rows$curve[repeats]
  targets <- unique(group[tied])
  merged$y[targets] <- apply_ties(
    split(rows$y[tied], group[tied]), ties$merge, merged$x[targets]
  )
  merged
}

#' @param groups List of double vectors.
#' @param merge Function from such a vector to one number.
#' @param x Double vector: where each group lies.
#' @noRd
apply_ties <- function(groups, merge, x) {
  values <- lapply(groups, merge)
  is_number <- function(v) is.numeric(v) && length(v) == 1L && is.finite(v)
  bad <- !vapply(values, is_number, NA)
  if (any(bad)) {
    stop_mqsi(
      "`ties` must return one finite number, but did not at x = ", x[bad][1L],
      "."
    )
  }
  as.double(unlist(values, use.names = FALSE))
}

#' @param empty Logical vector: the curves with no points left.
#' @param many Logical: whether the curves came as a matrix.
#' @noRd
report_empty <- function(empty, many) {
  if (!any(empty)) return(invisible())
  if (!many) stop_mqsi("`x` and `y` have no points once NA are dropped.")
  warning(
    sum(empty), " of ", length(empty), " columns have no points and will give ",
    "NA; the first is column ", which(empty)[1L], ".",
    call. = FALSE
  )
}
