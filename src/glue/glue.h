/* What the files of the glue share: everything here may call R, and so runs on
 * the main thread only. */
#ifndef MQSI_GLUE_H
#define MQSI_GLUE_H

#include <R.h>
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

#include "curve/form.h"
#include "query/roots.h"

#ifdef __GNUC__
#define RAISES __attribute__((noreturn))
#define RAISES_FORMATTED __attribute__((noreturn, format(printf, 1, 2)))
#else
#define RAISES
#define RAISES_FORMATTED
#endif

/* A file ends in a list of its entry points for .Call(), closed by {0}, and
 * init.c names that list. The cast through void (*)(void) tells compilers that
 * it is meant. */
typedef R_CallMethodDef Entry;
#define ENTRY(name, arguments)                                                 \
  { #name, (DL_FUNC)(void (*)(void))name, arguments }

/* Signals an mqsi_error. */
RAISES_FORMATTED void fail(const char *format, ...);

/* Words such as " in column 2" for one of many curves; none for a lone curve.
 */
typedef struct {
  char text[200];
} Where;
Where which_curve(SEXP fit, Index curve);

RAISES void fail_with_status(Status status, SEXP fit, Index curve,
                             bool of_bins);

/* Calls a function of the package's namespace; `second` may be NULL. */
SEXP call_package(const char *name, SEXP first, SEXP second);

/* R_NilValue if `list` is no list or has no such element. */
SEXP list_element(SEXP list, const char *name);

/* NULL unless the value is a double vector of exactly this length. */
const double *doubles_of(SEXP value, R_xlen_t length);

/* The position of element `which` of `value` in the NULL-terminated `choices`,
 * or -1. */
int choice_of(SEXP value, R_xlen_t which, const char *const *choices);

bool is_true(SEXP value);

/* The offsets of curves laid end to end in `total` points, or NULL if they do
 * not add up. */
const int *offsets_of(SEXP start, R_xlen_t total);

/* Signals an mqsi_error if a call would return more values than the limit. */
void check_request(double values);

/* A new vector that the caller is about to fill in full. */
SEXP new_result(SEXPTYPE type, R_xlen_t length);
void advise_large_pages(void *memory, size_t bytes);

/* From malloc(), or an mqsi_error. The caller frees it, however the call ends.
 */
void *new_scratch(size_t count, size_t size);

/* The user's options. `work` counts steps of a few nanoseconds: a small job
 * stays on one thread. */
Runtime current_runtime(double work);
Backend current_backend(void);
void remember_process(void);

/* A fit in the form that the core reads, kept with its cache. */
typedef struct {
  Spline spline;
  Curve only; /* the one curve, unless there are many */
  bool is_many;
  int highest_deriv;
  double queries; /* answered without tables */
  const int *trends;
  const Extremes *extremes[2];
  SEXP fit, holder;
} Opened;

/* Takes the current format. Checks every field, and signals an mqsi_error if
 * one is damaged. */
void unpack_fit(SEXP fit, Opened *opened);
bool spline_is_sound(const Spline *spline);

void prepare_caches(void);

/* The result lives in its `holder`. Protect that before anything that can run R
 * code: a finalizer could empty the cache. */
Opened *open_fit(SEXP fit, SEXP cache);

/* May return `spare`, which can have no tables until it is kept open. */
Opened *glance_at_fit(SEXP fit, SEXP cache, Opened *spare);
Opened *keep_open(Opened *opened, SEXP cache);

/* Builds the tables once the queries so far make them worth it. */
enum { FEWEST_QUERIES_FOR_TABLES = 128 };
void expect_queries(Opened *opened, R_xlen_t count, bool of_values);

void ensure_areas(Opened *opened, const Runtime *runtime);
void ensure_trends(Opened *opened, const Runtime *runtime);

/* Needs the trends. */
const Extremes *ensure_extremes(Opened *opened, const Runtime *runtime,
                                Side from);

#endif
