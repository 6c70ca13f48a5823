#include "glue/logs.h"

#include "glue/saved.h"

static double *new_field(SEXP fit, Field field, R_xlen_t length) {
  return REAL(SET_VECTOR_ELT(fit, field, new_result(REALSXP, length)));
}

static double *temporary(bool is_wanted, R_xlen_t length) {
  return is_wanted
             ? (double *)(void *)R_alloc((size_t)length + 1, sizeof(double))
             : NULL;
}

LoggedProblem move_to_logs(SEXP fit, SEXP axes, Problem *problem,
                           const Runtime *runtime) {
  const R_xlen_t total = problem->start[problem->count];
  const bool has_tails = problem->rates != NULL;
  const bool has_slopes = problem->dy || has_tails;
  const bool has_curvatures =
      has_slopes && method_fills(problem->method, ARRAY_CURVATURE);
  const LoggedProblem logged = {
      *problem,
      {LOGICAL_ELT(axes, 0) ? new_field(fit, FIELD_LOG_X, total) : NULL,
       LOGICAL_ELT(axes, 1) ? new_field(fit, FIELD_LOG_Y, total) : NULL,
       temporary(has_slopes, total), temporary(has_curvatures, total)}};
  for (Index j = 0; j < problem->count; j++) {
    const Status status = take_logs(problem, j, runtime, logged.points);
    if (status != STATUS_OK)
      fail_with_status(status, fit, j, false);
    pause_now_and_then(runtime, j);
  }
  problem->x = logged.points.x ? logged.points.x : problem->x;
  problem->y = logged.points.y ? logged.points.y : problem->y;
  problem->dy = logged.points.dy;
  problem->d2y = logged.points.d2y;
  problem->rates = NULL;
  return logged;
}

void return_from_logs(SEXP fit, const LoggedProblem *logged,
                      const Runtime *runtime) {
  SEXP u = PROTECT(VECTOR_ELT(fit, FIELD_X)),
       v = PROTECT(VECTOR_ELT(fit, FIELD_Y));
  SET_VECTOR_ELT(fit, FIELD_LOG_X, logged->points.x ? u : R_NilValue);
  SET_VECTOR_ELT(fit, FIELD_LOG_Y, logged->points.y ? v : R_NilValue);
  double *x = new_field(fit, FIELD_X, XLENGTH(u)),
         *y = new_field(fit, FIELD_Y, XLENGTH(v));
  const int *start = INTEGER_RO(VECTOR_ELT(fit, FIELD_START));
  for (Index j = 0; j < logged->stated.count; j++) {
    const Index first = start[j];
    undo_logs(&logged->stated, j, runtime, logged->points, start[j + 1] - first,
              REAL_RO(u) + first, REAL_RO(v) + first, x + first, y + first);
    pause_now_and_then(runtime, j);
  }
  UNPROTECT(2);
}
