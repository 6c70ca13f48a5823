/* Fitting. The R side has checked the arguments' meaning; this checks lengths.
 */
#include <stdlib.h>

#include "glue/methods.h"
#include "glue/saved.h"
#include "logs/logs.h"

static Problem problem_of(SEXP method, SEXP fit, SEXP points, SEXP settings) {
  SEXP x = VECTOR_ELT(fit, FIELD_X), start = VECTOR_ELT(fit, FIELD_START);
  const R_xlen_t total = Rf_xlength(x);
  Problem problem = {.count = Rf_xlength(start) - 1,
                     .start = offsets_of(start, total),
                     .x = doubles_of(x, total),
                     .y = doubles_of(VECTOR_ELT(fit, FIELD_Y), total),
                     .dy = doubles_of(list_element(points, "dy"), total),
                     .d2y = doubles_of(list_element(points, "d2y"), total),
                     .method = find_method(method)};
  if (!problem.start || !problem.x || !problem.y ||
      !read_rules(fit, problem.rule))
    fail("The points handed to the fitter are malformed.");
  const double *rate_points =
      doubles_of(list_element(points, "rate_points"), 2);
  for (Side side = LEFT; side <= RIGHT; side++)
    problem.rate_points[side] =
        rate_points ? (Index)clamp(rate_points[side], 2, INT_MAX) : 2;
  problem.settings = read_settings(settings, &problem);
  return problem;
}

_Static_assert(FIELD_KEPT - FIELD_X == ARRAY_KEPT - ARRAY_X,
               "the fields follow the arrays");

static double *new_field(SEXP fit, Field field, R_xlen_t length) {
  return REAL(SET_VECTOR_ELT(fit, field, new_result(REALSXP, length)));
}

static void allocate_per_curve(SEXP fit, Problem *problem) {
  const size_t count = (size_t)problem->count;
  problem->outcome = (Outcome *)(void *)R_alloc(count, sizeof(Outcome));
  problem->exponents = memset(
      INTEGER(SET_VECTOR_ELT(fit, FIELD_EXPONENTS,
                             Rf_allocVector(INTSXP, 2 * problem->count))),
      0, 2 * count * sizeof(int));
  if (has_rule(problem->rule, RULE_EXPONENTIAL))
    problem->rates = memset(
        REAL(SET_VECTOR_ELT(fit, FIELD_RATES,
                            Rf_allocVector(REALSXP, 2 * problem->count))),
        0, 2 * count * sizeof(double));
}

static SEXP own_offsets(const Problem *problem) {
  SEXP start = Rf_allocVector(INTSXP, problem->count + 1);
  int *offset = INTEGER(start);
  offset[0] = 0;
  for (Index j = 0; j < problem->count; j++) {
    if (problem->outcome[j].count > INT_MAX - offset[j])
      fail("The fit would have 2^31 knots or more.");
    offset[j + 1] = offset[j] + (int)problem->outcome[j].count;
  }
  return start;
}

/* Nothing is given at a hidden knot. */
static SEXP spread_given(SEXP given, const unsigned char *flags,
                         R_xlen_t total) {
  SEXP spread = Rf_allocVector(RAWSXP, total);
  Rbyte *to = RAW(spread);
  for (R_xlen_t i = 0, next = 0; i < total; i++)
    to[i] = flags[i] & KNOT_HIDDEN || next == XLENGTH(given)
                ? 0
                : RAW(given)[next++];
  return spread;
}

/* Puts the curves of the draft end to end, in the arrays that `saved` has. */
static void close_up(const Problem *problem, const int *offset, Knots saved) {
  const Outcome *outcome = problem->outcome;
  for (Index j = 0; j < problem->count; j++)
    copy_knots(saved, offset[j], problem->knots, outcome[j].place,
               outcome[j].count);
}

/* Moves a method's own knots from their roomy draft into the saved form. One
 * array goes at a time, so that the fit is never in memory twice. */
static void save_own_knots(SEXP fit, Problem *problem) {
  const int *offset =
      INTEGER(SET_VECTOR_ELT(fit, FIELD_START, own_offsets(problem)));
  const R_xlen_t total = offset[problem->count];
  Knots *draft = &problem->knots;
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    if (draft->array[k]) {
      Knots saved = {{NULL}, NULL};
      saved.array[k] = new_field(fit, FIELD_X + k, total);
      close_up(problem, offset, saved);
      free(draft->array[k]);
      draft->array[k] = NULL;
    }
  Rbyte *flags =
      RAW(SET_VECTOR_ELT(fit, FIELD_FLAGS, new_result(RAWSXP, total)));
  close_up(problem, offset, (Knots){.flags = flags});
  if (VECTOR_ELT(fit, FIELD_GIVEN) != R_NilValue)
    SET_VECTOR_ELT(fit, FIELD_GIVEN,
                   spread_given(VECTOR_ELT(fit, FIELD_GIVEN), flags, total));
  if (!method_fills(problem->method, ARRAY_AVERAGE))
    return;
  int *is_signed = LOGICAL(SET_VECTOR_ELT(
      fit, FIELD_SIGNED, Rf_allocVector(LGLSXP, problem->count)));
  for (Index j = 0; j < problem->count; j++)
    is_signed[j] = problem->outcome[j].is_signed;
}

static void report_progress(const void *listener, double done) {
  SEXP callback = *(const SEXP *)listener;
  R_CheckUserInterrupt();
  if (isnan(done))
    return;
  Rf_eval(PROTECT(Rf_lang2(callback, PROTECT(Rf_ScalarReal(done)))), R_BaseEnv);
  UNPROTECT(2);
}

/* Its scratch and draft are not R's memory, so that they set off no garbage
 * collection. They are freed however the fit ends, an interrupt included. */
typedef struct {
  SEXP fit;
  Problem *problem;
  Runtime runtime;
  double *scratch;
} Attempt;

static void give_back(void *data) {
  const Attempt *a = data;
  free(a->scratch);
  if (!a->problem->method->room)
    return;
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    free(a->problem->knots.array[k]);
  free(a->problem->knots.flags);
}

/* A method with knots of its own writes a draft, and others the saved form. */
static void allocate_knots(SEXP fit, Problem *problem) {
  const Method *method = problem->method;
  const Index length = place_curves(problem);
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    if (method_fills(method, k))
      problem->knots.array[k] =
          method->room ? new_scratch((size_t)length, sizeof(double))
                       : new_field(fit, FIELD_X + k, length);
  if (method->room)
    problem->knots.flags = new_scratch((size_t)length, 1);
}

static void check_outcomes(SEXP fit, const Problem *problem) {
  for (Index j = 0; j < problem->count; j++)
    if (problem->outcome[j].status != STATUS_OK)
      fail_with_status(problem->outcome[j].status, fit, j,
                       problem->method->reads_secants);
}

static SEXP attempt_fit(void *data) {
  Attempt *a = data;
  Problem *problem = a->problem;
  allocate_knots(a->fit, problem);
  a->scratch =
      new_scratch(scratch_doubles(problem, &a->runtime), sizeof(double));
  fit_curves(problem, &a->runtime, a->scratch);
  free(a->scratch);
  a->scratch = NULL;
  check_outcomes(a->fit, problem);
  if (problem->method->room)
    save_own_knots(a->fit, problem);
  return R_NilValue;
}

/* A method's own knots are on the log scales, so they become the fit's logs. */
static void save_unlogged_knots(SEXP fit, const LoggedProblem *logged,
                                const Runtime *runtime) {
  SEXP u = PROTECT(VECTOR_ELT(fit, FIELD_X)),
       v = PROTECT(VECTOR_ELT(fit, FIELD_Y));
  SET_VECTOR_ELT(fit, FIELD_LOG_X, logged->points.x ? u : R_NilValue);
  SET_VECTOR_ELT(fit, FIELD_LOG_Y, logged->points.y ? v : R_NilValue);
  double *x = new_field(fit, FIELD_X, XLENGTH(u)),
         *y = new_field(fit, FIELD_Y, XLENGTH(v));
  return_from_logs(logged, runtime, INTEGER_RO(VECTOR_ELT(fit, FIELD_START)),
                   REAL_RO(u), REAL_RO(v), x, y);
  UNPROTECT(2);
}

/* `axes` has a logical for x and one for y. */
static void fit_on_logs(Attempt *a, SEXP axes) {
  const Runtime runtime = current_runtime(0);
  Problem *problem = a->problem;
  const R_xlen_t total = problem->start[problem->count];
  double *logs[2] = {NULL, NULL};
  for (int axis = 0; axis < 2; axis++)
    if (LOGICAL_ELT(axes, axis))
      logs[axis] = new_field(a->fit, FIELD_LOG_X + axis, total);
  double *derivatives = (double *)(void *)R_alloc(
      log_derivative_doubles(problem) + 1, sizeof(double));
  const LoggedProblem logged =
      move_to_logs(problem, logs[0], logs[1], derivatives, &runtime);
  check_outcomes(a->fit, problem);
  /* `logged` points into vectors that a method's own knots will replace. */
  PROTECT(Rf_shallow_duplicate(a->fit));
  R_ExecWithCleanup(attempt_fit, a, give_back, a);
  if (problem->method->room)
    save_unlogged_knots(a->fit, &logged, &runtime);
  UNPROTECT(1);
}

/* Allocating a large fit often sets off a garbage collection, which moves the
 * half-filled list to an older generation. That list would keep all its vectors
 * through the quick collections even after the fit is dropped, and so force a
 * full one. The fields therefore move to a new list. */
static SEXP in_young_list(SEXP fit) {
  SEXP young = Rf_shallow_duplicate(fit);
  for (Field field = 0; field < FIELD_COUNT; field++)
    SET_VECTOR_ELT(fit, field, R_NilValue);
  return young;
}

/* Returns the saved form, with the fields of `points` and `kind`. */
static SEXP C_fit(SEXP method, SEXP points, SEXP settings, SEXP kind) {
  SEXP fit = PROTECT(new_saved_form(points, kind));
  Problem problem = problem_of(method, fit, points, settings);
  SET_VECTOR_ELT(fit, FIELD_FORM, form_label(problem.method->form));
  allocate_per_curve(fit, &problem);
  SEXP progress = list_element(settings, "progress");
  Runtime runtime = current_runtime((double)problem.start[problem.count] *
                                    (problem.method->slow ? 1e4 : 2));
  if (Rf_isFunction(progress)) {
    runtime.pause = report_progress;
    runtime.listener = &progress;
  }
  Attempt attempt = {fit, &problem, runtime, NULL};
  SEXP axes = list_element(points, "log");
  if (TYPEOF(axes) == LGLSXP && XLENGTH(axes) == 2)
    fit_on_logs(&attempt, axes);
  else
    R_ExecWithCleanup(attempt_fit, &attempt, give_back, &attempt);
  if (problem.start[problem.count] > CHEAP_GRAIN)
    fit = in_young_list(fit);
  UNPROTECT(1);
  return fit;
}

const Entry FIT_ENTRIES[] = {ENTRY(C_fit, 4), {0}};
