#include "curve/hermite.h"

/* The terms that a line lacks. Each `excess` is an end's first derivative less
 * the chord's, and each `bend` its second derivative. */
static inline void set_cubic_terms(double *c, double excess0, double excess1) {
  c[2] = -2 * excess0 - excess1;
  c[3] = excess0 + excess1;
}

static inline void set_quintic_terms(double *c, double excess0, double excess1,
                                     double bend0, double bend1) {
  c[2] = bend0 / 2;
  c[3] = -6 * excess0 - 4 * excess1 - 1.5 * bend0 + 0.5 * bend1;
  c[4] = 8 * excess0 + 7 * excess1 + 1.5 * bend0 - bend1;
  c[5] = -3 * (excess0 + excess1) - 0.5 * (bend0 - bend1);
}

/* A piece with a given mean is the derivative of a Hermite piece whose secant
 * is that mean and whose slopes are its values. */
static Polynomial expand_means(const Curve *curve, Index near, Index far) {
  const double mean = curve->average[min_index(near, far)] * curve->units.per_y;
  const double y0 = scaled_y(curve, near), y1 = scaled_y(curve, far);
  const double gap = scaled_gap(curve, near, far);
  double c[6] = {0};
  if (curve->form == FORM_QUARTIC_MEANS)
    set_quintic_terms(c, y0 - mean, y1 - mean, curve->slope[near] * gap,
                      curve->slope[far] * gap);
  else
    set_cubic_terms(c, y0 - mean, y1 - mean);
  return (Polynomial){{y0, 2 * c[2], 3 * c[3], 4 * c[4], 5 * c[5], 0}};
}

Polynomial expand_piece(const Curve *curve, Index near, Index far,
                        double *bulge) {
  if (has_means(curve))
    return expand_means(curve, near, far);
  const double y0 = scaled_y(curve, near), rise = scaled_y(curve, far) - y0;
  const double gap = scaled_gap(curve, near, far), secant = rise / gap;
  /* Slopes that equal the secant give the chord itself, to the last bit. */
  const double slope0 = curve->slope[near], slope1 = curve->slope[far];
  const double excess0 = slope0 == 0 ? -rise : (slope0 - secant) * gap;
  const double excess1 = slope1 == 0 ? -rise : (slope1 - secant) * gap;
  double bend0 = 0, bend1 = 0;
  Polynomial p = {{y0, excess0 == 0 ? rise : slope0 * gap}};
  if (curve->form == FORM_QUINTIC) {
    bend0 = curve->curvature[near] * gap * gap;
    bend1 = curve->curvature[far] * gap * gap;
    set_quintic_terms(p.c, excess0, excess1, bend0, bend1);
  } else {
    set_cubic_terms(p.c, excess0, excess1);
  }
  if (bulge)
    *bulge = fabs(excess0) + fabs(excess1) + (fabs(bend0) + fabs(bend1)) / 4;
  return p;
}
