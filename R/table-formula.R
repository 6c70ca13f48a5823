# Formulas: y ~ x, and y ~ x | group. Each side is an ordinary R expression;
# table-grammar.R reports the terms that mean something else in a model formula.

#' Evaluates a formula in its data
#'
#' @param formula Formula.
#' @param data Data frame, list, environment, matrix or `NULL`.
#' @param name String: the argument that `data` came in.
#' @param grammar List like `curve_grammar`.
#' @return A pair; see `find_pair()`. Its `x` is `NULL` if the formula has no
#'   predictor.
#' @noRd
read_formula <- function(formula, data, name, grammar) {
  data <- read_data(data, name)
  terms <- formula_terms(formula, names(data), grammar)
  value_of <- function(term) evaluate_term(term, data, environment(formula))
  check_response_term(terms$y, value_of)
  y <- value_of(terms$y)
  if (grammar$matrix == "groups" && NCOL(y) > 1L && !is.null(terms$x)) {
    terms[c("x", "groups")] <- list(NULL, c(group_terms(terms$x), terms$groups))
  }
  check_terms(terms, value_of, NROW(y), grammar)
  labels <- c(term_label(terms$x), term_label(terms$y))
  pair <- list(y = y, called = labels, labels = labels, data = data)
  portable <- function(term, value) {
    portable_term(term, value, data, environment(formula))
  }
  if (!is.null(terms$x)) {
    pair$x <- check_predictor_columns(value_of(terms$x), labels[1L])
    predictor <- portable(terms$x, pair$x)
    pair$predictor <- if (length(all.vars(predictor)) > 0L) predictor
    pair$formula <- call("~", terms$y, terms$x)
  }
  if (length(terms$groups) > 0L) {
    values <- lapply(terms$groups, value_of)
    names(values) <- vapply(terms$groups, term_label, "")
    pair$groups <- list(
      values = values, terms = Map(portable, terms$groups, values)
    )
  }
  pair
}

#' @inheritParams read_formula
#' @param columns Character vector: the names in the data.
#' @return A list of the expressions `y`, `x` (perhaps `NULL`) and `groups`.
#' @noRd
formula_terms <- function(formula, columns, grammar) {
  sides <- inherits(formula, "formula") * (length(formula) - 1L)
  if (!sides %in% grammar$sides) {
    stop_mqsi("The formula must have two sides, as in ", grammar$example, ".")
  }
  parts <- split_at_bars(formula[[length(formula)]])
  x <- parts[[1L]]
  if (identical(x, quote(.))) x <- other_column(formula, columns)
  groups <- unique(parts[-1L])
  if (sides == 1L) return(list(x = NULL, y = x, groups = groups))
  if (identical(x, 1) && 1L %in% grammar$sides) x <- NULL
  list(x = x, y = formula[[2L]], groups = groups)
}

#' @param side Expression: the right side of a formula.
#' @return A list of what precedes any bar, and then of each grouping variable.
#' @noRd
split_at_bars <- function(side) {
  if (is_call_to(side, "(") && is_call_to(side[[2L]], c("(", "|"))) {
    return(split_at_bars(side[[2L]]))
  }
  if (!is_call_to(side, "|")) return(list(side))
  c(split_at_bars(side[[2L]]), group_terms(side[[3L]]))
}

#' @inheritParams read_formula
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
    sub("[.]$", "", cause), ".",
    if (is_call_to(term, c("s", "te", "ti", "t2", "lo"))) {
      " The fit is smooth already, so give the variable itself."
    } else {
      list_columns(data, all.vars(term))
    }
  )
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

#' @param term Expression: what follows the bar.
#' @noRd
group_terms <- function(term) {
  # Groups need no intercept, so `g - 1` and `1 + g` are just `g`.
  if (is_call_to(term, "-") && identical(as.list(term)[-(1:2)], list(1))) {
    return(group_terms(term[[2L]]))
  }
  if (!is_call_to(term, c("+", "*", ":", "/", "("))) return(list(term))
  terms <- do.call(c, lapply(as.list(term)[-1L], group_terms))
  is_intercept <- as.character(terms) %in% c("0", "1", "-1")
  if (all(is_intercept)) terms else terms[!is_intercept]
}

#' An argument such as `weights`, which may use or name a column of the data
#'
#' As in `lm()`, a column hides a variable of the same name.
#'
#' @param value The argument, which is evaluated only if it uses no column.
#' @param term Expression: how it was written.
#' @param name String: the argument's name.
#' @param data Data frame, list, environment or `NULL`.
#' @param caller Environment in which it was written.
#' @noRd
read_column <- function(value, term, name, data, caller) {
  uses_data <- any(all.vars(term) %in% names(data)) &&
    !is_call_to(term, c("$", "[["))
  value <- tryCatch(
    if (uses_data) eval(term, data, caller) else value,
    error = function(e) {
      stop_mqsi(
        "`", name, "` cannot be evaluated: ", conditionMessage(e), ".",
        list_columns(data, all.vars(term))
      )
    }
  )
  is_name <- is.character(value) && isTRUE(value %in% names(data))
  if (is_name && name != "by") data[[value]] else value
}
