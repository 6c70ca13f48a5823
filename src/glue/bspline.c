/* To and from the B-spline basis. */
#include "curve/blossom.h"
#include "fit/ends.h"
#include "fit/mesh.h"
#include "glue/glue.h"
#include "glue/saved.h"

static SEXP new_bspline(Layout layout) {
  const char *names[] = {"knots", "coef", "order", ""};
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, names));
  SET_VECTOR_ELT(result, 0,
                 Rf_allocVector(REALSXP, layout.count + layout.order));
  SET_VECTOR_ELT(result, 1, Rf_allocVector(REALSXP, layout.count));
  SET_VECTOR_ELT(result, 2, Rf_ScalarInteger(layout.order));
  UNPROTECT(1);
  return result;
}

static double *knots_of(SEXP bspline) { return REAL(VECTOR_ELT(bspline, 0)); }
static double *coef_of(SEXP bspline) { return REAL(VECTOR_ELT(bspline, 1)); }

/* Takes the saved form of one curve. */
static SEXP C_as_bspline(SEXP fit) {
  Opened opened;
  unpack_fit(fit, &opened);
  const Curve *curve = &opened.only;
  if (curve->logs.form)
    fail("`f` was fitted with `log`, so no B-spline equals it.");
  if (!curve->form->to_bspline)
    fail("`f` is a rational spline, which no B-spline equals.");
  if (curve->n < 2 || curve->x[0] == curve->x[curve->n - 1])
    fail("`f` has fewer than two knots, and a B-spline needs an interval.");
  const Runtime runtime = current_runtime(0);
  SEXP result = PROTECT(new_bspline(curve->form->layout(curve)));
  curve->form->to_bspline(curve, &runtime, knots_of(result), coef_of(result));
  UNPROTECT(1);
  return result;
}

static SEXP C_hermite_bspline(SEXP x, SEXP values) {
  const R_xlen_t n = XLENGTH(x);
  const int m = Rf_ncols(values);
  const double *table = doubles_of(values, n * m), *column[HIGHEST_ORDER / 2];
  if (!table || m < 1 || m > HIGHEST_ORDER / 2)
    fail("`values` must have from 1 to %d columns.", HIGHEST_ORDER / 2);
  for (int k = 0; k < m; k++)
    column[k] = table + k * n;
  const Runtime runtime = runtime_for_order(current_runtime(0), 2 * m);
  SEXP result = PROTECT(new_bspline((Layout){2 * m, n * m}));
  repeat_knots(REAL_RO(x), n, 2 * m, m, knots_of(result));
  hermite_to_bspline(REAL_RO(x), n, m, column, make_units(0, 0), &runtime,
                     coef_of(result));
  UNPROTECT(1);
  return result;
}

static void set_rates(SEXP fit, const Curve *curve, Index which, double *rate) {
  const Data data = {curve->n, curve->x, curve->y, which, 0, 0};
  for (Side side = LEFT; side <= RIGHT; side++) {
    rate[side] = curve->rule[side] == RULE_EXPONENTIAL
                     ? end_rate(&data, curve->units, side, 2)
                     : 0;
    if (isnan(rate[side]))
      fail_with_status(side == LEFT ? STATUS_NO_LEFT_RATE
                                    : STATUS_NO_RIGHT_RATE,
                       fit, which, false);
  }
}

/* The saved form of a B-spline, with its units and its values at the knots. */
static SEXP C_bspline_fit(SEXP points, SEXP kind) {
  SEXP fit = PROTECT(new_saved_form(points, kind));
  SET_VECTOR_ELT(fit, FIELD_FORM, form_label(&BSPLINE_FORM));
  const R_xlen_t total = Rf_xlength(VECTOR_ELT(fit, FIELD_X));
  const R_xlen_t curves = Rf_xlength(VECTOR_ELT(fit, FIELD_START)) - 1;
  double *y =
      REAL(SET_VECTOR_ELT(fit, FIELD_Y, Rf_allocVector(REALSXP, total)));
  int *exponent = INTEGER(
      SET_VECTOR_ELT(fit, FIELD_EXPONENTS, Rf_allocVector(INTSXP, 2 * curves)));
  memset(exponent, 0, 2 * (size_t)curves * sizeof *exponent);
  Rule rule[2];
  double *rate = read_rules(fit, rule) && has_rule(rule, RULE_EXPONENTIAL)
                     ? REAL(SET_VECTOR_ELT(fit, FIELD_RATES,
                                           Rf_allocVector(REALSXP, 2 * curves)))
                     : NULL;
  Opened draft;
  unpack_fit(fit, &draft);
  const Basis *basis = &draft.spline.all.basis;
  const Runtime runtime = runtime_for_order(current_runtime(0), basis->order);
  for (Index j = 0; j < curves; j++) {
    if (!choose_y_exponent(basis->coef + j * basis->count, basis->count,
                           exponent + 2 * j + 1))
      fail("The range of `coef` overflows double precision.");
    const Curve curve = curve_at(&draft.spline, j);
    for (Index i = 0; i < curve.n; i++) {
      *y++ = piece_value(&curve, min_index(i, curve.n - 2), curve.x[i]);
      pause_now_and_then(&runtime, j * curve.n + i);
    }
    if (rate)
      set_rates(fit, &curve, j, rate + 2 * j);
  }
  UNPROTECT(1);
  return fit;
}

const Entry BSPLINE_ENTRIES[] = {ENTRY(C_as_bspline, 1),
                                 ENTRY(C_hermite_bspline, 2),
                                 ENTRY(C_bspline_fit, 2),
                                 {0}};
