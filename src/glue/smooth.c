/* The smoother. A fit keeps what C_smooth returns for each curve, as
 * docs/format.md describes; its own knots and those of its bands are made from
 * that. */
#include <stdlib.h>

#include "glue/glue.h"
#include "methods/smooth/smooth.h"

/* In the order of their enums. */
static const char *const ORDERS[] = {
    "none", "increasing", "decreasing", "peak", "trough", "monotone", NULL};
static const char *const FAMILIES[] = {"gaussian", "binomial", "poisson", NULL};

static void demand(bool condition) {
  if (!condition)
    fail("This fit is damaged: its record of the smoothing is malformed.");
}

static Range range_in(SEXP list, const char *name) {
  const double *ends = doubles_of(list_element(list, name), 2);
  demand(ends && ends[0] <= ends[1]);
  return (Range){ends[0], ends[1]};
}

static Restriction restriction_in(SEXP list) {
  const int order = choice_of(list_element(list, "order"), 0, ORDERS);
  demand(order >= 0);
  return (Restriction){(Order)order,
                       sign_of(Rf_asReal(list_element(list, "bend"))),
                       range_in(list, "bounds")};
}

static SEXP new_doubles(const double *values, Index count) {
  SEXP vector = Rf_allocVector(REALSXP, count);
  memcpy(REAL(vector), values, (size_t)count * sizeof *values);
  return vector;
}

static SEXP new_range(Range range) {
  return new_doubles((double[]){range.low, range.high}, 2);
}

static SEXP smooth_as_list(const Smooth *s, Restriction restriction) {
  const char *names[] = {"breaks",  "coef",        "se",    "x_range",
                         "y_range", "bounds",      "order", "bend",
                         "count",   "mean_weight", "df",    "residual_df",
                         "sigma",   "misfit",      ""};
  const double numbers[] = {restriction.bend, s->count, s->mean_weight, s->df,
                            s->residual_df,   s->sigma, s->misfit};
  const Index coefs = s->pieces > 0 ? s->pieces + CUBIC_ORDER - 1 : 0;
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  int k = 0;
  SET_VECTOR_ELT(list, k++, new_doubles(s->breaks, s->pieces + (coefs > 0)));
  SET_VECTOR_ELT(list, k++, new_doubles(s->coef, coefs));
  SET_VECTOR_ELT(list, k++, new_doubles(s->se, coefs));
  SET_VECTOR_ELT(list, k++, new_range(s->x_range));
  SET_VECTOR_ELT(list, k++, new_range(s->y_range));
  SET_VECTOR_ELT(list, k++, new_range(restriction.bounds));
  SET_VECTOR_ELT(list, k++, Rf_mkString(ORDERS[s->order]));
  for (const double *number = numbers; k < LENGTH(list); k++)
    SET_VECTOR_ELT(list, k, Rf_ScalarReal(*number++));
  UNPROTECT(1);
  return list;
}

/* The scratch is not R's memory, so that it is free at once, however the call
 * ends. */
typedef struct {
  Points all;
  const int *start;
  Index count;
  SmoothOptions options;
  Runtime runtime, inner;
  double *scratch;
  size_t per_thread;
  Smooth *results;
} Smoothing;

static void smooth_range(void *context, Index begin, Index end, int thread) {
  const Smoothing *s = context;
  for (Index j = begin; j < end; j++) {
    const Index first = s->start[j];
    const Points own = {s->start[j + 1] - first, s->all.x + first,
                        s->all.y + first,
                        s->all.weight ? s->all.weight + first : NULL};
    smooth_points(own, &s->options, &s->inner,
                  s->scratch + (size_t)thread * s->per_thread, s->results + j);
  }
}

static SEXP smooth_all(void *data) {
  Smoothing *s = data;
  s->scratch =
      new_scratch((size_t)s->runtime.threads * s->per_thread, sizeof(double));
  run_chunks(&s->runtime, s->count, 1, smooth_range, s);
  return R_NilValue;
}

static void give_back(void *data) { free(((Smoothing *)data)->scratch); }

static SmoothOptions options_in(SEXP settings) {
  const int family = choice_of(list_element(settings, "family"), 0, FAMILIES);
  demand(family >= 0);
  return (SmoothOptions){restriction_in(settings), (NoiseFamily)family,
                         is_true(list_element(settings, "are_counts")),
                         Rf_asReal(list_element(settings, "df"))};
}

static SEXP C_smooth(SEXP points, SEXP settings) {
  SEXP start = list_element(points, "start");
  const R_xlen_t total = Rf_xlength(list_element(points, "x"));
  Smoothing s = {.count = Rf_xlength(start) - 1,
                 .options = options_in(settings),
                 .runtime =
                     current_runtime(Rf_xlength(start) > 2 ? INFINITY : 0)};
  s.results = (Smooth *)(void *)R_alloc((size_t)s.count, sizeof(Smooth));
  s.start = offsets_of(start, total);
  s.all = (Points){total, doubles_of(list_element(points, "x"), total),
                   doubles_of(list_element(points, "y"), total),
                   doubles_of(list_element(points, "weights"), total)};
  if (!s.start || !s.all.x || !s.all.y)
    fail("The points handed to the smoother are malformed.");
  Index longest = 0;
  for (Index j = 0; j < s.count; j++)
    longest = max_index(longest, s.start[j + 1] - s.start[j]);
  s.per_thread = smooth_doubles(longest, &s.options);
  s.inner = s.count > 1 ? nested_runtime(&s.runtime) : s.runtime;
  R_ExecWithCleanup(smooth_all, &s, give_back, &s);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, s.count));
  for (Index j = 0; j < s.count; j++)
    SET_VECTOR_ELT(result, j,
                   smooth_as_list(s.results + j, s.options.restriction));
  UNPROTECT(1);
  return result;
}

/* The x, y and rise at the knots of one element of C_smooth's result, which may
 * have been saved, or given the coefficients of a limit. */
static SEXP C_smooth_knots(SEXP smooth, SEXP lean) {
  const char *names[] = {"x", "y", "rise", ""};
  const Index pieces = Rf_xlength(list_element(smooth, "breaks")) - 1;
  MonotoneKnots knots;
  knots.count = 0;
  if (pieces > 0) {
    const CubicBasis basis = {
        pieces, doubles_of(list_element(smooth, "breaks"), pieces + 1)};
    const double *coef =
        doubles_of(list_element(smooth, "coef"), basis_size(basis));
    demand(pieces <= MOST_PIECES && basis.breaks && coef);
    monotone_knots(basis, coef, range_in(smooth, "x_range"),
                   restriction_in(smooth), Rf_asInteger(lean), &knots);
  }
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(list, 0, new_doubles(knots.x, knots.count));
  SET_VECTOR_ELT(list, 1, new_doubles(knots.y, knots.count));
  SET_VECTOR_ELT(list, 2, new_doubles(knots.rise, knots.count));
  UNPROTECT(1);
  return list;
}

const Entry SMOOTH_ENTRIES[] = {
    ENTRY(C_smooth, 2), ENTRY(C_smooth_knots, 2), {0}};
