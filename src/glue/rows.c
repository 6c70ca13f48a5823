/* Values for the rows of a data frame, each of which has its own curve. */
#include "glue/queries.h"

/* `which` counts curves from 1. The caller enforces the rule "error". */
static SEXP C_evaluate_rows(SEXP fit, SEXP cache, SEXP x, SEXP which,
                            SEXP deriv) {
  Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const R_xlen_t count = XLENGTH(which);
  const int order = Rf_asInteger(deriv);
  if (!doubles_of(x, count) || TYPEOF(which) != INTSXP || order < 0 ||
      order > opened->highest_deriv)
    fail("The rows handed to the evaluator are malformed.");
  const Runtime runtime = runtime_for_order(current_runtime((double)count),
                                            opened->only.basis.order);
  /* Records save no time unless each piece is evaluated about twice. */
  const Index knots = opened->spline.start[opened->spline.count];
  expect_queries(opened, count / opened->spline.count,
                 order == 0 && count / 2 >= knots);
  SEXP result = PROTECT(new_result(REALSXP, count));
  const int *curve = INTEGER_RO(which);
  answer_rows(&opened->spline, &runtime, curve,
              (Queries){count, REAL_RO(x), .deriv = order}, REAL(result));
  UNPROTECT(2);
  return result;
}

const Entry ROWS_ENTRIES[] = {ENTRY(C_evaluate_rows, 5), {0}};
