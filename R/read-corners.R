# The argument `corners`. A corner is a repeated point: a jump of no height.

#' @param points List from `read_points()`.
#' @param corners Vector of positions, or a list of one for each curve.
#' @param periodic Logical: whether the two ends of a curve are one knot.
#' @return `points`, with each corner twice.
#' @noRd
add_corners <- function(points, corners, periodic) {
  curves <- seq_len(length(points$start) - 1L)
  is_shared <- !holds_columns(corners)
  each <- if (is_shared) {
    rep(list(read_corners(corners, points)), length(curves))
  } else {
    lapply(corners_by_curve(corners, points), read_corners, points)
  }
  knots <- Map(find_corners, curves, each, list(points), is_shared)
  if (is_shared) {
    is_found <- Reduce(`|`, lapply(knots, Negate(is.na)))
    refuse_corners(!is_found, each[[1L]], points)
  }
  twice <- unlist(Map(knots_to_repeat, curves, knots, list(points), periodic))
  rows <- sort(c(seq_along(points$x), twice))
  for (name in intersect(c("x", "y", "dy", "d2y", "given"), names(points))) {
    points[[name]] <- points[[name]][rows]
  }
  points$start <- findInterval(points$start, rows)
  points
}

#' @param corners Vector of positions, or `NULL`.
#' @inheritParams add_corners
#' @noRd
read_corners <- function(corners, points) {
  at <- read_at(corners, "corners", points)
  refuse_first(!is.finite(at), at, "corners", "be finite")
  at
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

#' @param j Whole number: the curve.
#' @param at Double vector: its corners.
#' @param is_shared Logical: whether other curves have the same corners, which
#'   may then lie beyond this one.
#' @inheritParams add_corners
#' @return The knot of the curve at each corner, or `NA`.
#' @noRd
find_corners <- function(j, at, points, is_shared) {
  x <- x_of_curve(points, j)
  if (length(x) == 0L) return(rep(NA_integer_, length(at)))
  knot <- match_knots(at, x)
  is_due <- !is_shared | (at > x[1L] & at < x[length(x)])
  refuse_corners(is.na(knot) & is_due, at, points, j)
  knot
}

#' @param points List with `x` and `start`.
#' @param j Whole number: the curve.
#' @noRd
x_of_curve <- function(points, j) {
  points$x[seq_len(points$start[j + 1L] - points$start[j]) + points$start[j]]
}

#' `match()` to within rounding, so that 0.3 is among `seq(0, 1, 0.1)`
#'
#' @param at Double vector.
#' @param knots Double vector, sorted and not empty.
#' @noRd
match_knots <- function(at, knots) {
  below <- pmax(findInterval(at, knots), 1L)
  above <- pmin(below + 1L, length(knots))
  nearest <- ifelse(knots[above] - at < at - knots[below], above, below)
  rounding <- 2^-48 * pmax(abs(knots[below]), abs(knots[above]))
  replace(nearest, abs(at - knots[nearest]) > rounding, NA)
}

#' @param bad Logical vector: the corners that are at no knot.
#' @param j Whole number: the curve that lacks them, or `NULL` for all.
#' @inheritParams find_corners
#' @noRd
refuse_corners <- function(bad, at, points, j = NULL) {
  refuse_first(
    bad, on_axis(at, points$axis), "corners", "be among the x of the data",
    if (points$many && !is.null(j)) {
      paste0(
        "Curve ", c(points$names[j], j)[1L], " has no point there; a list ",
        "gives each curve corners of its own."
      )
    }
  )
}

#' A jump is a corner already, and so is an end, unless it joins the other
#'
#' @param knots Integer vector from `find_corners()`.
#' @inheritParams find_corners
#' @inheritParams add_corners
#' @return Their positions among all the points.
#' @noRd
knots_to_repeat <- function(j, knots, points, periodic) {
  x <- x_of_curve(points, j)
  last <- length(x)
  knots <- knots[!is.na(knots)]
  if (periodic) knots[knots == 1L] <- last
  is_sharp <- x[knots] %in% x[which(diff(x) == 0)] | knots == 1L |
    (knots == last & !periodic)
  unique(knots[!is_sharp]) + points$start[j]
}
