/* The adaptive estimate is a weighted mean of the candidates. Each is weighted
 * by how well it predicts the next point beyond its stencil, at this knot and
 * its two neighbours. Averaging, unlike choosing the best candidate, is
 * continuous in the data. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_ADAPTIVE_H
#define MQSI_KERNEL_ADAPTIVE_H

#include "methods/mqsi/adaptive/kernel_candidates.h"

/* To get the same weight, each wider stencil needs an error that is smaller by
 * this factor. */
static const double WIDTH_PENALTY = 3;

/* The fallback estimate is weighted as if this were its relative error. */
static const double FALLBACK_ERROR = 0.25;

typedef struct {
  Lanes slope, curvature;
} Estimates;

KERNEL void store_estimates(BlockEstimates *to, Index knot, Estimates e) {
  // cppcheck-suppress ctuuninitvar ; `to` is only written
  lanes_store(to->slope + knot, e.slope);
  lanes_store(to->curvature + knot, e.curvature);
}

KERNEL Estimates load_estimates(const BlockEstimates *from, Index knot) {
  return (Estimates){lanes_load(from->slope + knot),
                     lanes_load(from->curvature + knot)};
}

/* The gaps h and secants d of the pieces before and after a knot. At an end,
 * both are those of the only piece. */
typedef struct {
  Lanes h0, h1, d0, d1;
} Sides;

KERNEL Sides sides_of(const Block *block, Index knot) {
  const Index before = max_index(knot - 1, 0);
  const Index after = min_index(knot, block->count - 2);
  return (Sides){
      lanes_load(block->gap + before), lanes_load(block->gap + after),
      lanes_load(block->secant + before), lanes_load(block->secant + after)};
}

/* Whichever argument is nearer to zero, or zero if they differ in sign or one
 * is NaN. */
KERNEL Lanes lanes_minmod(Lanes value, Lanes limit) {
  return lanes_if(lanes_agree(value, limit),
                  lanes_if(lanes_abs(value) < lanes_abs(limit), value, limit),
                  lanes_of(0));
}

/* Fritsch and Butland's weighted harmonic mean of the secants. */
KERNEL Lanes pchip_slopes(Sides s) {
  const Lanes weight = (s.h0 + 2.0 * s.h1) / (3.0 * (s.h0 + s.h1));
  const Lanes mean = s.d0 * (s.d1 / (weight * s.d1 + (1.0 - weight) * s.d0));
  return lanes_if(lanes_agree(s.d0, s.d1), mean, lanes_of(0));
}

/* The estimate for data that no candidate predicts: PCHIP's slope and zero
 * curvature. At an end, it is a parabola that is monotone on the end piece. */
KERNEL Estimates fallback_estimate(const Block *block, const Candidates *all,
                                   Index knot, Sides s) {
  if (knot == 0 || knot == block->count - 1) {
    const Lanes slope =
        lanes_minmod(lanes_load(all->slope[0] + knot), 2.0 * s.d0);
    return (Estimates){slope, (knot == 0 ? -2.0 : 2.0) * (slope - s.d0) / s.h0};
  }
  return (Estimates){pchip_slopes(s), lanes_of(0)};
}

/* The inverse fourth power of the root mean square error at a knot and its
 * neighbours. The floor, which is at the level of rounding error, keeps it
 * finite. */
KERNEL Lanes weight_of(const Block *block, const double *error, Index knot,
                       double penalty) {
  const Index first = max_index(knot - 1, 0);
  const Index last = min_index(knot + 1, block->count - 1);
  Lanes sum = lanes_of(0x1p-100);
  for (Index i = first; i <= last; i++)
    sum += lanes_load(error + i);
  const Lanes root = (double)(last - first + 1) / penalty / sum;
  return root * root;
}

/* Averages the differences from the fallback estimate, so that the result is
 * exact when all candidates agree. If they overflow, the fallback is used. */
KERNEL Estimates weighted_mean(const Block *block, const Candidates *all,
                               Index knot, Estimates fallback) {
  const double squared = FALLBACK_ERROR * FALLBACK_ERROR;
  Lanes total = lanes_of(1 / (squared * squared));
  Lanes slope = lanes_of(0), curvature = lanes_of(0);
  double penalty = 1;
  for (int k = 0; k < 2 * block->widths; k++) {
    const Lanes weight = weight_of(block, all->error[k], knot, penalty);
    total += weight;
    slope += weight * (lanes_load(all->slope[k] + knot) - fallback.slope);
    curvature +=
        weight * (lanes_load(all->curvature[k] + knot) - fallback.curvature);
    penalty *= k % 2 ? WIDTH_PENALTY * WIDTH_PENALTY : 1;
  }
  slope /= total;
  curvature /= total;
  const Mask is_finite = lanes_abs(slope) + lanes_abs(curvature) <= DBL_MAX;
  return (Estimates){fallback.slope + lanes_if(is_finite, slope, lanes_of(0)),
                     fallback.curvature +
                         lanes_if(is_finite, curvature, lanes_of(0))};
}

/* If an end's slope has the wrong sign, its curvature is large in order to turn
 * the curve round. That slope is about to be set to zero, so the curvature is
 * reduced to match. */
KERNEL Estimates level_end(const Block *block, Index knot, Estimates e,
                           Sides s) {
  if (knot > 0 && knot < block->count - 1)
    return e;
  const Lanes lost = lanes_if(lanes_agree(e.slope, s.d0), lanes_of(0), e.slope);
  const Lanes correction = (knot == 0 ? -6.0 : 6.0) * lost / s.h0;
  return (Estimates){e.slope,
                     e.curvature - lanes_minmod(correction, e.curvature)};
}

/* Sets the slope to zero if it opposes the data, or at a turning point. The
 * curvature at a turning point is kept between one and three times that of the
 * flatter of the two parabolas that peak there and pass through a neighbour. */
KERNEL Estimates match_data_shape(Estimates e, Sides s) {
  const Mask same_direction = lanes_agree(s.d0, s.d1);
  const Lanes least = 2.0 * lanes_minmod(-s.d0 / s.h0, s.d1 / s.h1);
  const Lanes at_turn = least + lanes_minmod(e.curvature - least, 2.0 * least);
  return (Estimates){lanes_if(same_direction & lanes_agree(e.slope, s.d0),
                              e.slope, lanes_of(0)),
                     lanes_if(same_direction, e.curvature, at_turn)};
}

/* The number of knots to advance. Near an end, the stencils differ from knot to
 * knot, so only the first lane is right and the next step overwrites the
 * others. */
KERNEL Index stride_at(const Block *block, Index knot, Index margin) {
  return knot >= margin && knot + LANES + margin <= block->count ? LANES : 1;
}

INLINES_ALL KERNEL void adaptive_block(const Block *block,
                                       BlockEstimates *out) {
  Differences table;
  Candidates all;
  divide_block(block, &table);
  const Index end = min_index(block->to + LANES, block->count);
  for (Index i = max_index(block->from - 1, 0); i < end;
       i += stride_at(block, i, block->widths + 1))
    find_candidates(block, &table, i, &all);
  for (Index i = block->from; i < block->to; i += stride_at(block, i, 1)) {
    const Sides sides = sides_of(block, i);
    const Estimates fallback = fallback_estimate(block, &all, i, sides);
    const Estimates mean = weighted_mean(block, &all, i, fallback);
    store_estimates(out, i,
                    match_data_shape(level_end(block, i, mean, sides), sides));
  }
}

#endif
