/* Finds the pieces that pass the sharp check whatever shares their knots take,
 * so that the search can skip them. Include a lanes_*.h file first.
 *
 * Each of the check's first three clauses holds on a convex set of
 * coefficients, and the coefficients are linear in the shares. A clause that
 * holds at the anchor and at the estimate, with a margin for rounding,
 * therefore holds everywhere between them. */
#ifndef MQSI_KERNEL_SCREEN_H
#define MQSI_KERNEL_SCREEN_H

#include "base/kernel_overlap.h"
#include "fit/search.h"

/* Relative to the coefficients: 64 times the check's own tolerance. */
static const double SCREEN_TOLERANCE = 0x1p-40;

/* The check has 5 and 3/2 here. These are lower to allow for rounding. */
static const double SCREEN_SUM = 4.999, SCREEN_DIP = 1.499;

/* The two Bernstein coefficients that one knot gives a piece's derivative. */
typedef struct {
  Lanes outer, inner, size;
  Mask is_zero; /* exactly, and not through underflow */
} EndCoefficients;

KERNEL Lanes load_or_zero(const double *array, Index i) {
  return array ? lanes_load(array + i) : lanes_of(0);
}

/* `quarter` is a quarter of the signed distance to the piece's other knot. */
KERNEL EndCoefficients end_coefficients(Lanes slope, Lanes curvature,
                                        Lanes quarter, Lanes per_secant) {
  const Lanes u = slope * per_secant, bend = curvature * quarter * per_secant;
  return (EndCoefficients){u, u + bend, lanes_abs(u) + lanes_abs(bend),
                           (slope == 0.0) & (curvature == 0.0)};
}

/* The coefficients of one knot at the two extremes of its share. */
typedef struct {
  EndCoefficients anchor, estimate;
  Lanes largest_sum; /* which is subtracted from the middle coefficient */
} EndRange;

/* Lowers the inner coefficient by its rounding error. Zeros have none. */
KERNEL EndCoefficients lowered_end(EndCoefficients c, Lanes underflow) {
  c.inner -=
      lanes_if(c.is_zero, lanes_of(0), SCREEN_TOLERANCE * c.size + underflow);
  return c;
}

KERNEL EndRange end_range(const Window *window, bool is_anchored, Index knot,
                          Lanes quarter, Lanes per_secant, Lanes underflow) {
  EndCoefficients e = end_coefficients(
      lanes_load(window->estimate.slope + knot),
      lanes_load(window->estimate.curvature + knot), quarter, per_secant);
  EndCoefficients a = e;
  Lanes sum = lanes_of(0);
  if (is_anchored) {
    a = end_coefficients(load_or_zero(window->anchor.slope, knot),
                         load_or_zero(window->anchor.curvature, knot), quarter,
                         per_secant);
    sum = a.outer + a.inner;
    /* A blend carries the rounding errors of both its terms. */
    e.size += a.size;
    e.is_zero &= a.is_zero;
  }
  return (EndRange){lowered_end(a, underflow), lowered_end(e, underflow),
                    lanes_max(sum, e.outer + e.inner) +
                        SCREEN_TOLERANCE * e.size};
}

KERNEL Mask stays_nonnegative(const EndRange *r) {
  return (r->anchor.outer >= 0.0) & (r->anchor.inner >= 0.0) &
         (r->estimate.outer >= 0.0) & (r->estimate.inner >= 0.0);
}

/* Whether the inner coefficient, if negative, is too small to matter. */
KERNEL Mask is_shallow(EndCoefficients c, Lanes middle) {
  const Lanes dip = lanes_min(lanes_of(0), c.inner);
  return (c.outer >= 0.0) & (dip * dip <= SCREEN_DIP * c.outer * middle);
}

KERNEL Mask stays_shallow(const EndRange *r, Lanes middle) {
  return is_shallow(r->anchor, middle) & is_shallow(r->estimate, middle);
}

/* A zero anchor meets every clause, so only the estimate is then tested. */
KERNEL Mask always_passes(const Window *window, bool is_anchored, Index i) {
  const Lanes secant = lanes_load(window->mesh.secant + i);
  const Lanes gap = lanes_load(window->mesh.gap + i);
  const Lanes per_secant = lanes_if(secant == 0.0, lanes_of(0), 1.0 / secant);
  /* Far larger than any error from a subnormal derivative. */
  const Lanes underflow =
      0x1p-400 * (1.0 + lanes_abs(per_secant)) * (1.0 + gap);
  const EndRange left =
      end_range(window, is_anchored, i, 0.25 * gap, per_secant, underflow);
  const EndRange right =
      end_range(window, is_anchored, i + 1, -0.25 * gap, per_secant, underflow);
  const Lanes middle = SCREEN_SUM - left.largest_sum - right.largest_sum;
  return (middle > 0.0) &
         ((stays_nonnegative(&left) & stays_shallow(&right, middle)) |
          (stays_nonnegative(&right) & stays_shallow(&left, middle)));
}

/* Appends the pieces from `first` on whose bits are set, without a branch. */
KERNEL Index list_lanes(int32_t *list, Index count, Index first, int bits) {
  UNROLLED
  for (int lane = 0; lane < LANES; lane++) {
    list[count] = (int32_t)(first + lane);
    count += bits >> lane & 1;
  }
  return count;
}

/* Lists the pieces that may fail, and returns their number. The window must
 * have enough pieces to fill a vector; the last vector may overlap. */
KERNEL Index screen_pieces(const Window *original, bool is_anchored) {
  const Window window = *original; /* a copy, which the stores cannot alias */
  const Index pieces = window.mesh.n - 1;
  Index count = 0;
  for (Index i = 0; i < pieces; i += LANES) {
    const Index first = vector_start(i, pieces);
    const int may_fail =
        ALL_LANES ^ lanes_bits(always_passes(&window, is_anchored, first));
    count = list_lanes(window.listed, count, i, may_fail >> (i - first));
  }
  return count;
}

#endif
