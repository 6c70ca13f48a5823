/* Polynomial and rational pieces are expanded about the nearer knot, which
 * keeps the relative accuracy of whatever vanishes there. */
#include "curve/piece.h"

#include "curve/bspline.h"
#include "curve/hermite.h"
#include "curve/rational.h"

/* What turns a derivative with respect to t = distance / width, in scaled y,
 * into the user's units. */
static inline Wide unit_factor(const Curve *curve, double width, int deriv) {
  const Wide gap = widen(width, 0);
  const double per_gap = 1 / gap.significand;
  double factor = 1;
  for (int k = 0; k < deriv; k++)
    factor *= per_gap;
  return (Wide){factor, curve->units.y_exponent - deriv * gap.exponent};
}

/* Rounding must not give a sign that the fitter ruled out. */
typedef struct {
  double low, high;
} Range;

static inline Range allowed_range(const Curve *curve, Index piece, int deriv) {
  if (curve->shape == SHAPE_MONOTONE && deriv == 1)
    return (Range){curve->y[piece + 1] < curve->y[piece] ? -INFINITY : 0,
                   curve->y[piece + 1] > curve->y[piece] ? INFINITY : 0};
  const bool is_floored = curve->shape == SHAPE_NONNEGATIVE && deriv == 0;
  return (Range){is_floored ? 0 : -INFINITY, INFINITY};
}

/* Adding zero turns a negative zero positive. */
static inline double within(Range range, double value) {
  return lesser(greater(value, range.low), range.high) + 0.0;
}

/* One derivative of the half of a piece that lies next to knot `near`. */
typedef struct {
  Index near, far;
  double origin, width;
  Polynomial polynomial; /* differentiated already */
  Rational rational;
  Wide factor;
  Range range;
} Half;

static inline void prepare_half(const Curve *curve, Index near, Index far,
                                int deriv, Half *half) {
  half->near = near;
  half->far = far;
  half->origin = curve->x[near];
  half->width = curve->x[far] - curve->x[near];
  half->factor = unit_factor(curve, half->width, deriv);
  half->range = allowed_range(curve, min_index(near, far), deriv);
  if (is_rational(curve))
    half->rational = expand_rational(curve, near, far);
  else
    half->polynomial =
        differentiate(expand_piece(curve, near, far, NULL), deriv);
}

static inline Wide half_at(const Curve *curve, const Half *half, double x,
                           int deriv) {
  const double t = (x - half->origin) / half->width;
  const double *stored = deriv == 1   ? curve->slope
                         : deriv == 2 ? curve->curvature
                                      : NULL;
  if (x == half->origin && stored)
    return (Wide){stored[half->near] + 0.0,
                  curve->units.y_exponent - deriv * curve->units.x_exponent};
  const double value = is_rational(curve)
                           ? rational_at(&half->rational, t, deriv) +
                                 (deriv == 0 ? scaled_y(curve, half->near) : 0)
                           : polynomial_at(&half->polynomial, t);
  return (Wide){within(half->range, value * half->factor.significand),
                half->factor.exponent};
}

static inline Wide derivative_reusing(const Curve *curve, Half *half,
                                      Index piece, double x, int deriv) {
  const double x0 = curve->x[piece], x1 = curve->x[piece + 1];
  if (curve->form == FORM_BSPLINE) {
    const Wide factor = unit_factor(curve, x1 - x0, deriv);
    return (Wide){bspline_at(curve, piece, x, deriv) * factor.significand,
                  factor.exponent};
  }
  const bool from_right = x1 - x < x - x0;
  const Index near = piece + from_right, far = piece + !from_right;
  if (near != half->near || far != half->far)
    prepare_half(curve, near, far, deriv, half);
  return half_at(curve, half, x, deriv);
}

Wide piece_derivative(const Curve *curve, Index piece, double x, int deriv) {
  return derivative_reusing(curve, &(Half){.near = -1}, piece, x, deriv);
}

INLINES_ALL void piece_derivatives(const Curve *curve, const Index *piece,
                                   const double *x, Index count, int deriv,
                                   double *out) {
  const Curve own = *curve; /* a copy, which the stores cannot alias */
  Half half = {.near = -1};
  for (Index j = 0; j < count; j++)
    out[j] = narrow(derivative_reusing(&own, &half, piece[j], x[j], deriv));
}

/* Three-point Gauss-Legendre, exact for a quintic. */
static double polynomial_mean(const Polynomial *p, double start,
                              double length) {
  const double middle = start + length / 2, reach = length * 0.3872983346207417;
  const double centre = polynomial_at(p, middle);
  return centre + 5.0 / 18 *
                      ((polynomial_at(p, middle - reach) - centre) +
                       (polynomial_at(p, middle + reach) - centre));
}

/* The mean over `length` from `start`, both as fractions of the piece. */
static double mean_from_knot(const Curve *curve, Index near, Index far,
                             double start, double length) {
  if (is_rational(curve)) {
    const Rational rational = expand_rational(curve, near, far);
    return scaled_y(curve, near) + rational_mean(&rational, start, length);
  }
  const Polynomial polynomial = expand_piece(curve, near, far, NULL);
  return polynomial_mean(&polynomial, start, length);
}

/* Lengths come from b - a, never from two rounded positions. */
static double scaled_mean(const Curve *curve, Index i, double a, double b) {
  const double width = curve->x[i + 1] - curve->x[i], length = (b - a) / width;
  const double from_left = (a - curve->x[i]) / width;
  const double from_right = (curve->x[i + 1] - b) / width;
  if (from_left >= 0.5)
    return mean_from_knot(curve, i + 1, i, from_right, length);
  if (from_left + length <= 0.5)
    return mean_from_knot(curve, i, i + 1, from_left, length);
  const double left_part = 0.5 - from_left, right_part = length - left_part;
  const double left = mean_from_knot(curve, i, i + 1, from_left, left_part);
  const double right = mean_from_knot(curve, i + 1, i, from_right, right_part);
  return left + (right - left) * (right_part / length);
}

static double bspline_mean(const Curve *curve, Index piece, double a,
                           double b) {
  double coef[HIGHEST_ORDER], sum = 0;
  bspline_bernstein(curve, piece, a, b, coef);
  for (int k = 1; k < curve->basis.order; k++)
    sum += coef[k] - coef[0];
  return coef[0] + sum / curve->basis.order;
}

double piece_mean(const Curve *curve, Index piece, double a, double b) {
  if (has_means(curve) && a == curve->x[piece] && b == curve->x[piece + 1])
    return curve->average[piece];
  const double mean = curve->form == FORM_BSPLINE
                          ? bspline_mean(curve, piece, a, b)
                          : scaled_mean(curve, piece, a, b);
  return within(allowed_range(curve, piece, 0), mean) * curve->units.y_unit;
}

int piece_slope_signs(const Curve *curve, Index piece, double *coef) {
  if (curve->form == FORM_BSPLINE) {
    const int order = curve->basis.order;
    bspline_bernstein(curve, piece, curve->x[piece], curve->x[piece + 1], coef);
    for (int k = 0; k < order; k++)
      coef[k] = k + 1 < order ? coef[k + 1] - coef[k] : 0;
    return order > 1 ? order - 2 : 0;
  }
  if (is_rational(curve)) {
    const Rational rational = expand_rational(curve, piece, piece + 1);
    rational_slope_signs(&rational, coef);
  } else {
    const Polynomial polynomial = expand_piece(curve, piece, piece + 1, NULL);
    slope_coefficients(&polynomial, coef);
  }
  return 4;
}

double piece_end_value(const Curve *curve, Index piece) {
  if (curve->form == FORM_BSPLINE && bspline_jumps_after(curve, piece))
    return piece_value(curve, piece, curve->x[piece + 1]);
  return curve->y[piece + 1];
}
