/* The test of kernel_sharp_check.h in exact arithmetic, for the pieces that
 * floating point cannot decide. */
#include "methods/mqsi/exact_check.h"

#include "base/lanes_portable.h"

#include "base/dyadic.h"
#include "fit/kernel_sharp_check.h"
#include "methods/mqsi/paper.h"

static Dyadic product3(Pool *pool, Dyadic a, Dyadic b, Dyadic c) {
  return dyadic_times(pool, dyadic_times(pool, a, b), c);
}

static Dyadic scaled(Pool *pool, double factor, Dyadic a) {
  return dyadic_times(pool, dyadic_of(pool, factor), a);
}

/* Whether a + bs + cs^2 + ds^3 >= 0 for all s >= 0 (Schmidt and Hess 1988). */
static bool cubic_is_nonnegative(Pool *pool, Dyadic a, Dyadic b, Dyadic c,
                                 Dyadic d) {
  if (a.sign < 0 || d.sign < 0)
    return false;
  if (b.sign >= 0 && c.sign >= 0)
    return true;
  const Dyadic bb = dyadic_times(pool, b, b), cc = dyadic_times(pool, c, c);
  const Dyadic ac = dyadic_times(pool, a, c), bd = dyadic_times(pool, b, d);
  if (a.sign == 0)
    return b.sign >= 0 && dyadic_plus(pool, cc, -4, bd).sign <= 0;
  if (d.sign == 0)
    return c.sign >= 0 && dyadic_plus(pool, bb, -4, ac).sign <= 0;
  const Dyadic ad = dyadic_times(pool, a, d);
  Dyadic sum = dyadic_times(pool, bb, cc);
  sum = dyadic_plus(pool, sum, -4, dyadic_times(pool, ac, cc));
  sum = dyadic_plus(pool, sum, -4, dyadic_times(pool, bd, bb));
  sum = dyadic_plus(pool, sum, -27, dyadic_times(pool, ad, ad));
  return dyadic_plus(pool, sum, 18, dyadic_times(pool, ac, bd)).sign <= 0;
}

/* The same for a + 4bs + 6cs^2 + 4ds^3 + es^4, with a and e positive. */
static bool quartic_is_exactly_nonnegative(Pool *pool, Dyadic a, Dyadic b,
                                           Dyadic c, Dyadic d, Dyadic e) {
  if (b.sign >= 0 && c.sign >= 0 && d.sign >= 0)
    return true;
  const Dyadic ae = dyadic_times(pool, a, e), bd = dyadic_times(pool, b, d);
  const Dyadic cc = dyadic_times(pool, c, c);
  const Dyadic bbe = product3(pool, b, b, e), dda = product3(pool, d, d, a);
  const Dyadic i = dyadic_plus(pool, dyadic_plus(pool, ae, -4, bd), 3, cc);
  Dyadic j = dyadic_plus(pool, dyadic_plus(pool, ae, 2, bd), -1, cc);
  j = dyadic_plus(pool, dyadic_times(pool, c, j), -1,
                  dyadic_plus(pool, bbe, 1, dda));
  const int discriminant_sign =
      dyadic_plus(pool, product3(pool, i, i, i), -27, dyadic_times(pool, j, j))
          .sign;
  const bool roots_negative =
      dyadic_plus(pool, scaled(pool, b.sign, bbe), d.sign, dda).sign > 0;
  const Dyadic hessian =
      dyadic_plus(pool, dyadic_times(pool, d, d), -1, dyadic_times(pool, c, e));
  const bool four_real_roots =
      hessian.sign > 0 && dyadic_plus(pool, product3(pool, e, e, i), -12,
                                      dyadic_times(pool, hessian, hessian))
                                  .sign < 0;
  return (discriminant_sign <= 0 && roots_negative) ||
         (discriminant_sign >= 0 && !four_real_roots);
}

static Dyadic difference(Pool *pool, const double *ends) {
  return dyadic_plus(pool, dyadic_of(pool, ends[1]), -1,
                     dyadic_of(pool, ends[0]));
}

static bool is_exactly_monotone(const HermitePiece *piece, Pool *pool) {
  const Dyadic gap = difference(pool, piece->x);
  const Dyadic rise = difference(pool, piece->y);
  const Dyadic signed_gap = scaled(pool, 4 * rise.sign, gap);
  const Dyadic gap2 = dyadic_times(pool, gap, gap);
  /* The Bernstein coefficients, times 4 |rise|. */
  const Dyadic a = scaled(pool, piece->slope[0], signed_gap);
  const Dyadic e = scaled(pool, piece->slope[1], signed_gap);
  const Dyadic b = dyadic_plus(pool, a, rise.sign * piece->curvature[0], gap2);
  const Dyadic d = dyadic_plus(pool, e, -rise.sign * piece->curvature[1], gap2);
  const Dyadic others = dyadic_plus(pool, dyadic_plus(pool, a, 1, b), 1,
                                    dyadic_plus(pool, d, 1, e));
  const Dyadic c =
      dyadic_plus(pool, scaled(pool, 20 * rise.sign, rise), -1, others);
  if (a.sign < 0 || e.sign < 0)
    return false;
  if (a.sign > 0 && e.sign > 0)
    return quartic_is_exactly_nonnegative(pool, a, b, c, d, e);
  const Dyadic b4 = scaled(pool, 4, b), d4 = scaled(pool, 4, d);
  const Dyadic c6 = scaled(pool, 6, c);
  return a.sign == 0 ? cubic_is_nonnegative(pool, b4, c6, d4, e)
                     : cubic_is_nonnegative(pool, a, b4, c6, d4);
}

typedef struct {
  double u0, v0, u1, v1;
  bool is_accurate; /* nothing came near overflow or underflow */
} UnitPiece;

static double to_unit(double derivative, Wide factor, bool *is_accurate) {
  const Wide wide = widen(derivative, factor.exponent);
  *is_accurate &=
      derivative == 0 || (wide.exponent > -200 && wide.exponent < 200);
  return narrow((Wide){wide.significand * factor.significand, wide.exponent});
}

static UnitPiece unit_piece(const HermitePiece *piece) {
  const Wide gap = wide_difference(piece->x[1], piece->x[0]);
  const Wide rise = wide_difference(piece->y[1], piece->y[0]);
  const Wide first = wide_over(gap, rise), second = wide_times(first, gap);
  UnitPiece unit = {.is_accurate = true};
  unit.u0 = to_unit(piece->slope[0], first, &unit.is_accurate);
  unit.u1 = to_unit(piece->slope[1], first, &unit.is_accurate);
  unit.v0 = to_unit(piece->curvature[0], second, &unit.is_accurate);
  unit.v1 = to_unit(piece->curvature[1], second, &unit.is_accurate);
  return unit;
}

/* Samples the derivative, to find a value too negative to be a rounding error.
 */
static bool is_clearly_not_monotone(UnitPiece p) {
  const double b = p.u0 + p.v0 / 4, d = p.u1 - p.v1 / 4;
  const double c = 5 - p.u0 - b - d - p.u1;
  const double size = 5 + fabs(p.u0) + fabs(p.v0) + fabs(p.u1) + fabs(p.v1);
  for (int k = 0; k <= 16; k++) {
    const double t = k / 16.0, s = 1 - t;
    const double slope = s * s * s * (p.u0 * s + 4 * b * t) +
                         t * t * (6 * c * s * s + t * (4 * d * s + p.u1 * t));
    if (slope < -ROUNDING_ERROR * size)
      return true;
  }
  return false;
}

static bool has_zero_derivatives(const HermitePiece *piece) {
  return piece->slope[0] == 0 && piece->slope[1] == 0 &&
         piece->curvature[0] == 0 && piece->curvature[1] == 0;
}

bool is_monotone_piece(const HermitePiece *piece, uint32_t *limbs) {
  if (piece->y[0] == piece->y[1])
    return has_zero_derivatives(piece);
  const UnitPiece unit = unit_piece(piece);
  if (unit.is_accurate &&
      passes_sharp_check(unit.u0, unit.v0, unit.u1, unit.v1))
    return true;
  if (unit.is_accurate && is_clearly_not_monotone(unit))
    return false;
  return is_exactly_monotone(piece, &(Pool){limbs});
}

bool is_monotone_as_published(const HermitePiece *piece, uint32_t *limbs) {
  if (nearly_equal(piece->y[0], piece->y[1]))
    return has_zero_derivatives(piece);
  const UnitPiece unit = unit_piece(piece);
  return passes_published_check(unit.u0, unit.v0, unit.u1, unit.v1) &&
         is_monotone_piece(piece, limbs);
}
