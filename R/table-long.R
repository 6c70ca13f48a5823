# Long tables with several responses, each of which keeps its own class.

#' @param x,y A formula and its data in either order, a data frame alone, or
#'   positions and a data frame of responses.
#' @return A list of the positions `x` and their `label`, named lists of the
#'   `responses` and the `groups`, and the `data`; or `NULL` for other input.
#' @noRd
find_long_table <- function(x, y) {
  if (is.language(x)) return(read_long_formula(x, y))
  if (inherits(y, "formula")) return(read_long_formula(y, x))
  if (is.null(y) && is.data.frame(x)) return(find_long_table(NULL, x))
  if (!is.data.frame(y)) return(NULL)
  first <- setdiff(names(y), table_groups(y))[1L]
  if (is.na(first)) stop_mqsi("The data frame has no column of values.")
  name <- if (is.null(x)) first else rev(make.unique(c(names(y), "x")))[1L]
  home <- list2env(stats::setNames(list(x), name), parent = baseenv())
  read_long_formula(eval(call("~", quote(.), as.name(name)), home), y)
}

#' @inheritParams read_formula
#' @noRd
read_long_formula <- function(formula, data) {
  data <- read_data(data, "data")
  formula_terms(formula, names(data), curve_grammar)
  terms <- response_terms(formula, data)
  lapply(terms, refuse_markers)
  formula[[2L]] <- terms[[1L]]
  pair <- read_formula(formula, data, "data", curve_grammar)
  if (NCOL(pair$x) > 1L) stop_mqsi("A table can have only one column for x.")
  named <- c(pair$labels, names(pair$groups$values))
  grouped <- setdiff(table_groups(data), named)
  others <- lapply(terms[-1L], evaluate_term, data, environment(formula))
  responses <- Map(response_columns, c(list(pair$y), others), names(terms))
  responses <- do.call(c, unname(responses))
  for (name in names(responses)) {
    match_shapes(pair$x, responses[[name]], c(pair$called[1L], name))
  }
  list(
    x = if (is.matrix(pair$x)) pair$x[, 1L] else pair$x,
    label = pair$labels[1L], responses = responses, data = data,
    groups = c(as.list(data)[grouped], pair$groups$values)
  )
}

#' The responses as separate terms, since `cbind()` would drop their classes
#'
#' @inheritParams read_formula
#' @return A named list of expressions.
#' @noRd
response_terms <- function(formula, data) {
  left <- formula[[2L]]
  terms <- if (is_call_to(left, "cbind")) as.list(left)[-1L] else list(left)
  if (is_call_to(left, "+") && length(all.vars(left)) > 1L) {
    warn_mqsi(
      "The response is the sum ", deparse1(left), ". Put it inside I() if ",
      "that is meant, or join several responses with cbind()."
    )
  }
  if (identical(left, quote(.))) {
    others <- setdiff(names(data), c(all.vars(formula), table_groups(data)))
    is_kept <- vapply(as.list(data)[others], holds_measures, NA)
    if (!all(is_kept)) {
      warn_mqsi(
        "Columns that are not measurements were left out: ",
        toString(others[!is_kept]), ". Groups follow a bar, as in . ~ x | g."
      )
    }
    terms <- lapply(others[is_kept], as.name)
  }
  if (length(terms) == 0L) stop_mqsi("There is no response to interpolate.")
  labels <- vapply(terms, term_label, "")
  is_named <- nzchar(names(terms))
  stats::setNames(terms, replace(labels, is_named, names(terms)[is_named]))
}

#' @param value Vector, matrix or data frame: one term of the response.
#' @param name String: how it was written.
#' @return A named list of vectors.
#' @noRd
response_columns <- function(value, name) {
  if (is.data.frame(value)) return(lapply(value, as_columns, name))
  value <- as_columns(value, name)
  if (holds_numbers(value) && has_labelled_values(value)) {
    warn_mqsi(
      "`", name, "` has labelled values, but is interpolated as a measurement."
    )
  }
  if (!is.matrix(value) || !has_arithmetic(value)) {
    return(stats::setNames(list(value), name))
  }
  columns <- lapply(seq_len(ncol(value)), function(j) value[, j])
  names <- colnames(value)
  if (is.null(names)) names <- make.unique(rep(name, ncol(value)))
  stats::setNames(columns, names)
}

#' @param numbers Double vector.
#' @param model Vector whose class to take.
#' @noRd
in_class_of <- function(numbers, model) {
  if (!is.object(model) || stats::is.ts(model)) return(numbers)
  rows <- seq_along(numbers)
  write_numbers(unname(model[rep_len(1L, length(rows))]), rows, numbers)
}

#' A data frame, tibble or data.table, with any groups that dplyr had made
#'
#' @param columns Named list of vectors.
#' @param data What the columns came from.
#' @noRd
like_table <- function(columns, data) {
  table <- list2DF(columns)
  can_make <- function(class, package) {
    inherits(data, class) && requireNamespace(package, quietly = TRUE)
  }
  if (can_make("data.table", "data.table")) return(data.table::setDT(table)[])
  if (can_make("grouped_df", "dplyr")) {
    groups <- intersect(table_groups(data), names(table))
    return(dplyr::grouped_df(table, groups))
  }
  if (inherits(data, "tbl_df")) class(table) <- c("tbl_df", "tbl", "data.frame")
  table
}
