# The one reader of x and y. Curves are laid end to end, and `start` holds the
# offset of each and then the total.

#' @param x,y,dy,d2y,ties,data,log As the user gave them to the calling fitter.
#' @param warn Logical: whether collapsing ties deserves a warning.
#' @return A list of `x`, `y`, `start` and `many`, with `dy`, `d2y`, `axis`,
#'   `names`, `model` and `log` where they apply. Each curve is finite and in
#'   order of `x`, which is repeated only at a jump.
#' @noRd
read_points <- function(x, y, ties, warn, dy = NULL, d2y = NULL, data = NULL,
                        log = "") {
  ties <- if (warn) default_ties else read_ties(ties)
  if (!is.null(data)) {
    return(read_pair(split_with_data(x, y, data), ties, dy, d2y, log))
  }
  if (missing(x)) stop_mqsi("`x` is missing: there are no points to fit.")
  # Not identical(), whose call would add a twentieth to a small fit.
  is_plain <- is.character(log) && all(
    length(log) == 1L, !nzchar(log), is.null(dy), is.null(d2y)
  )
  points <- if (is_plain) plain_points(x, y)
  if (!is.null(points)) return(points)
  if (is.null(y)) warn_if_misspelt(substitute(y, parent.frame()), x)
  read_pair(split_pair(x, y), ties, dy, d2y, log)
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

#' @param pair List from `split_pair()`.
#' @param ties List from `read_ties()`.
#' @inheritParams read_points
#' @noRd
read_pair <- function(pair, ties, dy, d2y, log = "") {
  x <- as_columns(pair$x, pair$called[1L], one_axis = TRUE)
  y <- as_columns(pair$y, pair$called[2L])
  points <- lay_end_to_end(x, y, pair$called)
  points$log <- read_log(log)
  if (!is.null(points$log)) refuse_without_logs(points, points$log)
  if (!is.null(pair$groups)) points <- sort_into_groups(points, pair$groups)
  given <- list(
    dy = read_given(dy, "dy", points), d2y = read_given(d2y, "d2y", points)
  )
  for (name in names(given)) points[[name]] <- given[[name]]$each
  is_clean <- .Call(C_is_clean, points$x, points$y, points$start)
  points$model <- new_model(pair, points, axis_of(y), is_clean, NCOL(x) == 1L)
  if (!is_clean) points <- clean_points(points, ties)
  finish_given(points, given)
}

#' A data frame of curves as a matrix, and text as what it says
#'
#' @param value Any object; others are returned as they are.
#' @param name String: the argument's name.
#' @param one_axis Logical: whether all columns must share a unit. Otherwise
#'   only times are converted, and quantities keep each its own.
#' @noRd
as_columns <- function(value, name, one_axis = FALSE) {
  if (length(dim(value)) > 2L) {
    stop_mqsi("`", name, "` must be a vector or a matrix, not an array.")
  }
  if (is.character(value)) {
    text <- read_text(value, name)
    numbers <- array_like(text$numbers, value)
    if (is.matrix(value)) colnames(numbers) <- colnames(value)
    return(on_axis(numbers, text$axis))
  }
  if (is.data.frame(value)) frame_as_matrix(value, name, one_axis) else value
}

#' @inheritParams as_columns
#' @noRd
frame_as_matrix <- function(value, name, one_axis) {
  axes <- unique(lapply(value, axis_of))
  axis <- if (length(axes) > 0L) axes[[1L]]
  called <- paste0(name, "$", names(value))
  if (!one_axis && length(axes) > 1L &&
    any(vapply(value, inherits, NA, "units"))) {
    axis <- NULL
    columns <- Map(read_numbers, value, called)
  } else {
    columns <- Map(read_positions, value, called, list(axis))
  }
  if (any(lengths(columns) != nrow(value))) {
    stop_mqsi("`", name, "` must not have a matrix for a column.")
  }
  numbers <- as.double(unlist(columns, use.names = FALSE))
  in_own_class(array(numbers, dim(value), list(NULL, names(value))), axis)
}

#' @param called Character vector: the names of x and y.
#' @param one,two Strings: a verb for one name, and for two.
#' @noRd
both_called <- function(called, one = "has", two = "have") {
  names <- paste0("`", unique(called), "`", collapse = " and ")
  paste(names, if (called[1L] == called[2L]) one else two)
}

#' @param x,y Vectors or matrices. A lone column serves every curve.
#' @param called Character vector: their names.
#' @return The number of curves.
#' @noRd
match_shapes <- function(x, y, called) {
  refuse <- function(...) stop_mqsi(both_called(called, "must", "must"), ...)
  if (is.null(x)) {
    stop_mqsi("`", called[1L], "` is NULL. Is a column's name misspelt?")
  }
  if (NROW(x) != NROW(y)) {
    refuse(" have the same length, not ", NROW(x), " and ", NROW(y), ".")
  }
  columns <- c(NCOL(x), NCOL(y))
  if (min(NROW(x), columns) == 0L) stop_mqsi(both_called(called), " no points.")
  if (min(columns) > 1L && columns[1L] != columns[2L]) {
    refuse(
      " have the same number of columns, not ", columns[1L], " and ",
      columns[2L], "."
    )
  }
  if (as.double(NROW(x)) * max(columns) > .Machine$integer.max) {
    refuse(" have fewer than 2^31 points in all.")
  }
  max(columns)
}

#' @inheritParams match_shapes
#' @noRd
lay_end_to_end <- function(x, y, called) {
  points <- list(x = read_finite(x, called[1L]), y = read_finite(y, called[2L]))
  curves <- match_shapes(x, y, called)
  start <- NROW(x) * (0:curves)
  labels <- lapply(list(y, x), column_names)
  c(lapply(points, rep_len, start[curves + 1L]), list(
    start = start, many = is.matrix(x) || is.matrix(y), axis = axis_of(x),
    names = Find(function(own) length(own) == curves, labels), called = called,
    rows = NROW(x)
  ))
}

#' @param value Vector or matrix.
#' @noRd
column_names <- function(value) {
  if (is.matrix(value)) colnames(value)
}

#' @param points List of cleaned points.
#' @noRd
report_empty_curves <- function(points) {
  empty <- which(diff(points$start) == 0L)
  if (length(empty) == 0L) return(invisible())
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
