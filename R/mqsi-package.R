#' Interpolation that keeps the shape of the data
#'
#' Call [mqsifun()] where you would call [stats::splinefun()], and get a twice
#' differentiable curve that never overshoots. For noisy data, call
#' [smoothfun()]. Start with `vignette("mqsi")`.
#'
#' @section What is here:
#' * Fitters: [mqsifun()], [smoothfun()], [cubicfun()], [ratcubicfun()],
#'   [tensionfun()], [l1fun()], [averagefun()] and [bsplinefun()].
#' * On any fit: [spline_integral()], [spline_inverse()], [spline_roots()],
#'   [spline_extremes()], [spline_above()], [as_bspline()], and the
#'   [methods][mqsi_spline] and [plots][plot.mqsi_spline].
#' * Data: [what may be passed][mqsi-input], [na_mqsi()] to fill gaps, and
#'   [geom_mqsi()] for ggplot2.
#' * Statistics: [mqsidist()], with [dist_sd()], [dist_crps()] and
#'   [dist_pool()]; and [rebin_totals()] and [rebin_averages()].
#' * Building blocks: [is_monotone_quintic()], [hermite_bspline()], and a C
#'   interface; see `vignette("compiled")`.
#'
#' @section Promises:
#' A *fit* is the function that a fitter returns, and its *knots* are the `x` at
#' which its pieces join. These promises hold for the floating-point numbers
#' that it returns, after rounding, and not merely in exact arithmetic. The
#' second and third are for the shape-preserving fitters: [mqsifun()], monotone
#' [cubicfun()], [ratcubicfun()] and automatic [tensionfun()].
#'
#' 1. `f(x[i])` is identical to `y[i]`; at a jump, to the last `y`.
#' 2. Between two knots the value stays between their two `y`.
#' 3. Between two knots it never falls where the data rise, or rises where they
#'    fall, even from one floating-point number to the next, and the first
#'    derivative never has the wrong sign. (A rational spline may step back by
#'    up to 4 units in the last place of the larger end.)
#' 4. Units do not matter. Scaling `x` or `y` by a power of two from
#'    \eqn{2^{-500}}{2^-500} to \eqn{2^{500}}{2^500} only scales the values,
#'    while they stay normal doubles. Any other factor or offset moves the curve
#'    only by rounding: where a rule compares two quantities, they are tied if
#'    the rounding of the data could explain their difference.
#' 5. The number of threads, and whether a point is asked for alone or in a
#'    vector, change no bit. A polynomial or rational fit has the same
#'    derivatives on every processor and compiler with IEEE doubles. The back
#'    ends' values agree within 2 units in the last place of the larger end.
#' 6. A fit is plain data, and owns it. Nothing that later happens to the
#'    vectors it was made from changes it, even in data.table. It survives
#'    [saveRDS()] and parallel workers, and later versions will open it.
#' 7. With `mqsifun(convex = TRUE)`, the second derivative changes sign no more
#'    often than the data's second divided differences do. It may bend more only
#'    where no twice differentiable curve could avoid it, as where a straight
#'    stretch meets another; `summary()` names those pieces.
#' 8. A small change in the data makes a small change in the curve, with
#'    `mqsifun(estimate = "steady")`, [smoothfun()] and [averagefun()], and
#'    in a distribution from [mqsidist()] with the same point masses. With
#'    `convex = TRUE` that holds too, except on the pieces that `summary()`
#'    names. The adaptive estimate is as continuous, but may magnify a change.
#'    The facet and smooth estimates can jump, and so can
#'    `check = "published"`.
#'
#' @section Options:
#' * `mqsi.threads`: the most threads to use on large jobs. Without it the
#'   environment variable `OMP_NUM_THREADS` decides, and without that 2. A
#'   forked child, and a build without OpenMP, use one.
#' * `mqsi.backend`: the widest vector code to use: `"auto"` (the default),
#'   `"avx2"` (four lanes; x86-64 except Windows), `"simd128"` (two lanes;
#'   arm64, and x86-64 with FMA, Windows included) or `"portable"` (plain C).
#'   One that the processor lacks gives way to the next. Most scalar calls, and
#'   the check of a fit's numbers, ignore it, which changes no result.
#'
#' [mqsi_runtime()] shows what is in force.
#'
#' @section Errors and warnings:
#' Bad input signals a condition of class `mqsi_error`. Its message names the
#' argument, the cause and the first offending position. Where part of the input
#' is ignored, or its meaning is in doubt, the warning has class `mqsi_warning`.
#' The call in either is the function that you called.
#'
#' One call returns at most \eqn{2^{31} - 1}{2^31 - 1} values, counting every
#' curve or distribution. A larger request is refused before any work is done.
#'
#' @useDynLib mqsi, .registration = TRUE
#' @importFrom stats coef knots median predict quantile
#' @importFrom graphics lines
#' @aliases mqsi-package NULL
#' @keywords internal
"_PACKAGE"

#' The back end and threads in use
#'
#' Shows what the [options][mqsi-package], the processor and the build allow.
#'
#' @return A list of `backend`, which is `"avx2"`, `"simd128"` or `"portable"`,
#'   and `threads`, the number that a large job would use.
#' @examples
#' mqsi_runtime()
#' @export
mqsi_runtime <- function() {
  .Call(C_runtime)
}
