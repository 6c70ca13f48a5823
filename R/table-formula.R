# Formulas: y ~ x, and y ~ x | group. Each side is an ordinary R expression.

#' The pair that a fitter is given along with `data`
#'
#' @param x,y,data As the user gave them to a fitter; `x` may be missing.
#' @noRd
split_with_data <- function(x, y, data) {
  if (missing(x)) x <- NULL
  # Columns written without a formula do not evaluate.
  given <- tryCatch(list(x = x, y = y), error = function(e) list(y = NA))
  if (!is.null(given$y) || !(is.null(x) || is.language(x))) {
    stop_mqsi(
      "With `data`, name the columns in one formula, as in ",
      user_function(), "(y ~ x, data = d)."
    )
  }
  if (is.null(x)) split_lone(data) else split_formula(x, data, "data")
}

#' @param formula Formula.
#' @param data Data frame, list, environment, matrix or `NULL`.
#' @param name String: the argument that `data` came in.
#' @return A pair; see `split_pair()`.
#' @noRd
split_formula <- function(formula, data, name) {
  if (!inherits(formula, "formula") || length(formula) != 3L) {
    stop_mqsi("The formula must have two sides, as in y ~ x.")
  }
  data <- read_data(data, name)
  terms <- formula_terms(formula, names(data))
  value_of <- function(term) evaluate_term(term, data, environment(formula))
  labels <- c(term_label(terms$x), term_label(terms$y))
  pair <- list(
    x = value_of(terms$x), y = value_of(terms$y), called = labels,
    labels = labels
  )
  warn_if_two_predictors(terms$x, function(term) {
    NROW(value_of(term)) == NROW(pair$x) && length(all.vars(term)) > 0L
  })
  portable <- function(term, value) {
    frozen <- freeze_constants(term, NROW(value), data, environment(formula))
    stats::makepredictcall(value, frozen)
  }
  predictor <- portable(terms$x, pair$x)
  pair$predictor <- if (length(all.vars(predictor)) > 0L) predictor
  if (length(terms$groups) > 0L) {
    values <- lapply(terms$groups, value_of)
    names(values) <- vapply(terms$groups, term_label, "")
    pair$groups <- list(
      values = values, terms = Map(portable, terms$groups, values)
    )
  } else if (inherits(data, "grouped_df")) {
    warn_of_unused_groups(attr(data, "groups"), formula)
  }
  pair
}

#' @param groups Data frame of dplyr's, with a row a group.
#' @param formula Formula with no groups of its own.
#' @noRd
warn_of_unused_groups <- function(groups, formula) {
  if (NROW(groups) < 2L) return(invisible())
  warn_mqsi(
    "The data are grouped, but one curve was fitted to them all. For a curve ",
    "a group, write ", deparse1(formula), " | ",
    paste(setdiff(names(groups), ".rows"), collapse = " + "), "."
  )
}

#' @inheritParams split_formula
#' @noRd
read_data <- function(data, name) {
  if (is.matrix(data) && !is.null(colnames(data))) {
    return(as.data.frame(array(unclass(data), dim(data), dimnames(data))))
  }
  if (!is.null(data) && !is.list(data) && !is.environment(data)) {
    stop_mqsi(
      "`", name, "` must be a data frame that holds the formula's variables, ",
      "not of class ", class(data)[1L], "."
    )
  }
  data
}

#' @param formula Formula with two sides.
#' @param columns Character vector: the names in its data.
#' @return A list of the expressions `x` and `y`, and of the list `groups`.
#' @noRd
formula_terms <- function(formula, columns) {
  x <- formula[[3L]]
  while (is_call_to(x, "(") && is_call_to(x[[2L]], c("(", "|"))) x <- x[[2L]]
  groups <- list()
  while (is_call_to(x, "|")) {
    groups <- c(group_terms(x[[3L]]), groups)
    x <- x[[2L]]
  }
  if (identical(x, quote(.))) x <- other_column(formula, columns)
  list(x = x, y = formula[[2L]], groups = unique(groups))
}

#' @param term Expression: what follows the bar.
#' @noRd
group_terms <- function(term) {
  if (!is_call_to(term, c("+", "*", ":", "/", "("))) return(list(term))
  do.call(c, lapply(as.list(term)[-1L], group_terms))
}

#' @inheritParams formula_terms
#' @noRd
other_column <- function(formula, columns) {
  others <- setdiff(columns, all.vars(formula))
  if (length(others) != 1L) {
    stop_mqsi(
      "The `.` in the formula must stand for one column, not ", length(others),
      "."
    )
  }
  as.name(others)
}

#' In a model, a + b and a * b would be two predictors
#'
#' @param term Expression: the x of a formula.
#' @param is_column Function: whether an expression has a value for each row.
#' @noRd
warn_if_two_predictors <- function(term, is_column) {
  if (!is_call_to(term, c("+", "*", "-", "("))) return(invisible())
  sides <- Filter(is_column, as.list(term)[-1L])
  if (length(sides) < 2L || is_call_to(term, "-")) {
    # A constant factor makes what it multiplies plain arithmetic.
    if (!is_call_to(term, "*")) lapply(sides, warn_if_two_predictors, is_column)
    return(invisible())
  }
  warn_mqsi(
    "A curve has one x, so this one is the ",
    if (is_call_to(term, "+")) "sum " else "product ", deparse1(term),
    ". Write I(", deparse1(term), ") if that is meant, or ",
    deparse1(sides[[1L]]), " | ", deparse1(sides[[2L]]), " for a curve a group."
  )
}

#' @param term Expression.
#' @noRd
term_label <- function(term) {
  if (is_call_to(term, "I") && length(term) == 2L) term <- term[[2L]]
  if (is.name(term)) as.character(term) else deparse1(term)
}

#' @param term Expression.
#' @param data Data frame, list, environment or `NULL`.
#' @param enclosure Environment for what `data` does not hold.
#' @noRd
evaluate_term <- function(term, data, enclosure) {
  value <- tryCatch(eval(term, data, enclosure), error = identity)
  cause <- if (inherits(value, "error")) {
    conditionMessage(value)
  } else if (is.null(value) || is.function(value)) {
    "there is no such column"
  }
  if (is.null(cause)) return(value)
  if (is.data.frame(data)) check_file_was_read(data)
  stop_mqsi(
    "`", term_label(term), "` in the formula cannot be evaluated: ",
    sub("[.]$", "", cause), ".", list_columns(data, all.vars(term))
  )
}
