/* The saved form of a fit: a list with these fields, in this order, and NULL in
 * those that do not apply. docs/format.md says what each means. */
#ifndef MQSI_SAVED_H
#define MQSI_SAVED_H

#include <Rinternals.h>

#include "curve/form.h"

enum { FORMAT = 4 };

typedef enum {
  FIELD_FORMAT,
  FIELD_FITTER,
  FIELD_METHOD,
  FIELD_FORM,
  FIELD_SHAPE,
  FIELD_SMOOTHNESS,
  FIELD_EXTRAPOLATE,
  FIELD_AXIS,
  FIELD_MANY,
  FIELD_NAMES,
  FIELD_START,
  FIELD_EXPONENTS,
  FIELD_SIGNED,
  FIELD_X,
  FIELD_Y,
  FIELD_SLOPE,
  FIELD_CURVATURE,
  FIELD_LEFT_WEIGHT,
  FIELD_RIGHT_WEIGHT,
  FIELD_AVERAGE,
  FIELD_KEPT,
  FIELD_GIVEN,
  FIELD_BASIS_KNOTS,
  FIELD_BASIS_COEF,
  FIELD_FLAGS, /* the first that format 1 lacks */
  FIELD_RATES,
  FIELD_MODEL,
  FIELD_BOUNDS, /* the first that format 2 lacks */
  FIELD_BEYOND, /* from here on, a list in format 3 may stop short */
  FIELD_LOG_X,
  FIELD_LOG_Y,
  FIELD_COUNT
} Field;

void prepare_saved_form(void);
const char *field_name(Field field);

/* What a field has its values for. */
typedef enum { PER_FIT, PER_CURVE, PER_KNOT } FieldExtent;
FieldExtent field_extent(Field field);

/* The value of the field `form`. */
SEXP form_label(const Form *form);

/* A saved form with the fields of two named lists, either of which may be NULL.
 * Those of `points` may be the user's, so they are copied, unless the list has
 * an element `owned` that is TRUE, which exempts its x and y. */
SEXP new_saved_form(SEXP points, SEXP kind);

/* A copy that shares no vector with the value, and has none that R may move. */
SEXP private_copy(SEXP value);

/* The fit itself if it is safe to point into; else a private copy, in the
 * current format if it was in an earlier one. */
SEXP current_form(SEXP fit);

/* The two rules of `extrapolate`; false if it is malformed. */
bool read_rules(SEXP fit, Rule *rule);

/* The first field that is not in its place, or FIELD_COUNT. */
Field first_misplaced_field(SEXP fit);

#endif
