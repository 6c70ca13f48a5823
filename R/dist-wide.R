# Tables with a row for each distribution and a column for each level, as from
# quantile regression.

#' @param given List of `x`, `p`, `weights` and `by`.
#' @param by_row Logical: whether a matrix is known to be such a table.
#' @return The same, with a column for each distribution, or in long form.
#' @noRd
read_wide <- function(given, by_row = FALSE) {
  if (inherits(given$x, c("rq", "rqs"))) {
    given[c("x", "p")] <- read_regression(given$x, given$p)
    by_row <- TRUE
  }
  x <- given$x
  is_table <- length(dim(x)) == 2L && !inherits(x, c("Surv", "table"))
  if (is_table && (by_row || has_level_columns(x, given$p))) {
    return(turn_rows_to_columns(given))
  }
  if (is.null(given$p) && is.null(given$weights) && !is.table(x)) {
    given["p"] <- list(read_level_names(if (is_table) rownames(x) else if (is.atomic(x)) names(x)))
  }
  if (is_table && is.matrix(x) && is.null(given$p) && is.null(given$by)) {
    warn_if_pooled(x)
  }
  given
}

#' @param fit Object of class rq or rqs, from quantreg.
#' @param p What the user gave for the probabilities.
#' @noRd
read_regression <- function(fit, p) {
  if (!is.matrix(fit$fitted.values) || length(fit$tau) < 2L) {
    stop_mqsi(
      "A quantile regression `x` needs fitted values at two or more `tau`."
    )
  }
  if (!is.null(p)) stop_mqsi("`p` cannot go with a quantile regression.")
  list(stats::napredict(fit$na.action, fit$fitted.values), fit$tau)
}

#' @param x Matrix or data frame.
#' @inheritParams read_regression
#' @noRd
has_level_columns <- function(x, p) {
  fits_columns <- is.null(p) || length(p) == ncol(x)
  ncol(x) > 1L && fits_columns && !is.null(levels_in_labels(colnames(x)))
}

#' The probabilities in labels such as "tau= 0.1", "q0.1" or "10%"
#'
#' @param labels Character vector, or `NULL`.
#' @return A double vector, or `NULL` unless all the labels are such.
#' @noRd
levels_in_labels <- function(labels) {
  pattern <- "^(tau|quantile|q)[ =_]*(0?[.][0-9]+|[01]([.]0*)?|[0-9]e-[0-9]+)$"
  is_level <- function(text) all(grepl(pattern, text, useBytes = TRUE))
  if (length(labels) > 0L && is_level(labels[1L]) && is_level(labels)) {
    levels <- as.double(sub(pattern, "\\2", labels))
    # Such as "q0" and "q1" only count questions or quarters.
    if (!all(levels %in% 0:1)) return(levels)
  }
  levels_in_names(stats::setNames(seq_along(labels), labels))
}

#' @inheritParams levels_in_labels
#' @noRd
read_level_names <- function(labels) {
  levels <- levels_in_labels(labels)
  if (!is.null(levels) && startsWith(labels[1L], "tau=")) {
    warn_mqsi(
      "`x` is read as regression quantiles, at the levels in its names. ",
      "quantreg rounds those to three decimals, so pass its `tau` as `p`."
    )
  }
  levels
}

#' @inheritParams read_wide
#' @noRd
turn_rows_to_columns <- function(given) {
  x <- given$x
  if (is.null(given$p)) given$p <- read_level_names(colnames(x))
  if (length(given$p) != ncol(x)) {
    stop_mqsi(
      "`p` must have a level for each of the ", ncol(x), " columns, not ",
      length(given$p), "."
    )
  }
  if (is.data.frame(x)) {
    labels <- if (.row_names_info(x) > 0L) row.names(x)
    x <- bind_quantile_columns(x, given$p)
    rownames(x) <- labels
  }
  given$x <- t(x)
  if (is.null(given$by)) return(given)
  dim(given$x) <- NULL
  given$p <- rep(given$p, nrow(x))
  given$by <- as_variables(given$by)
  given$by[] <- lapply(given$by, function(value) {
    rep(read_group(value, "by", nrow(x)), each = ncol(x))
  })
  given
}

#' @param x Matrix.
#' @noRd
warn_if_pooled <- function(x) {
  if (min(dim(x)) < 2L) return(invisible())
  warn_mqsi(
    "The ", nrow(x), " by ", ncol(x), " matrix `x` was pooled into one sample. ",
    "If that is meant, pass c(x). For a sample in each column, pass ",
    "by = col(x); for quantiles in each, `p`."
  )
}
