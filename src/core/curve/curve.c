#include "curve/curve.h"

#include "curve/form.h"
#include "curve/locate.h"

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
  curve.rate = from(curve.rate, 2 * which);
  if (curve.flags)
    curve.flags += first;
  if (curve.records)
    curve.records += first;
  if (curve.guide && curve.n > 1) {
    curve.guide += GUIDE_PER_KNOT * first;
    curve.cells_per_x = guide_density(&curve);
  }
  return curve;
}

bool values_are_below(const double *values, Index count, double scale,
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

bool curve_is_sound(const Curve *curve) {
  const Index n = curve->n;
  const double limit = curve->form->limit;
  if (n == 0)
    return true;
  return isfinite(curve->x[n - 1] - curve->x[0]) &&
         values_are_below(curve->y, n, curve->units.per_y, limit) &&
         values_are_below(curve->average, n, curve->units.per_y, limit) &&
         values_are_below(curve->rate, 2, 1, INFINITY) &&
         pieces_are_below(curve, limit) &&
         (!curve->form->is_sound || curve->form->is_sound(curve));
}
