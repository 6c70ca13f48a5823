/* Finds the pieces that pass the sharp check whatever shares their knots take,
 * so that the search can leave them out. Include a lanes_*.h file first.
 *
 * The check's first three clauses each hold on a convex set, and its
 * coefficients are linear in the shares. So a clause that holds at the anchor
 * and at the estimate, with room for rounding, holds everywhere between. */
#ifndef MQSI_KERNEL_SCREEN_H
#define MQSI_KERNEL_SCREEN_H

#include "fit/search.h"

/* Relative to the coefficients: 64 times the check's own allowance. */
static const double SCREEN_ROOM = 0x1p-40;

/* The two Bernstein coefficients that one knot gives a piece's derivative. */
typedef struct {
  Lanes outer, inner, size;
  Mask is_zero; /* truly, and not by underflow */
} Corner;

KERNEL Lanes load_or_zero(const double *array, Index i) {
  return array ? lanes_load(array + i) : lanes_of(0);
}

/* `reach` is a quarter of the way to the piece's other knot. */
KERNEL Corner corner_at(Derivatives from, Index knot, Lanes reach,
                        Lanes per_secant) {
  const Lanes slope = load_or_zero(from.slope, knot);
  const Lanes curvature = load_or_zero(from.curvature, knot);
  const Lanes u = slope * per_secant, bend = curvature * reach * per_secant;
  return (Corner){u, u + bend, lanes_abs(u) + lanes_abs(bend),
                  (slope == 0.0) & (curvature == 0.0)};
}

/* What one knot may do to the piece, from its anchor to its estimate. */
typedef struct {
  Corner anchor, estimate;
  Lanes most; /* that it takes from the middle coefficient */
} Sweep;

KERNEL Sweep sweep_of(const Window *window, Index knot, Lanes reach,
                      Lanes per_secant, Lanes underflow) {
  Corner a = corner_at(window->anchor, knot, reach, per_secant);
  Corner e = corner_at(window->estimate, knot, reach, per_secant);
  const Lanes most = lanes_max(a.outer + a.inner, e.outer + e.inner) +
                     SCREEN_ROOM * (a.size + e.size);
  /* Zeros need no room: they blend exactly. */
  a.inner -= lanes_if(a.is_zero, lanes_of(0), SCREEN_ROOM * a.size + underflow);
  e.inner -= lanes_if(a.is_zero & e.is_zero, lanes_of(0),
                      SCREEN_ROOM * (a.size + e.size) + underflow);
  return (Sweep){a, e, most};
}

KERNEL Mask stays_up(const Sweep *s) {
  return (s->anchor.outer >= 0.0) & (s->anchor.inner >= 0.0) &
         (s->estimate.outer >= 0.0) & (s->estimate.inner >= 0.0);
}

KERNEL Mask is_shallow(Corner c, Lanes middle) {
  const Lanes dip = lanes_min(lanes_of(0), c.inner);
  return (c.outer >= 0.0) & (dip * dip <= 1.499 * c.outer * middle);
}

KERNEL Mask stays_shallow(const Sweep *s, Lanes middle) {
  return is_shallow(s->anchor, middle) & is_shallow(s->estimate, middle);
}

KERNEL Mask always_passes(const Window *window, Index i) {
  const Lanes secant = lanes_load(window->mesh.secant + i);
  const Lanes gap = lanes_load(window->mesh.gap + i);
  const Lanes per_secant = lanes_if(secant == 0.0, lanes_of(0), 1.0 / secant);
  /* Far above anything that a subnormal derivative could lose. */
  const Lanes underflow =
      0x1p-400 * (1.0 + lanes_abs(per_secant)) * (1.0 + gap);
  const Sweep left = sweep_of(window, i, 0.25 * gap, per_secant, underflow);
  const Sweep right =
      sweep_of(window, i + 1, -0.25 * gap, per_secant, underflow);
  const Lanes middle = 4.999 - left.most - right.most;
  return (middle > 0.0) & ((stays_up(&left) & stays_shallow(&right, middle)) |
                           (stays_up(&right) & stays_shallow(&left, middle)));
}

/* Lists the other pieces, and returns how many they are. Those too few to fill
 * a vector are listed unseen, and so is every piece unless `screens`. */
KERNEL Index list_doubtful(const Window *original, bool screens) {
  const Window window = *original; /* a copy, which the stores cannot alias */
  Index count = 0;
  int32_t i = 0;
  for (; screens && i + LANES < window.mesh.n; i += LANES) {
    const int doubts = ALL_LANES ^ lanes_bits(always_passes(&window, i));
    UNROLLED
    for (int lane = 0; lane < LANES; lane++) {
      window.listed[count] = i + lane;
      count += doubts >> lane & 1;
    }
  }
  while (i + 1 < window.mesh.n)
    window.listed[count++] = i++;
  return count;
}

#endif
