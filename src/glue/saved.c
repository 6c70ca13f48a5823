/* Making and recognising the saved form. */
#include "glue/saved.h"

/* R keeps one copy of each string, so equal names are the same object. */
static SEXP blank_form, field_names[FIELD_COUNT];

void prepare_saved_form(void) {
  const char *names[FIELD_COUNT + 1] = {"format",
                                        "fitter",
                                        "method",
                                        "form",
                                        "shape",
                                        "smoothness",
                                        "extrapolate",
                                        "axis",
                                        "many",
                                        "names",
                                        "start",
                                        "exponents",
                                        "signed",
                                        "x",
                                        "y",
                                        "slope",
                                        "curvature",
                                        "left_weight",
                                        "right_weight",
                                        "average",
                                        "kept",
                                        "given",
                                        "basis_knots",
                                        "basis_coef",
                                        ""};
  blank_form = Rf_mkNamed(VECSXP, names);
  R_PreserveObject(blank_form);
  SET_VECTOR_ELT(blank_form, FIELD_FORMAT, Rf_ScalarInteger(FORMAT));
  for (int field = 0; field < FIELD_COUNT; field++)
    field_names[field] =
        STRING_ELT(Rf_getAttrib(blank_form, R_NamesSymbol), field);
}

const char *field_name(Field field) { return CHAR(field_names[field]); }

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
