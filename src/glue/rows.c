/* Values for the rows of a data frame, each of which has its own curve. */
#include "glue/glue.h"
#include "query/queries.h"

static double row_value(const Spline *spline, Backend backend, int which,
                        double x, int deriv) {
  if (which < 1 || which > spline->count) /* as NA is */
    return NA_REAL;
  const Curve curve = curve_at(spline, which - 1);
  return curve.n > 0 ? curve_value(&curve, backend, x, deriv) : NA_REAL;
}

/* `which` counts curves from 1. The caller holds the rule "error". */
static SEXP C_evaluate_rows(SEXP fit, SEXP cache, SEXP x, SEXP which,
                            SEXP deriv) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const R_xlen_t count = XLENGTH(which);
  const int order = Rf_asInteger(deriv);
  const Runtime runtime = current_runtime(0);
  const Backend backend = current_backend();
  SEXP result = PROTECT(new_result(REALSXP, count));
  const double *at = doubles_of(x, count);
  if (!at || TYPEOF(which) != INTSXP || order < 0 ||
      order > opened->highest_deriv)
    fail("The rows handed to the evaluator are malformed.");
  const int *curve = INTEGER_RO(which);
  double *out = REAL(result);
  for (R_xlen_t k = 0; k < count; k++) {
    out[k] = row_value(&opened->spline, backend, curve[k], at[k], order);
    pause_now_and_then(&runtime, k);
  }
  UNPROTECT(2);
  return result;
}

const Entry ROWS_ENTRIES[] = {ENTRY(C_evaluate_rows, 5), {0}};
