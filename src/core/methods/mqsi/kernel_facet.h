/* Lux et al., Algorithm 1 (QUADRATIC_FACET), as the authors' code computes it,
 * but from divided differences, which a large offset in x does not harm.
 * Include a lanes_*.h file first.
 *
 * Pieces beyond the ends are NaN. Every comparison with them fails, so the ends
 * need no cases of their own. */
#ifndef MQSI_KERNEL_FACET_H
#define MQSI_KERNEL_FACET_H

#include "methods/mqsi/facet.h"

/* A quadratic's derivatives at the knot. */
typedef struct {
  Lanes slope, curvature;
} Facet;

KERNEL Facet facet_if(Mask mask, Facet yes, Facet no) {
  return (Facet){lanes_if(mask, yes.slope, no.slope),
                 lanes_if(mask, yes.curvature, no.curvature)};
}

/* The knot between two secants is flat or a turn. */
KERNEL Mask is_flat_or_turn(Lanes before, Lanes after) {
  return ((before <= 0.0) & (after >= 0.0)) |
         ((before >= 0.0) & (after <= 0.0));
}

/* `reach` is the signed distance to the knot from a neighbour, `secant` the one
 * between them, and `half` half the curvature. */
KERNEL Facet facet_from(Lanes secant, Lanes reach, Lanes half) {
  return (Facet){secant + half * reach, 2.0 * half};
}

/* The earlier wins a tie, and none that opposes the data wins at all. */
KERNEL Facet flatter(Facet best, Facet other, Mask rises) {
  const Mask agrees = lanes_if(rises, other.slope, -other.slope) >= 0.0;
  return facet_if(agrees &
                      (lanes_abs(other.curvature) < lanes_abs(best.curvature)),
                  other, best);
}

/* d[0] to d[3] and h[0] to h[3] are the secants and gaps of the two pieces on
 * each side of the knot. */
KERNEL Facet facet_at(const Lanes *d, const Lanes *h) {
  const Mask left_level = is_flat_or_turn(d[0], d[1]);
  const Mask right_level = is_flat_or_turn(d[2], d[3]);
  const Mask rises = (d[1] > 0.0) | (d[2] > 0.0);
  /* A level neighbour's zero slope stands in for the point beyond it. */
  const Lanes left_bend = d[1] / h[1], right_bend = -d[2] / h[2];
  const Facet left =
      facet_if(left_level, (Facet){2.0 * d[1], 2.0 * left_bend},
               facet_from(d[1], h[1], (d[1] - d[0]) / (h[0] + h[1])));
  const Facet right =
      facet_if(right_level, (Facet){2.0 * d[2], 2.0 * right_bend},
               facet_from(d[2], -h[2], (d[3] - d[2]) / (h[2] + h[3])));
  /* Starting from the shorter gap avoids cancellation. */
  const Lanes half = lanes_if(left_level & right_level, lanes_of(NAN),
                              (d[2] - d[1]) / (h[1] + h[2]));
  const Facet centre = facet_if(h[2] < h[1], facet_from(d[2], -h[2], half),
                                facet_from(d[1], h[1], half));
  const Facet none = {lanes_of(0), lanes_of(INFINITY)},
              zero = {lanes_of(0), lanes_of(0)};
  const Facet in_run =
      flatter(flatter(flatter(none, left, rises), centre, rises), right, rises);
  const Facet at_level = {
      lanes_of(0),
      -2.0 * lanes_if(lanes_abs(left_bend) <= lanes_abs(right_bend), left_bend,
                      right_bend)};
  const Facet best = facet_if(is_flat_or_turn(d[1], d[2]), at_level, in_run);
  const Mask is_flat = (d[1] == 0.0) | (d[2] == 0.0);
  return facet_if(
      is_flat, zero,
      facet_if(lanes_abs(best.slope) + lanes_abs(best.curvature) <= DBL_MAX,
               best, zero));
}

INLINES_ALL KERNEL void facet_batch(const double *secant, const double *gap,
                                    Index count, double *slope,
                                    double *curvature) {
  for (Index j = 0; j < count; j += LANES) {
    const Lanes d[] = {lanes_load(secant + j), lanes_load(secant + j + 1),
                       lanes_load(secant + j + 2), lanes_load(secant + j + 3)};
    const Lanes h[] = {lanes_load(gap + j), lanes_load(gap + j + 1),
                       lanes_load(gap + j + 2), lanes_load(gap + j + 3)};
    const Facet facet = facet_at(d, h);
    lanes_store(slope + j, facet.slope);
    lanes_store(curvature + j, facet.curvature);
  }
}

#ifdef KERNEL_TABLE
const FacetKernels KERNEL_TABLE(facet_kernels) = {facet_batch};
#endif

#endif
