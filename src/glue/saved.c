/* Making and recognising the saved form. */
#include "glue/saved.h"

#include "glue/glue.h"

static const struct {
  const char *name;
  FieldExtent extent;
} FIELDS[FIELD_COUNT] = {
    {"format", PER_FIT},
    {"fitter", PER_FIT},
    {"method", PER_FIT},
    {"form", PER_FIT},
    {"shape", PER_FIT},
    {"smoothness", PER_FIT},
    {"extrapolate", PER_FIT},
    {"axis", PER_FIT},
    {"many", PER_FIT},
    {"names", PER_CURVE},
    {"start", PER_FIT},
    {"exponents", PER_CURVE},
    {"signed", PER_CURVE},
    {"x", PER_KNOT},
    {"y", PER_KNOT},
    {"slope", PER_KNOT},
    {"curvature", PER_KNOT},
    {"left_weight", PER_KNOT},
    {"right_weight", PER_KNOT},
    {"average", PER_KNOT},
    {"kept", PER_KNOT},
    {"given", PER_KNOT},
    {"basis_knots", PER_FIT},
    {"basis_coef", PER_CURVE},
    {"flags", PER_KNOT},
    {"rates", PER_CURVE},
    {"model", PER_FIT},
    {"bounds", PER_CURVE},
    {"beyond", PER_FIT},
    {"log_x", PER_KNOT},
    {"log_y", PER_KNOT},
};

/* R keeps one copy of each string, so equal names are the same object. */
static SEXP blank_form, field_names[FIELD_COUNT];

void prepare_saved_form(void) {
  const char *names[FIELD_COUNT + 1] = {[FIELD_COUNT] = ""};
  for (int field = 0; field < FIELD_COUNT; field++)
    names[field] = FIELDS[field].name;
  blank_form = Rf_mkNamed(VECSXP, names);
  R_PreserveObject(blank_form);
  SET_VECTOR_ELT(blank_form, FIELD_FORMAT, Rf_ScalarInteger(FORMAT));
  for (int field = 0; field < FIELD_COUNT; field++)
    field_names[field] =
        STRING_ELT(Rf_getAttrib(blank_form, R_NamesSymbol), field);
}

const char *field_name(Field field) { return FIELDS[field].name; }

FieldExtent field_extent(Field field) { return FIELDS[field].extent; }

SEXP form_label(const Form *form) { return Rf_mkString(form->name); }

static SEXP copy_numbers(SEXP value) {
  const R_xlen_t length = XLENGTH(value);
  if (TYPEOF(value) == REALSXP) {
    SEXP copy = PROTECT(new_result(REALSXP, length));
    if (ALTREP(value))
      REAL_GET_REGION(value, 0, length, REAL(copy));
    else if (length > 0)
      memcpy(REAL(copy), REAL_RO(value), (size_t)length * sizeof(double));
    UNPROTECT(1);
    return copy;
  }
  SEXP copy = PROTECT(Rf_allocVector(TYPEOF(value), length));
  Rf_copyVector(copy, value);
  UNPROTECT(1);
  return copy;
}

/* Rf_duplicate() would keep an ALTREP wrapper, whose data can move. */
SEXP private_copy(SEXP value) {
  if (!Rf_isVectorAtomic(value))
    return Rf_duplicate(value);
  SEXP copy = PROTECT(copy_numbers(value));
  DUPLICATE_ATTRIB(copy, value);
  UNPROTECT(1);
  return copy;
}

/* Copies each element that is a field, unless `shared` has its bit. */
static void take_fields(SEXP fit, SEXP from, uint64_t shared) {
  SEXP names = Rf_getAttrib(from, R_NamesSymbol);
  for (R_xlen_t k = 0, count = Rf_xlength(names); k < count; k++) {
    SEXP name = STRING_ELT(names, k), value = VECTOR_ELT(from, k);
    for (int field = FIELD_FORMAT + 1; field < FIELD_COUNT; field++)
      if (field_names[field] == name)
        SET_VECTOR_ELT(fit, field,
                       shared >> field & 1 && !ALTREP(value)
                           ? value
                           : private_copy(value));
  }
}

SEXP new_saved_form(SEXP points, SEXP kind) {
  const uint64_t made_here =
      1u << FIELD_START | 1u << FIELD_MANY | 1u << FIELD_GIVEN;
  const uint64_t x_and_y = 1u << FIELD_X | 1u << FIELD_Y;
  SEXP fit = PROTECT(Rf_shallow_duplicate(blank_form));
  take_fields(fit, points,
              made_here |
                  (is_true(list_element(points, "owned")) ? x_and_y : 0));
  take_fields(fit, kind, UINT64_MAX);
  UNPROTECT(1);
  return fit;
}

static bool has_format(SEXP fit, int number) {
  SEXP format = VECTOR_ELT(fit, FIELD_FORMAT);
  return Rf_isNumeric(format) && XLENGTH(format) == 1 &&
         Rf_asReal(format) == number;
}

/* Older lists may lack the last fields, and format 1 shared vectors with its
 * caller. Format 4 differs from format 3 only within the model. A list in no
 * known format is left for unpack_fit() to refuse. */
SEXP current_form(SEXP fit) {
  const Field fields = first_misplaced_field(fit);
  bool needs_copy =
      (fields == FIELD_FLAGS && has_format(fit, 1)) ||
      (fields == FIELD_BOUNDS && has_format(fit, 2)) ||
      (fields >= FIELD_BEYOND && XLENGTH(fit) == fields && has_format(fit, 3));
  const bool is_current = fields == FIELD_COUNT && has_format(fit, FORMAT);
  for (int field = FIELD_START; field < FIELD_COUNT && is_current; field++)
    needs_copy |= ALTREP(VECTOR_ELT(fit, field)) != 0;
  if (!needs_copy)
    return fit;
  SEXP copy = PROTECT(Rf_shallow_duplicate(blank_form));
  take_fields(copy, fit, 0);
  UNPROTECT(1);
  return copy;
}

bool read_rules(SEXP fit, Rule *rule) {
  static const char *const RULES[] = {"linear",   "constant", "quadratic",
                                      "na",       "error",    "exponential",
                                      "periodic", "value",    NULL};
  const int left = choice_of(VECTOR_ELT(fit, FIELD_EXTRAPOLATE), LEFT, RULES);
  const int right = choice_of(VECTOR_ELT(fit, FIELD_EXTRAPOLATE), RIGHT, RULES);
  if (left < 0 || right < 0)
    return false;
  rule[LEFT] = (Rule)left;
  rule[RIGHT] = (Rule)right;
  return (left == RULE_PERIODIC) == (right == RULE_PERIODIC);
}

Field first_misplaced_field(SEXP fit) {
  SEXP names =
      TYPEOF(fit) == VECSXP ? Rf_getAttrib(fit, R_NamesSymbol) : R_NilValue;
  const R_xlen_t count = Rf_xlength(names);
  int field = 0;
  while (field < FIELD_COUNT && field < count &&
         STRING_ELT(names, field) == field_names[field])
    field++;
  return (Field)field;
}
