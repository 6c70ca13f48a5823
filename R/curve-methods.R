#' Evaluate and inspect a fitted curve
#'
#' [mqsifun()] and the package's other curve-fitting functions return a *fit*: a
#' function `f(x, deriv = 0L)` of class `"mqsi_spline"`, which evaluates the
#' curve or its derivatives. Because it is a function, it also works in
#' [graphics::curve()], [stats::optimize()] and `ggplot2::geom_function()`.
#'
#' A fit returns a numeric vector, or for many curves a matrix with one column
#' per curve. A missing `x` gives `NA`, and an infinite `x` gives the limit.
#' Where the curve or a derivative jumps, the value on the right is returned.
#' `deriv` may be from 0 to 5, but at most 2 for a rational spline, and up to
#' the degree for a B-spline of higher degree.
#'
#' The curve consists of *pieces*, which join at *knots*. The data points are
#' knots, and some methods add further knots between them.
#'
#' @param Fn,object,x A fit.
#' @param ... Not used.
#' @return
#' `knots()` returns the sorted, distinct `x` of the data, without added knots.
#'
#' `coef()` returns a data frame with one row per piece, which starts at the
#' knot `x`. For a polynomial spline, `c0`, `c1`, ... are the coefficients of
#' the powers of the distance from that knot. For a rational spline, `y0` and
#' `y1` are the end values, `dy0` and `dy1` the end slopes, and `w0` to `w3` the
#' coefficients of \eqn{t^k (1-t)^{3-k}} in the denominator. If the fit used
#' `log`, all columns but `x` refer to natural logarithms.
#'
#' `summary()` returns a list that includes:
#'
#' * `method`: a description of the method.
#' * `smoothness`: the number of continuous derivatives.
#' * `runs`: the ranges over which the data rise, fall, stay level or jump.
#' * `repairs`: the knots whose derivatives were reduced to prevent overshoot.
#'   `kept` is the fraction that remains. For `estimate = "smooth"`, it is the
#'   fraction of the difference from the default fit.
#' * `notes`: any smoothness or end conditions that were lost.
#' * `excused`: the pieces on which no smooth curve can keep the data's shape. A
#'   convex fit may bend more than the data there, and may change abruptly with
#'   them. A curve on bins may overshoot there.
#'
#' For many curves, all three functions return a named list.
#' @seealso [predict()][predict.mqsi_spline], [plot()][plot.mqsi_spline],
#'   [spline_integral()], and [mqsi_curves] to select among many curves.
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
    columns <- subset_each(c(list(x = left), columns), diff(curve$x) > 0)
    columns$x <- on_axis(columns$x, curve$axis)
    list2DF(columns)
  })
}
