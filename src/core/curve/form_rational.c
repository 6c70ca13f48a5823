#include "curve/rational.h"

#include "curve/hermite.h"

Rational expand_rational(const Curve *curve, Index near, Index far) {
  const Index piece = min_index(near, far);
  const double *const ends[] = {curve->left_weight, curve->right_weight};
  const double first = ends[near > far][piece], last = ends[near < far][piece];
  /* Dividing by a power of two changes no ratio. */
  const uint64_t exponent_bits = UINT64_C(0x7FF) << 52;
  const double one =
      1 / double_from_bits(exponent_bits &
                           bits_of(greater(1, greater(first, last))));
  const bool outer = curve->form == FORM_RATIONAL_OUTER;
  const double w[] = {outer ? first * one : one, outer ? one : first * one,
                      outer ? one : last * one, outer ? last * one : one};
  const double gap = scaled_gap(curve, near, far);
  const double rise = scaled_y(curve, far) - scaled_y(curve, near);
  return (Rational){{0, w[0] * curve->slope[near] * gap,
                     w[2] * rise - w[3] * curve->slope[far] * gap, w[3] * rise},
                    {w[0], w[1], w[2], w[3]}};
}

static inline double cubic_at(const double *b, double t) {
  const double s = 1 - t;
  return s * s * (b[0] * s + b[1] * t) + t * t * (b[2] * s + b[3] * t);
}

static double cubic_derivative(const double *b, double t, int deriv) {
  const Polynomial p = {{b[0], b[1] - 3 * b[0], b[2] - 2 * b[1] + 3 * b[0],
                         b[3] - b[2] + b[1] - b[0]}};
  const Polynomial derivative = differentiate(p, deriv);
  return polynomial_at(&derivative, t);
}

/* The quotient rule in this form multiplies no two weights, which could
 * underflow. */
double rational_at(const Rational *r, double t, int deriv) {
  const double bottom = cubic_at(r->weight, t);
  const double value = cubic_at(r->top, t) / bottom;
  if (deriv == 0)
    return value;
  const double bottom1 = cubic_derivative(r->weight, t, 1);
  const double slope =
      (cubic_derivative(r->top, t, 1) - value * bottom1) / bottom;
  if (deriv == 1)
    return slope;
  return (cubic_derivative(r->top, t, 2) - 2 * slope * bottom1 -
          value * cubic_derivative(r->weight, t, 2)) /
         bottom;
}

/* Ten-point Gauss-Legendre. */
static double panel_mean(const Rational *r, double start, double length) {
  static const double NODE[] = {0.14887433898163122, 0.4333953941292472,
                                0.6794095682990244, 0.8650633666889845,
                                0.9739065285171717};
  static const double WEIGHT[] = {0.29552422471475287, 0.26926671930999635,
                                  0.21908636251598204, 0.1494513491505806,
                                  0.06667134430868814};
  const double half = length / 2, middle = start + half;
  double sum = 0;
  for (int k = 0; k < 5; k++)
    sum += WEIGHT[k] * (rational_at(r, middle - half * NODE[k], 0) +
                        rational_at(r, middle + half * NODE[k], 0));
  return sum / 2;
}

/* Extreme weights put poles close to t = 0, but positive weights keep them 60
 * degrees off the axis and beyond `clear`. Panels that double in length from
 * there each converge to rounding, whatever the weights. */
double rational_mean(const Rational *r, double start, double length) {
  const double *w = r->weight;
  const double clear = w[0] / (w[0] + greater(w[1], greater(w[2], w[3]))) / 3;
  double mean = 0, rest = length;
  do {
    const double panel = lesser(rest, greater(greater(start, clear), DBL_MIN));
    mean +=
        panel_mean(r, start, panel) * (panel == length ? 1 : panel / length);
    start += panel;
    rest -= panel;
  } while (rest > 0);
  return mean;
}

void rational_slope_signs(const Rational *r, double *coef) {
  const double *p = r->top, *w = r->weight;
  coef[0] = p[1] * w[0];
  coef[1] = p[2] * w[0] / 2;
  coef[2] = (3 * p[3] * w[0] + p[2] * w[1] - p[1] * w[2]) / 6;
  coef[3] = (p[3] * w[1] - p[1] * w[3]) / 2;
  coef[4] = p[3] * w[2] - p[2] * w[3];
}
