# The part of a formula that a fit keeps, so as to apply it to new data.

#' Rewrites a term so that it depends only on the columns of the data
#'
#' @inheritParams evaluate_term
#' @param value What the term evaluates to.
#' @noRd
portable_term <- function(term, value, data, enclosure) {
  frozen <- freeze_constants(term, NROW(value), data, enclosure)
  stats::makepredictcall(value, frozen)
}

#' Replaces whatever does not have one value per row, such as `min(x)` or a
#' local constant, by its value, and `d$x` by `x`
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
  # A function that is passed by name must not be taken for a column.
  if (is.function(value) && is.name(term)) {
    return(call("match.fun", as.character(term)))
  }
  freeze_constants(term, rows, data, enclosure)
}

#' @param term Call of `$` or `[[`.
#' @noRd
column_name <- function(term) {
  is_named <- is_call_to(term, "$") || is.character(term[[3L]])
  if (is_named) as.name(term[[3L]]) else term
}

#' @param model List from `new_model()`, or `NULL`.
#' @noRd
predictor_of <- function(model) {
  if (is.null(model$predictor)) quote(x) else model$predictor
}

#' @param newdata Data frame, list, matrix with named columns, or vector.
#' @param model List from `new_model()`, or `NULL`.
#' @return A list with every column that the model needs.
#' @noRd
read_newdata <- function(newdata, model) {
  needed <- unlist(lapply(c(predictor_of(model), model$groups), all.vars))
  if (is.matrix(newdata)) newdata <- read_data(newdata, "newdata")
  if (!holds_columns(newdata)) {
    newdata <- stats::setNames(list(newdata), needed[1L])
  } else if (is.null(model$predictor) && length(newdata) == 1L) {
    newdata <- list(x = newdata[[1L]])
  }
  absent <- setdiff(needed, names(newdata))
  if (length(absent) > 0L) {
    stop_mqsi(
      "`newdata` must have a column `", absent[1L], "`.",
      if (absent[1L] %in% names(model$keys)) {
        " To evaluate every curve at some points, call the fit on them."
      }
    )
  }
  if (is.call(model$predictor)) warn_if_rows_interact(model$predictor, newdata)
  newdata
}

#' A term such as `rank(x)` gives a row a value that depends on the other rows
#'
#' @param term Call.
#' @param columns List with the variables of the term.
#' @noRd
warn_if_rows_interact <- function(term, columns) {
  columns <- as.list(columns)[all.vars(term)]
  last <- NROW(columns[[1L]])
  on_rows <- function(rows) {
    as.double(eval(term, subset_each(columns, rows), globalenv()))
  }
  # The last row alone, and after all the rows.
  agrees <- function() {
    all.equal(on_rows(last), on_rows(c(seq_len(last), last))[last + 1L])
  }
  if (isTRUE(tryCatch(suppressWarnings(agrees()), error = function(e) TRUE))) {
    return(invisible())
  }
  warn_mqsi(
    "`", term_label(term), "` depends on all the rows of `newdata`, so it may ",
    "differ from its value in the data. To avoid that, compute it yourself ",
    "and pass it as `x`."
  )
}
