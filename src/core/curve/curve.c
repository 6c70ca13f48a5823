#include "curve/curve.h"

#include "curve/locate.h"

/* Evaluation multiplies scaled values by up to 2^27 to split them and by 2^10
 * to form coefficients; a rational piece takes 2^159 more. */
static const double POLYNOMIAL_LIMIT = 0x1p986, RATIONAL_LIMIT = 0x1p825;
static const double WEIGHT_LIMIT = 0x1p1000;

static const double *from(const double *array, Index offset) {
  return array ? array + offset : NULL;
}

Curve curve_at(const Spline *spline, Index which) {
  const Index first = spline->start[which];
  Curve curve = spline->all;
  curve.n = spline->start[which + 1] - first;
  curve.units = make_units(spline->exponents[2 * which],
                           spline->exponents[2 * which + 1]);
  if (spline->is_signed && spline->is_signed[which])
    curve.shape = SHAPE_FREE;
  curve.x = from(curve.x, first);
  curve.y = from(curve.y, first);
  curve.average = from(curve.average, first);
  curve.slope = from(curve.slope, first);
  curve.curvature = from(curve.curvature, first);
  curve.left_weight = from(curve.left_weight, first);
  curve.right_weight = from(curve.right_weight, first);
  curve.basis.coef = from(curve.basis.coef, which * curve.basis.count);
  curve.areas = from(curve.areas, AREAS_PER_KNOT * first);
  if (curve.records)
    curve.records += first;
  if (curve.guide && curve.n > 1) {
    curve.guide += GUIDE_PER_KNOT * first;
    curve.cells_per_x = guide_density(&curve);
  }
  return curve;
}

static bool values_are_below(const double *values, Index count, double scale,
                             double limit) {
  bool below = true;
  for (Index i = 0; values && i < count; i++)
    below &= fabs(values[i] * scale) < limit;
  return below;
}

static bool pieces_are_below(const Curve *curve, double limit) {
  const double *slope = curve->slope, *curvature = curve->curvature;
  bool below = true;
  for (Index i = 0; i + 1 < curve->n; i++) {
    const double gap = (curve->x[i + 1] - curve->x[i]) * curve->units.per_x;
    double size = slope ? fabs(slope[i]) + fabs(slope[i + 1]) : 0;
    if (curvature)
      size += (fabs(curvature[i]) + fabs(curvature[i + 1])) * gap / 16;
    below &= (gap >= 0) & (size * gap < limit);
  }
  return below;
}

static bool weights_are_sound(const Curve *curve) {
  const double least = curve->form == FORM_RATIONAL_OUTER ? 1 : 0;
  bool sound = true;
  for (Index i = 0; i + 1 < curve->n; i++) {
    const double left = curve->left_weight[i], right = curve->right_weight[i];
    const double most = greater(1, left + right);
    sound &= left + right < WEIGHT_LIMIT &&
             lesser(left, right) * WEIGHT_LIMIT >= least * most;
  }
  return sound;
}

static bool basis_is_sound(const Curve *curve) {
  const Basis *basis = &curve->basis;
  const Index last = basis->count + basis->order - 1;
  bool sound = curve->n > 1 && isfinite(basis->knots[last] - basis->knots[0]) &&
               curve->x[0] == basis->knots[basis->order - 1] &&
               curve->x[curve->n - 1] == basis->knots[basis->count];
  for (Index i = 0; i + 1 < curve->n; i++)
    sound &= curve->x[i] < curve->x[i + 1];
  for (Index i = 0; i < last; i++)
    sound &= basis->knots[i] <= basis->knots[i + 1];
  return sound && values_are_below(basis->coef, basis->count,
                                   curve->units.per_y, POLYNOMIAL_LIMIT);
}

bool curve_is_sound(const Curve *curve) {
  const Index n = curve->n;
  const double limit = is_rational(curve) ? RATIONAL_LIMIT : POLYNOMIAL_LIMIT;
  if (n == 0)
    return true;
  return isfinite(curve->x[n - 1] - curve->x[0]) &&
         values_are_below(curve->y, n, curve->units.per_y, limit) &&
         values_are_below(curve->average, n, curve->units.per_y, limit) &&
         pieces_are_below(curve, limit) &&
         (!is_rational(curve) || weights_are_sound(curve)) &&
         (curve->form != FORM_BSPLINE || basis_is_sound(curve));
}
