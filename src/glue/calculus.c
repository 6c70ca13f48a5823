/* Integrals, inverses and roots. */
#include "glue/queries.h"
#include "glue/saved.h"
#include "query/refusals.h"

static void refuse_undefined_areas(SEXP result, R_xlen_t count) {
  const double *area = REAL_RO(result);
  for (R_xlen_t k = 0, total = XLENGTH(result); k < total; k++)
    if (isnan(area[k]) && !R_IsNA(area[k]))
      fail("The integral at position %.0f of `lower` and `upper` has no value: "
           "it is infinite on both sides of zero.",
           k % count + 1.0);
}

static Queries queries_of(const Opened *opened, R_xlen_t count, SEXP at,
                          SEXP paired) {
  const bool is_paired = is_true(paired) && count == opened->spline.count;
  return (Queries){is_paired ? 1 : count, doubles_of(at, count),
                   .paired = is_paired};
}

/* A limit that is NULL stands for each curve's own end. */
static SEXP C_integral(SEXP fit, SEXP cache, SEXP lower, SEXP upper,
                       SEXP paired) {
  Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const R_xlen_t count = lower != R_NilValue   ? XLENGTH(lower)
                         : upper != R_NilValue ? XLENGTH(upper)
                                               : 1;
  Queries queries = queries_of(opened, count, lower, paired);
  queries.upper = doubles_of(upper, count);
  const Index pieces_to_sum = opened->only.areas ? 0 : opened->only.n;
  const Runtime runtime = runtime_for(opened, queries.count, 16, pieces_to_sum);
  refuse_points(opened, "lower", queries.at, count, queries.paired);
  refuse_points(opened, "upper", queries.upper, count, queries.paired);
  expect_queries(opened, queries.count, false);
  ensure_areas(opened, &runtime);
  SEXP result = PROTECT(answer_all(opened, &runtime, answer_integrals,
                                   CHEAP_GRAIN / 16, queries));
  refuse_undefined_areas(result, count);
  UNPROTECT(2);
  return result;
}

/* The first curve that turns, or -1. */
static Index first_turning(const Opened *opened) {
  for (Index j = 0; j < opened->spline.count; j++)
    if (opened->trends[j] == TURNS)
      return j;
  return -1;
}

static void refuse_levels(const Opened *opened, Queries queries, SEXP result) {
  const double *found = REAL_RO(result);
  for (Index j = 0; j < opened->spline.count; j++) {
    const Curve curve = curve_at(&opened->spline, j);
    const int trend = opened->trends[j];
    for (Index k = 0; k < queries.count; k++) {
      const Index position = queries.paired ? j : k;
      const double level = queries.at[position];
      if (refusal_of_level(&curve, trend, level, *found++) == REFUSAL_NONE)
        continue;
      if (trend != TURNS)
        fail_outside("y", position, level, curve.y, curve.n);
      fail("`y` lies outside the data at position %.0f (%.15g is never "
           "reached%s), and `extrapolate` is \"error\".",
           position + 1.0, level, which_curve(opened->fit, j).text);
    }
  }
}

static SEXP C_inverse(SEXP fit, SEXP cache, SEXP level, SEXP which,
                      SEXP paired) {
  static const char *const SIDES[] = {"first", "last", NULL};
  Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const int side = choice_of(which, 0, SIDES);
  Queries queries = queries_of(opened, XLENGTH(level), level, paired);
  queries.from = side == RIGHT ? RIGHT : LEFT;
  queries.start = opened->spline.start;
  const Runtime runtime = runtime_for(opened, queries.count, 4, 0);
  ensure_trends(opened, &runtime);
  const Index turning = first_turning(opened);
  if (turning >= 0 && side < 0)
    fail("`f` both rises and falls%s, so it has no inverse. Set `which` to "
         "\"first\" or \"last\", or use "
         "spline_roots() to find every solution. If the turns are noise, fit "
         "a monotone curve with smoothfun().",
         which_curve(opened->fit, turning).text);
  if (turning >= 0)
    queries.extremes = ensure_extremes(opened, &runtime, queries.from);
  expect_queries(opened, queries.count, true);
  SEXP result = PROTECT(
      answer_all(opened, &runtime, answer_inverses, CHEAP_GRAIN / 4, queries));
  if (has_rule(opened->only.rule, RULE_ERROR))
    refuse_levels(opened, queries, result);
  UNPROTECT(2);
  return result;
}

/* Most curves have few roots, so the first attempt is usually the only one. */
static SEXP roots_of(const Curve *curve, const Runtime *runtime, double level,
                     int deriv) {
  enum { FEW = 256 };
  double few[FEW];
  const Index count = curve_roots(curve, runtime, level, deriv, few, FEW);
  SEXP roots = PROTECT(Rf_allocVector(REALSXP, count));
  if (count > FEW)
    curve_roots(curve, runtime, level, deriv, REAL(roots), count);
  else if (count > 0)
    memcpy(REAL(roots), few, (size_t)count * sizeof *few);
  UNPROTECT(1);
  return roots;
}

/* There is one level, or one for each curve. */
static SEXP C_roots(SEXP fit, SEXP cache, SEXP level, SEXP deriv) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const int order = read_deriv(deriv, opened->highest_deriv);
  const Runtime runtime = runtime_for(opened, 0, 0, 0);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, opened->spline.count));
  for (Index j = 0; j < opened->spline.count; j++) {
    const Curve curve = curve_at(&opened->spline, j);
    const double own = REAL_ELT(level, j % XLENGTH(level));
    SET_VECTOR_ELT(result, j, roots_of(&curve, &runtime, own, order));
    take_pause(&runtime, 0);
  }
  UNPROTECT(2);
  return result;
}

const Entry CALCULUS_ENTRIES[] = {
    ENTRY(C_integral, 5), ENTRY(C_inverse, 5), ENTRY(C_roots, 4), {0}};
