#' Extrapolation, jumps, corners and log scales
#'
#' These options are shared by [mqsifun()], [cubicfun()], [ratcubicfun()],
#' [tensionfun()] and [l1fun()]. `vignette("models")` shows them in use.
#'
#' @section Extrapolation:
#' `extrapolate` defines the curve beyond the data, and so also its derivatives,
#' integrals and inverse there. Give one rule, or two for the left and the
#' right, as in `list(0, "exponential")`.
#'
#' * `"linear"`, the default, follows the tangent at the end.
#' * `"constant"` keeps the last value.
#' * `"quadratic"` continues with the slope and second derivative at the end.
#' * `"exponential"` continues from the last point at a constant rate of decay
#'   or growth. The rate comes from a regression of `log(y)` on `x` over the
#'   last `rate_points` points, or fewer if the data end or have a jump or
#'   corner sooner. Those `y` must be non-zero and have the same sign. The rate
#'   also sets the slope at the end, unless that has to be reduced to keep the
#'   shape.
#' * `"periodic"` repeats the curve on both sides, and joins its ends smoothly.
#'   The first and last `y` must be equal up to rounding, and an infinite `x`
#'   gives `NA`. Only [mqsifun()], [cubicfun()] and [averagefun()] support it.
#' * `"na"` returns `NA`, and `"error"` signals an error.
#' * A number is returned as it is, like `yleft` or `yright` in
#'   [stats::approx()].
#'
#' @section Jumps and corners:
#' With `ties = "ordered"`, a repeated `x` is a jump, as in [stats::approx()].
#' The curve arrives at the first `y` given for that `x`, and takes the value of
#' the last. Any values between those two are ignored. At each of `corners` the
#' curve is continuous, but its slope need not be.
#'
#' Each side of a jump or corner is fitted separately, so a side that has only
#' one point is constant. A periodic curve may also have a jump or corner where
#' its ends join.
#'
#' @section Log scales:
#' With `log`, the curve is fitted to the logarithms of `x`, `y` or both. It
#' reproduces an exponential with `log = "y"`, and a power law with
#' `log = "xy"`. It still passes through the data and keeps their shape.
#' Everything that you supply or get back is in the original units, including
#' `dy`, derivatives, integrals and inverses.
#'
#' `convex`, end conditions, and linear and quadratic extrapolation apply on the
#' log scales. By default, an exponential or power law therefore continues
#' beyond the data. If `x` is on a log scale, such a continuation gives its
#' limit at 0, and a negative `x` is an error. `extrapolate = "exponential"`
#' always refers to the original units.
#' @examples
#' # A drug's level is 0 before the first dose, and jumps at the second.
#' level <- mqsifun(
#'   c(0, 4, 12, 12, 16, 24), c(10, 6, 2.5, 12.5, 7.5, 3),
#'   ties = "ordered", log = "y", extrapolate = list(0, "linear")
#' )
#' plot(level, -2, 36)
#' spline_integral(level, -Inf, Inf)
#' @name mqsi-options
NULL
