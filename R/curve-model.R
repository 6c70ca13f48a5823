# What a fit remembers of its data besides the knots. docs/format.md lists the
# fields; a fit of clean, bare vectors has no model.

# The elements that say how the data were read.
reading_fields <- c("keys", "labels", "formula", "predictor", "groups")

#' @param pair List from `find_pair()`.
#' @param points List from `read_table()`.
#' @param is_clean Logical: whether every point will be a knot, in this order.
#' @noRd
new_model <- function(pair, points, is_clean = FALSE) {
  without_empty(list(
    labels = pair$labels, formula = pair$formula, predictor = pair$predictor,
    y_axis = points$y_axis, groups = pair$groups$terms, keys = points$keys,
    rows = if (!is_clean || !is.null(points$order)) {
      list(
        x = points$x, y = points$y, count = points$rows, start = points$start,
        order = points$order
      )
    }
  ))
}

#' @param model List.
#' @noRd
without_empty <- function(model) {
  model <- model[lengths(model) > 0L]
  if (length(model) > 0L) model
}

#' The rows of the data as they were given
#'
#' @param fit List: the saved form.
#' @return A list of `x` and `y`, curve after curve, with the offsets `start`.
#'   With groups, `order` says which of the `count` rows of the table each is;
#'   otherwise every curve has `count` rows. Formats 1 and 2 have no `y`.
#' @noRd
own_rows <- function(fit) {
  rows <- fit$model$rows
  curves <- curve_count(fit)
  if (is.null(rows)) {
    knots <- data_rows(fit)
    sizes <- tabulate(knots$curve, curves)
    rows <- c(knots[c("x", "y")], list(start = c(0L, cumsum(sizes))))
    rows$count <- sizes[1L]
    if (any(sizes != sizes[1L])) {
      rows[c("count", "order")] <- list(sum(sizes), seq_along(rows$x))
    }
  } else if (is.null(rows$start)) {
    # Formats 2 and 3 saved an x that all the curves share only once.
    rows$start <- length(rows$x) * (0:curves)
    rows$x <- rep(rows$x, curves)
  }
  rows
}

#' The model of some of a fit's curves
#'
#' @param fit List: the saved form.
#' @param j Integer vector of curves.
#' @param many Logical: whether they remain many curves, told apart by groups.
#' @noRd
pick_model <- function(fit, j, many) {
  model <- fit$model
  if (!is.null(model$rows)) model$rows <- pick_rows(own_rows(fit), j)
  for (name in about_fitter(fit)$per_curve) model[[name]] <- model[[name]][j]
  if (is.null(model$keys)) return(model)
  if (!many) return(model[!names(model) %in% c("groups", "keys")])
  model$keys <- lapply(model$keys, pick_keys, j)
  model
}

#' @param rows List from `own_rows()`.
#' @inheritParams pick_model
#' @noRd
pick_rows <- function(rows, j) {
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

#' @param fits List of saved forms, all from one fitter.
#' @noRd
join_models <- function(fits) {
  models <- lapply(unname(fits), `[[`, "model")
  about <- about_fitter(fits[[1L]])
  part <- function(name) lapply(models, `[[`, name)
  shared <- c(reading_fields[-1L], "y_axis", about$per_fit)
  model <- lapply(stats::setNames(nm = shared), function(name) {
    if (length(unique(part(name))) == 1L) models[[1L]][[name]]
  })
  if (!is.null(model$groups)) model$keys <- do.call(Map, c(c, part("keys")))
  is_lost <- is.null(model$predictor) & vapply(part("predictor"), is.call, NA)
  if (any(is_lost, unlist(part("mixed_predictors")))) {
    model$mixed_predictors <- TRUE
  }
  if (any(lengths(part("rows")) > 0L)) {
    model$rows <- join_rows(lapply(unname(fits), own_rows))
  }
  for (name in about$per_curve) model[[name]] <- do.call(c, part(name))
  without_empty(model)
}

#' @param rows List of results of `own_rows()`.
#' @noRd
join_rows <- function(rows) {
  part <- function(name) lapply(rows, `[[`, name)
  sizes <- unlist(lapply(part("start"), diff))
  joined <- list(
    x = unlist(part("x")), y = unlist(part("y")), count = sizes[1L],
    start = c(0L, cumsum(sizes))
  )
  if (length(joined$y) < length(joined$x)) joined$y <- NULL
  if (all(sizes == sizes[1L]) && is.null(unlist(part("order")))) return(joined)
  counts <- vapply(rows, function(own) {
    if (is.null(own$order)) length(own$x) else as.integer(own$count)
  }, 0L)
  joined$order <- unlist(Map(function(own, before) {
    before + if (is.null(own$order)) seq_along(own$x) else own$order
  }, rows, cumsum(counts) - counts))
  replace(joined, "count", sum(counts))
}
