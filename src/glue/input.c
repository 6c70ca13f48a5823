/* The parts of reading input that R would do slowly or not at all. */
#include "glue/glue.h"

static bool is_bare_doubles(SEXP value) {
  return TYPEOF(value) == REALSXP && !Rf_isObject(value) && !Rf_isArray(value);
}

static bool is_clean_curve(const double *x, const double *y, R_xlen_t n) {
  bool clean = n > 0 && isfinite(x[0]) && isfinite(x[n - 1]) && isfinite(y[0]);
  for (R_xlen_t i = 1; i < n; i++)
    clean &= (x[i - 1] < x[i]) & (fabs(y[i]) <= DBL_MAX);
  return clean;
}

/* Whether these are finite doubles that rise strictly in x: one curve if
 * `start` is NULL, else curves laid end to end. */
static SEXP C_is_clean(SEXP x, SEXP y, SEXP start) {
  bool clean = is_bare_doubles(x) && is_bare_doubles(y) &&
               XLENGTH(x) == XLENGTH(y) && XLENGTH(x) <= INT_MAX;
  if (clean && start == R_NilValue)
    return Rf_ScalarLogical(is_clean_curve(REAL_RO(x), REAL_RO(y), XLENGTH(x)));
  const int *offset = clean ? offsets_of(start, XLENGTH(x)) : NULL;
  for (R_xlen_t j = 0; offset && clean && j + 1 < XLENGTH(start); j++)
    clean = is_clean_curve(REAL_RO(x) + offset[j], REAL_RO(y) + offset[j],
                           offset[j + 1] - offset[j]);
  return Rf_ScalarLogical(clean && offset);
}

/* Decodes bit64's integers without that package. One that no double equals
 * becomes infinite, which no integer64 can be. */
static SEXP C_read_integer64(SEXP value) {
  const R_xlen_t n = XLENGTH(value);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  const double *bits = REAL_RO(value);
  double *out = REAL(result);
  for (R_xlen_t i = 0; i < n; i++) {
    int64_t whole;
    memcpy(&whole, bits + i, sizeof whole);
    const double nearest = (double)whole;
    const bool is_exact = nearest < 0x1p63 && (int64_t)nearest == whole;
    out[i] = whole == INT64_MIN ? NA_REAL : is_exact ? nearest : INFINITY;
  }
  UNPROTECT(1);
  return result;
}

const Entry INPUT_ENTRIES[] = {
    ENTRY(C_is_clean, 3), ENTRY(C_read_integer64, 1), {0}};
