#include "curve/curve.h"

#include "curve/locate.h"

static const double *from(const double *array, Index offset) {
  return array ? array + offset : NULL;
}

/* The saved units are those of the logs, and the curve above them has none. */
static void place_logs(Curve *curve, Index first) {
  Logs *logs = &curve->logs;
  logs->units = curve->units;
  curve->units = make_units(0, 0);
  logs->x += first;
  logs->y += first;
  logs->slope += first;
  logs->curvature = from(logs->curvature, first);
  if (logs->flags)
    logs->flags += first;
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
  curve.bounds = from(curve.bounds, 2 * which);
  if (curve.logs.form)
    place_logs(&curve, first);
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
