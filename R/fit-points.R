# The points that an interpolating fitter is given: sorted, with missing values
# dropped, ties merged, and any derivatives `dy` and `d2y`.

#' @param x,y,dy,d2y,ties,data,log As the user gave them to the calling fitter.
#' @param warn Logical: whether collapsing ties deserves a warning.
#' @return A list as from `read_table()`, with `dy`, `d2y` and `model` where
#'   they apply. Each curve is finite and in order of `x`, which is repeated
#'   only at a jump.
#' @noRd
read_points <- function(x, y, ties, warn, dy = NULL, d2y = NULL, data = NULL,
                        log = "") {
  ties <- if (warn) default_ties else read_ties(ties)
  # Not identical(), whose call would add a twentieth to a small fit.
  is_plain <- is.character(log) && all(
    length(log) == 1L, !nzchar(log), is.null(dy), is.null(d2y), is.null(data),
    !missing(x)
  )
  points <- if (is_plain) plain_points(x, y)
  if (!is.null(points)) return(points)
  pair <- find_pair(x, y, data, substitute(y, parent.frame()))
  points <- read_table(pair, log = read_log(log))
  given <- list(
    dy = read_given(dy, "dy", points), d2y = read_given(d2y, "d2y", points)
  )
  for (name in names(given)) points[[name]] <- given[[name]]$each
  is_clean <- .Call(C_is_clean, points$x, points$y, points$start)
  if (is.null(pair$is_internal)) {
    points$model <- new_model(pair, points, is_clean)
  }
  if (!is_clean) points <- clean_points(points, ties)
  finish_given(points, given)
}

#' @param x,y Any values.
#' @return What `read_points()` does if they are finite doubles that rise in
#'   `x`, else `NULL`.
#' @noRd
plain_points <- function(x, y) {
  if (!.Call(C_is_clean, x, y, NULL)) return(NULL)
  start <- c(0L, length(x))
  list(x = as.double(x), y = as.double(y), start = start, many = FALSE)
}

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
  clean <- .Call(C_clean_points, points, ties$ordered, is.null(ties$merge))
  if (!is.null(clean$disorder)) refuse_disorder(points, clean$disorder)
  columns <- intersect(c("x", "y", "dy", "d2y"), names(points))
  count <- length(clean$x)
  if (clean$first[count + 1L] > count) {
    if (ties$warn) warn_of_ties()
    for (name in columns[-1L]) {
      merge <- if (name == "y") ties$merge else mean_of_known
      clean[[name]] <- merge_rest(clean, name, points[[name]], merge)
    }
  }
  points[c(columns, "start")] <- clean[c(columns, "start")]
  points$owned <- TRUE
  report_empty_curves(points)
  points
}

#' Warns of ties in the words of `splinefun()`, which programs may look for
#'
#' @noRd
warn_of_ties <- function() {
  warn_mqsi(
    "collapsing to unique 'x' values, by the mean of their y. If that is ",
    "meant, pass ties = mean, and for jumps ties = \"ordered\"; if they are ",
    "noisy replicates, smoothfun() fits them all; if they belong to different ",
    "groups, ",
    if (user_function() == "na_mqsi") {
      "fill each on its own."
    } else {
      "write y ~ x | group."
    }
  )
}

#' @param values Double vector.
#' @noRd
mean_of_known <- function(values) {
  mean(values, na.rm = TRUE)
}

#' One cleaned column, with the ties that C could not average merged here
#'
#' @param clean List from `C_clean_points`.
#' @param name String: the column.
#' @param values Double vector: that column before cleaning.
#' @param merge Function from a double vector to one number.
#' @noRd
merge_rest <- function(clean, name, values, merge) {
  merged <- clean[[name]]
  is_mean <- name != "y" || identical(merge, mean)
  sums_as_c_does <- .Machine$sizeof.longdouble > 0L
  if (is_mean && sums_as_c_does && !any(is.infinite(merged))) return(merged)
  first <- clean$first[seq_len(length(merged) + 1L)]
  size <- diff(first)
  curve <- curve_of_each(clean$start)
  # As in splinefun(), any other function also sees a curve's untied points.
  runs <- which(if (is_mean) size > 1L else curve %in% curve[size > 1L])
  rows <- clean$row[sequence(size[runs], first[runs] + 1L)] + 1L
  groups <- split(values[rows], rep.int(runs, size[runs]))
  merged[runs] <- if (name == "y") {
    apply_ties(groups, merge, clean$x[runs])
  } else {
    vapply(groups, merge, 0)
  }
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

#' @param value `dy` or `d2y`: `NULL`, one per point, or two for the ends.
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

#' @param ends Matrix with two rows and one column per curve.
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
  # One byte per knot: 1 if `dy` was given there, plus 2 if `d2y` was.
  known <- function(values) if (is.null(values)) 0L else !is.na(values)
  points$given <- as.raw(known(points$dy) + 2L * known(points$d2y))
  points
}

#' @param points List of cleaned points.
#' @noRd
report_empty_curves <- function(points) {
  empty <- which(diff(points$start) == 0L)
  if (length(empty) == 0L || isTRUE(points$is_internal)) return(invisible())
  if (!points$many) {
    stop_mqsi(both_called(points$called), " no points once NA are dropped.")
  }
  is_grouped <- !is.null(points$keys)
  warn_mqsi(
    length(empty), " of ", length(points$start) - 1L,
    if (is_grouped) " groups" else " columns",
    " have no points and will give NA; the first is ",
    if (is_grouped) points$names[empty[1L]] else paste("column", empty[1L]),
    "."
  )
}

#' @param points List of points, not yet cleaned.
#' @param index Number: the first of them that is out of order.
#' @noRd
refuse_disorder <- function(points, index) {
  x <- points$x
  if (!is.null(points$order)) {
    x <- replace(double(points$rows), points$order, x)
    index <- points$order[index]
  } else if (points$many) {
    dim(x) <- c(points$rows, length(x) / points$rows)
  }
  refuse_first(
    seq_along(x) == index, x, points$called[1L],
    "not decrease when `ties` says that it is ordered"
  )
}
