# Tables with a row for each distribution and a column for each level, as from
# quantile regression.

#' @param given List of `x`, `p`, `weights` and `by`.
#' @return The same, with the levels and groups that `x` implies.
#' @noRd
read_wide <- function(given) {
  x <- given$x
  if (inherits(x, c("rq", "rqs"))) {
    given[c("x", "p")] <- read_regression(x, given$p)
    return(read_rows(given))
  }
  refuse_summary(x, given$p)
  if (inherits(x, c("Surv", "table"))) return(given)
  if (has_level_columns(given)) return(read_rows(given))
  warn_if_names_disagree(x, given$p)
  if (is.null(given$p) && is.null(given$weights)) {
    given["p"] <- list(read_level_names(row_labels(x)))
  }
  if (!is.null(given$p)) return(given)
  if (is.null(given$by)) warn_if_pooled(x)
  warn_if_summaries(x)
  given
}

#' @param x,p What the user gave.
#' @noRd
refuse_summary <- function(x, p) {
  if (!inherits(x, "summaryDefault") || !is.null(p)) return(invisible())
  stop_mqsi(
    "`x` is a summary, not a sample. Pass the sample itself, or its ",
    "quartiles, as in mqsidist(unclass(x)[c(2, 3, 5)], p = 1:3 / 4)."
  )
}

#' @param x Any object.
#' @noRd
row_labels <- function(x) {
  if (length(dim(x)) == 2L) rownames(x) else if (is.atomic(x)) names(x)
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

#' Whether the columns are named by levels, and the other arguments agree
#'
#' @inheritParams read_wide
#' @noRd
has_level_columns <- function(given) {
  x <- given$x
  levels <- if (length(dim(x)) == 2L) levels_in_labels(colnames(x))
  if (length(levels) < 2L || !is.null(levels_in_labels(rownames(x)))) {
    return(FALSE)
  }
  p <- given$p
  if (is.null(p)) {
    groups_rows <- all(lengths(as_variables(given$by)) <= nrow(x))
    return(is.null(given$weights) && groups_rows)
  }
  rounding <- 1e-3 # quantreg's labels have three decimals.
  is.numeric(p) && length(p) == ncol(x) &&
    isTRUE(all(abs(p - levels) < rounding))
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

#' Gives each cell its level and its group, which by default is its row
#'
#' The table is not transposed, so that a message names the user's own row.
#'
#' @inheritParams read_wide
#' @noRd
read_rows <- function(given) {
  x <- given$x
  p <- if (is.null(given$p)) read_level_names(colnames(x)) else given$p
  if (length(p) != ncol(x) || nrow(x) == 0L) {
    stop_mqsi(
      "A table of quantiles needs a row, and `p` for each of its ", ncol(x),
      " columns."
    )
  }
  if (is.data.frame(x)) given$x <- bind_quantile_columns(x, p)
  given$p <- rep(p, each = nrow(x))
  if (is.null(given$by)) {
    is_named <- !is.data.frame(x) || .row_names_info(x) > 0L
    given$by <- new_groups(c(row(given$x)), nrow(x), if (is_named) rownames(x))
  } else {
    given$by <- read_by(given$by, nrow(x))
    given$by$group <- rep(given$by$group, ncol(x))
  }
  given
}

#' @param x Any object, which is about to be read as one sample.
#' @noRd
warn_if_pooled <- function(x) {
  if (!is.matrix(x) || min(dim(x)) < 2L) return(invisible())
  warn_mqsi(
    "The ", nrow(x), " by ", ncol(x), " matrix `x` was pooled into one ",
    "sample. If that is meant, pass c(x). For a sample in each column, pass ",
    "by = col(x); for quantiles in each, `p`."
  )
}

#' @inheritParams warn_if_pooled
#' @noRd
warn_if_summaries <- function(x) {
  labels <- list(row_labels(x))
  if (is.list(x) && !is.object(x)) {
    labels <- if (all(lengths(x) == 1L)) list(names(x)) else lapply(x, names)
    if (!is.null(levels_in_list(x))) return(invisible())
  }
  labels <- Find(suggests_quantiles, labels)
  if (is.null(labels)) return(invisible())
  warn_mqsi(
    "`x` is read as a sample, although its names suggest quantiles: ",
    toString(labels, width = 40L), ". For quantiles, give their probabilities ",
    "as `p`", if (is.list(x)) ", with a vector or matrix `x`", "; for a ",
    "sample, ", if (is.list(x)) "remove the names." else "pass unname(x)."
  )
}

#' @param x List of vectors.
#' @return The probabilities in their names, end to end, or `NULL` unless each
#'   has two or more such names.
#' @noRd
levels_in_list <- function(x) {
  levels <- lapply(x, function(element) levels_in_labels(names(element)))
  if (all(lengths(levels) > 1L)) unlist(levels, use.names = FALSE)
}

#' @inheritParams refuse_summary
#' @noRd
warn_if_names_disagree <- function(x, p) {
  if (!is.numeric(p)) return(invisible())
  rows <- row_labels(x)
  levels <- levels_in_labels(rows)
  rounding <- 0.0051 # of a whole percentage
  if (length(levels) == length(p) && isTRUE(any(abs(levels - p) > rounding))) {
    warn_mqsi(
      "The names of `x` (", toString(rows, width = 40L), ") disagree with ",
      "`p`, which is used. To use the names, leave out `p`."
    )
  }
  is_square <- length(dim(x)) == 2L && all(dim(x) == length(p))
  # Columns that were named by these very levels have been read as such.
  is_turned <- is_square && suggests_quantiles(colnames(x)) &&
    is.null(levels_in_labels(colnames(x)))
  if (is_turned && !suggests_quantiles(rows)) {
    warn_mqsi(
      "Each column of `x` is read as one distribution, although the column ",
      "names suggest quantiles. If each row is a distribution, pass t(x)."
    )
  }
}

#' Names such as `p10`, `q90` or `median` suggest quantiles, but are too
#' ambiguous to supply the levels
#'
#' @inheritParams levels_in_labels
#' @noRd
suggests_quantiles <- function(labels) {
  if (!length(labels) %in% 2:101) return(FALSE)
  word <- "(p|q|c|x|pct|pctl|perc|percentile|quant|quantile|centile)"
  is_level <- grepl(paste0(
    "^(", word, "[ ._]*[0-9][0-9._]*|[0-9.]+(st|nd|rd|th|%).*|0?[.][0-9]+)$"
  ), labels, ignore.case = TRUE, useBytes = TRUE)
  is_statistic <- grepl(
    "^(min|max|low|high|upper|lwr|upr|median|mean)", labels,
    ignore.case = TRUE, useBytes = TRUE
  )
  # Names such as p1, p2, p3 only count the values.
  numbers <- strtoi(gsub("\\D", "", labels, useBytes = TRUE), 10L)
  is_count <- isTRUE(all(diff(sort(numbers, na.last = TRUE)) == 1L)) &&
    !any(startsWith(labels, "0."))
  all(is_level | is_statistic) && !is_count
}
