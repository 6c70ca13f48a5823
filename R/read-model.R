# What a fit remembers of its data besides the knots. docs/format.md lists the
# fields; a fit of clean, bare vectors has no model.

#' @param pair List from `split_pair()`.
#' @param points List of points, in their curves but not yet cleaned.
#' @param y_axis List from `axis_of()`, or `NULL`.
#' @param is_clean Logical: whether every point will be a knot, in this order.
#' @param shares_x Logical: whether x was a single column.
#' @noRd
new_model <- function(pair, points, y_axis, is_clean, shares_x) {
  model <- list(
    labels = pair$labels, predictor = pair$predictor, y_axis = y_axis,
    groups = pair$groups$terms, keys = points$keys,
    rows = rows_of(points, is_clean, shares_x)
  )
  model <- model[lengths(model) > 0L]
  if (length(model) > 0L) model
}

#' The rows as they came, where the knots do not tell them
#'
#' @inheritParams new_model
#' @return A list of `x`, `y` and `count`, the number of rows. The `y` lie curve
#'   after curve. So do the `x`, with offsets `start`, unless every curve has
#'   the same. The `order` of groups says which row each is.
#' @noRd
rows_of <- function(points, is_clean, shares_x) {
  count <- points$rows
  if (!is.null(points$order) || (!is_clean && !shares_x)) {
    list(
      x = points$x, y = points$y, count = count, start = points$start,
      order = points$order
    )
  } else if (!is_clean) {
    list(x = points$x[seq_len(count)], y = points$y, count = count)
  }
}

#' The model of some of a fit's curves
#'
#' @param model List from `new_model()`, or `NULL`.
#' @param j Integer vector of curves.
#' @param many Logical: whether they remain many curves, told apart by groups.
#' @noRd
pick_model <- function(model, j, many) {
  if (!is.null(model$rows)) model$rows <- pick_rows(model$rows, j)
  if (!is.null(model$smooths)) model$smooths <- model$smooths[j]
  if (is.null(model$keys)) return(model)
  if (!many) return(model[!names(model) %in% c("groups", "keys")])
  model$keys <- lapply(model$keys, pick_keys, j)
  model
}

#' @param rows List from `rows_of()`.
#' @inheritParams pick_model
#' @noRd
pick_rows <- function(rows, j) {
  if (is.null(rows$start)) {
    kept <- sequence(rep(rows$count, length(j)), (j - 1L) * rows$count + 1L)
    rows$y <- rows$y[kept]
    return(rows)
  }
  sizes <- rows$start[j + 1L] - rows$start[j]
  kept <- sequence(sizes, rows$start[j] + 1L)
  rows$x <- rows$x[kept]
  rows$y <- rows$y[kept]
  rows$start <- c(0L, cumsum(sizes))
  if (!is.null(rows$order)) {
    rows$order <- rank(rows$order[kept], ties.method = "first")
    rows$count <- length(kept)
  }
  rows
}
