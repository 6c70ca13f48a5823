/* Writes and reads the saved form of distributions, trusting none of it. */
#include <limits.h>

#include "glue/dist.h"
#include "glue/saved.h"

typedef enum {
  FORMAT_NUMBER,
  AXIS,
  MANY,
  NAMES,
  DISCRETE,
  FIRST,
  WEIGHT,
  SAMPLE_SIZE,
  TAILS,
  SUPPORT,
  EXPONENTS,
  START,
  X,
  BELOW,
  ABOVE,
  DENSITY,
  SLOPE,
  GIVEN,
  INFERRED,
  SLOTS
} DistField;

static const char *SLOT_NAMES[SLOTS + 1] = {
    "format",    "axis",   "many",        "names",    "discrete",
    "first",     "weight", "sample_size", "tails",    "support",
    "exponents", "start",  "x",           "below",    "above",
    "density",   "slope",  "given",       "inferred", ""};

static const char *const FAMILIES[] = {"normal", "exponential", "cauchy", NULL};

static void demand(bool condition, DistField slot) {
  if (!condition)
    fail("`dist` is damaged: its field `%s` is missing or malformed.",
         SLOT_NAMES[slot]);
}

void read_tail_families(SEXP tails, R_xlen_t offset, TailFamily *family) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    const int choice = choice_of(tails, offset + side, FAMILIES);
    demand(choice >= 0, TAILS);
    family[side] = (TailFamily)choice;
  }
}

typedef struct {
  int type;
  Index length;
} FamilySize;

/* `inferred` is empty if no part has any, as is usual for quantiles. */
static FamilySize size_of(DistField slot, Index count, Index parts, Index knots,
                          bool has_inferred) {
  switch (slot) {
  case INFERRED:
    return (FamilySize){REALSXP, has_inferred ? INFERRED_FIELDS * parts : 0};
  case FIRST:
    return (FamilySize){INTSXP, count + 1};
  case WEIGHT:
  case SAMPLE_SIZE:
    return (FamilySize){REALSXP, parts};
  case TAILS:
    return (FamilySize){STRSXP, 2 * parts};
  case SUPPORT:
    return (FamilySize){REALSXP, 2 * parts};
  case EXPONENTS:
    return (FamilySize){INTSXP, 2 * parts};
  case START:
    return (FamilySize){INTSXP, parts + 1};
  default:
    return (FamilySize){slot == GIVEN ? RAWSXP : REALSXP, knots};
  }
}

static double *doubles_in(SEXP dist, DistField slot) {
  return REAL(VECTOR_ELT(dist, slot));
}
static int *integers_in(SEXP dist, DistField slot) {
  return INTEGER(VECTOR_ELT(dist, slot));
}

static bool holds_inferred(SEXP dist) {
  return Rf_xlength(VECTOR_ELT(dist, INFERRED)) > 0;
}

void infer_nothing(Part *part) {
  for (int field = 0; field < INFERRED_FIELDS; field++)
    part->inferred[field] = NA_REAL;
}

static bool infers_anything(const Part *part) {
  for (int field = 0; field < INFERRED_FIELDS; field++)
    if (!isnan(part->inferred[field]))
      return true;
  return false;
}

static Cdf knots_from(SEXP dist, Index first) {
  return (Cdf){.x = doubles_in(dist, X) + first,
               .below = doubles_in(dist, BELOW) + first,
               .above = doubles_in(dist, ABOVE) + first,
               .density = doubles_in(dist, DENSITY) + first,
               .slope = doubles_in(dist, SLOPE) + first};
}

static void write_part(SEXP dist, Index k, const Part *part) {
  const Cdf *cdf = &part->cdf;
  int *start = integers_in(dist, START) + k;
  start[1] = start[0] + (int)cdf->n;
  Cdf knots = knots_from(dist, start[0]);
  copy_cdf(cdf, &knots);
  memcpy(RAW(VECTOR_ELT(dist, GIVEN)) + start[0], part->given, (size_t)cdf->n);
  doubles_in(dist, WEIGHT)[k] = part->weight;
  doubles_in(dist, SAMPLE_SIZE)[k] = part->sample_size;
  if (holds_inferred(dist))
    memcpy(doubles_in(dist, INFERRED) + INFERRED_FIELDS * k, part->inferred,
           sizeof part->inferred);
  integers_in(dist, EXPONENTS)[2 * k] = cdf->units.x_exponent;
  integers_in(dist, EXPONENTS)[2 * k + 1] = cdf->units.y_exponent;
  for (Side side = LEFT; side <= RIGHT; side++) {
    doubles_in(dist, SUPPORT)[2 * k + side] = cdf->support[side];
    SET_STRING_ELT(VECTOR_ELT(dist, TAILS), 2 * k + side,
                   Rf_mkChar(FAMILIES[part->family[side]]));
  }
}

/* All forms share their names and class, which would be a tenth of each. */
static SEXP blank_form(void) {
  static SEXP blank;
  if (!blank) {
    SEXP form = PROTECT(Rf_mkNamed(VECSXP, SLOT_NAMES));
    SET_VECTOR_ELT(form, FORMAT_NUMBER, Rf_ScalarInteger(DIST_FORMAT));
    Rf_setAttrib(form, R_ClassSymbol, PROTECT(Rf_mkString("mqsidist")));
    R_PreserveObject(form);
    blank = form;
    UNPROTECT(2);
  }
  return blank;
}

SEXP save_family(const Family *family, SEXP labels) {
  const Index parts = family->first[family->count];
  double knots = 0;
  bool has_inferred = false;
  for (Index k = 0; k < parts; k++) {
    knots += (double)family->parts[k].cdf.n;
    has_inferred = has_inferred || infers_anything(family->parts + k);
  }
  if (knots > INT_MAX)
    fail("The distributions have more knots than one object can hold.");
  SEXP dist = PROTECT(Rf_shallow_duplicate(blank_form()));
  for (DistField slot = AXIS; slot < FIRST; slot++)
    SET_VECTOR_ELT(dist, slot,
                   private_copy(list_element(labels, SLOT_NAMES[slot])));
  for (DistField slot = FIRST; slot < SLOTS; slot++) {
    const FamilySize size =
        size_of(slot, family->count, parts, (Index)knots, has_inferred);
    SET_VECTOR_ELT(dist, slot,
                   Rf_allocVector((SEXPTYPE)size.type, size.length));
  }
  memcpy(integers_in(dist, FIRST), family->first,
         (size_t)(family->count + 1) * sizeof(int));
  integers_in(dist, START)[0] = 0;
  for (Index k = 0; k < parts; k++)
    write_part(dist, k, family->parts + k);
  UNPROTECT(1);
  return dist;
}

static bool is_current_form(SEXP value) {
  if (TYPEOF(value) != VECSXP || XLENGTH(value) == 0)
    return false;
  SEXP format = VECTOR_ELT(value, FORMAT_NUMBER);
  return TYPEOF(format) == INTSXP && XLENGTH(format) == 1 &&
         INTEGER(format)[0] == DIST_FORMAT;
}

/* A member wraps its form in lists of one, and data.table fills gaps with NULL
 * or NA. */
SEXP form_in(SEXP element) {
  while (TYPEOF(element) == VECSXP && XLENGTH(element) == 1)
    element = VECTOR_ELT(element, 0);
  if (element == R_NilValue ||
      (TYPEOF(element) == LGLSXP && Rf_asLogical(element) == NA_LOGICAL))
    return R_NilValue;
  if (!is_current_form(element))
    call_package("refuse_form", element, NULL);
  return element;
}

static void check_names(SEXP dist) {
  SEXP names = Rf_getAttrib(dist, R_NamesSymbol),
       wanted = Rf_getAttrib(blank_form(), R_NamesSymbol);
  const R_xlen_t count = TYPEOF(dist) == VECSXP ? Rf_xlength(names) : 0;
  demand(count > 0, FORMAT_NUMBER);
  /* R keeps one copy of each string, so equal names are the same object. */
  const SEXP *name = STRING_PTR_RO(names), *right = STRING_PTR_RO(wanted);
  for (DistField slot = FORMAT_NUMBER; slot < SLOTS; slot++)
    demand(slot < count && name[slot] == right[slot], slot);
}

static void check_labels(SEXP dist, Index count) {
  SEXP names = VECTOR_ELT(dist, NAMES);
  demand(names == R_NilValue ||
             (TYPEOF(names) == STRSXP && XLENGTH(names) == count),
         NAMES);
  for (DistField slot = MANY; slot <= DISCRETE; slot += DISCRETE - MANY) {
    SEXP flag = VECTOR_ELT(dist, slot);
    demand(TYPEOF(flag) == LGLSXP && XLENGTH(flag) == 1 &&
               LOGICAL(flag)[0] != NA_LOGICAL,
           slot);
  }
  demand(count == 1 || is_true(VECTOR_ELT(dist, MANY)), MANY);
}

/* Unlike a fit, a family may have no members. */
static void check_offsets(SEXP dist, DistField slot, Index total) {
  SEXP offsets = VECTOR_ELT(dist, slot);
  demand(XLENGTH(offsets) == 1 ? INTEGER(offsets)[0] == 0 && total == 0
                               : offsets_of(offsets, total) != NULL,
         slot);
}

Part read_part(SEXP dist, Index k) {
  const int *start = integers_in(dist, START) + k;
  const int *exponent = integers_in(dist, EXPONENTS) + 2 * k;
  Part part = {knots_from(dist, start[0]),
               .weight = doubles_in(dist, WEIGHT)[k],
               .sample_size = doubles_in(dist, SAMPLE_SIZE)[k],
               .given = RAW(VECTOR_ELT(dist, GIVEN)) + start[0]};
  for (Side side = LEFT; side <= RIGHT; side++) {
    demand(exponent[side] >= -LARGEST_EXPONENT &&
               exponent[side] <= LARGEST_EXPONENT,
           EXPONENTS);
    part.cdf.support[side] = doubles_in(dist, SUPPORT)[2 * k + side];
  }
  if (holds_inferred(dist))
    memcpy(part.inferred, doubles_in(dist, INFERRED) + INFERRED_FIELDS * k,
           sizeof part.inferred);
  else
    infer_nothing(&part);
  part.cdf.n = start[1] - start[0];
  part.cdf.units = make_units(exponent[0], exponent[1]);
  read_tail_families(VECTOR_ELT(dist, TAILS), 2 * k, part.family);
  return part;
}

Family open_family(SEXP dist) {
  static const int NO_PARTS[] = {0, 0};
  if (dist == R_NilValue)
    return (Family){1, NO_PARTS, NULL};
  check_names(dist);
  const Index count = max_index(Rf_xlength(VECTOR_ELT(dist, FIRST)) - 1, 0);
  const Index parts = Rf_xlength(VECTOR_ELT(dist, WEIGHT));
  const Index knots = Rf_xlength(VECTOR_ELT(dist, X));
  const bool has_inferred = holds_inferred(dist);
  for (DistField slot = FIRST; slot < SLOTS; slot++) {
    const FamilySize size = size_of(slot, count, parts, knots, has_inferred);
    SEXP field = VECTOR_ELT(dist, slot);
    demand(TYPEOF(field) == size.type && XLENGTH(field) == size.length, slot);
  }
  check_labels(dist, count);
  check_offsets(dist, FIRST, parts);
  check_offsets(dist, START, knots);
  return (Family){count, integers_in(dist, FIRST), NULL};
}

bool is_of_kind(SEXP form, SEXP axis, bool is_discrete) {
  enum { AS_IDENTICAL = 16 }; /* the flags of identical()'s defaults */
  return R_compute_identical(VECTOR_ELT(form, AXIS), axis, AS_IDENTICAL) &&
         is_true(VECTOR_ELT(form, DISCRETE)) == is_discrete;
}

void check_part(const Part *part) {
  demand(part->weight > 0 && part->weight <= 1, WEIGHT);
  if (!cdf_is_sound(&part->cdf))
    fail("`dist` is damaged: its numbers describe no distribution.");
}
