# From the user's table to a grid: a list of increasing `x` and `y`, the numbers
# `z` with x varying fastest, and the `model` that docs/surfaces.md describes.

surface_example <- "z ~ x + y"

#' @inheritParams surfacefun
#' @noRd
read_grid <- function(x, y, z, data) {
  parts <- find_grid(x, y, z, data)
  is_long <- !is.null(parts$x) && !is.null(parts$y) &&
    (NCOL(parts$z) == 1L || identical(dim(parts$x), dim(parts$z)))
  if (!is_long) parts <- with_matrix_axes(parts)
  grid <- if (is_long) read_long_table(parts) else read_wide_table(parts)
  check_request(9 * length(grid$z))
  if (anyNA(grid$z) && all(is.na(cell_rises(grid$z, length(grid$x))$low))) {
    stop_mqsi(
      "`", parts$labels[3L], "` has so many missing values that no cell of ",
      "the grid has all four corners."
    )
  }
  grid$model <- list(
    labels = parts$labels, terms = parts$terms,
    axes = lapply(unname(parts[c("x", "y", "z")]), axis_of)
  )
  grid
}

#' Finds the three parts of a table among the arguments
#'
#' @inheritParams surfacefun
#' @return A list of `x`, `y` and `z` as the user's objects hold them, their
#'   `labels`, and the `terms` that give them from the columns of a data frame.
#' @noRd
find_grid <- function(x, y, z, data) {
  if (!is.null(data)) {
    # Columns that are written without a formula do not evaluate.
    x <- demand_formula(x, c(y, z), list(example = surface_example))
    if (is.null(x)) return(find_grid(data, NULL, NULL, NULL))
    return(read_surface_formula(x, data, "data"))
  }
  parts <- list(x = x, y = y, z = z)
  if (is.null(z)) {
    if (is.language(x)) return(read_surface_formula(x, y, "y"))
    if (is.language(y)) return(read_surface_formula(y, x, "x"))
    if (is.null(y)) parts <- split_lone_table(x)
  }
  if (is.null(parts$z)) {
    stop_mqsi(
      "`z` is missing. Give `x`, `y` and a matrix `z` as for image(), or a ",
      "formula such as ", surface_example, " and its `data`."
    )
  }
  c(parts, list(labels = c("x", "y", "z"), terms = alist(x, y, z)))
}

#' @param table The only data argument: a matrix, a data frame or a list.
#' @noRd
split_lone_table <- function(table) {
  if (!is.list(table) || !"z" %in% names(table)) {
    return(list(z = if (length(dim(table)) > 1L) table))
  }
  if (!all(c("x", "y") %in% names(table))) {
    stop_mqsi(
      "`x` must have components `x`, `y` and `z`. For columns with other ",
      "names, use a formula such as ", surface_example, "."
    )
  }
  as.list(table)[c("x", "y", "z")]
}

#' @inheritParams read_formula
#' @noRd
read_surface_formula <- function(formula, data, name) {
  data <- read_data(data, name)
  terms <- surface_terms(formula, names(data))
  lapply(terms, refuse_markers)
  home <- environment(formula)
  parts <- lapply(terms, evaluate_term, data, home)
  labels <- unname(vapply(terms, term_label, ""))
  for (k in which(vapply(parts, NCOL, 0) > 1L)) {
    stop_mqsi("`", labels[k], "` in the formula must be a single column.")
  }
  parts <- lapply(parts, drop)
  terms <- Map(portable_term, unname(terms), parts, list(data), list(home))
  c(parts, list(labels = labels, terms = terms))
}

#' @inheritParams formula_terms
#' @return A list of the expressions `x`, `y` and `z`.
#' @noRd
surface_terms <- function(formula, columns) {
  right <- if (inherits(formula, "formula") && length(formula) == 3L) {
    formula[[3L]]
  }
  terms <- if (identical(right, quote(.))) {
    lapply(setdiff(columns, all.vars(formula)), as.name)
  } else if (is_call_to(right, c("+", "*"))) {
    as.list(right)[-1L]
  }
  is_compound <- function(term) {
    is_call_to(term, c(arithmetic_operators, names(model_operators))) &&
      length(all.vars(term)) > 1L
  }
  if (length(terms) != 2L || any(vapply(terms, is_compound, NA))) {
    stop_mqsi(
      "A surface needs a response and exactly two predictors, as in ",
      surface_example, ", not ", deparse1(formula), ". Put arithmetic on ",
      "columns inside I(). For one surface per group, split() the data first."
    )
  }
  list(x = terms[[1L]], y = terms[[2L]], z = formula[[2L]])
}

#' Takes each axis that was not given from the names of the matrix
#'
#' @param parts List from `find_grid()`.
#' @noRd
with_matrix_axes <- function(parts) {
  if (length(dim(parts$z)) != 2L) {
    stop_mqsi("`z` must be a matrix, or a vector as long as `x` and `y`.")
  }
  if (is_series(parts$z)) {
    if (is.null(parts$x)) parts$x <- series_time(parts$z)
    parts$z <- series_values(parts$z)
  }
  names <- dimnames(parts$z)
  for (k in which(c(is.null(parts$x), is.null(parts$y)))) {
    parts[[c("x", "y")[k]]] <- axis_from_names(names[[k]], dim(parts$z)[k], k)
    label <- names(names)[k]
    if (isTRUE(nzchar(label))) {
      parts$labels[k] <- label
      parts$terms[[k]] <- as.name(label)
    }
  }
  parts$z <- as_columns(parts$z, "z", one_axis = TRUE)
  parts
}

#' @param names Character vector or `NULL`: the row names or the column names.
#' @param count Number of rows or columns.
#' @param k Number: 1 for rows, 2 for columns.
#' @noRd
axis_from_names <- function(names, count, k) {
  if (is.null(names)) return(seq_len(count))
  parsed <- parse_text(names)
  if (any(parsed$bad)) {
    stop_mqsi(
      "The ", c("row", "column")[k], " names of the table must be numbers or ",
      "dates, but one is \"", names[parsed$bad][1L], "\". Give the positions ",
      "as `", c("x", "y")[k], "` and the table as `z`. For a table with one ",
      "row per node, use a formula such as ", surface_example, "."
    )
  }
  names
}

#' @param parts List from `find_grid()`, with a matrix `z`.
#' @noRd
read_wide_table <- function(parts) {
  x <- read_grid_lines(parts$x, parts$labels[1L])
  y <- read_grid_lines(parts$y, parts$labels[2L])
  size <- c(length(x), length(y))
  if (any(dim(parts$z) != size)) {
    stop_mqsi(
      "`z` must have one row per value of `x` and one column per value of ",
      "`y`, so ", size[1L], " by ", size[2L], ", but it is ", nrow(parts$z),
      " by ", ncol(parts$z), ".",
      if (all(dim(parts$z) == rev(size))) " Transpose it with t(z)."
    )
  }
  warn_if_misaligned(dimnames(parts$z), list(x, y))
  z <- read_finite(parts$z, "z")
  if (is.unsorted(x) || is.unsorted(y)) z <- array(z, size)[order(x), order(y)]
  list(x = sort(x), y = sort(y), z = z)
}

#' Warns if a matrix names the given positions in another order, or transposed
#'
#' @param names List or `NULL`: its dimnames.
#' @param lines List of two double vectors: the positions, as they were given.
#' @noRd
warn_if_misaligned <- function(names, lines) {
  for (k in which(lengths(names) > 0L)) {
    named <- parse_text(names[[k]])$numbers
    is_rearranged <- any(vapply(lines, setequal, NA, named))
    if (is_rearranged && !identical(named, lines[[k]])) {
      return(warn_mqsi(
        "The ", c("row", "column")[k], " names of `z` disagree with `",
        c("x", "y")[k], "`, and were ignored. To use them, give `z` alone."
      ))
    }
  }
}

#' @inheritParams read_numbers
#' @noRd
read_grid_lines <- function(value, name) {
  lines <- read_complete(value, name)
  if (length(lines) < 2L) {
    stop_mqsi(
      "`", name, "` must have at least two distinct values. For a table with ",
      "one input, use mqsifun()."
    )
  }
  refuse_first(duplicated(lines), value, name, "not repeat a value")
  lines
}

#' A table with one row per node; a node that has no row is missing
#'
#' @param parts List from `find_grid()`.
#' @noRd
read_long_table <- function(parts) {
  columns <- Map(read_finite, parts[c("x", "y", "z")], parts$labels)
  if (length(unique(lengths(columns))) > 1L) {
    stop_mqsi(
      toString(paste0("`", parts$labels, "`")), " must have the same length, ",
      "not ", toString(lengths(columns)), ", unless `z` is a matrix."
    )
  }
  rows <- which(!is.na(columns$x) & !is.na(columns$y))
  grid <- Map(
    function(at, name) read_grid_lines(sort(unique(at[rows])), name),
    columns[1:2], parts$labels[1:2]
  )
  width <- length(grid$x)
  node <- match(columns$x[rows], grid$x) +
    width * (match(columns$y[rows], grid$y) - 1)
  count <- as.double(width) * length(grid$y)
  again <- anyDuplicated(node)
  if (again > 0L || length(node) < count) refuse_scattered(node, grid, parts)
  if (again > 0L) {
    stop_mqsi(
      "Rows ", rows[match(node[again], node)], " and ", rows[again], " have ",
      "the same `", parts$labels[1L], "` and `", parts$labels[2L], "`, but a ",
      "surface has one value per node. Combine such rows with aggregate(), or ",
      "split() the data if they belong to different surfaces."
    )
  }
  check_request(9 * count)
  c(grid, list(z = replace(rep(NA_real_, count), node, columns$z[rows])))
}

#' Stops unless there is a complete cell between every two inner grid lines
#'
#' Any points lie on some grid, with most of its nodes missing. This test also
#' catches a mistyped position, and one that rounding has split in two. The
#' outermost lines are exempt, because a triangular table has one node on each.
#'
#' @param node Double vector: the index of each point in the grid.
#' @param grid List of `x` and `y`.
#' @inheritParams read_long_table
#' @noRd
refuse_scattered <- function(node, grid, parts) {
  width <- length(grid$x)
  has <- function(step) (node + step) %in% node
  cell <- node[node %% width != 0 & has(1) & has(width) & has(width + 1)] - 1
  filled <- list(cell %% width + 1, cell %/% width + 1)
  for (k in 1:2) {
    strips <- seq_len(length(grid[[k]]) - 1L)
    if (length(cell) > 0L) strips <- strips[-c(1L, length(strips))]
    empty <- setdiff(strips, filled[[k]])
    if (length(empty) == 0L) next
    empty <- empty[which.min(diff(grid[[k]])[empty])]
    ends <- format_on_axis(grid[[k]][empty + 0:1], axis_of(parts[[k]]))
    stop_mqsi(
      "The points do not form a grid: no cell between `", parts$labels[k],
      "` = ", ends[1L], " and ", ends[2L], " has all four corners. If these ",
      "values should be equal, round them; if rows are missing, add them. For ",
      "scattered points, use the package interp or fields."
    )
  }
}

#' The lesser and the greater rise of the two x edges of each cell
#'
#' @param z Double vector or matrix of values, with x varying fastest.
#' @param width Number of grid lines in x.
#' @return A list of the matrices `low` and `high`; `NA` at incomplete cells.
#' @noRd
cell_rises <- function(z, width) {
  rises <- diff(matrix(z, width))
  edges <- list(rises[, -1L], rises[, -ncol(rises)])
  list(low = do.call(pmin, edges), high = do.call(pmax, edges))
}
