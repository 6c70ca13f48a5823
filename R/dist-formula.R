#' Distributions from a long table, and back
#'
#' [mqsidist()] reads a table through a formula, and `as.data.frame()` turns
#' distributions into one. The grouping columns, or *keys*, keep their types and
#' stay with each distribution as it is [subset and bound][mqsidist-many], so
#' that [dist_pool()] can pool by them.
#'
#' @section Formulas:
#' * `value ~ level | a + b` reads a quantile and its probability from each row.
#' * `~ value | a + b` reads samples.
#' * `~ cbind(low, mid, high) | a + b` reads the quantiles at `p` from each row.
#' * `Surv(time, status) ~ a + b` reads censored samples.
#'
#' There is a distribution for each combination of `a` and `b` that occurs, in
#' the order of their values. Rows whose group is `NA` are left out, with a
#' warning. Without the bar there is one distribution, or with `cbind()` one a
#' row. `p`, `weights` and `by` may use the columns of `data`, as in [lm()], and
#' `by = c("a", "b")` or `by = ~ a + b` can stand for the bar. If there is no
#' `p`, the table may also come first, as from a pipe, or second. Without a
#' formula, `by` gives the keys, and a list or data frame names them.
#'
#' @section Quantile regression:
#' A fit of `quantreg::rq()` at several `tau` gives a distribution for each
#' observation. So does a matrix or data frame whose column names are levels,
#' such as `"tau= 0.1"` from its `predict()`, `"quantile= 0.1"` from a quantile
#' forest, or `"10%"`. quantreg rounds the levels in those names, so a warning
#' asks for `p`. Regression quantiles often cross, and then need
#' `crossing = "sort"`. Any other matrix with no `p` or `by` is pooled into one
#' sample, with a warning.
#'
#' @param x A distribution, or many.
#' @param row.names Character vector that names the rows, or `NULL`.
#' @param optional Logical: `TRUE`, which [data.frame()] passes, keeps the
#'   distributions themselves as one column.
#' @param ... Not used.
#' @param probs Numeric vector of probabilities, or `NULL`.
#' @return A data frame of the keys, the `mean` and the `sd`, with a row for
#'   each distribution; or with `probs`, of the keys, `p` and `quantile`, with a
#'   row for each probability of each. Where no keys tell many distributions
#'   apart, the column `distribution` has their names or positions. If a key is
#'   called `mean`, `sd`, `p` or `quantile`, the answer gets the suffix `.1`.
#' @examples
#' long <- expand.grid(
#'   level = c(0.1, 0.5, 0.9), model = c("u", "v"),
#'   week = as.Date("2025-01-04") + c(0, 7)
#' )
#' long$value <- c(3, 5, 9, 4, 7, 11, 5, 8, 14, 6, 9, 12)
#' forecasts <- mqsidist(value ~ level | model + week, data = long)
#' as.data.frame(forecasts)
#' as.data.frame(dist_pool(forecasts, by = "week"), probs = c(0.25, 0.75))
#'
#' as.data.frame(mqsidist(~ len | supp + dose, data = ToothGrowth))
#' @name mqsidist-tables
NULL

#' The arguments of mqsidist(), from a formula and from tables of quantiles
#'
#' @inheritParams mqsidist
#' @param written Call to `list()` of `p`, `weights` and `by` as they were
#'   written. Those may name columns, and so are not evaluated until needed.
#' @param caller Environment in which they were written.
#' @return A list of `x`, `p`, `weights` and `by`.
#' @noRd
read_table <- function(x, p, weights, by, data, written, caller) {
  if (!is.null(data)) {
    demand_formula(x)
  } else if (is_formula_with_data(x, p) || is_formula_with_data(p, x)) {
    pair <- if (is.list(x)) list(p, x) else list(x, p)
    x <- pair[[1L]]
    data <- pair[[2L]]
    p <- written$p <- NULL
  } else if (!inherits(x, "formula")) {
    return(read_wide(list(x = x, p = p, weights = weights, by = by)))
  }
  data <- read_data(data, "data")
  column <- function(value, term) read_column(value, term, data, caller)
  given <- list(
    p = column(p, written$p), weights = column(weights, written$weights),
    by = column(by, written$by)
  )
  given["by"] <- list(name_groups(given$by, written$by, data))
  read_dist_formula(x, data, given)
}

#' The variables of `by`, under the names that their keys will have
#'
#' @param by What the user gave, evaluated.
#' @param term Expression: how it was written.
#' @inheritParams read_table
#' @noRd
name_groups <- function(by, term, data) {
  columns <- named_columns(by, data)
  if (!is.null(columns)) return(only_occurring(columns))
  if (is.name(term) && length(by) > 0L && is.atomic(by)) {
    return(stats::setNames(list(by), as.character(term)))
  }
  if (is_call_to(term, "list") && length(term) == length(by) + 1L) {
    is_bare <- vapply(term[-1L], is.name, NA)
    is_bare[nzchar(names(by))] <- FALSE
    names(by)[is_bare] <- as.character(term[-1L])[is_bare]
  }
  by
}

#' @param x What came with `data`; a bare column does not evaluate.
#' @noRd
demand_formula <- function(x) {
  if (!inherits(tryCatch(x, error = identity), "formula")) {
    stop_mqsi(
      "With `data`, name the columns in a formula: value ~ level | group for ",
      "quantiles, or ~ value | group for samples."
    )
  }
}

#' @param formula,data Any objects.
#' @noRd
is_formula_with_data <- function(formula, data) {
  inherits(formula, "formula") && is.list(data)
}

#' An argument that may use the columns of the data, as in lm()
#'
#' @param value The argument, which is evaluated only if it uses none.
#' @param term Expression: how it was written.
#' @inheritParams read_table
#' @noRd
read_column <- function(value, term, data, caller) {
  if (!any(all.vars(term) %in% names(data))) return(value)
  evaluate_term(term, data, caller)
}

#' @param formula Formula with one or two sides.
#' @param data Data frame, list, environment or `NULL`.
#' @param given List of `p`, `weights` and `by`.
#' @noRd
read_dist_formula <- function(formula, data, given) {
  value_of <- function(term) evaluate_term(term, data, environment(formula))
  terms <- dist_terms(formula, names(data))
  refuse_sum(terms$y, names(data))
  given$x <- value_of(terms$y)
  # Surv() and cbind() leave no part for levels to play.
  is_wide <- NCOL(given$x) > 1L
  if (is_wide && !is.null(terms$x)) {
    terms$groups <- c(group_terms(terms$x), terms$groups)
  } else if (!is.null(terms$x)) {
    if (!is.null(given$p)) stop_mqsi("Give `p` or levels after `~`, not both.")
    refuse_sum(terms$x, names(data))
    given$p <- read_level_column(value_of(terms$x), terms)
  }
  if (length(terms$groups) > 0L) {
    if (!is.null(given$by)) stop_mqsi("Give `by` or a bar, not both.")
    labels <- vapply(terms$groups, term_label, "")
    given$by <- read_keys(lapply(terms$groups, value_of), labels, NROW(given$x))
  }
  if (is.null(given$by)) warn_of_dplyr_groups(data, formula)
  if (is_wide && !inherits(given$x, "Surv")) read_rows(given) else given
}

#' @inheritParams read_dist_formula
#' @param columns Character vector: the names in its data.
#' @return A list of the expressions `y` for the values and `x` for the levels,
#'   which is `NULL` if there are none, and of the list `groups`.
#' @noRd
dist_terms <- function(formula, columns) {
  if (length(formula) == 3L) {
    terms <- formula_terms(formula, columns)
  } else {
    terms <- formula_terms(call("~", NULL, formula[[2L]]), columns)
    terms[c("x", "y")] <- list(NULL, terms$x)
  }
  if (identical(terms$x, 1)) terms["x"] <- list(NULL)
  terms
}

#' In a model, a + b would be two variables
#'
#' @param term Expression.
#' @inheritParams dist_terms
#' @noRd
refuse_sum <- function(term, columns) {
  is_sum <- is_call_to(term, "+") && length(term) == 3L
  if (is_sum && all(as.character(group_terms(term)) %in% columns)) {
    stop_mqsi(
      "Groups follow a bar, as in value ~ level | a + b or ~ value | a + b. ",
      "For a sum of columns, write I(", deparse1(term), ")."
    )
  }
}

#' The right side of a formula, where boxplot() would have groups
#'
#' @param value Vector: what it evaluates to.
#' @param terms List from `dist_terms()`.
#' @noRd
read_level_column <- function(value, terms) {
  name <- term_label(terms$x)
  refuse <- function(bad) {
    refuse_first(bad, value, name, "hold probabilities from 0 to 1", paste0(
      "If it holds groups of a sample, write ~ ", term_label(terms$y), " | ",
      name, "."
    ))
  }
  if (is.factor(value)) value <- as.character(value)
  if (is.character(value)) {
    labels <- unique(value[!is.na(value)])
    levels <- levels_in_labels(labels)
    if (!is.null(levels)) return(levels[match(value, labels)])
    refuse(parse_text(value)$bad)
  }
  levels <- read_numbers(value, name)
  refuse(levels < 0 | levels > 1)
  levels
}

#' @param values List of the variables after the bar.
#' @param labels Character vector: how each was written.
#' @param rows Number of rows in the table.
#' @return A named list for `by`.
#' @noRd
read_keys <- function(values, labels, rows) {
  if (rows == 0L) stop_mqsi("The data of the formula have no rows.")
  values <- stats::setNames(Map(read_group, values, labels, rows), labels)
  lacking <- Reduce(`|`, lapply(values, is.na))
  if (any(lacking)) {
    culprits <- paste0("`", labels[vapply(values, anyNA, NA)], "`")
    warn_mqsi(
      "Left out ", count_of(sum(lacking), "row"), " with NA in ",
      paste(culprits, collapse = " or "), "."
    )
  }
  only_occurring(values)
}

#' @inheritParams read_dist_formula
#' @noRd
warn_of_dplyr_groups <- function(data, formula) {
  groups <- if (inherits(data, "grouped_df")) attr(data, "groups")
  if (NROW(groups) < 2L) return(invisible())
  warn_mqsi(
    "The groups of the data were ignored. For a distribution a group, write ",
    deparse1(formula), " | ",
    paste(setdiff(names(groups), ".rows"), collapse = " + "), "."
  )
}
