/* Fitting a surface. R has checked the meaning of the arguments. */
#include <stdlib.h>

#include "glue/methods.h"
#include "glue/saved.h"
#include "glue/surface.h"

/* The scratch is not R's memory, so it sets off no garbage collection. It is
 * freed however the fit ends, an interrupt included. */
typedef struct {
  SurfaceProblem problem;
  Runtime runtime;
  double *scratch;
  Status status;
} SurfaceAttempt;

static SEXP attempt_surface(void *data) {
  SurfaceAttempt *a = data;
  a->scratch = new_scratch(surface_scratch_doubles(&a->problem, &a->runtime),
                           sizeof(double));
  a->status = fit_surface(&a->problem, &a->runtime, a->scratch);
  return R_NilValue;
}

static void free_surface_scratch(void *data) {
  free(((SurfaceAttempt *)data)->scratch);
}

static double *add_doubles(SEXP saved, SurfaceField field, R_xlen_t length) {
  return REAL(SET_VECTOR_ELT(saved, field, new_result(REALSXP, length)));
}

static RAISES void fail_with_range(SEXP saved, int which) {
  fail("The range of `%s` overflows double precision.",
       surface_label(saved, which));
}

static void take_axis(SEXP saved, int axis, SEXP at, SurfaceProblem *problem) {
  const R_xlen_t n = Rf_xlength(at);
  if (!doubles_of(at, n) || n < 2 || n > INT_MAX)
    fail("The grid handed to the fitter is malformed.");
  problem->n[axis] = n;
  problem->at[axis] =
      REAL_RO(SET_VECTOR_ELT(saved, SURFACE_X + axis, private_copy(at)));
  if (!axis_is_sound(&(Curve){.n = n, .x = problem->at[axis]}))
    fail_with_range(saved, axis);
  problem->scale[axis] = add_doubles(saved, SURFACE_X_SCALE + axis, n);
}

/* `grid` is a list of x, y, z and model. Returns the saved form. */
static SEXP C_fit_surface(SEXP grid, SEXP estimate, SEXP extrapolate) {
  SEXP saved = PROTECT(new_saved_surface());
  SET_VECTOR_ELT(saved, SURFACE_ESTIMATE, private_copy(estimate));
  SET_VECTOR_ELT(saved, SURFACE_EXTRAPOLATE, private_copy(extrapolate));
  SET_VECTOR_ELT(saved, SURFACE_MODEL,
                 private_copy(list_element(grid, "model")));
  SurfaceAttempt attempt = {.problem.method = find_method(estimate)};
  SurfaceProblem *problem = &attempt.problem;
  take_axis(saved, AXIS_X, list_element(grid, "x"), problem);
  take_axis(saved, AXIS_Y, list_element(grid, "y"), problem);
  SEXP z = list_element(grid, "z");
  const double count = (double)problem->n[AXIS_X] * (double)problem->n[AXIS_Y];
  if (TYPEOF(z) != REALSXP || (double)XLENGTH(z) != count)
    fail("The grid handed to the fitter is malformed.");
  problem->nodes = add_doubles(saved, SURFACE_NODES, NODE_SIZE * XLENGTH(z));
  problem->z = REAL_RO(z);
  attempt.runtime = current_runtime(count);
  R_ExecWithCleanup(attempt_surface, &attempt, free_surface_scratch, &attempt);
  if (attempt.status == STATUS_Y_OVERFLOW)
    fail_with_range(saved, 2);
  if (attempt.status != STATUS_OK)
    fail("The slopes of `%s` overflow double precision.",
         surface_label(saved, 2));
  SET_VECTOR_ELT(saved, SURFACE_EXPONENT, Rf_ScalarInteger(problem->exponent));
  UNPROTECT(1);
  return saved;
}

const Entry SURFACE_FIT_ENTRIES[] = {ENTRY(C_fit_surface, 3), {0}};
