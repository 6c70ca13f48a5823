/* The sharp monotonicity check, without branches, square roots or divisions.
 * Include a lanes_*.h file first. docs/methods.md derives it, paper.c states it
 * in plain C, and exact_check.c applies it in exact arithmetic.
 *
 * The derivative of the unit piece has the Bernstein coefficients a, b, c, d
 * and e, so the piece is monotone if a + 4bs + 6cs^2 + 4ds^3 + es^4 >= 0 for
 * all s >= 0. A piece fails if rounding leaves the answer uncertain, or if it
 * has a NaN. */
#ifndef MQSI_KERNEL_SHARP_CHECK_H
#define MQSI_KERNEL_SHARP_CHECK_H

#include "fit/tolerances.h"

/* I^3 - 27 J^2 and a bound on its rounding error. The term 27 c^6 occurs in
 * both parts and is cancelled by hand, because its rounding error would swamp
 * the result whenever an end slope is tiny. */
KERNEL Lanes discriminant(Lanes c, Lanes ae, Lanes bd, Lanes outer,
                          Lanes *error) {
  const Lanes cc = c * c, cube = 27.0 * cc * c, cae = c * ae;
  const Lanes i = ae - 4.0 * bd, j = cae + 2.0 * c * bd - outer;
  const Lanes i_size = ae + 4.0 * lanes_abs(bd);
  const Lanes j_size = lanes_abs(c) * i_size + outer;
  *error = ROUNDING_ERROR * (3.0 * lanes_abs(cube) * (lanes_abs(cae) + outer) +
                             i_size * i_size * (9.0 * cc + i_size) +
                             27.0 * j_size * j_size) +
           UNDERFLOW_ERROR;
  return cube * (3.0 * cae - 2.0 * outer) + i * i * (9.0 * cc + i) -
         27.0 * j * j;
}

KERNEL Mask quartic_is_nonnegative(Lanes a, Lanes b, Lanes c, Lanes d,
                                   Lanes e) {
  const Lanes ae = a * e, bd = b * d, be = b * e, da = d * a;
  Lanes error;
  const Lanes disc = discriminant(c, ae, bd, b * be + d * da, &error);
  const Lanes hessian = d * d - c * e;
  const Lanes invariant = ae - 4.0 * bd + 3.0 * c * c;
  const Mask some_roots_complex =
      (hessian < 0.0) | (12.0 * hessian * hessian < e * e * invariant);
  /* Ulrich and Watson's alpha + gamma > 0. If there are just two real roots,
   * they are then negative. */
  const Mask roots_negative = lanes_abs(b) * be + lanes_abs(d) * da > 0.0;
  const Mask b_nonnegative = b >= 0.0, d_nonnegative = d >= 0.0,
             both_nonnegative = b_nonnegative & d_nonnegative;
  return (both_nonnegative & (c >= 0.0)) |
         (d_nonnegative & (2.0 * b * b < 3.0 * a * c)) |
         (b_nonnegative & (2.0 * d * d < 3.0 * e * c)) |
         ((disc < -error) & (roots_negative | both_nonnegative)) |
         (some_roots_complex & ((disc > error) | roots_negative));
}

typedef struct {
  Lanes a, b, c, d, e;
} QuarticLanes;

/* u and v are the first and second derivatives of the unit piece. Lowering the
 * coefficients by their rounding error can only turn a yes into a no. */
KERNEL QuarticLanes lowered_quartic(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  const Lanes bend0 = 0.25 * v0, bend1 = 0.25 * v1;
  const Lanes error0 = ROUNDING_ERROR * (u0 + lanes_abs(bend0));
  const Lanes error1 = ROUNDING_ERROR * (u1 + lanes_abs(bend1));
  const Lanes b = u0 + bend0, d = u1 - bend1;
  const Lanes c = 5.0 - (u0 + b) - (d + u1) - 2.0 * (error0 + error1);
  return (QuarticLanes){u0, b - error0, c, d - error1, u1};
}

KERNEL Mask quartic_passes(QuarticLanes q) {
  return (q.a >= 0.0) & (q.e >= 0.0) &
         quartic_is_nonnegative(q.a, q.b, q.c, q.d, q.e);
}

KERNEL Mask passes_sharp_check(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  return quartic_passes(lowered_quartic(u0, v0, u1, v1));
}

#endif
