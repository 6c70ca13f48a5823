#' Use curves and surfaces from C or C++
#'
#' The header `mqsi.h` lets compiled code fit curves, copy curves and surfaces
#' from R, and evaluate them. The results are identical to those of the R
#' functions. `vignette("compiled")` shows its use in a deSolve model and in an
#' Rcpp loop.
#'
#' To use it in a package, list mqsi under `LinkingTo` and `Imports`, import
#' any function from it in `NAMESPACE`, and write `#include <mqsi.h>`. There is
#' no library to link. The header needs C99 or C++11. In C++ it defines
#' `R_NO_REMAP`, as Rcpp does, unless `Rinternals.h` was included first.
#'
#' ```c
#' mqsi_curve *curve;
#' double y;
#' mqsi_status status = mqsi_from_r(f, 0, &curve);
#' if (status == MQSI_OK)
#'   status = mqsi_value(curve, 2.5, &y);
#' mqsi_free(curve);
#' if (status != MQSI_OK)
#'   Rf_error("%s", mqsi_message(status));
#' ```
#'
#' @section Making a curve:
#' A `mqsi_curve *` points to one curve. The curve has its own copy of the data,
#' so it remains valid after the arrays or the R object that it came from have
#' been freed. It takes about 150 bytes per point.
#'
#' * `mqsi_from_r(f, index, &curve)` copies one curve of `f`, which may be any
#'   [fitted curve][mqsi_spline] but not a distribution. `index` counts from 0,
#'   and `mqsi_count(f, &count)` gives the number of curves.
#' * `mqsi_fit(library, x, y, n, &options, &curve)` fits `n` points as
#'   [mqsifun()] does. The points must be finite, and `x` must increase. Call
#'   `mqsi_load(&library)` once beforehand to get `library`.
#' * `mqsi_free(curve)` releases a curve. If either function above fails, it
#'   sets `curve` to `NULL`, which is safe to free.
#'
#' Pass `NULL` for the default options. Otherwise, start from `mqsi_defaults()`
#' and set any of these members. The arrays of two are for the left and the
#' right end.
#'
#' | Member of `mqsi_options` | Meaning in `mqsifun()` |
#' |---|---|
#' | `estimate` | `MQSI_ESTIMATE_STEADY` is `"steady"`, and so on |
#' | `convex` | `convex` |
#' | `jumps` | `ties = "ordered"`; a point that is given twice is a corner |
#' | `log_x`, `log_y` | `log` |
#' | `extrapolate[2]` | `MQSI_EXTRAPOLATE_NA` is `"na"`, and so on |
#' | `beyond[2]` | The values beyond the data, for `MQSI_EXTRAPOLATE_VALUE` |
#' | `rate_points[2]` | `rate_points` |
#' | `dy`, `d2y` | Arrays of length `n`, with `NAN` where unknown |
#'
#' @section Evaluating a curve:
#' | In C | In R |
#' |---|---|
#' | `mqsi_value(curve, x, &out)` | `f(x)` |
#' | `mqsi_value_near(curve, x, &hint, &out)` | `f(x)` |
#' | `mqsi_derivative(curve, x, deriv, &out)` | `f(x, deriv)` |
#' | `mqsi_integral(curve, a, b, &out)` | `spline_integral(f, a, b)` |
#' | `mqsi_inverse(curve, y, which, &out)` | `spline_inverse(f, y, which)` |
#' | `mqsi_range(curve, &lower, &upper)` | The range of `x` in the data |
#'
#' `which` is `MQSI_WHICH_ONLY`, `MQSI_WHICH_FIRST` or `MQSI_WHICH_LAST`. All
#' numbers are plain doubles. A `Date` is in days since 1970 and a `POSIXct` in
#' seconds, and a fit of `y ~ log(x)` takes the value of `log(x)`.
#'
#' `mqsi_value_near()` is faster when successive values of `x` often lie between
#' the same two data points. `hint` is a `size_t` that remembers the last such
#' interval. Set it to 0 once, and keep one per curve and thread. It never
#' affects the result.
#'
#' The following functions evaluate `n` points at once, which is faster still.
#' `out` may be the same array as an input.
#'
#' ```c
#' mqsi_values(curve, x, n, out);
#' mqsi_derivatives(curve, x, n, deriv, out);
#' mqsi_integrals(curve, a, b, n, out);
#' mqsi_inverses(curve, y, n, which, out);
#' ```
#'
#' @section Surfaces:
#' `mqsi_surface_from_r(f, &s)` copies a result of [surfacefun()] into a
#' `mqsi_surface *`, which takes about 72 bytes per node. Release it with
#' `mqsi_surface_free(s)`.
#'
#' | In C | In R |
#' |---|---|
#' | `mqsi_surface_value(s, x, y, &out)` | `f(x, y)` |
#' | `mqsi_surface_derivative(s, x, y, a, b, &out)` | `f(x, y, c(a, b))` |
#' | `mqsi_surface_range(s, x_range, y_range)` | The two ends of each axis |
#'
#' The forms for `n` points are these:
#'
#' ```c
#' mqsi_surface_values(s, x, y, n, out);
#' mqsi_surface_derivatives(s, x, y, n, a, b, out);
#' ```
#'
#' For an inverse or an integral along one axis, pass a [surface_slice()] to
#' `mqsi_from_r()`.
#'
#' @section Errors:
#' No function raises an R error, warns or throws an exception. Every function
#' that can fail returns a `mqsi_status`. This is `MQSI_OK`, which is 0, or a
#' constant that names the cause. `mqsi_message(status)` explains it in a
#' sentence.
#'
#' Where R returns `NA`, as it does for a `NaN` argument, C gives `NA` and
#' `MQSI_OK`. Where R signals an error, as it does beyond the data with
#' `extrapolate = "error"`, C gives `NA` and another status. The other points of
#' an array are still evaluated, and the status describes the first failure. Use
#' `isnan()` to test for `NA`.
#'
#' @section Threads:
#' `mqsi_load()`, `mqsi_count()`, `mqsi_from_r()` and `mqsi_surface_from_r()`
#' call R. Use them only on R's main thread, with `f` protected from garbage
#' collection. The other functions may run on any thread, and many threads may
#' evaluate one curve or surface at once. They start no threads of their own,
#' ignore the package's [options][mqsi_runtime], and cannot be interrupted.
#'
#' @section Versions:
#' `MQSI_API_VERSION` increases whenever something is added to the header. It is
#' now 2; version 1 had no surfaces. Nothing is changed or removed, so compiled
#' code keeps working with every later version of mqsi. If the installed package
#' is older than the header, the status is `MQSI_NOT_LOADED`. Do not use a curve
#' or a surface after the package's shared library has been unloaded.
#'
#' @examples
#' # The header, and the source files of the vignette.
#' system.file("include", "mqsi.h", package = "mqsi")
#' list.files(system.file("examples", package = "mqsi"), full.names = TRUE)
#' @name mqsi-c
NULL
