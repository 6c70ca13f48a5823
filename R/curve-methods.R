#' Working with a fit
#'
#' Every fitter returns a function `f(x, deriv = 0L)` of class
#' `c("<fitter>", "mqsi_spline", "function")`. It gives a plain double vector,
#' or for many curves a matrix with a column a curve: `NA` for `NA`, and the
#' limit for an infinite `x`. `deriv` runs from 0 to 5; to 2 for a rational
#' spline, and to the degree for a B-spline of higher order. Where the curve
#' or a derivative jumps at a knot, the value on the right is returned.
#'
#' Being a function, a fit also works in [graphics::curve()],
#' [stats::integrate()], [stats::optimize()] and `ggplot2::geom_function()`.
#'
#' @param Fn,object,x A fit.
#' @param ... Not used.
#' @return
#' * `knots()`: the sorted, distinct `x` of the data.
#' * `coef()`: a data frame with a row a piece, which includes those between
#'   knots that the method added for itself. For a polynomial spline it holds
#'   the left knot `x`, then `c0`, `c1`, ... for the powers of the distance from
#'   it. For a rational spline it holds `x`, the end values `y0`, `y1`, the end
#'   slopes `dy0`, `dy1`, and the denominator's weights `w0` to `w3` of
#'   \eqn{t^k (1-t)^{3-k}}. With `log`, all but `x` describe the pieces on
#'   the scales of natural logs.
#' * `summary()`: a list with the `method`, the `smoothness` (the number of
#'   continuous derivatives), the `runs` over which the data rise, fall, stay
#'   flat or jump, the `repairs`, and `notes` on what those cost. A repair
#'   shrinks the derivatives at a knot to stop an overshoot, and the column
#'   `kept` is the share of them that is left; for the smooth estimate, the
#'   share of its difference from the facet fit. With `convex = TRUE`, `excused`
#'   holds the pieces on which a straight stretch meets another, or a peak or
#'   trough. The curve may bend more than the data there, and may jump when
#'   they change a little. On bins, it holds those where the curve
#'   must overshoot.
#'
#' For many curves, `knots()`, `coef()` and `summary()` give a named list.
#' @seealso [predict()][predict.mqsi_spline] for data frames, [mqsi_curves] for
#'   many curves, [plot.mqsi_spline()], [spline_integral()], [as_bspline()]
#' @examples
#' f <- mqsifun(c(0, 1, 2, 3, 4, 5), c(0, 0.1, 5, 5, 4, 0))
#' summary(f)
#' coef(f)
#'
#' deaths <- mqsifun(cbind(mdeaths, fdeaths))
#' deaths(c(1975.5, 1976))
#' summary(deaths)
#' @name mqsi_spline
NULL

#' @rdname mqsi_spline
#' @export
knots.mqsi_spline <- function(Fn, ...) { # nolint: object_name_linter.
  check_dots(...)
  per_curve(open_spline(Fn)$fit, function(curve) {
    on_axis(unique(curve$x[data_knots(curve)]), curve$axis)
  })
}

#' @rdname mqsi_spline
#' @export
coef.mqsi_spline <- function(object, ...) {
  check_dots(...)
  per_curve(open_spline(object)$fit, function(curve) {
    left <- curve$x[-length(curve$x)]
    columns <- .Call(C_describe_pieces, curve)
    if (!is.null(curve$log_y)) {
      # The saved logs are of ratios to the first y.
      values <- intersect(c("c0", "y0", "y1"), names(columns))
      columns[values] <- lapply(columns[values], `+`, log(curve$y[1L]))
    }
    columns <- lapply(c(list(x = left), columns), `[`, diff(curve$x) > 0)
    columns$x <- on_axis(columns$x, curve$axis)
    list2DF(columns)
  })
}
