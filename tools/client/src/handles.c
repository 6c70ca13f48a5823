/* Making handles. This file uses R's short names. */
#include <mqsi.h>

static void finalize(SEXP pointer) {
  mqsi_free(R_ExternalPtrAddr(pointer));
  R_ClearExternalPtr(pointer);
}

/* An external pointer, or the status if there is no curve. */
static SEXP wrap(mqsi_status status, mqsi_curve *curve) {
  if ((status == MQSI_OK) != (curve != NULL))
    error("The status and the handle disagree.");
  if (status != MQSI_OK)
    return ScalarInteger(status);
  SEXP pointer = PROTECT(R_MakeExternalPtr(curve, R_NilValue, R_NilValue));
  R_RegisterCFinalizer(pointer, finalize);
  UNPROTECT(1);
  return pointer;
}

SEXP client_take(SEXP f, SEXP index) {
  mqsi_curve *curve;
  const mqsi_status status = mqsi_from_r(f, (size_t)asInteger(index), &curve);
  return wrap(status, curve);
}

/* Minus the status, if it fails. */
SEXP client_count(SEXP f) {
  size_t count;
  const mqsi_status status = mqsi_count(f, &count);
  return ScalarInteger(status == MQSI_OK ? (int)count : -status);
}

static const double *doubles_or_null(SEXP value) {
  return isNull(value) ? NULL : REAL(value);
}

/* `choices` has the integer members of the options, in their order. */
SEXP client_fit(SEXP x, SEXP y, SEXP choices, SEXP beyond, SEXP dy, SEXP d2y) {
  const int *choice = INTEGER(choices);
  mqsi_options options = mqsi_defaults();
  options.estimate = choice[0];
  options.convex = choice[1];
  options.jumps = choice[2];
  options.log_x = choice[3];
  options.log_y = choice[4];
  for (int side = 0; side < 2; side++) {
    options.extrapolate[side] = choice[5 + side];
    options.rate_points[side] = choice[7 + side];
    options.beyond[side] = REAL(beyond)[side];
  }
  options.dy = doubles_or_null(dy);
  options.d2y = doubles_or_null(d2y);
  const mqsi_library *library;
  mqsi_curve *curve = NULL;
  mqsi_status status = mqsi_load(&library);
  if (status == MQSI_OK)
    status = mqsi_fit(library, REAL(x), REAL(y), (size_t)XLENGTH(x), &options,
                      &curve);
  return wrap(status, curve);
}

SEXP client_version(void) { return ScalarInteger(MQSI_API_VERSION); }

SEXP client_message(SEXP status) {
  return mkString(mqsi_message(asInteger(status)));
}

/* The statuses of calls with a NULL where a pointer is needed. */
SEXP client_nulls(SEXP f, SEXP pointer) {
  const mqsi_curve *c = R_ExternalPtrAddr(pointer);
  const mqsi_library *library;
  mqsi_curve *made;
  double v = 1;
  size_t n = 0;
  mqsi_load(&library);
  mqsi_free(NULL);
  const int status[] = {mqsi_load(NULL),
                        mqsi_count(NULL, &n),
                        mqsi_count(f, NULL),
                        mqsi_from_r(NULL, 0, &made),
                        mqsi_from_r(f, 0, NULL),
                        mqsi_fit(NULL, &v, &v, 1, NULL, &made),
                        mqsi_fit(library, NULL, &v, 1, NULL, &made),
                        mqsi_fit(library, &v, NULL, 1, NULL, &made),
                        mqsi_fit(library, &v, &v, 1, NULL, NULL),
                        mqsi_range(NULL, &v, &v),
                        mqsi_range(c, NULL, &v),
                        mqsi_range(c, &v, NULL),
                        mqsi_value(NULL, 1, &v),
                        mqsi_value(c, 1, NULL),
                        mqsi_value_near(NULL, 1, &n, &v),
                        mqsi_value_near(c, 1, NULL, &v),
                        mqsi_value_near(c, 1, &n, NULL),
                        mqsi_values(NULL, &v, 1, &v),
                        mqsi_values(c, NULL, 1, &v),
                        mqsi_values(c, &v, 1, NULL),
                        mqsi_integral(NULL, 0, 1, &v),
                        mqsi_integral(c, 0, 1, NULL),
                        mqsi_integrals(c, NULL, &v, 1, &v),
                        mqsi_integrals(c, &v, NULL, 1, &v),
                        mqsi_inverse(NULL, 1, 0, &v),
                        mqsi_inverse(c, 1, 0, NULL),
                        mqsi_inverses(c, NULL, 1, 0, &v)};
  SEXP result = allocVector(INTSXP, sizeof status / sizeof *status);
  memcpy(INTEGER(result), status, sizeof status);
  return result;
}

/* Compiled clients have these places built in, so they must never move. */
#define AT(type, member, bytes) (offsetof(type, member) == (bytes))
#define SLOT(type, member, k) AT(type, member, (k) * sizeof(void *))
#define OPTION(member, bytes) AT(mqsi_options, member, bytes)

SEXP client_has_released_layout(void) {
  return ScalarLogical(
      SLOT(mqsi_curve, library, 0) && SLOT(mqsi_curve, value, 1) &&
      SLOT(mqsi_curve, value_near, 2) && SLOT(mqsi_library, count, 0) &&
      SLOT(mqsi_library, from_r, 1) && SLOT(mqsi_library, fit, 2) &&
      SLOT(mqsi_library, destroy, 3) && SLOT(mqsi_library, range, 4) &&
      SLOT(mqsi_library, derivatives, 5) && SLOT(mqsi_library, integrals, 6) &&
      SLOT(mqsi_library, inverses, 7) && OPTION(estimate, 0) &&
      OPTION(convex, 4) && OPTION(jumps, 8) && OPTION(log_x, 12) &&
      OPTION(log_y, 16) && OPTION(extrapolate, 20) && OPTION(rate_points, 28) &&
      (sizeof(void *) != 8 ||
       (OPTION(beyond, 40) && OPTION(dy, 56) && OPTION(d2y, 64))));
}
