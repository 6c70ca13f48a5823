/* Fitting. The R side has checked the arguments' meaning; this checks lengths.
 */
#include <stdlib.h>

#include "fit/fit.h"
#include "glue/calls.h"
#include "glue/glue.h"
#include "glue/saved.h"

static Parameter parameter_of(SEXP settings, const char *name,
                              const Problem *problem) {
  SEXP value = list_element(settings, name);
  if (value == R_NilValue)
    return (Parameter){NULL, 0};
  const R_xlen_t length = XLENGTH(value);
  for (Index j = 0; j < problem->count && length != 1; j++)
    if (problem->start[j + 1] - problem->start[j] - 1 > length)
      fail("A parameter has fewer values than the curve has pieces.");
  return (Parameter){REAL_RO(value), length != 1};
}

static Settings settings_of(SEXP settings, const Problem *problem) {
  if (settings == R_NilValue)
    return (Settings){0};
  static const char *const FUNCTIONALS[] = {"second", "first", "value",
                                            "antiderivative", NULL};
  static const char *const ENDS[] = {"not-a-knot", NULL};
  SEXP ends = list_element(settings, "ends");
  const int functional =
      choice_of(list_element(settings, "functional"), 0, FUNCTIONALS);
  return (Settings){
      .from_averages = is_true(list_element(settings, "from_averages")),
      .published_check = is_true(list_element(settings, "published")),
      .monotone = is_true(list_element(settings, "monotone")),
      .geometric = is_true(list_element(settings, "geometric")),
      .cut_search_short = is_true(list_element(settings, "cut_search_short")),
      .not_a_knot = {choice_of(ends, 0, ENDS) == 0,
                     choice_of(ends, 1, ENDS) == 0},
      .left = parameter_of(settings, "left", problem),
      .right = parameter_of(settings, "right", problem),
      .slack = parameter_of(settings, "slack", problem),
      .functional = functional < 0 ? FUNCTIONAL_SECOND : (Functional)functional,
      .window = Rf_asInteger(list_element(settings, "window")),
      .score = doubles_of(list_element(settings, "score"),
                          problem->start[problem->count]),
      .mass = Rf_asReal(list_element(settings, "mass"))};
}

static Problem problem_of(SEXP method, SEXP points, SEXP settings) {
  SEXP x = list_element(points, "x"), start = list_element(points, "start");
  const R_xlen_t total = Rf_xlength(x);
  Problem problem = {.count = Rf_xlength(start) - 1,
                     .start = offsets_of(start, total),
                     .x = doubles_of(x, total),
                     .y = doubles_of(list_element(points, "y"), total),
                     .dy = doubles_of(list_element(points, "dy"), total),
                     .d2y = doubles_of(list_element(points, "d2y"), total),
                     .method = find_method(CHAR(Rf_asChar(method)))};
  if (!problem.start || !problem.x || !problem.y || !problem.method)
    fail("The points handed to the fitter are malformed.");
  problem.settings = settings_of(settings, &problem);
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
  problem->out.slope = add_array(fit, FIELD_SLOPE, true, total);
  problem->out.curvature =
      add_array(fit, FIELD_CURVATURE, method->quintic, total);
  problem->left_weight =
      add_array(fit, FIELD_LEFT_WEIGHT, method->rational, total);
  problem->right_weight =
      add_array(fit, FIELD_RIGHT_WEIGHT, method->rational, total);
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
SEXP C_fit(SEXP method, SEXP points, SEXP settings, SEXP kind) {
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
