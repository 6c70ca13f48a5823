/* Evaluation by de Boor's recurrence. */
#include "curve/bspline.h"

#include "curve/locate.h"

/* The index of the first coefficient that is active on the piece. */
static Index first_active(const Curve *curve, Index piece) {
  const Basis *basis = &curve->basis;
  const Index degree = basis->order - 1;
  return bisect(basis->knots, degree, basis->count - 1, curve->x[piece]) -
         degree;
}

static void load_active(const Curve *curve, Index first, double *active) {
  for (int j = 0; j < curve->basis.order; j++)
    active[j] = curve->basis.coef[first + j] * curve->units.per_y;
}

/* One level of the recurrence. Working from the nearer end returns a
 * coefficient exactly at its knot, and a constant exactly anywhere. */
static void interpolate_level(const double *knots, int order, int level,
                              double x, double *active) {
  for (int j = order - 1; j >= level; j--) {
    const double low = knots[j], high = knots[j + order - level];
    const double rise = active[j] - active[j - 1];
    active[j] = x - low <= high - x
                    ? active[j - 1] + (x - low) / (high - low) * rise
                    : active[j] - (high - x) / (high - low) * rise;
  }
}

double bspline_at(const Curve *curve, Index piece, double x, int deriv) {
  const int order = curve->basis.order;
  if (deriv >= order)
    return 0;
  const Index first = first_active(curve, piece);
  const double *knots = curve->basis.knots + first;
  const double width = curve->x[piece + 1] - curve->x[piece];
  double active[HIGHEST_ORDER];
  load_active(curve, first, active);
  for (int level = 1; level <= deriv; level++)
    for (int j = order - 1; j >= level; j--)
      active[j] = (active[j] - active[j - 1]) * (order - level) *
                  (width / (knots[j + order - level] - knots[j]));
  for (int level = deriv + 1; level < order; level++)
    interpolate_level(knots, order, level, x, active);
  return active[order - 1];
}

/* Coefficient k is the recurrence run at b on k levels and at a on the rest. */
void bspline_bernstein(const Curve *curve, Index piece, double a, double b,
                       double *coef) {
  const int order = curve->basis.order;
  const Index first = first_active(curve, piece);
  double active[HIGHEST_ORDER];
  for (int k = 0; k < order; k++) {
    load_active(curve, first, active);
    for (int level = 1; level < order; level++)
      interpolate_level(curve->basis.knots + first, order, level,
                        level <= k ? b : a, active);
    coef[k] = active[order - 1];
  }
}

bool bspline_jumps_after(const Curve *curve, Index piece) {
  const int order = curve->basis.order;
  const double *next = curve->basis.knots + first_active(curve, piece) + order;
  return piece + 2 < curve->n && next[order - 1] == next[0];
}
