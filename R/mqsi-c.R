#' Use a fit from C or C++
#'
#' The header `mqsi.h` lets compiled code fit curves, take them from R, and ask
#' for their values, derivatives, integrals and inverses. The answers are those
#' of the R functions, to the last bit. `vignette("compiled")` uses it in a
#' deSolve model and in an Rcpp loop.
#'
#' Name mqsi in the `LinkingTo` and `Imports` of your package, import something
#' from it in `NAMESPACE`, and write `#include <mqsi.h>`. There is nothing to
#' link. The header needs C99 or C++11. In C++ it defines `R_NO_REMAP`, as Rcpp
#' does, unless `Rinternals.h` was included before it.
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
#' A `mqsi_curve *` points to one curve. It has its own copy of the numbers, so
#' it stays valid when the arrays or the R object that it came from are gone. It
#' takes about 150 bytes a point.
#'
#' * `mqsi_from_r(f, index, &curve)` copies a curve of `f`, which may be a
#'   [fit][mqsi_spline] from any fitter, but not a distribution. `index` counts
#'   from 0, and `mqsi_count(f, &count)` gives the number of curves.
#' * `mqsi_fit(library, x, y, n, &options, &curve)` fits `n` points as
#'   [mqsifun()] does. They must be finite, with `x` increasing. Get `library`
#'   once, from `mqsi_load(&library)`.
#' * `mqsi_free(curve)` releases a curve. After a failure `curve` is `NULL`,
#'   which may be freed too.
#'
#' Pass `NULL` for the default options, or start from `mqsi_defaults()` and set
#' these members. The pairs are for the left and the right end.
#'
#' | Member of `mqsi_options` | In `mqsifun()` |
#' |---|---|
#' | `estimate` | `MQSI_ESTIMATE_STEADY` is `"steady"`, and so on |
#' | `convex` | The same |
#' | `jumps` | `ties = "ordered"`; a point given twice is a corner |
#' | `log_x`, `log_y` | `log` |
#' | `extrapolate[2]` | `MQSI_EXTRAPOLATE_NA` is `"na"`, and so on |
#' | `beyond[2]` | The numbers, for `MQSI_EXTRAPOLATE_VALUE` |
#' | `rate_points[2]` | The same |
#' | `dy`, `d2y` | Arrays of `n`, with `NAN` where unknown |
#'
#' @section Queries:
#' | In C | In R |
#' |---|---|
#' | `mqsi_value(curve, x, &out)` | `f(x)` |
#' | `mqsi_value_near(curve, x, &hint, &out)` | `f(x)` |
#' | `mqsi_derivative(curve, x, deriv, &out)` | `f(x, deriv)` |
#' | `mqsi_integral(curve, a, b, &out)` | `spline_integral(f, a, b)` |
#' | `mqsi_inverse(curve, y, which, &out)` | `spline_inverse(f, y, which)` |
#' | `mqsi_range(curve, &lower, &upper)` | The ends of the data |
#'
#' `which` is `MQSI_WHICH_ONLY`, `MQSI_WHICH_FIRST` or `MQSI_WHICH_LAST`. All
#' numbers are bare doubles: days since 1970 for a `Date`, seconds for a
#' `POSIXct`, and `log(x)` itself for a fit of `y ~ log(x)`.
#'
#' `mqsi_value_near()` is quicker when `x` is often between the same two points
#' as in the call before. `hint` is a `size_t` that you set to 0 once, and keep
#' for each curve and thread. It never changes the answer.
#'
#' For `n` points at once, which is quicker still, these take arrays. `out` may
#' be an input array itself.
#'
#' ```c
#' mqsi_values(curve, x, n, out);
#' mqsi_derivatives(curve, x, n, deriv, out);
#' mqsi_integrals(curve, a, b, n, out);
#' mqsi_inverses(curve, y, n, which, out);
#' ```
#'
#' @section Errors:
#' No function raises an R error, warns or throws. All but `mqsi_free()`,
#' `mqsi_defaults()` and `mqsi_message()` return a `mqsi_status`: `MQSI_OK`,
#' which is 0, or a constant of the header that names the cause.
#' `mqsi_message(status)` puts it in a sentence.
#'
#' Where R answers `NA`, as it does for a `NaN` query, so does C, with
#' `MQSI_OK`. Where R stops, as it does beyond the data with
#' `extrapolate = "error"`, C answers `NA` and returns a status. In an array the
#' other points are still answered, and the status is that of the first failure.
#' `isnan()` is true of `NA`.
#'
#' @section Threads:
#' `mqsi_load()`, `mqsi_count()` and `mqsi_from_r()` call R, so use them only on
#' its main thread, with `f` protected. The other functions run on any thread,
#' and many threads may query one curve at once. They start no threads of their
#' own, ignore the package's [options][mqsi_runtime], and cannot be interrupted.
#'
#' @section Versions:
#' `MQSI_API_VERSION` is 1, and rises when something is added. Nothing is
#' changed or removed, so compiled code keeps working with every later mqsi. If
#' the installed mqsi is older than the header, the status is `MQSI_NOT_LOADED`.
#' A curve must not be used after the library of mqsi has been unloaded.
#'
#' @examples
#' # The header, and the sources of the vignette.
#' system.file("include", "mqsi.h", package = "mqsi")
#' list.files(system.file("examples", package = "mqsi"), full.names = TRUE)
#' @name mqsi-c
NULL
