/* Making and opening the saved form of a surface, trusting none of it. */
#include "glue/surface.h"

enum { FIRST_SURFACE_FORMAT = 4 };

static const char *FIELD_NAMES[SURFACE_FIELDS + 1] = {
    "format",  "estimate", "extrapolate", "x",     "y", "x_scale",
    "y_scale", "exponent", "nodes",       "model", ""};

SEXP new_saved_surface(void) {
  SEXP saved = PROTECT(Rf_mkNamed(VECSXP, FIELD_NAMES));
  SET_VECTOR_ELT(saved, SURFACE_FORMAT, Rf_ScalarInteger(FIRST_SURFACE_FORMAT));
  UNPROTECT(1);
  return saved;
}

static void demand(bool condition, SurfaceField field) {
  if (!condition)
    fail("This surface is damaged: its field `%s` is missing or malformed.",
         FIELD_NAMES[field]);
}

static SEXP read_field(SEXP saved, SurfaceField field, int type) {
  SEXP names =
      TYPEOF(saved) == VECSXP ? Rf_getAttrib(saved, R_NamesSymbol) : R_NilValue;
  demand(field < Rf_xlength(names) &&
             strcmp(CHAR(STRING_ELT(names, field)), FIELD_NAMES[field]) == 0 &&
             TYPEOF(VECTOR_ELT(saved, field)) == type,
         field);
  return VECTOR_ELT(saved, field);
}

static int read_integer(SEXP saved, SurfaceField field) {
  SEXP value = read_field(saved, field, INTSXP);
  demand(XLENGTH(value) == 1, field);
  return INTEGER_ELT(value, 0);
}

static int read_word(SEXP saved, SurfaceField field,
                     const char *const *choices) {
  SEXP value = read_field(saved, field, STRSXP);
  const int choice = choice_of(value, 0, choices);
  demand(choice >= 0 && XLENGTH(value) == 1, field);
  return choice;
}

/* A later format may have other fields, so the number is read first. */
static void check_format(SEXP saved) {
  const int format = read_integer(saved, SURFACE_FORMAT);
  if (format > FIRST_SURFACE_FORMAT)
    fail("This surface has format %d, and this version of mqsi reads format "
         "%d. Update the package.",
         format, FIRST_SURFACE_FORMAT);
  demand(format == FIRST_SURFACE_FORMAT, SURFACE_FORMAT);
}

static void read_axis(SEXP saved, int axis, Surface *surface) {
  SEXP at = read_field(saved, SURFACE_X + axis, REALSXP);
  SEXP scale = read_field(saved, SURFACE_X_SCALE + axis, REALSXP);
  demand(XLENGTH(at) >= 2 && XLENGTH(at) <= INT_MAX, SURFACE_X + axis);
  demand(XLENGTH(scale) == XLENGTH(at), SURFACE_X_SCALE + axis);
  surface->axis[axis] = (Curve){.n = XLENGTH(at), .x = REAL_RO(at)};
  surface->scale[axis] = REAL_RO(scale);
}

/* Checks the types and lengths, which is quick enough for every call. */
static Surface unpack_surface(SEXP saved) {
  static const char *const ESTIMATES[] = {"adaptive", "steady", NULL};
  static const char *const RULE_NAMES[] = {"linear", "constant", "na", "error",
                                           NULL};
  static const Rule RULES[] = {RULE_LINEAR, RULE_CONSTANT, RULE_NA, RULE_ERROR};
  Surface surface;
  check_format(saved);
  read_word(saved, SURFACE_ESTIMATE, ESTIMATES);
  surface.rule = RULES[read_word(saved, SURFACE_EXTRAPOLATE, RULE_NAMES)];
  read_axis(saved, AXIS_X, &surface);
  read_axis(saved, AXIS_Y, &surface);
  surface.exponent = read_integer(saved, SURFACE_EXPONENT);
  demand(surface.exponent >= -LARGEST_EXPONENT &&
             surface.exponent <= LARGEST_EXPONENT,
         SURFACE_EXPONENT);
  SEXP nodes = read_field(saved, SURFACE_NODES, REALSXP);
  demand((double)XLENGTH(nodes) == (double)surface.axis[AXIS_X].n *
                                       (double)surface.axis[AXIS_Y].n *
                                       NODE_SIZE,
         SURFACE_NODES);
  surface.nodes = REAL_RO(nodes);
  read_field(saved, SURFACE_MODEL, VECSXP);
  return surface;
}

/* R copies a list that is marked so before it changes it. The address in the
 * cache therefore tells whether these numbers have been checked. It is only
 * compared, and R saves it as NULL. */
static void mark_as_checked(SEXP saved, SEXP cache) {
  MARK_NOT_MUTABLE(saved);
  R_SetExternalPtrAddr(cache, saved);
}

static void demand_sound(bool is_sound) {
  if (!is_sound)
    fail("This surface is damaged: its numbers are out of order or not "
         "finite.");
}

Surface open_surface(SEXP saved, SEXP cache) {
  if (TYPEOF(cache) != EXTPTRSXP)
    fail("This surface is damaged: its `cache` is missing or malformed.");
  const Surface surface = unpack_surface(saved);
  if (R_ExternalPtrAddr(cache) != saved) {
    demand_sound(surface_is_sound(&surface));
    call_package("check_surface_model", VECTOR_ELT(saved, SURFACE_MODEL), NULL);
    mark_as_checked(saved, cache);
  }
  return surface;
}

/* A guide costs about as much per grid line as it saves per query. A new list
 * can have the address of one that was checked, so the axes are checked again
 * before they decide where memory is written. */
void expect_surface_queries(Surface *surface, double count) {
  const Index length = guide_length(surface);
  if (GUIDE_PER_KNOT * count < (double)length)
    return;
  demand_sound(axis_is_sound(surface->axis + AXIS_X) &&
               axis_is_sound(surface->axis + AXIS_Y));
  guide_surface(surface,
                (int32_t *)(void *)R_alloc((size_t)length, sizeof(int32_t)));
}

const char *surface_label(SEXP saved, int which) {
  SEXP labels = list_element(VECTOR_ELT(saved, SURFACE_MODEL), "labels");
  return TYPEOF(labels) == STRSXP && which < XLENGTH(labels)
             ? Rf_translateChar(STRING_ELT(labels, which))
             : "";
}

static SEXP C_new_surface_cache(SEXP saved) {
  const Surface surface = unpack_surface(saved);
  if (!surface_is_sound(&surface))
    fail("The surface overflows double precision: the data span too many "
         "orders of magnitude.");
  SEXP cache = R_MakeExternalPtr(NULL, R_NilValue, R_NilValue);
  mark_as_checked(saved, cache);
  return cache;
}

static SEXP C_check_surface(SEXP saved, SEXP cache) {
  open_surface(saved, cache);
  return saved;
}

const Entry SURFACE_SAVED_ENTRIES[] = {
    ENTRY(C_new_surface_cache, 1), ENTRY(C_check_surface, 2), {0}};
