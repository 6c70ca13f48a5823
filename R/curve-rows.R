# A fit's own data, given back.

#' @rdname predict.mqsi_spline
#' @export
fitted.mqsi_spline <- function(object, ...) {
  check_dots(...)
  fit <- open_spline(object)$fit
  if (!is.null(fit$model$rows)) return(on_own_rows(object, 0L))
  rows <- own_rows(fit)
  in_row_order(rows$y, rows, fit)
}

#' @rdname predict.mqsi_spline
#' @export
residuals.mqsi_spline <- function(object, type = "response", ...) {
  check_dots(...)
  read_choice(type, "response", "type")
  fit <- open_spline(object)$fit
  rows <- own_rows(fit)
  if (is.null(rows$y)) {
    stop_mqsi(
      "This fit was saved by a version of mqsi that did not keep the y of its ",
      "rows. Subtract fitted() from them, or fit it again."
    )
  }
  in_row_order(rows$y, rows, fit) - stats::fitted(object)
}

#' @param values Double vector: a value for each row, curve after curve.
#' @param rows List from `own_rows()`.
#' @param fit List: the saved form.
#' @noRd
in_row_order <- function(values, rows, fit) {
  if (is.null(rows$order)) return(as_curve_columns(values, fit))
  replace(rep(NA_real_, rows$count), rows$order, values)
}

#' Evaluates a fit at its original rows, giving `NA` where it is undefined
#'
#' @inheritParams predict.mqsi_spline
#' @noRd
on_own_rows <- function(object, deriv) {
  fit <- open_spline(object)$fit
  rows <- own_points(fit)
  in_row_order(evaluate_rows(object, rows$at, rows$curve, deriv), rows, fit)
}

#' @param fit List: the saved form.
#' @return The list from `own_rows()`, with the `curve` of each row and its
#'   point `at`, which is `NA` where the curve cannot be evaluated.
#' @noRd
own_points <- function(fit) {
  rows <- own_rows(fit)
  curve <- curve_of_each(rows$start)
  at <- replace(rows$x, which(.Call(C_refusals, fit, rows$x, curve) > 0L), NA)
  c(rows, list(at = at, curve = curve))
}

#' @param values Double vector: equally many for each curve, end to end.
#' @param fit List: the saved form.
#' @noRd
as_curve_columns <- function(values, fit) {
  if (!fit$many) return(values)
  values <- matrix(values, ncol = curve_count(fit))
  colnames(values) <- curve_names(fit)
  values
}

#' @rdname predict.mqsi_spline
#' @export
as.data.frame.mqsi_spline <- function(x,
                                      row.names = NULL, # nolint: object_name.
                                      optional = FALSE, ...) {
  check_dots(..., .routine = frame_arguments)
  fit <- open_spline(x)$fit
  knots <- data_rows(fit)
  columns <- if (is.null(knots$to)) {
    stats::setNames(
      list(
        in_own_class(knots$x, fit$axis), in_own_class(knots$y, fit$model$y_axis)
      ),
      if (is.null(fit$model$labels)) c("x", "y") else fit$model$labels
    )
  } else {
    edges <- lapply(list(from = knots$x, to = knots$to), in_own_class, fit$axis)
    c(edges, list(average = knots$y))
  }
  frame <- list2DF(c(subset_each(curve_keys(fit), knots$curve), columns))
  names(frame) <- make.unique(names(frame))
  if (!is.null(row.names)) row.names(frame) <- row.names
  frame
}

#' @param fit List: the saved form.
#' @return A named list of vectors that tell its curves apart.
#' @noRd
curve_keys <- function(fit) {
  if (!is.null(fit$model$keys)) return(fit$model$keys)
  if (!fit$many) return(list())
  if (is.null(fit$names)) return(list(curve = seq_len(curve_count(fit))))
  list(curve = factor(fit$names, unique(fit$names)))
}
