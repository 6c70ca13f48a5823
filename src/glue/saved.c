/* Making and recognising the saved form. */
#include "glue/saved.h"

static const struct {
  const char *name;
  Extent extent;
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

Extent field_extent(Field field) { return FIELDS[field].extent; }

SEXP form_label(const Form *form) { return Rf_mkString(form->name); }

static void copy_fields(SEXP fit, SEXP from) {
  SEXP names = Rf_getAttrib(from, R_NamesSymbol);
  for (R_xlen_t k = 0, count = Rf_xlength(names); k < count; k++) {
    SEXP name = STRING_ELT(names, k);
    for (int field = 0; field < FIELD_COUNT; field++)
      if (field_names[field] == name)
        SET_VECTOR_ELT(fit, field, VECTOR_ELT(from, k));
  }
}

SEXP new_saved_form(SEXP first, SEXP second) {
  SEXP fit = PROTECT(Rf_shallow_duplicate(blank_form));
  copy_fields(fit, first);
  copy_fields(fit, second);
  UNPROTECT(1);
  return fit;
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
