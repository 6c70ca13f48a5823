/* Lux et al., Algorithm 1 (QUADRATIC_FACET), as the authors' code computes it,
 * but from divided differences, which a large offset in x does not harm.
 * Include a lanes_*.h file first.
 *
 * Pieces beyond the ends are NaN. Every comparison with them fails, so the ends
 * need no cases of their own.
 *
 * Measured data tie often. Quantities that their rounding could make equal are
 * tied here too, and a tie goes as the paper orders. */
#ifndef MQSI_KERNEL_FACET_H
#define MQSI_KERNEL_FACET_H

#include "methods/mqsi/facet.h"

/* A quadratic's derivatives at the knot, and how far rounding may have moved
 * its curvature. */
typedef struct {
  Lanes slope, curvature, doubt;
} Facet;

KERNEL Facet facet_if(Mask mask, Facet yes, Facet no) {
  return (Facet){lanes_if(mask, yes.slope, no.slope),
                 lanes_if(mask, yes.curvature, no.curvature),
                 lanes_if(mask, yes.doubt, no.doubt)};
}

/* A piece beside the knot. `reach` is signed: from its far end to the knot. */
typedef struct {
  Lanes secant, doubt, reach;
} Arm;

/* The knot between two secants is flat or a turn. */
KERNEL Mask is_flat_or_turn(Lanes before, Lanes after) {
  return ((before <= 0.0) & (after >= 0.0)) |
         ((before >= 0.0) & (after <= 0.0));
}

/* The quadratic through an arm whose second divided difference is `change` over
 * `span`. A slope that may be zero is zero. */
KERNEL Facet facet_from(Arm arm, Lanes change, Lanes doubt, Lanes span) {
  const Lanes half = change / span, half_doubt = doubt / span;
  const Lanes slope = arm.secant + half * arm.reach;
  const Mask is_level =
      lanes_abs(slope) <= arm.doubt + half_doubt * lanes_abs(arm.reach);
  return (Facet){lanes_if(is_level, lanes_of(0), slope), 2.0 * half,
                 2.0 * half_doubt};
}

/* The quadratic through an arm that is level at its far end. */
KERNEL Facet facet_from_level(Arm arm) {
  return (Facet){2.0 * arm.secant, 2.0 * (arm.secant / arm.reach),
                 2.0 * (arm.doubt / lanes_abs(arm.reach))};
}

KERNEL Mask is_flatter(Facet a, Facet b) {
  return lanes_abs(a.curvature) + a.doubt < lanes_abs(b.curvature) - b.doubt;
}

/* The earlier wins a tie, and none that opposes the data wins at all. */
KERNEL Facet flatter(Facet best, Facet other, Mask rises) {
  const Mask agrees = lanes_if(rises, other.slope, -other.slope) >= 0.0;
  return facet_if(agrees & is_flatter(other, best), other, best);
}

/* d, e and h are the secants, doubts and gaps of the two pieces on each side of
 * the knot. */
KERNEL Facet facet_at(const Lanes *d, const Lanes *e, const Lanes *h) {
  const Mask left_level = is_flat_or_turn(d[0], d[1]);
  const Mask right_level = is_flat_or_turn(d[2], d[3]);
  const Mask rises = (d[1] > 0.0) | (d[2] > 0.0), from_after = h[2] < h[1];
  const Arm before = {d[1], e[1], h[1]}, after = {d[2], e[2], -h[2]};
  /* A level neighbour's zero slope stands in for the point beyond it. */
  const Facet left_turn = facet_from_level(before),
              right_turn = facet_from_level(after);
  const Facet left =
      facet_if(left_level, left_turn,
               facet_from(before, d[1] - d[0], e[0] + e[1], h[0] + h[1]));
  const Facet right =
      facet_if(right_level, right_turn,
               facet_from(after, d[3] - d[2], e[2] + e[3], h[2] + h[3]));
  /* Starting from the shorter gap avoids cancellation. */
  const Arm shorter = {lanes_if(from_after, d[2], d[1]),
                       lanes_if(from_after, e[2], e[1]),
                       lanes_if(from_after, -h[2], h[1])};
  const Facet centre = facet_from(
      shorter, lanes_if(left_level & right_level, lanes_of(NAN), d[2] - d[1]),
      e[1] + e[2], h[1] + h[2]);
  const Facet none = {lanes_of(0), lanes_of(INFINITY), lanes_of(0)},
              zero = {lanes_of(0), lanes_of(0), lanes_of(0)};
  const Facet in_run =
      flatter(flatter(flatter(none, left, rises), centre, rises), right, rises);
  const Facet at_level = {
      lanes_of(0),
      -facet_if(is_flatter(right_turn, left_turn), right_turn, left_turn)
           .curvature,
      lanes_of(0)};
  const Facet best = facet_if(is_flat_or_turn(d[1], d[2]), at_level, in_run);
  const Mask is_flat = (d[1] == 0.0) | (d[2] == 0.0);
  return facet_if(
      is_flat, zero,
      facet_if(lanes_abs(best.slope) + lanes_abs(best.curvature) <= DBL_MAX,
               best, zero));
}

KERNEL void load_four(const double *from, Lanes *to) {
  to[0] = lanes_load(from);
  to[1] = lanes_load(from + 1);
  to[2] = lanes_load(from + 2);
  to[3] = lanes_load(from + 3);
}

INLINES_ALL KERNEL void facet_batch(const double *secant, const double *gap,
                                    const double *doubt, Index count,
                                    double *slope, double *curvature) {
  for (Index j = 0; j < count; j += LANES) {
    Lanes d[4], e[4], h[4];
    load_four(secant + j, d);
    load_four(doubt + j, e);
    load_four(gap + j, h);
    const Facet facet = facet_at(d, e, h);
    lanes_store(slope + j, facet.slope);
    lanes_store(curvature + j, facet.curvature);
  }
}

#ifdef KERNEL_TABLE
const FacetKernels KERNEL_TABLE(facet_kernels) = {facet_batch};
#endif

#endif
