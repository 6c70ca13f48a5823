#' Monotone quintic spline interpolation
#'
#' `mqsifun()` returns a function, as [stats::splinefun()] does, and `mqsi()`
#' returns points, as [stats::spline()] does. The curve passes through the data,
#' has a continuous second derivative, and between any two points moves only the
#' way they do. The data may rise, fall and lie flat in any order.
#'
#' The data points are the *knots*, and between two knots the curve is one
#' polynomial of degree five, a *piece*. Its first and second derivatives at the
#' knots are estimated from the points nearby, in the way that `estimate` names.
#' If a piece would then overshoot, the estimates at its ends are shrunk until
#' it does not. That is called a *repair*, and [summary()][mqsi_spline] lists
#' the knots that needed one.
#'
#' @section Choosing an estimate:
#' `"adaptive"` is for measured data, and for when you are in doubt. It averages
#' polynomial and rational estimates by how well each predicts the points
#' nearby. On noisy data it is about as accurate as PCHIP, the monotone cubic of
#' SciPy and MATLAB. On a finely sampled smooth function it is the most accurate
#' of the four. With the default `check`, reversing the data just reverses the
#' curve, and the curve moves continuously with the data, though near the ends
#' it can move a hundred times as far as they do. `check = "published"` gives up
#' both: that test is not mirror-symmetric.
#'
#' `"steady"` is for curves that are refitted as their data change a little: in
#' value function iteration, in sensitivity analysis, or inside an optimiser. It
#' has PCHIP's slopes, and a continuous second derivative as well. A change in
#' one value moves the curve about as far, and only nearby. It is about as
#' accurate as PCHIP.
#'
#' `"facet"`, the default, is that of Lux et al. (2023), and the quickest. Each
#' point lies on three parabolas, each through three consecutive points, and
#' takes its derivatives from the least curved of them. It keeps straight and
#' parabolic stretches exact right up to a corner. Its error shrinks only with
#' the cube of the spacing, and a tiny change in the data can switch it from one
#' parabola to another. It is not mirror-symmetric: of equally flat parabolas it
#' takes the first, so reversing the data need not just reverse the curve.
#'
#' `"smooth"` uses the polynomial through the seven nearest points, and moves
#' back towards the facet estimate wherever the curve would otherwise overshoot.
#' It suits exact values of a smooth function, and magnifies noise. At flats and
#' turns it keeps the facet's estimate, so the gain is on monotone stretches.
#' Like the facet, it can jump when the data change a little.
#'
#' @section Keeping convexity:
#' With `convex = TRUE` the second derivative changes sign only where the data's
#' second differences do. Convex data give a convex curve, concave data a
#' concave one, and an S-shape one inflection. It works with any estimate, and
#' keeps every other promise. With `"steady"` or `"adaptive"` it also moves
#' continuously with the data, except on the pieces described below.
#'
#' A piece may need a knot of its own for this. [knots()] and plots show only
#' the data, while [coef()] and [as_bspline()] describe the true pieces. Where
#' two straight or flat stretches meet, no twice differentiable curve can keep
#' the shape, nor where one ends at a peak or trough. The fit leaves the line
#' there and comes back to it, and `summary()` names the piece.
#'
#' @section Choosing a check:
#' The check decides which pieces need a repair; the default suits nearly every
#' use. `"sharp"` accepts every monotone piece, bar those within rounding error
#' of turning, so it changes the estimates least. Its price is that a repaired
#' piece usually has a point inside where the slope falls to zero. `"published"`
#' is the paper's test and reproduces its results. It also rejects many monotone
#' pieces, so it shrinks further but seldom leaves such a point.
#'
#' @section Jumps and corners:
#' With `ties = "ordered"` a repeated `x` is a jump, as in [stats::approx()]:
#' the curve arrives at the first of its `y`, and the last holds at that `x` and
#' starts the next piece. Any between them are dropped. At each of `corners`
#' the curve is continuous, but its slope may jump.
#'
#' Each side of a jump or corner is fitted as if it were all the data, so a
#' point that is alone beyond one is a constant. A periodic curve stays smooth
#' where its ends join, unless there is a jump or corner there.
#'
#' @section Log scales:
#' With `log`, the curve is fitted to the logs of `x`, of `y` or of both, but
#' all that you pass or get back is in the data's own units: values, `dy`,
#' derivatives, integrals, inverses and roots. It still passes exactly through
#' the data and keeps their shape. An exponential is reproduced by `log = "y"`
#' and a power law by `log = "xy"`.
#'
#' `"linear"` and `"quadratic"` extrapolation, end conditions and `convex` refer
#' to the log scales, so by default those two laws also hold beyond the data. On
#' a log scale of `x` such a tail gives its limit at 0, and refuses a negative
#' `x`. An `"exponential"` tail is exponential in the data's own units.
#'
#' @section Resampling:
#' `mqsi(by = )` gives values on a regular grid from `xmin`, by default the
#' first `x`, as far as `xmax`. `by` and `maxgap` are each a number in the unit
#' of `x`, a duration such as a `difftime`, or text as in [seq.POSIXt()]:
#' `"10 min"`, `"2 weeks"`, `"quarter"`. A `"day"` is 24 hours, and a `"DSTday"`
#' keeps the time on the clock. Steps of months that start on a month's last day
#' stay on last days. A grid finer than a day on dates is of times in UTC,
#' and in a `ts` a year has 365.25 days.
#'
#' Between two points more than `maxgap` apart the result is `NA`, as it is
#' further than that beyond the data. The points themselves keep their values.
#'
#' @section Input:
#' Points may come in any order, and pairs with `NA` or `NaN` are dropped. One
#' point gives a constant and two give a line. `y ~ x | g` fits a curve a group,
#' and a matrix a curve a column.
#'
#' Dates, times, durations and units are read for what they mean, and a query
#' is converted to the axis of the fit or refused. The unit of `x`, and so of
#' derivatives and integrals, is the day for a `Date` and the second for a
#' `POSIXt`. [mqsi-input] has the rules for every form and class.
#'
#' @section What differs from splinefun():
#' | | `splinefun()` | Here |
#' |---|---|---|
#' | Curve | Cubic; may overshoot | Quintic; never does |
#' | `"hyman"` | For monotone data | `mqsifun()`, or `cubicfun()` |
#' | `"monoH.FC"` | Local | `mqsifun()`, or `cubicfun(method = "hermite")` |
#' | `"natural"` | Straight ends | `cubicfun(monotone = FALSE)`, exactly |
#' | `"periodic"` | Joined ends | That, with `extrapolate = "periodic"` |
#' | `"fmm"` | Cubic ends | Nearly that, with `ends = "not-a-knot"` |
#' | Beyond the data | Depends on `method` | The tangent, or `extrapolate` |
#' | `deriv` | 0 to 3 | 0 to 5 |
#' | Infinite data | Give `NaN` | An error |
#' | A factor | Its codes | An error |
#' | Dates and units | Bare numbers | Converted to the axis |
#' | A formula | No `data` | `data`, and groups after a bar |
#' | A data frame | Columns 1 and 2 | Columns `x` and `y` if it has them |
#' | `zoo` or `xts` | Ignores the index | Uses it |
#' | A matrix `y` | One curve only | A curve a column |
#'
#' @param x,y Numeric or time vectors, or matrices, of coordinates. `x` may
#'   instead be a formula `y ~ x` or `y ~ x | group`, a data frame, a list, a
#'   two-column matrix, a series, or a vector of values at 1, 2, and so on. A
#'   formula and its data frame may come as `x` and `y`, in either order.
#' @param estimate String: how to estimate the derivatives.
#' @param check String: how to tell whether a piece is monotone.
#' @param dy,d2y Numeric vectors: first and second derivatives to start from,
#'   either one a point (`NA` to estimate it) or two for the ends. For many
#'   curves, a matrix gives each its own. The repair may shrink them, but gives
#'   up what was estimated before a given `dy`.
#' @param ties Function that merges the `y` at equal `x`, as in
#'   [stats::splinefun()]; or `"ordered"`, which makes them a jump. The points
#'   must then be in order.
#' @param extrapolate Vector or list: what happens beyond the data, as one
#'   rule or two for `left` and `right`. `"linear"` follows the tangent,
#'   `"constant"` holds the end value, `"quadratic"` also keeps the end's
#'   curvature, `"na"` gives `NA` and `"error"` stops. Derivatives, integrals
#'   and inverses obey it.
#'
#'   A number is the value there, like `yleft` and `yright` in
#'   [stats::approx()]: `0` for a forcing that is off outside its data, or
#'   `list(0, "exponential")` for a dose.
#'
#'   `"exponential"` goes on from the last point, at the rate of the last two
#'   or of `rate_points`, which must share a sign and not be zero. The end's
#'   slope starts from that rate, and a tail that decays has a finite integral
#'   to `Inf`.
#'
#'   `"periodic"`, in [mqsifun()], [cubicfun()] and [averagefun()], repeats the
#'   curve on both sides and joins its ends as smoothly as any knot. The first
#'   and last `y` must agree to rounding, and an infinite `x` gives `NA`.
#' @param convex Logical: whether the curve must also bend only as the data do.
#' @param data Data frame that holds the variables of a formula.
#' @param corners Numeric or time vector: those of the data's `x` at which the
#'   slope may jump. For many curves, a list gives each its own.
#' @param log String: `"x"`, `"y"` or `"xy"` to fit on log scales, as in
#'   [plot()].
#' @param rate_points Whole number, or two for left and right: an exponential
#'   tail takes its rate from the regression of `log(y)` on `x` over this many
#'   points. It uses fewer if the data, a jump or a corner come first.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)` that gives values
#'   or derivatives up to the fifth. `mqsi()` returns a list of `x` and `y`;
#'   or, given `by` and a `ts`, `zoo` or `xts`, a series of that class.
#' @references Lux, T. C. H., Watson, L. T., Chang, T. H. and Thacker, W. I.
#'   (2023). MQSI: monotone quintic spline interpolation. *ACM Transactions on
#'   Mathematical Software*. \doi{10.1145/3570157}
#' @seealso [mqsi-package] for what a fit promises; `vignette("methods")` for
#'   the other fitters; [na_mqsi()] to fill gaps; [geom_mqsi()] for ggplot2.
#' @examples
#' f <- mqsifun(pressure ~ temperature, data = pressure)
#' f(c(150, 250))
#' f(250, deriv = 1)
#' plot(f)
#'
#' # A curve for each tree, at one year and at two.
#' mqsifun(circumference ~ age | Tree, data = Orange)(c(365, 730))
#'
#' # Measured data that level off: a concave curve, with no false bend.
#' tree <- Loblolly[Loblolly$Seed == "301", ]
#' plot(mqsifun(height ~ age, tree, "adaptive", convex = TRUE))
#'
#' # On a smooth function, the other estimates are far more accurate.
#' x <- seq(-3, 3, by = 0.25)
#' mqsifun(x, pnorm(x))(1.1) - pnorm(1.1)
#' mqsifun(x, pnorm(x), estimate = "adaptive")(1.1) - pnorm(1.1)
#'
#' # A second dose at 12 hours, and none in the body before the first.
#' dose <- mqsifun(
#'   c(0, 4, 12, 12, 16, 24), c(10, 6, 2.5, 12.5, 7.5, 3),
#'   ties = "ordered", log = "y", extrapolate = list(0, "linear")
#' )
#' plot(dose, -2, 36)
#' spline_integral(dose, -Inf, Inf)
#'
#' mqsi(c(0, 1, 2, 3), c(0, 0.1, 5, 5.1), n = 7)
#' mqsi(window(presidents, 1948, 1950), by = "month", maxgap = "6 months")
#' @export
mqsifun <- function(x, y = NULL,
                    estimate = c("facet", "smooth", "adaptive", "steady"),
                    check = c("sharp", "published"), dy = NULL, d2y = NULL,
                    ties = mean, extrapolate = "linear", ..., convex = FALSE,
                    data = NULL, corners = NULL, log = "", rate_points = 2L) {
  # A small fit is mostly the cost of R's calls, so the defaults make few.
  is_pair <- nargs() == 2L && !missing(x) && !missing(y)
  points <- if (is_pair) plain_points(x, y)
  is_default <- !is.null(points)
  if (!is_default) {
    if (...length() > 0L) refuse_arguments(...)
    points <- read_points(x, y, ties, missing(ties), dy, d2y, data, log)
    is_default <- all(
      missing(estimate), missing(check), missing(extrapolate), missing(convex),
      missing(corners), missing(log), missing(rate_points)
    )
  }
  if (is_default) {
    return(new_spline(.Call(C_fit, "facet", points, NULL, default_quintic)))
  }
  method <- quintic_method(estimate, check, convex)
  fit_spline(
    paste0(if (convex) "convex ", method[["estimate"]]), points,
    list(published = method[["check"]] == "published"),
    fit_kind("mqsifun", method, "monotone", 2L, extrapolate, points),
    corners, rate_points
  )
}

#' @inheritParams mqsifun
#' @noRd
quintic_method <- function(estimate, check, convex) {
  estimates <- c("facet", "smooth", "adaptive", "steady")
  # A wrapper may pass on the shorter default of an earlier version.
  if (identical(estimate, estimates[1:2]) ||
    identical(estimate, estimates[1:3])) {
    estimate <- estimates
  }
  c(
    estimate = read_method(estimate, estimates, "estimate"),
    check = read_choice(check, c("sharp", "published"), "check"),
    convex = if (read_flag(convex, "convex")) "TRUE"
  )
}

default_quintic <- list(
  fitter = "mqsifun", method = c(estimate = "facet", check = "sharp"),
  shape = "monotone", smoothness = 2L,
  extrapolate = c("linear", "linear")
)

about_mqsifun <- list(title = "Monotone quintic spline", periodic = TRUE)
