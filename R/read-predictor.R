# The part of a formula that a fit keeps, so as to apply it to new data.

#' An expression that needs nothing but columns to mean what it did
#'
#' Whatever does not have a value a row, such as `min(x)` or a local constant,
#' is replaced by its value, and `d$x` by `x`.
#'
#' @inheritParams evaluate_term
#' @param rows Number of rows in the data.
#' @noRd
freeze_constants <- function(term, rows, data, enclosure) {
  if (!is.call(term) || is_call_to(term, c("function", "~", "::"))) return(term)
  if (is_call_to(term, c("$", "[["))) return(column_name(term))
  for (k in seq_along(term)[-1L]) {
    if (is.language(term[[k]])) {
      term[[k]] <- freeze_argument(term[[k]], rows, data, enclosure)
    }
  }
  term
}

#' @inheritParams freeze_constants
#' @noRd
freeze_argument <- function(term, rows, data, enclosure) {
  value <- tryCatch(
    suppressWarnings(eval(term, data, enclosure)),
    error = function(e) NULL
  )
  if (!is.null(value) && is.atomic(value) && NROW(value) != rows) return(value)
  freeze_constants(term, rows, data, enclosure)
}

#' @param term Call of `$` or `[[`.
#' @noRd
column_name <- function(term) {
  is_named <- is_call_to(term, "$") || is.character(term[[3L]])
  if (is_named) as.name(term[[3L]]) else term
}
