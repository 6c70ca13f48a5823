# The derivatives `dy` and `d2y` that a user may give.

#' @param value `dy` or `d2y`: `NULL`, one a point, or two for the ends.
#' @param name String: the argument's name.
#' @param points List from `lay_end_to_end()`.
#' @return `NULL`, or a list of either `each` or `ends`.
#' @noRd
read_given <- function(value, name, points) {
  if (is.null(value)) return(NULL)
  if (inherits(value, "units")) {
    stop_mqsi(
      "`", name, "` must be bare numbers, in the units of the points."
    )
  }
  numbers <- read_finite(as_columns(value, name), name)
  rows <- points$rows
  curves <- length(points$start) - 1L
  fits <- function(size) {
    length(numbers) == size || (NROW(value) == size && NCOL(value) == curves)
  }
  if (is.null(points$order)) {
    if (fits(rows)) return(list(each = rep_len(numbers, rows * curves)))
  } else if (length(numbers) == rows && !identical(dim(value), c(2L, curves))) {
    return(list(each = numbers[points$order]))
  }
  if (fits(2L)) return(list(ends = matrix(numbers, 2L, curves)))
  stop_mqsi(
    "`", name, "` must have one value for each of the ", rows,
    " points, or two for the ends, not ", length(numbers), "."
  )
}

#' @param ends Matrix with two rows and a column a curve.
#' @param start Integer vector of offsets.
#' @noRd
at_ends <- function(ends, start) {
  each <- rep(NA_real_, start[length(start)])
  filled <- diff(start) > 0L
  each[start[-1L][filled]] <- ends[2L, filled]
  each[start[-length(start)][filled] + 1L] <- ends[1L, filled]
  each
}

#' Places the derivatives that were given for the ends, now that those are known
#'
#' @param points List of cleaned points.
#' @param given List of results of `read_given()`.
#' @noRd
finish_given <- function(points, given) {
  given <- given[lengths(given) > 0L]
  if (length(given) == 0L) return(points)
  for (name in names(given)) {
    ends <- given[[name]]$ends
    if (!is.null(ends)) points[[name]] <- at_ends(ends, points$start)
  }
  # One byte a knot: 1 if `dy` was given there, plus 2 if `d2y` was.
  known <- function(values) if (is.null(values)) 0L else !is.na(values)
  points$given <- as.raw(known(points$dy) + 2L * known(points$d2y))
  points
}
