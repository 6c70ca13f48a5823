/* Conversion to the B-spline basis. Each coefficient is a blossom of the Taylor
 * polynomial at a knot, so no linear system is needed. */
#include "curve/bspline.h"
#include "curve/hermite.h"

/* Coefficient j of a knot, less the knot's value. Its arguments are m - 1 - j
 * copies of `left` and j of `right`, as distances from the knot. */
static double blossom(const double *const *derivative, Index knot, int m, int j,
                      double left, double right) {
  const double larger = greater(j < m - 1 ? -left : 0, j > 0 ? right : 0);
  if (larger == 0)
    return 0;
  double symmetric[HIGHEST_ORDER / 2] = {1};
  for (int count = 1; count < m; count++)
    for (int k = count; k > 0; k--)
      symmetric[k] += symmetric[k - 1] * ((count <= j ? right : left) / larger);
  double sum = 0;
  for (int k = m - 1; k > 0; k--)
    sum = (sum + derivative[k][knot] * symmetric[k]) * larger / (2 * m - k);
  return sum;
}

void hermite_to_bspline(const double *x, Index n, int m,
                        const double *const *derivative, Units units,
                        double *coef) {
  for (Index i = 0; i < n; i++) {
    const double left = i > 0 ? (x[i - 1] - x[i]) * units.per_x : 0;
    const double right = i + 1 < n ? (x[i + 1] - x[i]) * units.per_x : 0;
    for (int j = 0; j < m; j++)
      coef[i * m + j] =
          derivative[0][i] +
          blossom(derivative, i, m, j, left, right) * units.y_unit;
  }
}

Layout bspline_layout(const Curve *curve) {
  switch (curve->form) {
  case FORM_QUINTIC:
    return (Layout){6, 3};
  case FORM_QUARTIC_MEANS:
    return (Layout){5, 3};
  case FORM_QUADRATIC_MEANS:
    return (Layout){3, 2};
  default:
    return (Layout){4, 2};
  }
}

/* The Bernstein coefficients of a piece average to its mean. Those at the inner
 * knots of a quartic are implied by its continuous slope. */
static void means_to_bspline(const Curve *curve, double *coef) {
  const double *y = curve->y, unit = curve->units.y_unit;
  *coef++ = y[0];
  for (Index i = 0; i + 1 < curve->n; i++) {
    const double mean = curve->average[i];
    const double shortfall = (mean - y[i]) + (mean - y[i + 1]);
    if (curve->form == FORM_QUADRATIC_MEANS) {
      *coef++ = mean + shortfall;
      *coef++ = y[i + 1];
      continue;
    }
    const double gap = scaled_gap(curve, i, i + 1);
    const double lead = curve->slope[i] * gap / 4 * unit;
    const double trail = curve->slope[i + 1] * gap / 4 * unit;
    *coef++ = y[i] + lead;
    *coef++ = mean + 2 * shortfall - lead + trail;
    *coef++ = y[i + 1] - trail;
  }
  if (curve->form == FORM_QUARTIC_MEANS)
    *coef = y[curve->n - 1];
}

void curve_to_bspline(const Curve *curve, double *coef) {
  const double *const derivative[] = {curve->y, curve->slope, curve->curvature};
  if (has_means(curve))
    means_to_bspline(curve, coef);
  else
    hermite_to_bspline(curve->x, curve->n, bspline_layout(curve).multiplicity,
                       derivative, curve->units, coef);
}
