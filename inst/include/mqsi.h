/* The curves and surfaces of the R package mqsi, for C99, C++11 and later.
 *
 * List mqsi under LinkingTo and Imports, and include this file. There is no
 * library to link. ?"mqsi-c" is the reference, and vignette("compiled") has examples.
 *
 *   mqsi_curve *curve;
 *   double y;
 *   mqsi_status status = mqsi_from_r(f, 0, &curve);
 *   if (status == MQSI_OK)
 *     status = mqsi_value(curve, 2.5, &y);
 *   mqsi_free(curve);
 *   if (status != MQSI_OK)
 *     Rf_error("%s", mqsi_message(status));
 *
 * No function raises an R error or throws an exception. mqsi_load(),
 * mqsi_count(), mqsi_from_r() and mqsi_surface_from_r() call R, so they must run
 * on its main thread. The others may run on any thread, and many threads may
 * query one curve or surface at once. The results are identical to those of the
 * R functions. */
#ifndef MQSI_H_INCLUDED
#define MQSI_H_INCLUDED

/* R's short macros, such as length(), break the C++ library, Rcpp and cpp11.
 * C++ code that needs those macros must include Rinternals.h first. */
#if defined(__cplusplus) && !defined(R_INTERNALS_H_)
#ifndef R_NO_REMAP
#define R_NO_REMAP
#endif
#ifndef STRICT_R_HEADERS
#define STRICT_R_HEADERS
#endif
#endif

#include <stddef.h>
#include <string.h>

#include <Rinternals.h>

#include <R_ext/Rdynload.h>

/* This increases whenever something is added. Nothing is changed or removed, so
 * code that was compiled with this header runs with every later mqsi. Version 2
 * added surfaces. */
#define MQSI_API_VERSION 2

#ifdef __cplusplus
extern "C" {
#endif

/* One curve. It has its own copy of the data, and lasts until mqsi_free(). */
typedef struct mqsi_curve mqsi_curve;

/* One surface, which likewise lasts until mqsi_surface_free(). */
typedef struct mqsi_surface mqsi_surface;

/* The loaded package. It does not have to be freed. */
typedef struct mqsi_library mqsi_library;

/* MQSI_OK, or one of the errors below, which mqsi_message() explains. */
typedef int mqsi_status;
enum {
  MQSI_OK = 0,
  MQSI_NOT_LOADED = 1,
  MQSI_NULL_ARGUMENT = 2,
  MQSI_NO_MEMORY = 3,
  MQSI_NOT_A_FIT = 4,
  MQSI_NO_SUCH_CURVE = 5,
  MQSI_BAD_OPTION = 6,
  MQSI_BAD_LENGTH = 7,
  MQSI_NOT_FINITE = 8,
  MQSI_NOT_INCREASING = 9,
  MQSI_NO_LOG = 10,
  MQSI_NOT_PERIODIC = 11,
  MQSI_NO_RATE = 12,
  MQSI_OVERFLOW = 13,
  MQSI_BAD_DERIV = 14,
  MQSI_OUTSIDE = 15,
  MQSI_NO_INTEGRAL = 16,
  MQSI_NOT_MONOTONE = 17,
  MQSI_INTERRUPTED = 18,
  MQSI_NOT_A_SURFACE = 19
};

enum {
  MQSI_ESTIMATE_FACET = 0,
  MQSI_ESTIMATE_SMOOTH = 1,
  MQSI_ESTIMATE_ADAPTIVE = 2,
  MQSI_ESTIMATE_STEADY = 3
};

enum {
  MQSI_EXTRAPOLATE_LINEAR = 0,
  MQSI_EXTRAPOLATE_CONSTANT = 1,
  MQSI_EXTRAPOLATE_QUADRATIC = 2,
  MQSI_EXTRAPOLATE_NA = 3,
  MQSI_EXTRAPOLATE_ERROR = 4,
  MQSI_EXTRAPOLATE_EXPONENTIAL = 5,
  MQSI_EXTRAPOLATE_PERIODIC = 6,
  MQSI_EXTRAPOLATE_VALUE = 7
};

/* Which solution an inverse returns, like `which` in spline_inverse(). */
enum { MQSI_WHICH_ONLY = 0, MQSI_WHICH_FIRST = 1, MQSI_WHICH_LAST = 2 };

/* The arguments of mqsifun(). Start from mqsi_defaults(), as later versions may
 * add members. Arrays of two are for the left and the right end. */
typedef struct mqsi_options {
  int estimate;       /* an MQSI_ESTIMATE_ constant */
  int convex;         /* true or false */
  int jumps;          /* true: x may repeat, as with ties = "ordered" */
  int log_x, log_y;   /* true: fit on a log scale */
  int extrapolate[2]; /* MQSI_EXTRAPOLATE_ constants */
  int rate_points[2]; /* how many points set an exponential tail's rate */
  double beyond[2];   /* the values for MQSI_EXTRAPOLATE_VALUE */
  const double *dy;   /* NULL, or one slope per point; NaN if unknown */
  const double *d2y;  /* the same for second derivatives */
} mqsi_options;

/* ---- Private: the link to the package. Do not use these directly. ---- */

/* New members go last. */
struct mqsi_library {
  mqsi_status (*count)(SEXP, size_t *);
  mqsi_status (*from_r)(SEXP, size_t, mqsi_curve **);
  mqsi_status (*fit)(const double *, const double *, size_t,
                     const mqsi_options *, size_t, mqsi_curve **);
  void (*destroy)(mqsi_curve *);
  mqsi_status (*range)(const mqsi_curve *, double *, double *);
  mqsi_status (*derivatives)(const mqsi_curve *, const double *, size_t, int,
                             double *);
  mqsi_status (*integrals)(const mqsi_curve *, const double *, const double *,
                           size_t, double *);
  mqsi_status (*inverses)(const mqsi_curve *, const double *, size_t, int,
                          double *);
  mqsi_status (*surface_from_r)(SEXP, mqsi_surface **);
  void (*surface_destroy)(mqsi_surface *);
  mqsi_status (*surface_range)(const mqsi_surface *, double *, double *);
  mqsi_status (*surface_derivatives)(const mqsi_surface *, const double *,
                                     const double *, size_t, int, int,
                                     double *);
};

/* The first members of a curve and of a surface. Each points to its own
 * functions, so this header needs no global variable that threads could race
 * on. */
struct mqsi_curve {
  const mqsi_library *library;
  mqsi_status (*value)(const mqsi_curve *, double, double *);
  mqsi_status (*value_near)(const mqsi_curve *, double, size_t *, double *);
};

struct mqsi_surface {
  const mqsi_library *library;
};

static inline SEXP mqsi_private_find(void *found) {
  typedef const mqsi_library *(*mqsi_getter)(int);
  R_FindNamespace(Rf_protect(Rf_mkString("mqsi")));
  Rf_unprotect(1);
  /* The cast through void (*)(void) avoids a compiler warning. */
  *(const mqsi_library **)found = ((mqsi_getter)(void (*)(void))R_GetCCallable(
      "mqsi", "mqsi_library"))(MQSI_API_VERSION);
  return R_NilValue;
}

static inline SEXP mqsi_private_ignore(SEXP error, void *unused) {
  (void)unused;
  return error;
}

static inline void mqsi_private_try(void *found) {
  R_tryCatchError(mqsi_private_find, found, mqsi_private_ignore, NULL);
}

static inline mqsi_status mqsi_private_null(double *out, size_t n) {
  for (size_t i = 0; out && i < n; i++)
    out[i] = NA_REAL;
  return MQSI_NULL_ARGUMENT;
}

/* ---- On R's main thread ---- */

/* Loads mqsi if necessary, and gets the handle that mqsi_fit() needs. */
static inline mqsi_status mqsi_load(const mqsi_library **library) {
  if (!library)
    return MQSI_NULL_ARGUMENT;
  *library = NULL;
  if (!R_ToplevelExec(mqsi_private_try, library)) {
    *library = NULL;
    return MQSI_INTERRUPTED;
  }
  return *library ? MQSI_OK : MQSI_NOT_LOADED;
}

/* Counts the curves in `f`, a fit from mqsifun() or a similar function. */
static inline mqsi_status mqsi_count(SEXP f, size_t *count) {
  const mqsi_library *library;
  const mqsi_status status = mqsi_load(&library);
  if (count)
    *count = 0;
  return status == MQSI_OK ? library->count(f, count) : status;
}

/* Copies one curve of `f`, counting from 0. On failure *curve is NULL. */
static inline mqsi_status mqsi_from_r(SEXP f, size_t index,
                                      mqsi_curve **curve) {
  const mqsi_library *library;
  const mqsi_status status = mqsi_load(&library);
  if (curve)
    *curve = NULL;
  return status == MQSI_OK ? library->from_r(f, index, curve) : status;
}

/* Copies `f`, a result of surfacefun(). On failure *surface is NULL. */
static inline mqsi_status mqsi_surface_from_r(SEXP f, mqsi_surface **surface) {
  const mqsi_library *library;
  const mqsi_status status = mqsi_load(&library);
  if (surface)
    *surface = NULL;
  return status == MQSI_OK ? library->surface_from_r(f, surface) : status;
}

/* ---- On any thread ---- */

static inline mqsi_options mqsi_defaults(void) {
  mqsi_options options;
  memset(&options, 0, sizeof options);
  options.rate_points[0] = options.rate_points[1] = 2;
  return options;
}

/* Fits n finite points with increasing x, as mqsifun() does. `options`
 * may be NULL for the defaults. On failure *curve is NULL. */
static inline mqsi_status mqsi_fit(const mqsi_library *library, const double *x,
                                   const double *y, size_t n,
                                   const mqsi_options *options,
                                   mqsi_curve **curve) {
  const mqsi_options defaults = mqsi_defaults();
  if (curve)
    *curve = NULL;
  return library ? library->fit(x, y, n, options ? options : &defaults,
                                sizeof defaults, curve)
                 : MQSI_NULL_ARGUMENT;
}

/* Accepts NULL. No other thread may still be using the curve. */
static inline void mqsi_free(mqsi_curve *curve) {
  if (curve)
    curve->library->destroy(curve);
}

/* The range of x in the data. An open bin gives an infinite end, and a curve
 * with no points gives NA. */
static inline mqsi_status mqsi_range(const mqsi_curve *curve, double *lower,
                                     double *upper) {
  if (curve)
    return curve->library->range(curve, lower, upper);
  mqsi_private_null(lower, 1);
  return mqsi_private_null(upper, 1);
}

/* Each query has a form for n points and a form for one. `out` may be the same
 * array as an input, but must not partly overlap one.
 *
 * Where R returns NA, as it does for NaN, these give NA and MQSI_OK. Where R
 * signals an error, they give NA for the points that caused it, evaluate the
 * others, and return the status of the first failure. */

/* f(x, deriv) */
static inline mqsi_status mqsi_derivatives(const mqsi_curve *curve,
                                           const double *x, size_t n, int deriv,
                                           double *out) {
  return curve ? curve->library->derivatives(curve, x, n, deriv, out)
               : mqsi_private_null(out, n);
}

static inline mqsi_status mqsi_derivative(const mqsi_curve *curve, double x,
                                          int deriv, double *out) {
  return mqsi_derivatives(curve, &x, 1, deriv, out);
}

/* f(x) */
static inline mqsi_status mqsi_values(const mqsi_curve *curve, const double *x,
                                      size_t n, double *out) {
  return mqsi_derivatives(curve, x, n, 0, out);
}

static inline mqsi_status mqsi_value(const mqsi_curve *curve, double x,
                                     double *out) {
  return curve && out ? curve->value(curve, x, out)
                      : mqsi_private_null(out, 1);
}

/* The same as mqsi_value(), but faster if successive x often lie between the
 * same two knots, as a solver's time steps do. *hint remembers that interval.
 * Set it to 0 at first, and keep one per thread. It never affects the result. */
static inline mqsi_status mqsi_value_near(const mqsi_curve *curve, double x,
                                          size_t *hint, double *out) {
  return curve && hint && out ? curve->value_near(curve, x, hint, out)
                              : mqsi_private_null(out, 1);
}

/* spline_integral(f, lower, upper) */
static inline mqsi_status mqsi_integrals(const mqsi_curve *curve,
                                         const double *lower,
                                         const double *upper, size_t n,
                                         double *out) {
  return curve ? curve->library->integrals(curve, lower, upper, n, out)
               : mqsi_private_null(out, n);
}

static inline mqsi_status mqsi_integral(const mqsi_curve *curve, double lower,
                                        double upper, double *out) {
  return mqsi_integrals(curve, &lower, &upper, 1, out);
}

/* spline_inverse(f, y, which), with an MQSI_WHICH_ constant */
static inline mqsi_status mqsi_inverses(const mqsi_curve *curve,
                                        const double *y, size_t n, int which,
                                        double *out) {
  return curve ? curve->library->inverses(curve, y, n, which, out)
               : mqsi_private_null(out, n);
}

static inline mqsi_status mqsi_inverse(const mqsi_curve *curve, double y,
                                       int which, double *out) {
  return mqsi_inverses(curve, &y, 1, which, out);
}

/* Accepts NULL. No other thread may still be using the surface. */
static inline void mqsi_surface_free(mqsi_surface *surface) {
  if (surface)
    surface->library->surface_destroy(surface);
}

/* Writes the two ends of the grid in x, and the two in y. */
static inline mqsi_status mqsi_surface_range(const mqsi_surface *surface,
                                             double *x_range, double *y_range) {
  if (surface)
    return surface->library->surface_range(surface, x_range, y_range);
  mqsi_private_null(x_range, 2);
  return mqsi_private_null(y_range, 2);
}

/* f(x, y, deriv = c(x_deriv, y_deriv)) */
static inline mqsi_status
mqsi_surface_derivatives(const mqsi_surface *surface, const double *x,
                         const double *y, size_t n, int x_deriv, int y_deriv,
                         double *out) {
  return surface ? surface->library->surface_derivatives(surface, x, y, n,
                                                         x_deriv, y_deriv, out)
                 : mqsi_private_null(out, n);
}

static inline mqsi_status mqsi_surface_derivative(const mqsi_surface *surface,
                                                  double x, double y,
                                                  int x_deriv, int y_deriv,
                                                  double *out) {
  return mqsi_surface_derivatives(surface, &x, &y, 1, x_deriv, y_deriv, out);
}

/* f(x, y) */
static inline mqsi_status mqsi_surface_values(const mqsi_surface *surface,
                                              const double *x, const double *y,
                                              size_t n, double *out) {
  return mqsi_surface_derivatives(surface, x, y, n, 0, 0, out);
}

static inline mqsi_status mqsi_surface_value(const mqsi_surface *surface,
                                             double x, double y, double *out) {
  return mqsi_surface_derivatives(surface, &x, &y, 1, 0, 0, out);
}

/* Explains any status. The result is a constant string, and is never NULL. */
static inline const char *mqsi_message(mqsi_status status) {
  switch (status) {
  case MQSI_OK:
    return "Nothing went wrong.";
  case MQSI_NOT_LOADED:
    return "The package mqsi could not be loaded, or is older than the one "
           "that this code was compiled with.";
  case MQSI_NULL_ARGUMENT:
    return "A pointer that mqsi needs is NULL.";
  case MQSI_NO_MEMORY:
    return "There is not enough memory for the curve or surface.";
  case MQSI_NOT_A_FIT:
    return "The object is not a curve from mqsifun() or a similar function, "
           "or this version of mqsi cannot read it.";
  case MQSI_NO_SUCH_CURVE:
    return "The fit has no curve with that index, counting from 0.";
  case MQSI_BAD_OPTION:
    return "An option has an unknown value, or conflicts with another.";
  case MQSI_BAD_LENGTH:
    return "A curve needs at least one point, and fewer than 2^31 knots.";
  case MQSI_NOT_FINITE:
    return "x and y must be finite, and dy and d2y finite or NaN.";
  case MQSI_NOT_INCREASING:
    return "x must increase. With the option `jumps`, a value may occur twice.";
  case MQSI_NO_LOG:
    return "On a log scale the data must be positive, and a query must not be "
           "negative.";
  case MQSI_NOT_PERIODIC:
    return "The curve is periodic, but the values or derivatives at its two "
           "ends differ.";
  case MQSI_NO_RATE:
    return "The values that give an exponential tail its rate must share a "
           "sign and not be zero.";
  case MQSI_OVERFLOW:
    return "The data or their slopes are beyond the range or the precision of "
           "doubles.";
  case MQSI_BAD_DERIV:
    return "The fit has no derivative of that order.";
  case MQSI_OUTSIDE:
    return "A query lies outside the data, and `extrapolate` is \"error\".";
  case MQSI_NO_INTEGRAL:
    return "The integral has no value: it is infinite on both sides of zero.";
  case MQSI_NOT_MONOTONE:
    return "The curve both rises and falls, so it has no inverse. Ask for the "
           "first or the last solution.";
  case MQSI_INTERRUPTED:
    return "R was interrupted.";
  case MQSI_NOT_A_SURFACE:
    return "The object is not a surface from surfacefun(), or this version of "
           "mqsi cannot read it.";
  default:
    return "The status is unknown to this version of mqsi.h.";
  }
}

#ifdef __cplusplus
}
#endif

#endif
