# The argument `corners`. A corner is a repeated point: a jump of no height.

#' @param points List from `read_points()`.
#' @param corners Vector of positions, or a list of one for each curve.
#' @param periodic Logical: whether the two ends of a curve are one knot.
#' @return `points`, with each corner twice.
#' @noRd
add_corners <- function(points, corners, periodic) {
  is_shared <- !holds_columns(corners)
  wanted <- if (is_shared) {
    shared_corners(read_corners(corners, points), points)
  } else {
    each <- lapply(corners_by_curve(corners, points), read_corners, points)
    list(
      curve = rep.int(seq_along(each), lengths(each)),
      at = as.double(unlist(each)), position = sequence(lengths(each))
    )
  }
  wanted <- subset_each(wanted, diff(points$start)[wanted$curve] > 0L)
  wanted <- c(wanted, find_knots(wanted$at, wanted$curve, points))
  check_corners(wanted, points, is_shared)
  twice <- knots_to_repeat(wanted, points, periodic)
  rows <- sort(c(seq_along(points$x), twice))
  for (name in intersect(c("x", "y", "dy", "d2y", "given"), names(points))) {
    points[[name]] <- points[[name]][rows]
  }
  points$start <- findInterval(points$start, rows)
  points
}

#' Gives each curve only the corners in its range, to keep the work linear
#'
#' @param at Double vector: the corners.
#' @inheritParams add_corners
#' @noRd
shared_corners <- function(at, points) {
  curve <- which(diff(points$start) > 0L)
  low <- points$x[points$start[curve] + 1L]
  high <- points$x[points$start[curve + 1L]]
  slack <- 2^-47 * pmax(abs(low), abs(high))
  sorted <- order(at)
  from <- findInterval(low - slack, at[sorted], left.open = TRUE)
  count <- findInterval(high + slack, at[sorted]) - from
  position <- sorted[sequence(count, from + 1L)]
  # A corner that lies beyond every curve is reported for the first.
  stray <- if (length(curve) > 0L) setdiff(seq_along(at), position)
  position <- c(stray, position)
  list(
    curve = c(rep(curve[1L], length(stray)), rep.int(curve, count)),
    at = at[position], position = position
  )
}

#' @param corners Vector of positions, or `NULL`.
#' @inheritParams add_corners
#' @noRd
read_corners <- function(corners, points) {
  if (is.logical(corners) && !all(is.na(corners))) {
    stop_mqsi("`corners` must be values of x, not TRUE or FALSE.")
  }
  at <- read_at(corners, "corners", points)
  refuse_first(!is.finite(at), at, "corners", "be finite")
  if (counts_years(points$axis)) snap_to_months(at, points$x) else at
}

#' @param corners List with an element for each curve, perhaps by name.
#' @inheritParams add_corners
#' @noRd
corners_by_curve <- function(corners, points) {
  count <- length(points$start) - 1L
  if (is.null(names(corners)) || is.null(points$names)) {
    if (length(corners) == count) return(as.list(corners))
    stop_mqsi(
      "A list of `corners` must have an element for each of the ", count,
      " curves, not ", length(corners), "."
    )
  }
  refuse_first(
    !names(corners) %in% points$names | duplicated(names(corners)),
    names(corners), "names(corners)", "name different curves"
  )
  as.list(corners)[points$names]
}

#' Finds points to within rounding, so that 0.3 is among `seq(0, 1, 0.1)`
#'
#' @param at Double vector.
#' @param curve Integer vector: where to look for each, in curves with points.
#' @inheritParams add_corners
#' @return A list of integer vectors: the `knot` at each or `NA`, and the
#'   `first` and `last` of its curve.
#' @noRd
find_knots <- function(at, curve, points) {
  x <- points$x
  first <- points$start[curve] + 1L
  last <- points$start[curve + 1L]
  below <- pmax(count_below(at, x, curve, curve_of_each(points$start)), first)
  above <- pmin(below + 1L, last)
  knot <- ifelse(x[above] - at < at - x[below], above, below)
  knot[abs(at - x[knot]) > 2^-48 * pmax(abs(x[below]), abs(x[above]))] <- NA
  list(knot = knot, first = first, last = last)
}

#' A shared corner may lie beyond some of the curves, but not beyond all
#'
#' @param wanted List with an element for each corner of each curve: its
#'   `curve`, `at`, `position` in the argument, and what `find_knots()` gives.
#' @param is_shared Logical: whether all the curves have the same corners.
#' @inheritParams add_corners
#' @noRd
check_corners <- function(wanted, points, is_shared) {
  at <- wanted$at
  is_missed <- is.na(wanted$knot)
  is_beyond <- at < points$x[wanted$first] | at > points$x[wanted$last]
  is_allowed <- is_shared & is_beyond & at %in% at[!is_missed]
  k <- which(is_missed & !is_allowed)[1L]
  if (is.na(k)) return(invisible())
  j <- wanted$curve[k]
  stop_mqsi(
    "`corners` must be among the x of the data, but position ",
    wanted$position[k], " is ",
    format(on_axis(at[k], points$axis), digits = 15L), ".",
    if (points$many) {
      paste0(
        " Curve ", c(points$names[j], j)[1L], " has no point there; a list ",
        "gives each curve corners of its own."
      )
    }
  )
}

#' The knots to repeat. A jump or an end is already a corner, unless periodic
#'
#' @inheritParams check_corners
#' @inheritParams add_corners
#' @noRd
knots_to_repeat <- function(wanted, points, periodic) {
  knot <- wanted$knot
  if (periodic) knot <- ifelse(knot == wanted$first, wanted$last, knot)
  is_inner <- knot != wanted$first & (periodic | knot != wanted$last)
  repeated <- repeated_knots(points)
  setdiff(knot[which(is_inner)], c(repeated, repeated + 1L))
}
