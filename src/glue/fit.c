/* Fitting. The R side has checked the arguments' meaning; this checks lengths.
 */
#include <stdlib.h>

#include "glue/methods.h"
#include "glue/saved.h"

static Problem problem_of(SEXP method, SEXP points, SEXP settings) {
  SEXP x = list_element(points, "x"), start = list_element(points, "start");
  const R_xlen_t total = Rf_xlength(x);
  Problem problem = {.count = Rf_xlength(start) - 1,
                     .start = offsets_of(start, total),
                     .x = doubles_of(x, total),
                     .y = doubles_of(list_element(points, "y"), total),
                     .dy = doubles_of(list_element(points, "dy"), total),
                     .d2y = doubles_of(list_element(points, "d2y"), total),
                     .method = find_method(method)};
  if (!problem.start || !problem.x || !problem.y)
    fail("The points handed to the fitter are malformed.");
  problem.settings = read_settings(settings, &problem);
  return problem;
}

static double *add_array(SEXP fit, Field field, bool wanted, R_xlen_t length) {
  if (!wanted)
    return NULL;
  return REAL(SET_VECTOR_ELT(fit, field, new_result(REALSXP, length)));
}

static void allocate_results(Problem *problem, SEXP fit) {
  const Method *method = problem->method;
  const R_xlen_t total = problem->start[problem->count];
  const unsigned holds = method->form->holds;
  SET_VECTOR_ELT(fit, FIELD_FORM, form_label(method->form));
  problem->out.slope = add_array(fit, FIELD_SLOPE, holds & HOLDS_SLOPE, total);
  problem->out.curvature =
      add_array(fit, FIELD_CURVATURE, holds & HOLDS_CURVATURE, total);
  problem->left_weight =
      add_array(fit, FIELD_LEFT_WEIGHT, holds & HOLDS_WEIGHTS, total);
  problem->right_weight =
      add_array(fit, FIELD_RIGHT_WEIGHT, holds & HOLDS_WEIGHTS, total);
  problem->kept = add_array(fit, FIELD_KEPT, method->repairs, total);
  problem->exponents = INTEGER(SET_VECTOR_ELT(
      fit, FIELD_EXPONENTS, Rf_allocVector(INTSXP, 2 * problem->count)));
}

static void report_progress(const void *listener, double done) {
  SEXP callback = *(const SEXP *)listener;
  R_CheckUserInterrupt();
  Rf_eval(PROTECT(Rf_lang2(callback, PROTECT(Rf_ScalarReal(done)))), R_BaseEnv);
  UNPROTECT(2);
}

typedef struct {
  const Problem *problem;
  Runtime runtime;
  double *scratch;
  Status status;
  Index culprit;
} Attempt;

static SEXP attempt_fit(void *data) {
  Attempt *a = data;
  a->status = fit_curves(a->problem, &a->runtime, a->scratch, &a->culprit);
  return R_NilValue;
}

static void fail_with_status(const Attempt *attempt) {
  static const char *const CAUSES[] = {
      [STATUS_X_OVERFLOW] = "The range of `x` overflows double precision",
      [STATUS_Y_OVERFLOW] = "The range of `y` overflows double precision",
      [STATUS_SLOPE_OVERFLOW] =
          "The slopes of `y` against `x` overflow double precision",
      [STATUS_NO_CONVERGENCE] = "The fit to `x` and `y` did not converge"};
  if (attempt->problem->count > 1)
    fail("%s in column %.0f.", CAUSES[attempt->status], attempt->culprit + 1.0);
  fail("%s.", CAUSES[attempt->status]);
}

/* Returns the saved form, with the fields of `points` and `kind` copied in.
 *
 * The scratch is not R's memory, so that it sets off no garbage collection. It
 * is freed however the fit ends, an interrupt included. */
static SEXP C_fit(SEXP method, SEXP points, SEXP settings, SEXP kind) {
  Problem problem = problem_of(method, points, settings);
  SEXP fit = PROTECT(new_saved_form(points, kind));
  allocate_results(&problem, fit);
  SEXP progress = list_element(settings, "progress");
  const double work =
      (double)problem.start[problem.count] * (problem.method->slow ? 1e4 : 2);
  Attempt attempt = {.problem = &problem, .runtime = current_runtime(work)};
  if (Rf_isFunction(progress)) {
    attempt.runtime.pause = report_progress;
    attempt.runtime.listener = &progress;
  }
  const size_t bytes =
      scratch_doubles(&problem, &attempt.runtime) * sizeof(double);
  attempt.scratch = malloc(bytes);
  if (!attempt.scratch)
    fail("The fit needs %.0f MB of memory, which is not available.",
         bytes / 1e6);
  advise_large_pages(attempt.scratch, bytes);
  R_ExecWithCleanup(attempt_fit, &attempt, free, attempt.scratch);
  if (attempt.status != STATUS_OK)
    fail_with_status(&attempt);
  UNPROTECT(1);
  return fit;
}

const Entry FIT_ENTRIES[] = {ENTRY(C_fit, 4), {0}};
