/* Values, derivatives and slices of a surface. */
#include "glue/saved.h"
#include "glue/surface.h"

/* Relative to a query of a curve. */
enum { POINT_COST = 4 };

static const char *const ARGUMENTS[] = {"x", "y"};

static void refuse_beyond(const Surface *surface, int axis, SEXP positions) {
  const Curve *lines = surface->axis + axis;
  const double *at = REAL_RO(positions);
  const R_xlen_t count = surface->rule == RULE_ERROR ? XLENGTH(positions) : 0;
  for (R_xlen_t k = 0; k < count; k++)
    if (is_beyond(lines, at[k]))
      fail("`%s` lies outside the grid at position %.0f (%.15g is not between "
           "%.15g and %.15g), and `extrapolate` is \"error\".",
           ARGUMENTS[axis], k + 1.0, at[k], lines->x[0],
           lines->x[lines->n - 1]);
}

static void read_orders(SEXP deriv, int *order) {
  const int type = TYPEOF(deriv);
  const bool is_pair = (type == INTSXP || type == REALSXP) &&
                       XLENGTH(deriv) == 2 && !Rf_isObject(deriv);
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    const double given = !is_pair         ? -1
                         : type == INTSXP ? INTEGER_ELT(deriv, axis)
                                          : REAL_ELT(deriv, axis);
    if (given != 0 && given != 1 && given != 2)
      fail("`deriv` must be two whole numbers from 0 to 2: the orders of the "
           "derivative in x and in y, such as c(1, 0).");
    order[axis] = (int)given;
  }
}

static SEXP evaluate_points(Surface *surface, SEXP x, SEXP y,
                            SurfaceQueries queries) {
  const R_xlen_t x_count = XLENGTH(x), y_count = XLENGTH(y);
  if (x_count != y_count && x_count != 1 && y_count != 1)
    fail("`x` and `y` are paired, so they must have the same length or one of "
         "them length 1, but they have lengths %.0f and %.0f. Use "
         "outer(x, y, f) for every combination.",
         (double)x_count, (double)y_count);
  /* Reading a sequence such as 1:3e9 would expand it. */
  check_request((double)max_index(x_count, y_count));
  refuse_beyond(surface, AXIS_X, x);
  refuse_beyond(surface, AXIS_Y, y);
  queries.count = x_count == 1 ? y_count : x_count;
  queries.step[AXIS_X] = x_count != 1;
  queries.step[AXIS_Y] = y_count != 1;
  /* Reading the options would take longer than one point does. */
  Runtime runtime = {.threads = 1};
  if (queries.count > 1)
    runtime = current_runtime(POINT_COST * (double)queries.count);
  expect_surface_queries(surface, (double)queries.count);
  SEXP result = PROTECT(new_result(REALSXP, queries.count));
  queries.at[AXIS_X] = REAL_RO(x);
  queries.at[AXIS_Y] = REAL_RO(y);
  evaluate_surface(surface, &runtime, &queries, REAL(result));
  UNPROTECT(1);
  return result;
}

static bool is_bare_double(SEXP value) {
  return TYPEOF(value) == REALSXP && !Rf_isObject(value);
}

/* Saved closures call this, so its name and arguments are fixed. */
static SEXP C_evaluate_surface(SEXP saved, SEXP cache, SEXP x, SEXP y,
                               SEXP deriv) {
  Surface surface = open_surface(saved, cache);
  SurfaceQueries queries = {.count = 0};
  read_orders(deriv, queries.order);
  if (is_bare_double(x) && is_bare_double(y))
    return evaluate_points(&surface, x, y, queries);
  SEXP given = PROTECT(Rf_list2(x, y));
  SEXP read = PROTECT(call_package("read_surface_query", given, saved));
  SEXP result = evaluate_points(&surface, list_element(read, "x"),
                                list_element(read, "y"), queries);
  UNPROTECT(2);
  return result;
}

/* Finds the knots of each slice, and sets the offsets of the curves. */
static const Slice *find_slices(const Surface *surface, SEXP saved, int along,
                                SEXP at, SEXP fit) {
  const Runtime runtime = current_runtime(0);
  Slice *slices = (Slice *)(void *)R_alloc((size_t)XLENGTH(at), sizeof *slices);
  int *start = INTEGER(SET_VECTOR_ELT(fit, FIELD_START,
                                      Rf_allocVector(INTSXP, XLENGTH(at) + 1)));
  start[0] = 0;
  for (R_xlen_t k = 0; k < XLENGTH(at); k++) {
    slices[k] = find_slice(surface, along, REAL_ELT(at, k));
    if (slices[k].has_hole)
      fail("Missing nodes break the slice at position %.0f of `%s` into parts, "
           "and a curve cannot have a hole. Fill those values of `%s`, for "
           "example with na_mqsi(), or fit the table on one side of them.",
           k + 1.0, ARGUMENTS[!along], surface_label(saved, 2));
    if (slices[k].count > INT_MAX - start[k])
      fail("The slices must have fewer than 2^31 knots in all.");
    start[k + 1] = start[k] + (int)slices[k].count;
    take_pause(&runtime, NAN);
  }
  return slices;
}

/* Where missing nodes cut any slice short, the curves end on that side. */
static SEXP slice_rules(const Surface *surface, SEXP saved, const Slice *slices,
                        R_xlen_t count) {
  SEXP rules = PROTECT(Rf_allocVector(STRSXP, 2));
  for (Side side = LEFT; side <= RIGHT; side++) {
    bool is_cut = false;
    for (const Slice *s = slices; s < slices + count; s++) {
      const Index beyond =
          side == LEFT ? s->first
                       : surface->axis[s->along].n - s->first - s->count;
      is_cut |= s->count == 1 || (s->count > 0 && beyond > 0);
    }
    SET_STRING_ELT(rules, side,
                   is_cut
                       ? Rf_mkChar("na")
                       : STRING_ELT(VECTOR_ELT(saved, SURFACE_EXTRAPOLATE), 0));
  }
  UNPROTECT(1);
  return rules;
}

static double *add_knots(SEXP fit, Field field, R_xlen_t length) {
  return REAL(SET_VECTOR_ELT(fit, field, new_result(REALSXP, length)));
}

/* Returns whether every piece is monotone. */
static bool fill_slices(const Surface *surface, const Slice *slices,
                        R_xlen_t count, SEXP fit) {
  const Runtime runtime = current_runtime(0);
  const int *start = INTEGER_RO(VECTOR_ELT(fit, FIELD_START));
  double *x = add_knots(fit, FIELD_X, start[count]);
  double *y = add_knots(fit, FIELD_Y, start[count]);
  double *slope = add_knots(fit, FIELD_SLOPE, start[count]);
  double *curvature = add_knots(fit, FIELD_CURVATURE, start[count]);
  int *exponents = INTEGER(
      SET_VECTOR_ELT(fit, FIELD_EXPONENTS, Rf_allocVector(INTSXP, 2 * count)));
  memset(exponents, 0, 2 * (size_t)count * sizeof *exponents);
  bool is_monotone = true;
  for (R_xlen_t k = 0; k < count; k++) {
    const SliceKnots knots = {x + start[k],
                              y + start[k],
                              {slope + start[k], curvature + start[k]},
                              exponents + 2 * k};
    if (slices[k].count > 0 &&
        fill_slice(surface, slices[k], knots, &is_monotone) != STATUS_OK)
      fail("The slice at position %.0f of `%s` overflows double precision.",
           k + 1.0, ARGUMENTS[!slices[k].along]);
    take_pause(&runtime, NAN);
  }
  return is_monotone;
}

/* The saved form of the curves along one axis, at positions `at` on the other.
 * `kind` has the fields that describe them. */
static SEXP C_slice_surface(SEXP saved, SEXP cache, SEXP along_y, SEXP at,
                            SEXP kind) {
  const Surface surface = open_surface(saved, cache);
  const int along = is_true(along_y) ? AXIS_Y : AXIS_X;
  if (TYPEOF(at) != REALSXP || XLENGTH(at) == 0)
    fail("The positions of the slices are malformed.");
  refuse_beyond(&surface, !along, at);
  SEXP fit = PROTECT(new_saved_form(kind, R_NilValue));
  const Slice *slices = find_slices(&surface, saved, along, at, fit);
  const bool is_monotone = fill_slices(&surface, slices, XLENGTH(at), fit);
  SET_VECTOR_ELT(fit, FIELD_FORM, form_label(&QUINTIC_FORM));
  SET_VECTOR_ELT(fit, FIELD_SHAPE,
                 Rf_mkString(is_monotone ? "monotone" : "free"));
  SET_VECTOR_ELT(fit, FIELD_EXTRAPOLATE,
                 slice_rules(&surface, saved, slices, XLENGTH(at)));
  UNPROTECT(1);
  return fit;
}

const Entry SURFACE_QUERIES_ENTRIES[] = {
    ENTRY(C_evaluate_surface, 5), ENTRY(C_slice_surface, 5), {0}};
