/* The curves of the R package mqsi, for C (C99 on) and C++ (C++11 on).
 *
 * Name mqsi in LinkingTo and Imports, and include this file. There is nothing
 * to link. ?"mqsi-c" is the reference, and vignette("compiled") has examples.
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
 * Every function returns: none raises an R error or throws. mqsi_load(),
 * mqsi_count() and mqsi_from_r() call R, and so belong on its main thread. The
 * others may run on any thread, and many threads may query one curve at once.
 * Answers are those of the R functions, to the bit. */
#ifndef MQSI_H_INCLUDED
#define MQSI_H_INCLUDED

/* R's short macros, such as length(), break the C++ library, Rcpp and cpp11.
 * C++ code that wants them includes Rinternals.h first. */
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

/* Rises whenever something is added. Nothing is changed or removed, so code
 * that was compiled with this header runs with every later mqsi. */
#define MQSI_API_VERSION 1

#ifdef __cplusplus
extern "C" {
#endif

/* One curve. It owns its numbers, and lasts until mqsi_free(). */
typedef struct mqsi_curve mqsi_curve;

/* The loaded package. It needs no freeing. */
typedef struct mqsi_library mqsi_library;

/* MQSI_OK, or one of the others below; mqsi_message() has their meanings. */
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
  MQSI_INTERRUPTED = 18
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

/* The solution that an inverse gives, as `which` in spline_inverse(). */
enum { MQSI_WHICH_ONLY = 0, MQSI_WHICH_FIRST = 1, MQSI_WHICH_LAST = 2 };

/* The arguments of mqsifun(). Start from mqsi_defaults(), as later versions may
 * add members. A pair is for the left and the right end. */
typedef struct mqsi_options {
  int estimate;       /* an MQSI_ESTIMATE_ constant */
  int convex;         /* true or false */
  int jumps;          /* true: x may come twice, as with ties = "ordered" */
  int log_x, log_y;   /* true: fit on a log scale */
  int extrapolate[2]; /* MQSI_EXTRAPOLATE_ constants */
  int rate_points[2]; /* that give an exponential tail its rate */
  double beyond[2];   /* the numbers for MQSI_EXTRAPOLATE_VALUE */
  const double *dy;   /* NULL, or a slope a point, with NaN for unknown */
  const double *d2y;  /* the same for second derivatives */
} mqsi_options;

/* ---- The link to the package. Use no name of this part. ---- */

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
};

/* How a curve begins. It carries its functions with it, so a query looks
 * nothing up, and this header has no variable for threads to race on. */
struct mqsi_curve {
  const mqsi_library *library;
  mqsi_status (*value)(const mqsi_curve *, double, double *);
  mqsi_status (*value_near)(const mqsi_curve *, double, size_t *, double *);
};

static inline SEXP mqsi_private_find(void *found) {
  typedef const mqsi_library *(*mqsi_getter)(int);
  R_FindNamespace(Rf_protect(Rf_mkString("mqsi")));
  Rf_unprotect(1);
  /* The cast through void (*)(void) tells compilers that it is meant. */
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

static inline mqsi_status mqsi_private_no_curve(double *out, size_t n) {
  for (size_t i = 0; out && i < n; i++)
    out[i] = NA_REAL;
  return MQSI_NULL_ARGUMENT;
}

/* ---- On R's main thread ---- */

/* Loads mqsi if need be, and gives the handle that mqsi_fit() takes. */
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

/* The number of curves in `f`, a fit from any fitter of mqsi. */
static inline mqsi_status mqsi_count(SEXP f, size_t *count) {
  const mqsi_library *library;
  const mqsi_status status = mqsi_load(&library);
  if (count)
    *count = 0;
  return status == MQSI_OK ? library->count(f, count) : status;
}

/* A copy of one curve of `f`, counting from 0. On failure *curve is NULL. */
static inline mqsi_status mqsi_from_r(SEXP f, size_t index,
                                      mqsi_curve **curve) {
  const mqsi_library *library;
  const mqsi_status status = mqsi_load(&library);
  if (curve)
    *curve = NULL;
  return status == MQSI_OK ? library->from_r(f, index, curve) : status;
}

/* ---- On any thread ---- */

static inline mqsi_options mqsi_defaults(void) {
  mqsi_options options;
  memset(&options, 0, sizeof options);
  options.rate_points[0] = options.rate_points[1] = 2;
  return options;
}

/* The curve of mqsifun() through n finite points with increasing x. `options`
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

/* Does nothing with NULL. No query of the curve may be under way. */
static inline void mqsi_free(mqsi_curve *curve) {
  if (curve)
    curve->library->destroy(curve);
}

/* The ends of the data: infinite for an open bin, and NA for an empty curve. */
static inline mqsi_status mqsi_range(const mqsi_curve *curve, double *lower,
                                     double *upper) {
  if (curve)
    return curve->library->range(curve, lower, upper);
  mqsi_private_no_curve(lower, 1);
  return mqsi_private_no_curve(upper, 1);
}

/* Each query comes for n points and for one. `out` may be an input array
 * itself, but must not overlap one otherwise.
 *
 * Where R answers NA, as it does for NaN, so do these, with MQSI_OK. Where R
 * stops, they answer NA at the points at fault, still answer the others, and
 * return the status of the first. */

/* f(x, deriv) */
static inline mqsi_status mqsi_derivatives(const mqsi_curve *curve,
                                           const double *x, size_t n, int deriv,
                                           double *out) {
  return curve ? curve->library->derivatives(curve, x, n, deriv, out)
               : mqsi_private_no_curve(out, n);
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
                      : mqsi_private_no_curve(out, 1);
}

/* The same value, sooner if x is often in the piece of the call before, as in a
 * solver's time steps. *hint remembers that piece. Start it at 0 and keep one
 * for each thread; a wrong hint costs only time. */
static inline mqsi_status mqsi_value_near(const mqsi_curve *curve, double x,
                                          size_t *hint, double *out) {
  return curve && hint && out ? curve->value_near(curve, x, hint, out)
                              : mqsi_private_no_curve(out, 1);
}

/* spline_integral(f, lower, upper) */
static inline mqsi_status mqsi_integrals(const mqsi_curve *curve,
                                         const double *lower,
                                         const double *upper, size_t n,
                                         double *out) {
  return curve ? curve->library->integrals(curve, lower, upper, n, out)
               : mqsi_private_no_curve(out, n);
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
               : mqsi_private_no_curve(out, n);
}

static inline mqsi_status mqsi_inverse(const mqsi_curve *curve, double y,
                                       int which, double *out) {
  return mqsi_inverses(curve, &y, 1, which, out);
}

/* A sentence for any status. It is a constant, and never NULL. */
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
    return "There is not enough memory for the curve.";
  case MQSI_NOT_A_FIT:
    return "The object is not a fit from mqsifun() or another fitter of "
           "curves, or is one that this version of mqsi cannot read.";
  case MQSI_NO_SUCH_CURVE:
    return "The fit has no curve with that index, counting from 0.";
  case MQSI_BAD_OPTION:
    return "An option has an unknown value, or conflicts with another.";
  case MQSI_BAD_LENGTH:
    return "A curve needs at least one point, and fewer than 2^31 knots.";
  case MQSI_NOT_FINITE:
    return "x and y must be finite, and dy and d2y finite or NaN.";
  case MQSI_NOT_INCREASING:
    return "x must increase. With the option `jumps`, a value may come twice.";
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
  default:
    return "The status is unknown to this version of mqsi.h.";
  }
}

#ifdef __cplusplus
}
#endif

#endif
