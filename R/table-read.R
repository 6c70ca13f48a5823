# The one reader: from a pair to numbers, with the curves laid end to end.

#' @param pair List from `find_pair()`.
#' @param weights Vector or matrix as the user gave it, or `NULL`.
#' @param log Logical vector from `read_log()`, or `NULL`.
#' @param check Function or `NULL`, which sees the points in the user's order.
#' @return A list of `x`, `y` and any `weights`, in which nothing is sorted or
#'   dropped; `start`, the offset of each curve and then the total; `many`,
#'   `names`, `called`, `log`, the `axis` of x and the `y_axis`; and the number
#'   of `rows`. With groups, `order` says which row each point is, and `keys`
#'   holds each variable's value on each curve.
#' @noRd
read_table <- function(pair, weights = NULL, log = NULL, check = NULL) {
  x <- as_columns(pair$x, pair$called[1L], one_axis = TRUE)
  y <- as_columns(pair$y, pair$called[2L])
  points <- lay_end_to_end(x, y, pair$called)
  points[c("y_axis", "log")] <- list(axis_of(y), log)
  if (!is.null(check)) check(points)
  if (!is.null(log)) refuse_without_logs(points, log)
  if (!is.null(weights)) {
    weights <- read_weights(weights, c(points$rows, length(points$x)))
    points$weights <- rep_len(weights, length(points$x))
  }
  points$owned <- points$is_internal <- pair$is_internal
  groups <- pair$groups
  if (is.null(groups)) return(points)
  if (!inherits(groups, "mqsi_groups")) {
    if (length(points$start) > 2L) {
      stop_mqsi(
        "A fit can have groups or several columns, but not both. ",
        "resample_mqsi() takes both."
      )
    }
    groups <- read_groups(groups$values, points$rows)
  }
  sort_into_groups(points, groups)
}

#' @param points List from `lay_end_to_end()`.
#' @param groups List from `read_groups()`.
#' @noRd
sort_into_groups <- function(points, groups) {
  columns <- length(points$start) - 1L
  order <- seq_along(groups$group)
  if (!isFALSE(is.unsorted(groups$group))) {
    order <- order(groups$group, na.last = NA)
    cells <- order + rep(points$start[seq_len(columns)], each = length(order))
    for (name in intersect(c("x", "y", "weights"), names(points))) {
      points[[name]] <- points[[name]][cells]
    }
  }
  names <- groups$names
  if (columns > 1L) names <- c(outer(names, points$names, paste))
  points[c("start", "many", "names", "order", "keys")] <- list(
    c(0L, cumsum(rep(tabulate(groups$group), columns))), TRUE, names,
    if (columns > 1L) rep(order, columns) else order,
    lapply(groups$keys, pick_keys, rep(seq_len(groups$count), columns))
  )
  points
}

#' @param weights Vector or matrix, as the user gave it.
#' @param count Integer vector: the lengths that it may have.
#' @param needed Logical vector: where a weight must not be missing. Elsewhere
#'   `NA` drops its row, as in `lm()`.
#' @noRd
read_weights <- function(weights, count, needed = FALSE) {
  weights <- read_finite(as_columns(weights, "weights"), "weights")
  if (!length(weights) %in% count) {
    stop_mqsi(
      "`weights` must have length ", count[1L], ", not ", length(weights),
      ": one weight for each of the ", count[1L], " values."
    )
  }
  refuse_first(weights < 0, weights, "weights", "not be negative")
  if (anyNA(weights)) {
    is_lacking <- needed & is.na(weights)
    refuse_first(is_lacking, weights, "weights", "be known wherever `x` is")
  }
  weights
}

#' Converts a data frame to a matrix, and text to numbers or times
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
  if (NCOL(x) < curves) points$x <- rep.int(points$x, curves)
  if (NCOL(y) < curves) points$y <- rep.int(points$y, curves)
  c(points, list(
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

#' Stops at the first complete point that has no log
#'
#' @param points List from `lay_end_to_end()`, still in the user's order.
#' @param log Logical vector from `read_log()`.
#' @noRd
refuse_without_logs <- function(points, log) {
  is_complete <- !is.na(points$x) & !is.na(points$y)
  for (k in which(log)) {
    values <- points[[c("x", "y")[k]]]
    if (isTRUE(points$many)) values <- matrix(values, points$rows)
    refuse_first(
      values <= 0 & is_complete, values, points$called[k],
      "be positive on a log scale"
    )
  }
}

#' @param start Integer vector: the offset of each curve, and then the total.
#' @noRd
curve_of_each <- function(start) {
  rep.int(seq_along(start[-1L]), diff(start))
}
