#' Monotone quintic spline interpolation
#'
#' Fits a smooth curve through points, without overshooting them, and returns it
#' as a function, as [stats::splinefun()] does. Between two neighbouring points,
#' the curve rises if the data rise, falls if they fall, and is level if they
#' are equal. It has a continuous second derivative.
#'
#' The data points are the *knots*, and between two knots the curve is one
#' polynomial of degree five, a *piece*. The first and second derivatives at
#' each knot are estimated from the points nearby. If a piece would then
#' overshoot, the estimates at its ends are reduced until it does not. This is
#' called a *repair*, and [summary()][mqsi_spline] lists the knots that needed
#' one.
#'
#' @section Choosing an estimate:
#' * `"adaptive"` is the best choice for most purposes, and especially for
#'   second derivatives. It averages several estimates according to how well
#'   each predicts the nearby points. It is the most accurate on finely sampled
#'   smooth functions. On noisy data it is about as accurate as PCHIP, the
#'   monotone cubic spline of SciPy and MATLAB.
#' * `"steady"` is for a curve that is refitted as its data change, as in an
#'   iteration or an optimiser. Changing one value moves the curve by about the
#'   same amount, and only nearby. It has the slopes of PCHIP, and similar
#'   accuracy.
#' * `"facet"`, the default, is the method of Lux et al. (2023). Each point lies
#'   on three parabolas through consecutive points, and takes its derivatives
#'   from the least curved. This reproduces straight and parabolic stretches
#'   exactly, but its error falls only with the cube of the spacing, and its
#'   second derivative oscillates on smooth data.
#' * `"smooth"` uses the polynomial through the seven nearest points. It moves
#'   towards the facet estimate where the curve would overshoot, and keeps that
#'   estimate at peaks, troughs and level stretches. It suits exact values of a
#'   smooth monotone function, and magnifies noise.
#'
#' With `"adaptive"` or `"steady"` and the default `check`, the curve changes
#' continuously with the data, and reversing the data just reverses it. The
#' other choices guarantee neither. `vignette("methods")` has examples.
#'
#' @section Preserving convexity:
#' With `convex = TRUE`, the second derivative changes sign only where the
#' second differences of the data do. Convex data give a convex curve, concave
#' data a concave one, and S-shaped data a single inflection. This may need
#' extra knots, which [coef()] shows and [knots()] does not.
#'
#' The exception is where a straight or level stretch of the data meets another
#' one, or ends at a peak or trough. No twice differentiable curve can keep the
#' shape there, so the curve leaves the straight line briefly, and `summary()`
#' lists that piece.
#'
#' @section Differences from splinefun():
#' | | `splinefun()` | This package |
#' |---|---|---|
#' | `"hyman"` | Monotone data only | Use `mqsifun()` or `cubicfun()` |
#' | `"monoH.FC"` | Local and monotone | Use `mqsifun()` |
#' | `"natural"` | Straight ends | Use `cubicfun(monotone = FALSE)` |
#' | `"periodic"` | Joined ends | Add `extrapolate = "periodic"` to that |
#' | `"fmm"` | Cubic ends | Adding `ends = "not-a-knot"` comes close |
#' | Beyond the data | Depends on `method` | Depends on `extrapolate` |
#' | `deriv` | 0 to 3 | 0 to 5 |
#' | Infinite values | Give `NaN` | Are an error |
#' | A factor | Gives its codes | Is an error |
#' | Dates and units | Are dropped | Are kept and converted |
#' | A formula | Has no `data` | May have `data` and groups |
#' | A data frame | Columns 1 and 2 | Columns `x` and `y`, if present |
#' | `zoo` or `xts` | The index is ignored | The index is `x` |
#' | A matrix `y` | Must be one curve | One curve per column |
#'
#' @param x,y The coordinates of the points, in any order. `x` may hold numbers,
#'   dates or times, and points with `NA` are dropped. `x` may instead be a
#'   formula, a data frame or a time series. `y ~ x | group` fits one curve per
#'   group, and a matrix one curve per column. See [mqsi-input].
#' @param estimate String: how to estimate the derivatives; see below.
#' @param check String: the test of whether a piece is monotone. `"sharp"`
#'   accepts every monotone piece, up to rounding, and so changes the estimates
#'   least, but a repaired piece usually has a point of zero slope.
#'   `"published"` reproduces the paper. It also rejects many monotone pieces,
#'   and so seldom leaves such a point.
#' @param dy,d2y Numeric vectors of known first and second derivatives: one
#'   value per point, with `NA` where unknown, or two values for the ends. For
#'   many curves, they may be matrices. A repair may reduce them, but it reduces
#'   estimated derivatives before a given `dy`.
#' @param ties A function that combines the `y` values at a repeated `x`.
#'   Alternatively `"ordered"`, which treats a repeated `x` as a
#'   [jump][mqsi-options] and requires sorted points.
#' @param extrapolate What to return beyond the data: `"linear"`, `"constant"`,
#'   `"quadratic"`, `"exponential"`, `"periodic"`, `"na"`, `"error"` or a
#'   number. Give a vector or list of two for different rules on the left and
#'   right. See [mqsi-options].
#' @param ... Not used. Any further argument is an error.
#' @param convex Logical: whether to preserve convexity as well; see below.
#' @param data Data frame containing the variables of a formula.
#' @param corners Numeric or time vector: values of the data's `x` at which the
#'   slope may be discontinuous. For many curves, it may be a list with one
#'   vector per curve.
#' @param log String: `"x"`, `"y"` or `"xy"`, to fit on [log
#'   scales][mqsi-options]. Results are still in the original units.
#' @param rate_points Whole number, or two for the left and right: the number of
#'   points from which `extrapolate = "exponential"` estimates its rate.
#' @return A [fit][mqsi_spline]: a function `f(x, deriv = 0L)` that gives the
#'   curve's values, or its derivatives up to the fifth. One point gives a
#'   constant, and two give a straight line.
#' @references Lux, T. C. H., Watson, L. T., Chang, T. H. and Thacker, W. I.
#'   (2023). MQSI: monotone quintic spline interpolation. *ACM Transactions on
#'   Mathematical Software*. \doi{10.1145/3570157}
#' @seealso [mqsi()] and [resample_mqsi()] for values on a grid;
#'   [spline_integral()] for integrals, inverses and roots; [smoothfun()]
#'   for noisy data; [mqsi-package] for what is guaranteed.
#' @examples
#' f <- mqsifun(pressure ~ temperature, data = pressure)
#' f(c(150, 250))
#' f(250, deriv = 1)
#' plot(f)
#'
#' # One curve per tree, evaluated at the ages of one and two years.
#' mqsifun(circumference ~ age | Tree, data = Orange)(c(365, 730))
#'
#' # Growth that slows down, with no spurious bends.
#' tree <- Loblolly[Loblolly$Seed == "301", ]
#' plot(mqsifun(height ~ age, tree, estimate = "adaptive", convex = TRUE))
#'
#' # On a smooth function, the adaptive estimate is far more accurate.
#' x <- seq(-3, 3, by = 0.25)
#' mqsifun(x, pnorm(x))(1.1) - pnorm(1.1)
#' mqsifun(x, pnorm(x), estimate = "adaptive")(1.1) - pnorm(1.1)
#' @export
mqsifun <- function(x, y = NULL,
                    estimate = c("facet", "smooth", "adaptive", "steady"),
                    check = c("sharp", "published"), dy = NULL, d2y = NULL,
                    ties = mean, extrapolate = "linear", ..., convex = FALSE,
                    data = NULL, corners = NULL, log = "", rate_points = 2L) {
  # R's function calls dominate a small fit, so the defaults take a short cut.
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
    fit <- .Call(C_fit, "facet", points, NULL, default_quintic)
    return(new_spline(fit))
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
