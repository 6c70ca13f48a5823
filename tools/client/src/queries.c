/* Queries, in a file that never looks mqsi up. */
#define R_NO_REMAP
#include <mqsi.h>

enum { VALUE, VALUE_NEAR, DERIVATIVE, INTEGRAL, INVERSE };

static mqsi_status ask_one(const mqsi_curve *curve, int what, double at,
                           double upper, int choice, size_t *hint,
                           double *out) {
  switch (what) {
  case VALUE:
    return mqsi_value(curve, at, out);
  case VALUE_NEAR:
    return mqsi_value_near(curve, at, hint, out);
  case DERIVATIVE:
    return mqsi_derivative(curve, at, choice, out);
  case INTEGRAL:
    return mqsi_integral(curve, at, upper, out);
  default:
    return mqsi_inverse(curve, at, choice, out);
  }
}

static mqsi_status ask_in_place(const mqsi_curve *curve, int what, double *at,
                                const double *upper, size_t n, int choice) {
  switch (what) {
  case DERIVATIVE:
    return mqsi_derivatives(curve, at, n, choice, at);
  case INTEGRAL:
    return mqsi_integrals(curve, at, upper, n, at);
  case INVERSE:
    return mqsi_inverses(curve, at, n, choice, at);
  default:
    return mqsi_values(curve, at, n, at);
  }
}

/* The answers one by one, their statuses, the answers in one call, and its
 * status. `choice` is the derivative, the solution or the first hint. */
SEXP client_ask(SEXP pointer, SEXP question, SEXP at, SEXP upper, SEXP choice) {
  const char *names[] = {"each", "statuses", "all", "status", ""};
  const mqsi_curve *curve = R_ExternalPtrAddr(pointer);
  const int what = Rf_asInteger(question), option = Rf_asInteger(choice);
  const R_xlen_t n = XLENGTH(at);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *each = REAL(SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, n)));
  int *statuses = INTEGER(SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, n)));
  double *all = REAL(SET_VECTOR_ELT(result, 2, Rf_duplicate(at)));
  size_t hint = (size_t)option;
  for (R_xlen_t k = 0; k < n; k++)
    statuses[k] = ask_one(curve, what, REAL(at)[k], REAL(upper)[k], option,
                          &hint, each + k);
  const mqsi_status status =
      ask_in_place(curve, what, all, REAL(upper), (size_t)n, option);
  SET_VECTOR_ELT(result, 3, Rf_ScalarInteger(status));
  UNPROTECT(1);
  return result;
}

SEXP client_range(SEXP pointer) {
  SEXP range = Rf_allocVector(REALSXP, 2);
  mqsi_range(R_ExternalPtrAddr(pointer), REAL(range), REAL(range) + 1);
  return range;
}
