/* Surfaces, which version 2 of the header added. */
#define R_NO_REMAP
#include <mqsi.h>

static void finalize(SEXP pointer) {
  mqsi_surface_free(R_ExternalPtrAddr(pointer));
  R_ClearExternalPtr(pointer);
}

/* An external pointer, or the status if there is no surface. */
SEXP client_take_surface(SEXP f) {
  mqsi_surface *surface;
  const mqsi_status status = mqsi_surface_from_r(f, &surface);
  if ((status == MQSI_OK) != (surface != NULL))
    Rf_error("The status and the handle disagree.");
  if (status != MQSI_OK)
    return Rf_ScalarInteger(status);
  SEXP pointer = PROTECT(R_MakeExternalPtr(surface, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(pointer, finalize);
  UNPROTECT(1);
  return pointer;
}

/* The answers one by one, their statuses, the answers in one call that
 * overwrites its y, and the status of that call. */
SEXP client_ask_surface(SEXP pointer, SEXP x, SEXP y, SEXP deriv) {
  const char *names[] = {"each", "statuses", "all", "status", ""};
  const mqsi_surface *s = R_ExternalPtrAddr(pointer);
  const int a = INTEGER(deriv)[0], b = INTEGER(deriv)[1];
  const R_xlen_t n = XLENGTH(x);
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  double *each = REAL(SET_VECTOR_ELT(result, 0, Rf_allocVector(REALSXP, n)));
  int *statuses = INTEGER(SET_VECTOR_ELT(result, 1, Rf_allocVector(INTSXP, n)));
  double *all = REAL(SET_VECTOR_ELT(result, 2, Rf_duplicate(y)));
  const double *at = REAL(x);
  for (R_xlen_t k = 0; k < n; k++)
    statuses[k] =
        a || b ? mqsi_surface_derivative(s, at[k], all[k], a, b, each + k)
               : mqsi_surface_value(s, at[k], all[k], each + k);
  const mqsi_status status =
      a || b ? mqsi_surface_derivatives(s, at, all, (size_t)n, a, b, all)
             : mqsi_surface_values(s, at, all, (size_t)n, all);
  SET_VECTOR_ELT(result, 3, Rf_ScalarInteger(status));
  UNPROTECT(1);
  return result;
}

SEXP client_surface_range(SEXP pointer) {
  SEXP range = Rf_allocVector(REALSXP, 4);
  mqsi_surface_range(R_ExternalPtrAddr(pointer), REAL(range), REAL(range) + 2);
  return range;
}

/* The statuses of calls with a NULL where a pointer is needed. */
SEXP client_surface_nulls(SEXP f, SEXP pointer) {
  const mqsi_surface *s = R_ExternalPtrAddr(pointer);
  mqsi_surface *made;
  double v[] = {1, 1};
  mqsi_surface_free(NULL);
  const int status[] = {mqsi_surface_from_r(NULL, &made),
                        mqsi_surface_from_r(f, NULL),
                        mqsi_surface_range(NULL, v, v),
                        mqsi_surface_range(s, NULL, v),
                        mqsi_surface_range(s, v, NULL),
                        mqsi_surface_value(NULL, 1, 1, v),
                        mqsi_surface_value(s, 1, 1, NULL),
                        mqsi_surface_values(s, NULL, v, 2, v),
                        mqsi_surface_values(s, v, NULL, 2, v)};
  SEXP result = Rf_allocVector(INTSXP, sizeof status / sizeof *status);
  memcpy(INTEGER(result), status, sizeof status);
  return result;
}

/* Compiled clients have these places built in, so they must never move. */
#define SLOT(member, k) (offsetof(mqsi_library, member) == (k) * sizeof(void *))

SEXP client_has_surface_layout(void) {
  return Rf_ScalarLogical(offsetof(mqsi_surface, library) == 0 &&
                          SLOT(surface_from_r, 8) && SLOT(surface_destroy, 9) &&
                          SLOT(surface_range, 10) &&
                          SLOT(surface_derivatives, 11));
}
