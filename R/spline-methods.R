#' Working with a fit
#'
#' Every fitter returns a function `f(x, deriv = 0L)` of class
#' `c("<fitter>", "mqsi_spline", "function")`. It gives a plain double vector,
#' or for many curves a matrix with a column a curve: `NA` for `NA`, and the
#' limit for an infinite `x`. `deriv` runs from 0 to 5; to 2 for a rational
#' spline, and to the degree for a B-spline of higher order. Where a derivative
#' jumps at a knot, the value on the right is returned.
#'
#' Being a function, a fit also works in [graphics::curve()],
#' [stats::integrate()], [stats::optimize()] and `ggplot2::geom_function()`.
#'
#' @param Fn,object A fit.
#' @param x A fit; for `predict()`, a vector of points, by default the knots.
#' @param deriv Whole number: the order of the derivative.
#' @param i Number or string: the position or name of a curve.
#' @param ... Not used.
#' @return
#' * `knots()`: the sorted, distinct `x` of the fit.
#' * `coef()`: a data frame with a row a piece. For a polynomial spline it holds
#'   the left knot `x`, then `c0`, `c1`, ... for the powers of the distance from
#'   it. For a rational spline it holds `x`, the end values `y0`, `y1`, the end
#'   slopes `dy0`, `dy1`, and the denominator's weights `w0` to `w3` of
#'   \eqn{t^k (1-t)^{3-k}}.
#' * `predict()`: `object(x, deriv)`.
#' * `f[[i]]`: one of many curves, as a fit of its own.
#' * `summary()`: a list with the `method`, the `smoothness` (the number of
#'   continuous derivatives), the `runs` over which the data rise, fall or stay
#'   flat, the `repairs`, and `notes` on what those cost. `kept` in `repairs` is
#'   the share of a knot's starting derivatives that is left; for the smooth
#'   estimate, the share of its difference from the facet fit.
#'
#' For many curves, `knots()`, `coef()` and `summary()` give a named list.
#' @seealso [plot.mqsi_spline()], [spline_integral()], [as_bspline()]
#' @examples
#' f <- mqsifun(c(0, 1, 2, 3, 4, 5), c(0, 0.1, 5, 5, 4, 0))
#' summary(f)
#' coef(f)
#'
#' deaths <- mqsifun(cbind(mdeaths, fdeaths))
#' predict(deaths, c(1975.5, 1976))
#' deaths[["fdeaths"]]
#' @name mqsi_spline
NULL

#' @rdname mqsi_spline
#' @export
knots.mqsi_spline <- function(Fn, ...) { # nolint: object_name_linter.
  per_curve(open_spline(Fn)$fit, function(curve) {
    on_axis(curve$x[data_knots(curve)], curve$axis)
  })
}

#' @rdname mqsi_spline
#' @export
coef.mqsi_spline <- function(object, ...) {
  per_curve(open_spline(object)$fit, function(curve) {
    left <- curve$x[-length(curve$x)]
    columns <- .Call(C_describe_pieces, curve)
    list2DF(c(list(x = on_axis(left, curve$axis)), columns))
  })
}

#' @rdname mqsi_spline
#' @export
predict.mqsi_spline <- function(object, x, deriv = 0L, ...) {
  if (...length() > 0L) {
    stop_mqsi("predict() takes only the points `x` and `deriv`.")
  }
  if (missing(x)) x <- sort(unique(open_spline(object)$fit$x))
  object(x, deriv)
}

#' @rdname mqsi_spline
#' @export
`[[.mqsi_spline` <- function(x, i, ...) {
  s <- open_spline(x)
  count <- curve_count(s$fit)
  j <- if (is.character(i) || is.factor(i)) {
    match(i, s$fit$names)
  } else if (is.numeric(i) && isTRUE(i >= 1 & i <= count & i == trunc(i))) {
    i
  }
  if (length(j) != 1L || is.na(j)) {
    stop_mqsi(
      "`i` must be the name of a curve or a number from 1 to ", count, "."
    )
  }
  pick_curves(s, j, many = FALSE)
}
