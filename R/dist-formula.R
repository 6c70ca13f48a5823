#' Distributions from a long table, and back
#'
#' [mqsidist()] can read a data frame through a formula, and `as.data.frame()`
#' turns distributions back into a data frame. The grouping columns are called
#' *keys*. They keep their types and stay with each distribution when it is
#' [subset or combined][mqsidist-many], so that [dist_pool()] can pool by them.
#'
#' @section Formulas:
#' * `value ~ level | a + b` reads a quantile and its probability from each row.
#' * `~ value | a + b` reads samples.
#' * `~ cbind(low, mid, high) | a + b` reads the quantiles at `p` from each row.
#' * `Surv(time, status) ~ a + b` reads censored samples.
#'
#' There is one distribution for each combination of `a` and `b` that occurs, in
#' the order of their values. Rows whose group is `NA` are left out, with a
#' warning. Without the bar there is a single distribution, or with `cbind()`
#' one per row. `p`, `weights` and `by` may refer to the columns of `data`, as
#' in [lm()], and `by = c("a", "b")` or `by = ~ a + b` can replace the bar. If
#' `p` is not given, the data frame may also be the first argument, as in a
#' pipe, or the second. Without a formula, `by` gives the keys, and their names
#' come from a list or data frame.
#'
#' @section Quantile regression:
#' A fit of `quantreg::rq()` at several `tau` gives one distribution per
#' observation. So does a matrix or data frame whose column names are
#' probabilities, such as `"tau= 0.1"` from its `predict()` method, `"quantile=
#' 0.1"` from a quantile forest, or `"10%"`. quantreg rounds the probabilities
#' in those names, so a warning asks for `p`. Regression quantiles often cross,
#' and then need `crossing = "sort"`. Any other matrix without `p` or `by` is
#' treated as a single sample, with a warning.
#'
#' @param x A distribution, or many.
#' @param row.names Character vector of row names, or `NULL`.
#' @param optional Logical: if `TRUE`, as [data.frame()] passes it, the
#'   distributions themselves are kept as one column.
#' @param ... Other arguments are ignored, with a warning.
#' @param probs Numeric vector of probabilities, or `NULL`.
#' @return A data frame of the keys, the `mean` and the `sd`, with one row per
#'   distribution. With `probs`, it holds the keys, `p` and `quantile`, with one
#'   row per probability and distribution. If no keys tell the distributions
#'   apart, the column `distribution` holds their names or positions. If a key
#'   is called `mean`, `sd`, `p` or `quantile`, the computed column gets the
#'   suffix `.1`.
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

dist_grammar <- list(
  member = "distribution", sides = 1:2, matrix = "groups", sum = "refuse",
  example = "value ~ level"
)

#' The arguments of `mqsidist()`, from a formula and from tables of quantiles
#'
#' @inheritParams mqsidist
#' @param written Call to `list()` of `p`, `weights` and `by` as they were
#'   written. Those may name columns, and so are not evaluated until needed.
#' @param caller Environment in which they were written.
#' @return A list of `x`, `p`, `weights` and `by`.
#' @noRd
find_dist_columns <- function(x, p, weights, by, data, written, caller) {
  if (!is.null(data)) {
    x <- demand_formula(x, NULL, dist_grammar)
  } else if (is_formula_with_data(x, p) || is_formula_with_data(p, x)) {
    data <- Find(is.list, list(x, p))
    x <- Find(is.language, list(x, p))
    p <- written$p <- NULL
  } else if (!inherits(x, "formula")) {
    return(read_wide(list(x = x, p = p, weights = weights, by = by)))
  }
  pair <- read_formula(x, data, "data", dist_grammar)
  column <- function(value, name) {
    read_column(value, written[[name]], name, pair$data, caller)
  }
  given <- list(
    x = pair$y, p = column(p, "p"), weights = column(weights, "weights"),
    by = formula_groups(pair, column(by, "by"), written$by)
  )
  if (is.null(given$by) || !is.null(pair$groups)) {
    warn_of_table_groups(data, x, pair$groups$values, dist_grammar)
  }
  if (!is.null(pair[["x"]])) {
    if (!is.null(given$p)) stop_mqsi("Give `p` or levels after `~`, not both.")
    given$p <- read_level_column(pair$x, pair$labels)
  }
  is_wide <- NCOL(given$x) > 1L && !inherits(given$x, "Surv")
  if (is_wide) read_rows(given) else given
}

#' @param formula,data Any objects.
#' @noRd
is_formula_with_data <- function(formula, data) {
  inherits(formula, "formula") && is.list(data)
}

#' The groups after the bar or in `by`, named as their keys will be
#'
#' @param pair List from `read_formula()`.
#' @param by What the user gave, evaluated.
#' @param term Expression: how it was written.
#' @noRd
formula_groups <- function(pair, by, term) {
  columns <- named_columns(by, pair$data)
  if (!is.null(pair$groups)) {
    if (!is.null(by)) stop_mqsi("Give `by` or a bar, not both.")
    columns <- pair$groups$values
  }
  if (!is.null(columns)) return(read_by(columns, NROW(pair$y), unused = FALSE))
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

#' The right side of a formula, where boxplot() would have groups
#'
#' @param value Vector: what it evaluates to.
#' @param labels Character vector: how the right and left sides were written.
#' @noRd
read_level_column <- function(value, labels) {
  name <- labels[1L]
  refuse <- function(bad) {
    refuse_first(bad, value, name, "hold probabilities from 0 to 1", paste0(
      "If it holds groups of a sample, write ~ ", labels[2L], " | ", name, "."
    ))
  }
  if (is.factor(value)) value <- as.character(value)
  if (is.character(value)) {
    distinct <- unique(value[!is.na(value)])
    levels <- levels_in_labels(distinct)
    if (!is.null(levels)) return(levels[match(value, distinct)])
    refuse(parse_text(value)$bad)
  }
  levels <- read_numbers(value, name)
  refuse(levels < 0 | levels > 1)
  levels
}
