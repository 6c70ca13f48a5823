/* Taking fits apart and joining them: their curves, and the numbers of their
 * pieces. */
#include "glue/glue.h"
#include "glue/saved.h"
#include "logs/logs.h"

static void copy_elements(SEXP to, R_xlen_t at, SEXP from, R_xlen_t first,
                          R_xlen_t count) {
  const size_t size = (size_t)count;
  if (count == 0)
    return;
  if (TYPEOF(from) == REALSXP)
    memcpy(REAL(to) + at, REAL_RO(from) + first, size * sizeof(double));
  else if (TYPEOF(from) == RAWSXP)
    memcpy(RAW(to) + at, RAW_RO(from) + first, size);
  else if (TYPEOF(from) == STRSXP)
    for (R_xlen_t k = 0; k < count; k++)
      SET_STRING_ELT(to, at + k, STRING_ELT(from, first + k));
  else
    memcpy(INTEGER(to) + at, INTEGER_RO(from) + first, size * sizeof(int));
}

/* Curves of an unpacked fit, counted from 1. */
typedef struct {
  const Opened *opened;
  const int *which;
  R_xlen_t count;
} Pick;

static SEXP picked_offsets(Pick pick) {
  const int *start = pick.opened->spline.start;
  SEXP result = Rf_allocVector(INTSXP, pick.count + 1);
  int *offset = INTEGER(result);
  offset[0] = 0;
  for (R_xlen_t k = 0; k < pick.count; k++) {
    const int knots = start[pick.which[k]] - start[pick.which[k] - 1];
    if (knots > INT_MAX - offset[k])
      fail("The curves must have fewer than 2^31 points in all.");
    offset[k + 1] = offset[k] + knots;
  }
  return result;
}

static SEXP pick_per_knot(Pick pick, SEXP from, const int *offset) {
  SEXP to = Rf_allocVector(TYPEOF(from), offset[pick.count]);
  for (R_xlen_t k = 0; k < pick.count; k++)
    copy_elements(to, offset[k], from,
                  pick.opened->spline.start[pick.which[k] - 1],
                  offset[k + 1] - offset[k]);
  return to;
}

static SEXP pick_per_curve(Pick pick, SEXP from) {
  const R_xlen_t each = XLENGTH(from) / pick.opened->spline.count;
  SEXP to = Rf_isMatrix(from)
                ? Rf_allocMatrix(TYPEOF(from), (int)each, (int)pick.count)
                : Rf_allocVector(TYPEOF(from), each * pick.count);
  for (R_xlen_t k = 0; k < pick.count; k++)
    copy_elements(to, each * k, from, each * (pick.which[k] - 1), each);
  return to;
}

/* A saved form whose numbers are fresh, so R may hand them to the user. */
static SEXP pick_curves(Pick pick, bool as_many) {
  SEXP fit = PROTECT(Rf_shallow_duplicate(pick.opened->fit));
  const int *offset =
      INTEGER(SET_VECTOR_ELT(fit, FIELD_START, picked_offsets(pick)));
  SET_VECTOR_ELT(fit, FIELD_MANY, Rf_ScalarLogical(as_many));
  if (!as_many)
    SET_VECTOR_ELT(fit, FIELD_NAMES, R_NilValue);
  for (Field field = 0; field < FIELD_COUNT; field++) {
    SEXP from = VECTOR_ELT(fit, field);
    if (from != R_NilValue && field_extent(field) == PER_KNOT)
      SET_VECTOR_ELT(fit, field, pick_per_knot(pick, from, offset));
    else if (from != R_NilValue && field_extent(field) == PER_CURVE)
      SET_VECTOR_ELT(fit, field, pick_per_curve(pick, from));
  }
  UNPROTECT(1);
  return fit;
}

static SEXP C_pick_curves(SEXP fit, SEXP cache, SEXP which, SEXP as_many,
                          SEXP model) {
  const Pick pick = {open_fit(fit, cache), INTEGER_RO(which), XLENGTH(which)};
  bool exist = is_true(as_many) ? pick.count > 0 : pick.count == 1;
  for (R_xlen_t k = 0; k < pick.count; k++)
    exist &= pick.which[k] >= 1 && pick.which[k] <= pick.opened->spline.count;
  if (!exist)
    fail("The fit has no such curves.");
  SEXP picked = PROTECT(pick_curves(pick, is_true(as_many)));
  SET_VECTOR_ELT(picked, FIELD_MODEL, private_copy(model));
  UNPROTECT(1);
  return picked;
}

/* What a field means by being NULL, where only some of the fits have it. */
static void fill_absent(SEXP to, Field field, R_xlen_t first, R_xlen_t count) {
  for (R_xlen_t k = first; k < first + count; k++)
    if (TYPEOF(to) == RAWSXP)
      RAW(to)[k] = 0;
    else if (TYPEOF(to) == REALSXP)
      REAL(to)[k] = field != FIELD_BOUNDS ? 1 : k % 2 ? INFINITY : -INFINITY;
    else
      INTEGER(to)[k] = 0;
}

static R_xlen_t extent_in(SEXP fit, Field field) {
  return field_extent(field) == PER_KNOT
             ? XLENGTH(VECTOR_ELT(fit, FIELD_X))
             : XLENGTH(VECTOR_ELT(fit, FIELD_START)) - 1;
}

static SEXP join_field(SEXP fits, Field field) {
  SEXP example = R_NilValue;
  R_xlen_t total = 0, each = 1;
  for (R_xlen_t j = 0; j < XLENGTH(fits); j++) {
    SEXP fit = VECTOR_ELT(fits, j), own = VECTOR_ELT(fit, field);
    total += extent_in(fit, field);
    example = own == R_NilValue ? example : own;
    if (own != R_NilValue && field_extent(field) == PER_CURVE)
      each = XLENGTH(own) / extent_in(fit, field);
  }
  if (example == R_NilValue)
    return example;
  SEXP to = Rf_isMatrix(example)
                ? Rf_allocMatrix(TYPEOF(example), (int)each, (int)total)
                : Rf_allocVector(TYPEOF(example), each * total);
  for (R_xlen_t j = 0, at = 0; j < XLENGTH(fits); j++) {
    SEXP fit = VECTOR_ELT(fits, j), own = VECTOR_ELT(fit, field);
    const R_xlen_t count = each * extent_in(fit, field);
    if (TYPEOF(own) == TYPEOF(to) && XLENGTH(own) == count)
      copy_elements(to, at, own, 0, count);
    else
      fill_absent(to, field, at, count);
    at += count;
  }
  return to;
}

static SEXP joined_offsets(SEXP fits) {
  R_xlen_t curves = 0, knots = 0;
  for (R_xlen_t j = 0; j < XLENGTH(fits); j++) {
    curves += extent_in(VECTOR_ELT(fits, j), FIELD_EXPONENTS);
    knots += extent_in(VECTOR_ELT(fits, j), FIELD_X);
  }
  if (knots > INT_MAX)
    fail("The curves must have fewer than 2^31 points in all.");
  SEXP result = Rf_allocVector(INTSXP, curves + 1);
  int *offset = INTEGER(result);
  *offset = 0;
  for (R_xlen_t j = 0; j < XLENGTH(fits); j++) {
    SEXP start = VECTOR_ELT(VECTOR_ELT(fits, j), FIELD_START);
    for (R_xlen_t k = 1; k < XLENGTH(start); k++, offset++)
      offset[1] = offset[0] + (INTEGER_RO(start)[k] - INTEGER_RO(start)[k - 1]);
  }
  return result;
}

/* The curves of checked fits that R has found alike, end to end. `own` has the
 * fields that R has joined, and the rest are those of the first fit. */
static SEXP C_join_curves(SEXP fits, SEXP own) {
  static const Field OWN[] = {FIELD_MANY, FIELD_NAMES, FIELD_MODEL,
                              FIELD_METHOD, FIELD_SMOOTHNESS};
  SEXP fit = PROTECT(Rf_shallow_duplicate(VECTOR_ELT(fits, 0)));
  SET_VECTOR_ELT(fit, FIELD_START, joined_offsets(fits));
  for (Field field = 0; field < FIELD_COUNT; field++)
    if (field_extent(field) != PER_FIT && field != FIELD_NAMES)
      SET_VECTOR_ELT(fit, field, join_field(fits, field));
  for (size_t k = 0; k < sizeof OWN / sizeof *OWN; k++)
    SET_VECTOR_ELT(fit, OWN[k],
                   private_copy(list_element(own, field_name(OWN[k]))));
  UNPROTECT(1);
  return fit;
}

/* A list with the saved form of each curve. */
static SEXP C_split_curves(SEXP fit) {
  Opened opened;
  unpack_fit(fit, &opened);
  SEXP curves = PROTECT(Rf_allocVector(VECSXP, opened.spline.count));
  for (int j = 1; j <= opened.spline.count; j++)
    SET_VECTOR_ELT(curves, j - 1, pick_curves((Pick){&opened, &j, 1}, false));
  UNPROTECT(1);
  return curves;
}

static SEXP new_columns(const Curve *curve) {
  const char *const *own = curve->form->columns;
  int count = own ? 0 : curve->form->layout(curve).order;
  while (own && own[count])
    count++;
  SEXP columns = PROTECT(Rf_allocVector(VECSXP, count));
  SEXP names = PROTECT(Rf_allocVector(STRSXP, count));
  for (int k = 0; k < count; k++) {
    char power[16];
    snprintf(power, sizeof power, "c%d", k);
    SET_STRING_ELT(names, k, Rf_mkChar(own ? own[k] : power));
    SET_VECTOR_ELT(columns, k,
                   Rf_allocVector(REALSXP, max_index(curve->n - 1, 0)));
  }
  Rf_setAttrib(columns, R_NamesSymbol, names);
  UNPROTECT(2);
  return columns;
}

/* The columns of coef(), from the saved form of one curve. */
static SEXP C_describe_pieces(SEXP fit) {
  Opened opened;
  unpack_fit(fit, &opened);
  const Curve pieces =
      opened.only.logs.form ? curve_on_logs(&opened.only) : opened.only;
  const Curve *curve = &pieces;
  SEXP columns = PROTECT(new_columns(curve));
  const Runtime runtime = current_runtime(0);
  for (Index i = 0; i + 1 < curve->n; i++) {
    double row[HIGHEST_ORDER];
    describe_piece(curve, i, row);
    for (int k = 0; k < LENGTH(columns); k++)
      REAL(VECTOR_ELT(columns, k))[i] = row[k];
    pause_now_and_then(&runtime, i);
  }
  UNPROTECT(1);
  return columns;
}

static R_xlen_t find_repeats(const double *x, const int *start, R_xlen_t curves,
                             int *found) {
  R_xlen_t count = 0;
  for (R_xlen_t j = 0; j < curves; j++)
    for (Index i = start[j] + (Index)1; i < start[j + 1]; i++)
      if (x[i] == x[i - 1]) {
        if (found)
          found[count] = (int)i;
        count++;
      }
  return count;
}

/* The first of the two knots at each jump or corner, counted from 1. */
static SEXP C_repeats(SEXP x, SEXP start) {
  const R_xlen_t total = Rf_xlength(x), curves = Rf_xlength(start) - 1;
  if (!doubles_of(x, total) || !offsets_of(start, total))
    fail("The knots are malformed.");
  SEXP result = PROTECT(Rf_allocVector(
      INTSXP, find_repeats(REAL_RO(x), INTEGER_RO(start), curves, NULL)));
  if (XLENGTH(result) > 0)
    find_repeats(REAL_RO(x), INTEGER_RO(start), curves, INTEGER(result));
  UNPROTECT(1);
  return result;
}

const Entry CURVES_ENTRIES[] = {
    ENTRY(C_repeats, 2),         ENTRY(C_pick_curves, 5),
    ENTRY(C_join_curves, 2),     ENTRY(C_split_curves, 1),
    ENTRY(C_describe_pieces, 1), {0}};
