/* A deSolve model: the concentration of a drug at the site of its effect
 * follows its concentration in the plasma, with a lag. */
#include <mqsi.h>

static mqsi_curve *plasma;
static size_t hint;
static double rate;

/* Called from R before the solver. */
SEXP effect_open(SEXP f, SEXP per_hour) {
  mqsi_free(plasma);
  const mqsi_status status = mqsi_from_r(f, 0, &plasma);
  if (status != MQSI_OK)
    Rf_error("%s", mqsi_message(status));
  rate = Rf_asReal(per_hour);
  return R_NilValue;
}

/* Called by the solver. */
void effect_change(int *n, double *time, double *level, double *change,
                   double *extra, int *sizes) {
  double target;
  const mqsi_status status = mqsi_value_near(plasma, *time, &hint, &target);
  if (status != MQSI_OK)
    Rf_error("%s", mqsi_message(status));
  change[0] = rate * (target - level[0]);
}

/* Called from R after the solver. */
SEXP effect_close(void) {
  mqsi_free(plasma);
  plasma = NULL;
  return R_NilValue;
}
