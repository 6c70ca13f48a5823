#' Distributions from a long table, and back
#'
#' [mqsidist()] reads a table through a formula, and `as.data.frame()` turns
#' distributions into one. The grouping columns, or *keys*, keep their types and
#' stay with each distribution as it is [subset and bound][mqsidist-many], so
#' that [dist_pool()] can pool by them.
#'
#' @section Formulas:
#' | Formula | A row of `data` holds |
#' | --- | --- |
#' | `value ~ level \| a + b` | A quantile and its probability |
#' | `~ value \| a + b` | A value of a sample |
#' | `~ cbind(low, mid, high) \| a + b` | The quantiles at `p` |
#' | `Surv(time, status) ~ a + b` | A censored value |
#'
#' There is a distribution for each combination of `a` and `b` that occurs, in
#' the order of their values. Rows whose group is `NA` are left out, with a
#' warning. Without the bar there is one distribution, or with `cbind()` one a
#' row. The table may also come first, as from a pipe, or second. `p`, `weights`
#' and `by` may name its columns. A named list or data frame as `by` gives keys
#' too.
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
#'   written. Those may name columns, so they are not evaluated before that is
#'   known.
#' @param caller Environment in which they were written.
#' @return A list of `x`, `p`, `weights` and `by`.
#' @noRd
read_table <- function(x, p, weights, by, data, written, caller) {
  x <- if (is.null(data)) x else tryCatch(x, error = function(e) NULL)
  is_formula <- inherits(x, "formula")
  if (!is.null(data) && !is_formula) {
    stop_mqsi(
      "With `data`, name the columns in a formula: value ~ level | group for ",
      "quantiles, or ~ value | group for samples."
    )
  }
  if (is.null(data) && is_formula && is.list(p)) {
    data <- p
    p <- written$p <- NULL
  } else if (is.list(x) && inherits(p, "formula")) {
    data <- x
    x <- p
    p <- written$p <- NULL
  }
  if (!inherits(x, "formula")) {
    return(read_wide(list(x = x, p = p, weights = weights, by = by)))
  }
  data <- read_data(data, "data")
  column_or <- function(value, term) {
    is_column <- any(all.vars(term) %in% names(data))
    if (is_column) evaluate_term(term, data, caller) else value
  }
  read_dist_formula(x, data, list(
    p = column_or(p, written$p), weights = column_or(weights, written$weights),
    by = column_or(by, written$by)
  ))
}

#' @param formula Formula with one or two sides.
#' @param data Data frame, list, environment or `NULL`.
#' @param given List of `p`, `weights` and `by`.
#' @noRd
read_dist_formula <- function(formula, data, given) {
  value_of <- function(term) evaluate_term(term, data, environment(formula))
  terms <- dist_terms(formula, names(data))
  given$x <- value_of(terms$y)
  if (inherits(given$x, "Surv") && !is.null(terms$x)) {
    terms$groups <- c(group_terms(terms$x), terms$groups)
  } else if (!is.null(terms$x)) {
    if (!is.null(given$p)) {
      stop_mqsi("The formula gives the probabilities, so `p` cannot.")
    }
    given$p <- read_level_column(value_of(terms$x), terms)
  }
  if (length(terms$groups) > 0L) {
    if (!is.null(given$by)) stop_mqsi("Give the groups after `|` or in `by`, not both.")
    labels <- vapply(terms$groups, term_label, "")
    given$by <- read_keys(lapply(terms$groups, value_of), labels, NROW(given$x))
  } else if (is.null(given$by) && NROW(attr(data, "groups")) > 1L) {
    warn_mqsi(
      "The data are grouped, but were fitted as one. For a distribution a ",
      "group, write ", deparse1(formula), " | ",
      paste(setdiff(names(attr(data, "groups")), ".rows"), collapse = " + "), "."
    )
  }
  read_wide(given, by_row = is.null(terms$x) && !is.null(given$p))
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
  if (is_call_to(terms$y, "+") && all(as.character(terms$y[-1L]) %in% columns)) {
    stop_mqsi(
      "A sample is one column, and groups follow a bar. For the sum, write I(",
      deparse1(terms$y), ")."
    )
  }
  terms
}

#' The right side of a formula, where boxplot() would have groups
#'
#' @param value Vector: what it evaluates to.
#' @param terms List from `dist_terms()`.
#' @noRd
read_level_column <- function(value, terms) {
  name <- term_label(terms$x)
  if (is.factor(value)) value <- as.character(value)
  if (is.character(value)) {
    labels <- unique(value[!is.na(value)])
    named <- levels_in_labels(labels)
    if (!is.null(named)) return(named[match(value, labels)])
  }
  advice <- paste0(
    "Percentages must be divided by 100. For a sample in each group, write ~ ",
    term_label(terms$y), " | ", name, "."
  )
  levels <- tryCatch(read_numbers(value, name), mqsi_error = function(e) {
    stop_mqsi(conditionMessage(e), " ", sub("^[^.]*[.] ", "", advice))
  })
  refuse_first(levels < 0 | levels > 1, levels, name, "lie between 0 and 1", advice)
  levels
}

#' @param values List of the variables after the bar.
#' @param labels Character vector: how each was written.
#' @param rows Number of rows in the table.
#' @return A named list for `by`.
#' @noRd
read_keys <- function(values, labels, rows) {
  values <- stats::setNames(Map(read_group, values, labels, rows), labels)
  lacking <- Reduce(`|`, lapply(values, is.na))
  if (any(lacking)) {
    warn_mqsi(
      "Left out ", count_of(sum(lacking), "row"), " where `",
      labels[vapply(values, anyNA, NA)][1L], "` is NA."
    )
  }
  structure(values, occurring = TRUE)
}
