#' Shape-preserving interpolation and smoothing
#'
#' Call [mqsifun()] as you would call [stats::splinefun()], and get a twice
#' differentiable curve that never overshoots the data. For an introduction, see
#' `vignette("mqsi")`.
#'
#' @section Main functions:
#' * [mqsifun()] interpolates points, [resample_mqsi()] puts tables and arrays
#'   on a common grid, [na_mqsi()] fills gaps, and [geom_mqsi()] draws curves in
#'   ggplot2.
#' * [smoothfun()] smooths noisy data under a shape constraint.
#' * [spline_integral()], [spline_inverse()], [spline_roots()] and
#'   [spline_extremes()] work on any fitted curve.
#' * [surfacefun()] interpolates a table with two inputs.
#' * [mqsidist()] builds a distribution from quantiles, a sample or censored
#'   data.
#' * [averagefun()] and [rebin_totals()] split grouped counts.
#' * [cubicfun()], [ratcubicfun()], [tensionfun()] and [l1fun()] fit other
#'   published splines.
#'
#' @section Guarantees:
#' A *fit* is the function that `mqsifun()` or a similar function returns. The
#' guarantees below hold for the floating-point numbers that it returns, not
#' just in exact arithmetic. The first applies to interpolation. The second and
#' third apply to [mqsifun()] and [ratcubicfun()], and by default to
#' [cubicfun()] and [tensionfun()].
#'
#' 1. **Interpolation.** `f(x[i])` is identical to `y[i]`. At a jump, it is the
#'    last `y` given.
#' 2. **No overshoot.** Between two neighbouring points, the curve stays between
#'    their two `y`.
#' 3. **Monotonicity.** Between two neighbouring points, the curve stays
#'    monotone despite rounding, and its first derivative never has the wrong
#'    sign. (A rational spline may go the wrong way by up to 4 units in the last
#'    place of the larger `y`.)
#' 4. **Independence of units.** Scaling or shifting `x` or `y` changes the
#'    curve only by rounding error, even if the data have ties. Scaling by a
#'    power of two between \eqn{2^{-500}}{2^-500} and \eqn{2^{500}}{2^500} is
#'    exact, unless the values overflow or underflow.
#' 5. **Reproducibility.** Results do not depend on the number of threads, or on
#'    which other points are evaluated in the same call. A polynomial or
#'    rational fit has identical derivatives on every processor and compiler,
#'    and its values agree to 2 units in the last place of the larger `y`.
#' 6. **Self-contained fits.** Modifying the data later does not affect a fit,
#'    even with data.table. A fit can be saved or sent to parallel workers, and
#'    later versions of the package will open it.
#' 7. **Convexity.** With `mqsifun(convex = TRUE)`, the second derivative
#'    changes sign no more often than the second divided differences of the data
#'    do, except where no twice differentiable curve could manage that.
#'    `summary()` lists those pieces.
#' 8. **Continuity in the data.** A small change in the data makes a small
#'    change in the result of `mqsifun(estimate = "steady")`, [smoothfun()] and
#'    [averagefun()], and of [mqsidist()] while its point masses stay the same.
#'    The adaptive estimate is continuous too, but can magnify a change a great
#'    deal. This excludes the pieces listed under 7, and
#'    `check = "published"`.
#' 9. **Nothing is ignored silently.** Every argument, formula term and class of
#'    input is either used for what it means, or causes a warning or an error.
#' 10. **Honest limits.** On average, the 95% limits of [smoothfun()] cover the
#'     truth about 95% of the time. This includes small samples, points beyond
#'     the data, and derived quantities such as slopes and areas. Coverage is
#'     lower at a sharp bend, for the slope of an exactly level stretch, for an
#'     extreme centile with few points, and with only two or three subjects.
#'
#' @section Options:
#' * `mqsi.threads` is the maximum number of threads for large jobs. The default
#'   is the environment variable `OMP_NUM_THREADS` if it is set, and otherwise
#'   2. A forked process, or a build without OpenMP, uses one thread.
#' * `mqsi.backend` limits the vector instructions that are used, and is mainly
#'   for testing. It is `"auto"` (the default), `"avx2"` (x86-64, except on
#'   Windows), `"simd128"` (arm64, and x86-64 with FMA) or `"portable"` (plain
#'   C). If the processor lacks one, the next is used. Most calls on a single
#'   point ignore this option, as does the validation of a fit.
#'
#' [mqsi_runtime()] shows the settings in effect.
#'
#' @section Errors and warnings:
#' Invalid input gives an error of class `mqsi_error`, which names the argument,
#' the problem and the first position at which it occurs. Input that is partly
#' ignored or ambiguous gives a warning of class `mqsi_warning`. It is an error
#' to ask for more than \eqn{2^{31} - 1}{2^31 - 1} values in one call.
#'
#' @useDynLib mqsi, .registration = TRUE
#' @importFrom stats coef knots median predict quantile
#' @importFrom graphics lines
#' @aliases mqsi-package NULL
#' @keywords internal
"_PACKAGE"

#' The vector instructions and threads in use
#'
#' Shows the settings that result from the package's [options][mqsi-package],
#' the processor, and the way the package was built.
#'
#' @return A list of `backend`, which is `"avx2"`, `"simd128"` or `"portable"`,
#'   and `threads`, the number that a large job would use.
#' @examples
#' mqsi_runtime()
#' @export
mqsi_runtime <- function() {
  .Call(C_runtime)
}
