/* Reads the saved form of a fit (docs/format.md), trusting none of it. */
#include <stdlib.h>

#include "glue/glue.h"
#include "glue/saved.h"
#include "logs/logs.h"

static const char *const SHAPES[] = {"free", "monotone", "nonnegative", NULL};

static void demand(bool condition, Field field) {
  if (!condition)
    fail("This fit is damaged: its field `%s` is missing or malformed.",
         field_name(field));
}

/* A later format may have other fields, so the number is read first. */
static void check_format(SEXP fit) {
  const Field misplaced = first_misplaced_field(fit);
  demand(misplaced != FIELD_FORMAT, FIELD_FORMAT);
  SEXP format = VECTOR_ELT(fit, FIELD_FORMAT);
  const double number =
      Rf_isNumeric(format) && XLENGTH(format) == 1 ? Rf_asReal(format) : 0;
  if (number > FORMAT)
    fail("This fit has format %g, and this version of mqsi reads format %d. "
         "Update the package.",
         number, FORMAT);
  demand(number == FORMAT, FIELD_FORMAT);
  demand(misplaced == FIELD_COUNT, misplaced);
}

static int read_choice(SEXP fit, Field field, R_xlen_t which,
                       const char *const *choices) {
  const int choice = choice_of(VECTOR_ELT(fit, field), which, choices);
  demand(choice >= 0, field);
  return choice;
}

static SEXP read_vector(SEXP fit, Field field, int type, R_xlen_t length,
                        bool may_be_null) {
  SEXP value = VECTOR_ELT(fit, field);
  demand(value == R_NilValue
             ? may_be_null
             : TYPEOF(value) == type && XLENGTH(value) == length,
         field);
  return value;
}

static const double *read_array(SEXP fit, Field field, bool wanted,
                                R_xlen_t length) {
  SEXP value = read_vector(fit, field, REALSXP, length, !wanted);
  return wanted ? REAL_RO(value) : NULL;
}

static const int *read_exponents(SEXP fit, Index curves) {
  const int *exponent =
      INTEGER_RO(read_vector(fit, FIELD_EXPONENTS, INTSXP, 2 * curves, false));
  for (Index k = 0; k < 2 * curves; k++)
    demand(exponent[k] >= -LARGEST_EXPONENT && exponent[k] <= LARGEST_EXPONENT,
           FIELD_EXPONENTS);
  return exponent;
}

static Basis read_basis(SEXP fit, Index curves) {
  const Index knots = Rf_xlength(VECTOR_ELT(fit, FIELD_BASIS_KNOTS));
  const Index count = Rf_xlength(VECTOR_ELT(fit, FIELD_BASIS_COEF)) / curves;
  const Index order = knots - count;
  const long stated =
      strtol(CHAR(Rf_asChar(VECTOR_ELT(fit, FIELD_METHOD))), NULL, 10);
  demand(order == stated && order >= 1 && order <= HIGHEST_ORDER &&
             order <= count,
         FIELD_BASIS_KNOTS);
  return (Basis){(int)order, count,
                 read_array(fit, FIELD_BASIS_KNOTS, true, knots),
                 read_array(fit, FIELD_BASIS_COEF, true, count * curves)};
}

static const Form *read_form(SEXP fit) {
  SEXP name = read_vector(fit, FIELD_FORM, STRSXP, 1, false);
  const Form *form = find_form(CHAR(STRING_ELT(name, 0)));
  demand(form, FIELD_FORM);
  return form;
}

static void read_logs(SEXP fit, Index total, Curve *curves) {
  const double *logs[2];
  for (Field field = FIELD_LOG_X; field <= FIELD_LOG_Y; field++) {
    const bool is_taken = VECTOR_ELT(fit, field) != R_NilValue;
    demand(!is_taken || (has_records(curves) && !curves->average), field);
    logs[field - FIELD_LOG_X] = read_array(fit, field, is_taken, total);
  }
  if (logs[0] || logs[1])
    wrap_in_logs(curves, logs[0], logs[1]);
}

static Curve read_curves(SEXP fit, Index total, Index curves) {
  Curve c = {.form = read_form(fit),
             .shape = (Shape)read_choice(fit, FIELD_SHAPE, 0, SHAPES)};
  demand(read_rules(fit, c.rule), FIELD_EXTRAPOLATE);
  const unsigned holds = c.form->holds;
  c.x = read_array(fit, FIELD_X, true, total);
  c.y = read_array(fit, FIELD_Y, true, total);
  c.average = read_array(fit, FIELD_AVERAGE, holds & HOLDS_AVERAGE, total);
  c.slope = read_array(fit, FIELD_SLOPE, holds & HOLDS_SLOPE, total);
  c.curvature =
      read_array(fit, FIELD_CURVATURE, holds & HOLDS_CURVATURE, total);
  c.left_weight =
      read_array(fit, FIELD_LEFT_WEIGHT, holds & HOLDS_WEIGHTS, total);
  c.right_weight =
      read_array(fit, FIELD_RIGHT_WEIGHT, holds & HOLDS_WEIGHTS, total);
  c.rate = read_array(fit, FIELD_RATES, has_rule(c.rule, RULE_EXPONENTIAL),
                      2 * curves);
  c.beyond = read_array(fit, FIELD_BEYOND, has_rule(c.rule, RULE_VALUE), 2);
  for (Side side = LEFT; side <= RIGHT; side++)
    demand(c.rule[side] != RULE_VALUE || !isnan(c.beyond[side]), FIELD_BEYOND);
  c.bounds =
      read_array(fit, FIELD_BOUNDS, VECTOR_ELT(fit, FIELD_BOUNDS) != R_NilValue,
                 2 * curves);
  for (Index j = 0; c.bounds && j < curves; j++)
    demand(c.bounds[2 * j] < c.bounds[2 * j + 1], FIELD_BOUNDS);
  SEXP flags = read_vector(fit, FIELD_FLAGS, RAWSXP, total, true);
  c.flags = flags == R_NilValue ? NULL : RAW_RO(flags);
  if (holds & HOLDS_BASIS)
    c.basis = read_basis(fit, curves);
  else
    read_vector(fit, FIELD_BASIS_COEF, NILSXP, 0, true);
  read_logs(fit, total, &c);
  return c;
}

static Spline read_spline(SEXP fit) {
  SEXP start = VECTOR_ELT(fit, FIELD_START);
  const Index total = Rf_xlength(VECTOR_ELT(fit, FIELD_Y));
  Spline spline = {.count = Rf_xlength(start) - 1,
                   .start = offsets_of(start, total)};
  demand(spline.start, FIELD_START);
  spline.exponents = read_exponents(fit, spline.count);
  spline.all = read_curves(fit, total, spline.count);
  SEXP is_signed =
      read_vector(fit, FIELD_SIGNED, LGLSXP, spline.count, !spline.all.average);
  spline.is_signed = is_signed == R_NilValue ? NULL : LOGICAL_RO(is_signed);
  read_vector(fit, FIELD_NAMES, STRSXP, spline.count, true);
  read_vector(fit, FIELD_KEPT, REALSXP, total, true);
  read_vector(fit, FIELD_GIVEN, RAWSXP, total, true);
  return spline;
}

void unpack_fit(SEXP fit, Opened *opened) {
  check_format(fit);
  const Spline spline = read_spline(fit);
  const bool is_many = is_true(read_vector(fit, FIELD_MANY, LGLSXP, 1, false));
  demand(is_many || spline.count == 1, FIELD_MANY);
  read_vector(fit, FIELD_FITTER, STRSXP, 1, false);
  read_vector(fit, FIELD_SMOOTHNESS, INTSXP, 1, false);
  demand(TYPEOF(VECTOR_ELT(fit, FIELD_METHOD)) == STRSXP, FIELD_METHOD);
  demand(Rf_isNewList(VECTOR_ELT(fit, FIELD_MODEL)), FIELD_MODEL);
  const Form *form =
      spline.all.logs.form ? spline.all.logs.form : spline.all.form;
  const int highest =
      (int)max_index(form->highest_deriv, spline.all.basis.order - 1);
  *opened = (Opened){.spline = spline,
                     .only = curve_at(&spline, 0),
                     .is_many = is_many,
                     .highest_deriv = highest,
                     .fit = fit,
                     .holder = R_NilValue};
}

bool spline_is_sound(const Spline *spline) {
  for (Index j = 0; j < spline->count; j++) {
    const Curve curve = curve_at(spline, j);
    if (!curve_is_sound(&curve))
      return false;
  }
  return true;
}
