/* One query at a time from C: mqsi, and GSL's Steffen interpolation with its
 * accelerator. Both loops add up their values. */
#include <gsl/gsl_interp.h>
#include <mqsi.h>

static mqsi_curve *curve;
static gsl_interp *steffen;
static gsl_interp_accel *accelerator;

SEXP bench_open(SEXP f, SEXP x, SEXP y) {
  const mqsi_status status = mqsi_from_r(f, 0, &curve);
  if (status != MQSI_OK)
    Rf_error("%s", mqsi_message(status));
  steffen = gsl_interp_alloc(gsl_interp_steffen, (size_t)XLENGTH(x));
  gsl_interp_init(steffen, REAL(x), REAL(y), (size_t)XLENGTH(x));
  accelerator = gsl_interp_accel_alloc();
  return R_NilValue;
}

SEXP bench_close(void) {
  mqsi_free(curve);
  gsl_interp_free(steffen);
  gsl_interp_accel_free(accelerator);
  return R_NilValue;
}

SEXP bench_mqsi(SEXP queries) {
  const double *at = REAL(queries);
  double sum = 0, value;
  for (R_xlen_t k = 0, count = XLENGTH(queries); k < count; k++) {
    mqsi_value(curve, at[k], &value);
    sum += value;
  }
  return Rf_ScalarReal(sum);
}

SEXP bench_mqsi_near(SEXP queries) {
  const double *at = REAL(queries);
  double sum = 0, value;
  size_t hint = 0;
  for (R_xlen_t k = 0, count = XLENGTH(queries); k < count; k++) {
    mqsi_value_near(curve, at[k], &hint, &value);
    sum += value;
  }
  return Rf_ScalarReal(sum);
}

/* gsl_interp_eval() is a call quicker than gsl_spline_eval(). */
SEXP bench_gsl(SEXP queries, SEXP x, SEXP y) {
  const double *at = REAL(queries), *knots = REAL(x), *values = REAL(y);
  double sum = 0;
  for (R_xlen_t k = 0, count = XLENGTH(queries); k < count; k++)
    sum += gsl_interp_eval(steffen, knots, values, at[k], accelerator);
  return Rf_ScalarReal(sum);
}
