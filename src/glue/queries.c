/* Values, and what all vectorised queries share. */
#include "glue/queries.h"
#include "curve/locate.h"
#include "glue/saved.h"
#include "query/refusals.h"

static SEXP allocate_answers(const Opened *opened, R_xlen_t count) {
  const Index curves = opened->spline.count;
  if (!opened->is_many)
    return new_result(REALSXP, count);
  SEXP result = PROTECT(new_result(REALSXP, count * curves));
  SEXP dim = PROTECT(Rf_allocVector(INTSXP, 2));
  INTEGER(dim)[0] = (int)count;
  INTEGER(dim)[1] = (int)curves;
  Rf_setAttrib(result, R_DimSymbol, dim);
  SEXP names = VECTOR_ELT(opened->fit, FIELD_NAMES);
  if (names != R_NilValue) {
    SEXP dimnames = PROTECT(Rf_allocVector(VECSXP, 2));
    SET_VECTOR_ELT(dimnames, 1, private_copy(names));
    Rf_setAttrib(result, R_DimNamesSymbol, dimnames);
    UNPROTECT(1);
  }
  UNPROTECT(2);
  return result;
}

SEXP answer_all(const Opened *opened, const Runtime *runtime, Answer answer,
                Index grain, Queries queries) {
  SEXP result = PROTECT(allocate_answers(opened, queries.count));
  queries.trends = opened->trends;
  answer_queries(&opened->spline, runtime, answer, grain, queries,
                 REAL(result));
  UNPROTECT(1);
  return result;
}

Runtime runtime_for(const Opened *opened, R_xlen_t count, double cost,
                    Index extra) {
  const double curves = (double)opened->spline.count;
  check_request((double)count * curves);
  return runtime_for_order(
      current_runtime(cost * (double)(count + extra) * curves),
      opened->only.basis.order);
}

void fail_outside(const char *argument, R_xlen_t k, double value,
                  const double *knots, Index count) {
  fail("`%s` lies outside the data at position %.0f (%.15g is not between "
       "%.15g and %.15g), and `extrapolate` is \"error\".",
       argument, k + 1.0, value, knots[0], knots[count - 1]);
}

void refuse_points(const Opened *opened, const char *argument, const double *at,
                   R_xlen_t count, bool paired) {
  if (!at || !may_refuse_x(&opened->only))
    return;
  for (Index j = 0; j < opened->spline.count; j++) {
    const Curve curve = curve_at(&opened->spline, j);
    for (R_xlen_t k = paired ? j : 0; k < (paired ? j + 1 : count); k++) {
      const Refusal refusal = refusal_of_x(&curve, at[k]);
      if (refusal == REFUSAL_NO_LOG)
        fail("`%s` must not be negative on a log scale, but position %.0f is "
             "%.15g.",
             argument, k + 1.0, at[k]);
      if (refusal == REFUSAL_OUTSIDE)
        fail_outside(argument, k, at[k], curve.x, curve.n);
    }
  }
}

/* For R code that words its own errors. Returns the Refusal of each point by
 * its curve in `which`, counted from 1, or by any curve if that is NULL. The
 * result is empty if the fit refuses nothing. */
static SEXP C_refusals(SEXP fit, SEXP x, SEXP which) {
  Opened opened;
  unpack_fit(fit, &opened);
  const Index curves = opened.spline.count;
  const R_xlen_t count = may_refuse_x(&opened.only) ? Rf_xlength(x) : 0;
  const bool asks_all = which == R_NilValue;
  check_request((double)count * (asks_all ? (double)curves : 1));
  SEXP result = PROTECT(Rf_allocVector(INTSXP, count));
  int *refusal = INTEGER(result);
  const double *at = doubles_of(x, count);
  if (count > 0 &&
      (!at || !(asks_all || (Rf_isInteger(which) && XLENGTH(which) == count))))
    fail("The points handed to the range check are malformed.");
  for (R_xlen_t k = 0; k < count; k++) {
    const int j = asks_all ? 0 : INTEGER_ELT(which, k);
    refusal[k] = REFUSAL_NONE;
    if (j >= 1 && j <= curves) {
      const Curve curve = curve_at(&opened.spline, j - 1);
      refusal[k] = refusal_of_x(&curve, at[k]);
    }
  }
  for (Index j = 0; asks_all && count > 0 && j < curves; j++) {
    const Curve curve = curve_at(&opened.spline, j);
    for (R_xlen_t k = 0; k < count; k++)
      refusal[k] = refusal[k] ? refusal[k] : (int)refusal_of_x(&curve, at[k]);
  }
  UNPROTECT(1);
  return result;
}

int read_deriv(SEXP deriv, int highest) {
  const int type = TYPEOF(deriv);
  double order = -1;
  if ((type == INTSXP || type == REALSXP) && XLENGTH(deriv) == 1)
    order = type == REALSXP ? REAL_RO(deriv)[0] : INTEGER_RO(deriv)[0];
  if (order == 0)
    return 0;
  if (!(order > 0 && order <= highest && order == (int)order) ||
      Rf_isObject(deriv))
    fail("`deriv` must be one whole number from 0 to %d.", highest);
  return (int)order;
}

static SEXP evaluate_vector(Opened *opened, SEXP cache, SEXP x, int deriv) {
  if (XLENGTH(x) >= FEWEST_QUERIES_FOR_TABLES)
    opened = keep_open(opened, cache);
  PROTECT(opened->holder);
  const Runtime runtime = runtime_for(opened, XLENGTH(x), 1, 0);
  const Queries queries = {
      .count = XLENGTH(x), .at = REAL_RO(x), .deriv = deriv};
  refuse_points(opened, "x", queries.at, queries.count, false);
  expect_queries(opened, queries.count, deriv == 0);
  SEXP result =
      answer_all(opened, &runtime, answer_values, CHEAP_GRAIN, queries);
  UNPROTECT(1);
  return result;
}

/* Reading an option would add a quarter to the call. The back ends give one
 * value unless a product underflows, so only then does the choice matter. */
static double evaluate_one(Opened *opened, double at, int deriv) {
  const Curve *curve = &opened->only;
  if (!is_inside(curve, at))
    refuse_points(opened, "x", &at, 1, false);
  if (!curve->records)
    expect_queries(opened, 1, deriv == 0);
  if (curve->form->records != RECORDS_RATIO) {
    const double value = curve_value(curve, fastest_backend(), at, deriv);
    if (deriv > 0 || fabs(value) * curve->units.per_y > 0x1p-800)
      return value;
  }
  return curve_value(curve, current_backend(), at, deriv);
}

/* Saved closures call this, so its name and arguments are fixed. */
static SEXP C_evaluate(SEXP fit, SEXP cache, SEXP x, SEXP deriv) {
  Opened spare, *opened = glance_at_fit(fit, cache, &spare);
  const int order = read_deriv(deriv, opened->highest_deriv);
  if (TYPEOF(x) != REALSXP || Rf_isObject(x)) {
    PROTECT(opened->holder);
    SEXP read = PROTECT(call_package("read_query", x, opened->fit));
    SEXP result = evaluate_vector(opened, cache, read, order);
    UNPROTECT(2);
    return result;
  }
  if (XLENGTH(x) != 1 || opened->is_many || opened->only.n == 0)
    return evaluate_vector(opened, cache, x, order);
  PROTECT(opened->holder);
  const double value = evaluate_one(opened, REAL_RO(x)[0], order);
  UNPROTECT(1);
  return Rf_ScalarReal(value);
}

const Entry QUERIES_ENTRIES[] = {
    ENTRY(C_evaluate, 4), ENTRY(C_refusals, 3), {0}};
