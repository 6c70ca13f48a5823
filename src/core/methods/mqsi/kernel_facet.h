/* Algorithm 1 (QUADRATIC_FACET) with one knot per lane. paper.c states the same
 * computation in plain C. Include a lanes_*.h file first.
 *
 * Pieces beyond the ends are NaN. Every comparison with them is false, so the
 * ends need no cases of their own. */
#ifndef MQSI_KERNEL_FACET_H
#define MQSI_KERNEL_FACET_H

#include "base/kernel_overlap.h"
#include "methods/mqsi/facet.h"

/* A quadratic's derivatives at the knot, and the rounding error of its
 * curvature. */
typedef struct {
  Lanes slope, curvature, error;
} Facet;

KERNEL Facet facet_if(Mask mask, Facet yes, Facet no) {
  return (Facet){lanes_if(mask, yes.slope, no.slope),
                 lanes_if(mask, yes.curvature, no.curvature),
                 lanes_if(mask, yes.error, no.error)};
}

/* A piece beside the knot. `offset` is the knot less the piece's other end. */
typedef struct {
  Lanes secant, error, offset;
} Adjacent;

/* The second divided difference of each pair of pieces, and its rounding error.
 * Three knots use each, so they are computed once beforehand. */
typedef struct {
  double value[BATCH_SIZE + 2], error[BATCH_SIZE + 2];
} SecondDifferences;

KERNEL void set_second_differences(FacetPieces p, Index count,
                                   SecondDifferences *restrict second) {
  for (Index j = 0; j < count; j += LANES) {
    const Index k = vector_start(j, count);
    const Lanes span = lanes_load(p.gap + k) + lanes_load(p.gap + k + 1);
    lanes_store(second->value + k,
                (lanes_load(p.secant + k + 1) - lanes_load(p.secant + k)) /
                    span);
    lanes_store(second->error + k,
                (lanes_load(p.error + k) + lanes_load(p.error + k + 1)) / span);
  }
}

/* The quadratic through pieces k and k + 1, of which `piece` is one. A slope
 * that is smaller than its rounding error is zero. */
KERNEL Facet three_point_facet(const SecondDifferences *second, Index k,
                               Adjacent piece) {
  const Lanes half = lanes_load(second->value + k);
  const Lanes half_error = lanes_load(second->error + k);
  const Lanes slope = piece.secant + half * piece.offset;
  const Mask is_zero =
      lanes_abs(slope) <= piece.error + half_error * lanes_abs(piece.offset);
  return (Facet){lanes_if(is_zero, lanes_of(0), slope), half + half,
                 half_error + half_error};
}

/* The quadratic through a piece that has zero slope at its other end. */
KERNEL Facet zero_slope_facet(Adjacent piece) {
  return (Facet){2.0 * piece.secant, 2.0 * (piece.secant / piece.offset),
                 2.0 * (piece.error / lanes_abs(piece.offset))};
}

/* Whether the knot between pieces k and k + 1 is flat or an extreme point. */
KERNEL Mask is_flat_or_turn(const double *secant, Index k) {
  const Lanes before = lanes_load(secant + k),
              after = lanes_load(secant + k + 1);
  return ((before <= 0.0) & (after >= 0.0)) |
         ((before >= 0.0) & (after <= 0.0));
}

KERNEL Mask is_flatter(Facet a, Facet b) {
  return lanes_abs(a.curvature) + a.error < lanes_abs(b.curvature) - b.error;
}

/* The earlier facet wins a tie, and one that opposes the data never wins. */
KERNEL Facet flatter(Facet best, Facet other, Lanes direction) {
  return facet_if((other.slope * direction >= 0.0) & is_flatter(other, best),
                  other, best);
}

KERNEL Facet zero_facet(void) {
  return (Facet){lanes_of(0), lanes_of(0), lanes_of(0)};
}

KERNEL Facet finite_or_zero(Facet f) {
  return facet_if(lanes_abs(f.slope) + lanes_abs(f.curvature) <= DBL_MAX, f,
                  zero_facet());
}

/* The pieces beside a knot, and its left, centred and right quadratics. */
typedef struct {
  Adjacent before, after;
  Facet left, centre, right;
} FacetChoices;

KERNEL FacetChoices facet_choices(FacetPieces p,
                                  const SecondDifferences *second, Index j) {
  const Adjacent before = {lanes_load(p.secant + j + 1),
                           lanes_load(p.error + j + 1),
                           lanes_load(p.gap + j + 1)};
  const Adjacent after = {lanes_load(p.secant + j + 2),
                          lanes_load(p.error + j + 2),
                          -lanes_load(p.gap + j + 2)};
  /* Expanding from the shorter piece avoids cancellation. */
  const Mask from_after = lanes_load(p.gap + j + 2) < before.offset;
  const Adjacent shorter = {lanes_if(from_after, after.secant, before.secant),
                            lanes_if(from_after, after.error, before.error),
                            lanes_if(from_after, after.offset, before.offset)};
  return (FacetChoices){before, after, three_point_facet(second, j, before),
                        three_point_facet(second, j + 1, shorter),
                        three_point_facet(second, j + 2, after)};
}

/* For a knot at which the data rise or fall. */
KERNEL Facet flattest_facet(FacetChoices c) {
  const Lanes direction =
      lanes_if((c.before.secant > 0.0) | (c.after.secant > 0.0), lanes_of(1),
               lanes_of(-1));
  const Facet none = {lanes_of(0), lanes_of(INFINITY), lanes_of(0)};
  return flatter(flatter(flatter(none, c.left, direction), c.centre, direction),
                 c.right, direction);
}

/* For any knot. The zero slope of a neighbour that is flat or an extreme point
 * replaces the point beyond it. */
KERNEL Facet general_facet(FacetChoices c, const double *secant, Index j) {
  const Mask left_level = is_flat_or_turn(secant, j),
             right_level = is_flat_or_turn(secant, j + 2);
  const Facet left = zero_slope_facet(c.before),
              right = zero_slope_facet(c.after);
  c.left = facet_if(left_level, left, c.left);
  c.right = facet_if(right_level, right, c.right);
  c.centre.slope =
      lanes_if(left_level & right_level, lanes_of(NAN), c.centre.slope);
  Facet at_turn = zero_facet();
  at_turn.curvature = -facet_if(is_flatter(right, left), right, left).curvature;
  return facet_if(
      (c.before.secant == 0.0) | (c.after.secant == 0.0), zero_facet(),
      facet_if(is_flat_or_turn(secant, j + 1), at_turn, flattest_facet(c)));
}

/* Whether all the secants rise or all fall, leaving out those that are NaN. */
KERNEL bool is_strictly_monotone(const double *secant, Index count) {
  Lanes low = lanes_of(INFINITY), high = -low;
  for (Index j = 0; j < count; j += LANES) {
    const Lanes value = lanes_load(secant + vector_start(j, count));
    low = lanes_min(value, low);
    high = lanes_max(value, high);
  }
  return lanes_bits(low > 0.0) == ALL_LANES ||
         lanes_bits(high < 0.0) == ALL_LANES;
}

KERNEL void store_facet(Derivatives out, Index j, Facet facet) {
  facet = finite_or_zero(facet);
  lanes_store(out.slope + j, facet.slope);
  lanes_store(out.curvature + j, facet.curvature);
}

INLINES_ALL KERNEL void facet_batch(FacetPieces p, Index count,
                                    Derivatives out) {
  SecondDifferences second;
  set_second_differences(p, count + 2, &second);
  if (is_strictly_monotone(p.secant, count + FACET_EXTRA_PIECES))
    for (Index j = 0; j < count; j += LANES)
      store_facet(out, j, flattest_facet(facet_choices(p, &second, j)));
  else
    for (Index j = 0; j < count; j += LANES)
      store_facet(out, j,
                  general_facet(facet_choices(p, &second, j), p.secant, j));
}

#ifdef KERNEL_TABLE
const FacetKernels KERNEL_TABLE(facet_kernels) = {facet_batch};
#endif

#endif
