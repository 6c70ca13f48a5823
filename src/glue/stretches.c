/* Extremes and lengths above a level. */
#include "query/stretches.h"
#include "glue/queries.h"

/* A limit that is NULL stands for the curve's own end. */
static double limit_of(const double *limits, Index k, const Curve *curve,
                       Side side) {
  return limits ? limits[k] : curve->n > 0 ? end_of_data(curve, side) : NAN;
}

/* Blocks pay for themselves from a few questions on. They last until vmaxset()
 * or the end of the call. */
static PieceBlock *blocks_for(const Curve *curve, R_xlen_t questions) {
  enum { FEWEST_QUESTIONS = 4 };
  const size_t count = (size_t)block_count(curve);
  return questions < FEWEST_QUESTIONS
             ? NULL
             : memset(R_alloc(count, sizeof(PieceBlock)), 0,
                      count * sizeof(PieceBlock));
}

/* Row k is of curve which[k], counted from 1. The caller enforces the rule
 * "error". */
static SEXP C_extremes(SEXP fit, SEXP cache, SEXP which, SEXP lower, SEXP upper,
                       SEXP deriv) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const R_xlen_t count = XLENGTH(which);
  const Runtime runtime = runtime_for(opened, 0, 0, 0);
  const int order = read_deriv(deriv, opened->highest_deriv);
  PieceBlock *blocks =
      blocks_for(&opened->only, opened->spline.count == 1 ? count : 1);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 4, (int)count));
  for (R_xlen_t k = 0; k < count; k++) {
    const int j = INTEGER_ELT(which, k);
    if (j < 1 || j > opened->spline.count)
      fail("The fit has no such curves.");
    const Curve curve = curve_at(&opened->spline, j - 1);
    const ExtremePoints found =
        curve_extremes(&(Survey){&curve, &runtime, order, blocks},
                       limit_of(doubles_of(lower, count), k, &curve, LEFT),
                       limit_of(doubles_of(upper, count), k, &curve, RIGHT));
    const double row[] = {found.lowest.x, found.lowest.y, found.highest.x,
                          found.highest.y};
    memcpy(REAL(result) + 4 * k, row, sizeof row);
    take_pause(&runtime, NAN);
  }
  UNPROTECT(2);
  return result;
}

/* Every level on every curve, one curve after another; or if paired, level j
 * on curve j. The caller enforces the rule "error". */
static SEXP C_above(SEXP fit, SEXP cache, SEXP level, SEXP lower, SEXP upper,
                    SEXP paired) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const R_xlen_t count = XLENGTH(level);
  const bool is_paired = is_true(paired) && count == opened->spline.count;
  const R_xlen_t each = is_paired ? 1 : count;
  const Runtime runtime = runtime_for(opened, each, 0, 0);
  SEXP result = PROTECT(new_result(REALSXP, each * opened->spline.count));
  double *out = REAL(result);
  for (Index j = 0; j < opened->spline.count; j++) {
    const Curve curve = curve_at(&opened->spline, j);
    const R_xlen_t first = is_paired ? j : 0;
    const void *mark = vmaxget();
    const Survey survey = {&curve, &runtime, 0, blocks_for(&curve, each)};
    for (R_xlen_t k = first; k < first + each; k++) {
      *out++ =
          length_above(&survey, REAL_ELT(level, k),
                       limit_of(doubles_of(lower, count), k, &curve, LEFT),
                       limit_of(doubles_of(upper, count), k, &curve, RIGHT));
      take_pause(&runtime, NAN);
    }
    vmaxset(mark);
  }
  UNPROTECT(2);
  return result;
}

const Entry STRETCHES_ENTRIES[] = {
    ENTRY(C_extremes, 6), ENTRY(C_above, 6), {0}};
