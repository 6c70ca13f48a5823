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

#' Starts with the words of `splinefun()`, which programs may look for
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
  curve <- rep.int(seq_along(clean$start[-1L]), diff(clean$start))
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
