/* Fitting. The R side has checked the arguments' meaning; this checks lengths.
 */
#include <stdlib.h>

#include "glue/methods.h"
#include "glue/saved.h"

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
  problem.settings = read_settings(settings, &problem);
  return problem;
}

_Static_assert(FIELD_KEPT - FIELD_X == ARRAY_KEPT - ARRAY_X,
               "the fields follow the arrays");

static Knots allocate_knots(SEXP fit, const Method *method, R_xlen_t length) {
  Knots knots = {{NULL}, NULL};
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    if (method_fills(method, k))
      knots.array[k] =
          REAL(SET_VECTOR_ELT(fit, FIELD_X + k, new_result(REALSXP, length)));
  if (method->room)
    knots.flags =
        RAW(SET_VECTOR_ELT(fit, FIELD_FLAGS, new_result(RAWSXP, length)));
  return knots;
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
  for (R_xlen_t i = 0, next = 0; i < total; i++)
    RAW(spread)
  [i] =
      flags[i] & KNOT_HIDDEN || next == XLENGTH(given) ? 0 : RAW(given)[next++];
  return spread;
}

/* Moves a method's own knots from their roomy places into the saved form. */
static void save_own_knots(SEXP fit, const Problem *problem) {
  const int *offset =
      INTEGER(SET_VECTOR_ELT(fit, FIELD_START, own_offsets(problem)));
  const R_xlen_t total = offset[problem->count];
  const Knots knots = allocate_knots(fit, problem->method, total);
  const Outcome *outcome = problem->outcome;
  for (Index j = 0; j < problem->count; j++)
    copy_knots(knots, offset[j], problem->knots, outcome[j].place,
               outcome[j].count);
  if (VECTOR_ELT(fit, FIELD_GIVEN) != R_NilValue)
    SET_VECTOR_ELT(
        fit, FIELD_GIVEN,
        spread_given(VECTOR_ELT(fit, FIELD_GIVEN), knots.flags, total));
  if (!knots.array[ARRAY_AVERAGE])
    return;
  int *is_signed = LOGICAL(SET_VECTOR_ELT(
      fit, FIELD_SIGNED, Rf_allocVector(LGLSXP, problem->count)));
  for (Index j = 0; j < problem->count; j++)
    is_signed[j] = outcome[j].is_signed;
}

static void report_progress(const void *listener, double done) {
  SEXP callback = *(const SEXP *)listener;
  R_CheckUserInterrupt();
  Rf_eval(PROTECT(Rf_lang2(callback, PROTECT(Rf_ScalarReal(done)))), R_BaseEnv);
  UNPROTECT(2);
}

typedef struct {
  SEXP fit;
  const Problem *problem;
  Runtime runtime;
  double *scratch;
} Attempt;

static SEXP attempt_fit(void *data) {
  const Attempt *a = data;
  const Problem *problem = a->problem;
  fit_curves(problem, &a->runtime, a->scratch);
  for (Index j = 0; j < problem->count; j++)
    if (problem->outcome[j].status != STATUS_OK)
      fail_with_status(problem->outcome[j].status, a->fit, j,
                       problem->method->reads_secants);
  if (problem->method->room)
    save_own_knots(a->fit, problem);
  return R_NilValue;
}

/* The scratch is not R's memory, so that it sets off no garbage collection. It
 * is freed however the fit ends, an interrupt included. */
static void run_problem(SEXP fit, Problem *problem, Runtime runtime) {
  const Method *method = problem->method;
  const Index length = place_curves(problem);
  if (!method->room)
    problem->knots = allocate_knots(fit, method, length);
  const size_t draft = method->room ? knot_doubles(method, length) : 0;
  const size_t bytes =
      (draft + scratch_doubles(problem, &runtime)) * sizeof(double);
  double *memory = malloc(bytes);
  if (!memory)
    fail("The fit needs %.0f MB of memory, which is not available.",
         bytes / 1e6);
  advise_large_pages(memory, bytes);
  if (method->room)
    problem->knots = lay_out_knots(method, length, memory);
  R_ExecWithCleanup(attempt_fit,
                    &(Attempt){fit, problem, runtime, memory + draft}, free,
                    memory);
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
  run_problem(fit, &problem, runtime);
  UNPROTECT(1);
  return fit;
}

const Entry FIT_ENTRIES[] = {ENTRY(C_fit, 4), {0}};
