# Finding x and y in the first two arguments of a fitter.

#' As xy.coords() does, but keeping the classes and the columns
#'
#' @param x Formula, time series, complex vector, table, list or vector.
#' @param y `NULL`, the y, or the data of a formula.
#' @noRd
split_pair <- function(x, y) {
  if (is.language(x)) return(split_formula(x, y))
  if (is.null(y)) split_lone(x) else list(x = x, y = y)
}

#' @inheritParams split_pair
#' @noRd
split_lone <- function(x) {
  if (stats::is.ts(x)) return(list(x = stats::time(x), y = x))
  if (is.complex(x)) return(list(x = Re(x), y = Im(x)))
  if (is.matrix(x) || is.data.frame(x)) return(split_table(x))
  if (is.list(x) && !inherits(x, "POSIXlt")) return(split_list(x))
  list(x = seq_along(x), y = x)
}

#' @param x List.
#' @noRd
split_list <- function(x) {
  if (!all(c("x", "y") %in% names(x))) {
    stop_mqsi("`x` is a list, so it must have components `x` and `y`.")
  }
  list(x = x[["x"]], y = x[["y"]])
}

#' @param formula Formula `y ~ x`.
#' @param data Data frame, list or `NULL`.
#' @noRd
split_formula <- function(formula, data) {
  if (!inherits(formula, "formula") || length(formula) != 3L) {
    stop_mqsi("`x` must be a formula with two sides, as in y ~ x.")
  }
  if (!is.null(data) && !is.list(data)) {
    stop_mqsi("`y` must be NULL or a data frame when `x` is a formula.")
  }
  sides <- list(x = formula[[3L]], y = formula[[2L]])
  tryCatch(
    lapply(sides, eval, data, environment(formula)),
    error = function(e) {
      stop_mqsi("The formula `x` cannot be evaluated: ", conditionMessage(e))
    }
  )
}

#' @param table Matrix or data frame: y alone, or x and then y.
#' @noRd
split_table <- function(table) {
  column <- function(j) if (is.matrix(table)) table[, j] else table[[j]]
  if (ncol(table) == 0L) stop_mqsi("`x` has no columns, so no points to fit.")
  if (ncol(table) == 1L) return(list(x = seq_len(nrow(table)), y = column(1L)))
  list(x = column(1L), y = column(2L))
}
