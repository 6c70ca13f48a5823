#' Many curves as a list
#'
#' A fit of many curves, made by groups or from columns, is one function that
#' returns a matrix. It also acts as a list of its curves, so that `lapply()`,
#' `sapply()` and `Map()` run over them. For a `for` loop, purrr or a column of
#' a table, take `as.list(f)`.
#'
#' Evaluation and [spline_integral()] treat all the curves in one call, which is
#' much quicker than such a loop.
#'
#' @param x A [fit][mqsi_spline].
#' @param i Positions or names of curves; for `[`, also negative positions or a
#'   logical vector.
#' @param ... Not used.
#' @return `f[[i]]` is one curve, as a fit that returns a vector, and
#'   `as.list(f)` is a list of those. `f[i]` is a fit of the chosen curves that
#'   returns a matrix. `length(f)` counts the curves and `names(f)` names them.
#' @seealso [c.mqsi_spline()] to join, rename and replace curves.
#' @examples
#' f <- mqsifun(circumference ~ age | Tree, data = Orange)
#' names(f)
#' f[c("1", "2")](c(365, 730))
#' f[["1"]](c(365, 730))
#' spline_integral(f, paired = TRUE)
#' sapply(f, function(tree) max(tree(118:1582, deriv = 1)))
#' @name mqsi_curves
NULL

# Tools that browse objects ask these two of anything, so they check nothing.

#' @rdname mqsi_curves
#' @export
length.mqsi_spline <- function(x) {
  max(length(environment(x)$fit$start) - 1L, 1L)
}

#' @rdname mqsi_curves
#' @export
names.mqsi_spline <- function(x) {
  curve_names(environment(x)$fit)
}

#' @rdname mqsi_curves
#' @export
`[[.mqsi_spline` <- function(x, i, ...) {
  s <- open_spline(x)
  j <- if (!missing(i) && length(i) == 1L) curve_numbers(i, s$fit)
  if (!isTRUE(j >= 1L)) {
    stop_mqsi(
      "`i` must be the name of a curve or a number from 1 to ",
      curve_count(s$fit), "."
    )
  }
  some_curves(s, j, many = FALSE)
}

#' @rdname mqsi_curves
#' @export
`[.mqsi_spline` <- function(x, i, ...) {
  if (nargs() > 2L) stop_mqsi("A fit takes one index, as in f[i].")
  if (missing(i)) return(x)
  s <- open_spline(x)
  count <- curve_count(s$fit)
  j <- if (is.logical(i)) {
    if (length(i) %in% c(1L, count)) seq_len(count)[i] else NA
  } else {
    curve_numbers(i, s$fit)
  }
  if (anyNA(j) || (any(j < 0L) && any(j > 0L))) {
    stop_mqsi(
      "`i` must hold names of curves, numbers from 1 to ", count, " or their ",
      "negatives, or TRUE or FALSE for each curve."
    )
  }
  j <- if (any(j < 0L)) seq_len(count)[j] else j[j != 0L]
  if (length(j) == 0L) stop_mqsi("`i` must choose at least one curve.")
  some_curves(s, j, many = s$fit$many || length(j) > 1L)
}

#' @rdname mqsi_curves
#' @export
as.list.mqsi_spline <- function(x, ...) {
  s <- open_spline(x)
  if (!s$fit$many) return(NextMethod())
  curves <- lapply(seq_len(curve_count(s$fit)), some_curves, s = s, FALSE)
  stats::setNames(curves, names(x))
}

#' @param i Vector of names or of whole numbers, perhaps negative.
#' @param fit List: the saved form.
#' @return An integer vector; `NA` where there is no such curve.
#' @noRd
curve_numbers <- function(i, fit) {
  if (is.character(i) || is.factor(i)) {
    return(find_names(as.character(i), fit$names))
  }
  if (!is.numeric(i)) return(NA_integer_)
  as.integer(ifelse(abs(i) <= curve_count(fit) & i == round(i), i, NA))
}

#' @inheritParams pick_curves
#' @noRd
some_curves <- function(s, j, many) {
  pick_curves(s, j, many, pick_model(s$fit, j, many))
}
