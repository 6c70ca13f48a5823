/* The words for a fit that failed, and for the curve at fault. */
#include <stdio.h>

#include "glue/glue.h"
#include "glue/saved.h"

Where which_curve(SEXP fit, Index curve) {
  Where where = {""};
  SEXP names = VECTOR_ELT(fit, FIELD_NAMES);
  if (Rf_xlength(VECTOR_ELT(fit, FIELD_START)) <= 2)
    return where;
  if (TYPEOF(names) == STRSXP && curve < XLENGTH(names) &&
      VECTOR_ELT(fit, FIELD_MODEL) != R_NilValue)
    snprintf(where.text, sizeof where.text, " in the curve \"%s\"",
             Rf_translateChar(STRING_ELT(names, curve)));
  else
    snprintf(where.text, sizeof where.text, " in column %.0f", curve + 1.0);
  return where;
}

/* What the user calls x or y: a formula's side, a column, or the argument. */
static Where name_of(SEXP fit, int axis, const char *argument) {
  SEXP labels = list_element(VECTOR_ELT(fit, FIELD_MODEL), "labels");
  const bool is_named = TYPEOF(labels) == STRSXP && XLENGTH(labels) == 2 &&
                        STRING_ELT(labels, axis) != NA_STRING;
  Where name;
  snprintf(name.text, sizeof name.text, "`%s`",
           is_named ? Rf_translateChar(STRING_ELT(labels, axis)) : argument);
  return name;
}

void fail_with_status(Status status, SEXP fit, Index curve, bool of_bins) {
  const Where names[] = {name_of(fit, 0, of_bins ? "breaks" : "x"),
                         name_of(fit, 1, "y")};
  const char *x = names[0].text, *y = of_bins ? "the averages" : names[1].text;
  const Where where = which_curve(fit, curve);
  switch (status) {
  case STATUS_X_OVERFLOW:
  case STATUS_Y_OVERFLOW:
    fail("The range of %s overflows double precision%s.",
         status == STATUS_X_OVERFLOW ? x : y, where.text);
  case STATUS_SLOPE_OVERFLOW:
    fail("The slopes of %s against %s overflow double precision%s.", y, x,
         where.text);
  case STATUS_NOT_PERIODIC:
    fail("`extrapolate` is \"periodic\", but the first and last values "
         "differ%s. "
         "Repeat the first value one period after it.",
         where.text);
  case STATUS_GIVEN_NOT_PERIODIC:
    fail("`extrapolate` is \"periodic\", but the derivatives given at the two "
         "ends differ%s.",
         where.text);
  case STATUS_NO_LEFT_RATE:
  case STATUS_NO_RIGHT_RATE:
    fail("`extrapolate` is \"exponential\" on the %s, so the %s that give its "
         "rate must "
         "share a sign and not be zero, but they do not%s. A rule for each "
         "side is given as in c(\"constant\", \"exponential\").",
         status == STATUS_NO_LEFT_RATE ? "left" : "right",
         of_bins ? "bins" : "values", where.text);
  case STATUS_LOGS_MEET:
    fail("Two values of %s are so close that their logs are equal%s.", x,
         where.text);
  default:
    fail("The fit to %s and %s did not converge%s.", x, y, where.text);
  }
}
