#' Select curves from a fit with many curves
#'
#' A fit to grouped data, or to the columns of a matrix, is a single function
#' that returns one column per curve. It also acts as a list of its curves, so
#' you can index it and use it in `lapply()`, `sapply()` or `Map()`. For a `for`
#' loop, for purrr, or as a column of a data frame, convert it with `as.list()`
#' first.
#'
#' Evaluating the whole fit, or passing it to a function such as
#' [spline_integral()], is much faster than looping over its curves.
#'
#' @param x A [fit][mqsi_spline].
#' @param i The positions or names of curves. For `[`, it may also be negative
#'   positions or a logical vector.
#' @param ... Not used.
#' @return `f[[i]]` and `f$name` are a single curve, which returns a vector, and
#'   `as.list(f)` is a list of those. `f[i]` is a fit with the selected curves,
#'   which returns a matrix. `length(f)` is the number of curves, and `names(f)`
#'   gives their names.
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

# Object browsers call these two even on damaged fits, so they must not fail.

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
  check_dots(..., .routine = "exact")
  s <- open_spline(x)
  is_one <- !missing(i) && length(i) == 1L && !is.logical(i)
  j <- if (is_one && !(is.numeric(i) && isTRUE(i < 1))) {
    tryCatch(find_curves(i, s$fit), mqsi_error = function(e) NULL)
  }
  if (is.null(j)) {
    stop_mqsi(
      "`i` must be the name of a curve or a number from 1 to ",
      curve_count(s$fit), "."
    )
  }
  some_curves(s, j, many = FALSE)
}

#' @export
`$.mqsi_spline` <- function(x, name) {
  if (name %in% names(x)) return(x[[name]])
  stop_mqsi(
    "A fit is a function, and has no component `", name, "`. See ",
    "?mqsi_spline for what can be extracted from it."
  )
}

#' @rdname mqsi_curves
#' @export
`[.mqsi_spline` <- function(x, i, ...) {
  check_one_index(..., .what = "A fit takes one index, as in f[i].")
  if (missing(i)) return(x)
  s <- open_spline(x)
  j <- find_curves(i, s$fit)
  if (length(j) == 0L) stop_mqsi("`i` must choose at least one curve.")
  some_curves(s, j, many = s$fit$many || length(j) > 1L)
}

#' @rdname mqsi_curves
#' @export
as.list.mqsi_spline <- function(x, ...) {
  check_dots(...)
  s <- open_spline(x)
  if (!s$fit$many) return(NextMethod())
  curves <- lapply(seq_len(curve_count(s$fit)), some_curves, s = s, FALSE)
  stats::setNames(curves, names(x))
}

#' @param fit List: the saved form.
#' @param ... Further arguments of `find_members()`.
#' @inheritParams find_members
#' @noRd
find_curves <- function(i, fit, ...) {
  find_members(i, curve_count(fit), fit$names, "curve", ...)
}

#' @inheritParams pick_curves
#' @noRd
some_curves <- function(s, j, many) {
  pick_curves(s, j, many, pick_model(s$fit, j, many))
}
