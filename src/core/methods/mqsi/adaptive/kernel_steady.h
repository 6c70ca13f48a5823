/* The steady estimate has PCHIP's slopes. Its curvature is the harmonic mean of
 * PCHIP's second derivatives on the two sides of each knot. Include a lanes_*.h
 * file first. */
#ifndef MQSI_KERNEL_STEADY_H
#define MQSI_KERNEL_STEADY_H

#include "methods/mqsi/adaptive/kernel_adaptive.h"

/* At an end, the slope of the parabola through three points, within the range
 * that keeps a cubic monotone. */
KERNEL Lanes steady_slope(const Block *block, Index knot) {
  if (knot > 0 && knot < block->count - 1)
    return pchip_slopes(sides_of(block, knot));
  const Sides s = sides_of(block, knot == 0 ? 1 : knot - 1);
  const Lanes own = knot == 0 ? s.d0 : s.d1, next = knot == 0 ? s.d1 : s.d0;
  const Lanes share = (knot == 0 ? s.h0 : s.h1) / (s.h0 + s.h1);
  return lanes_minmod(own + (own - next) * share, 3.0 * own);
}

/* The curvature on the narrower side is scaled down by the squared ratio of the
 * gaps. It is the more sensitive to the data, and would otherwise make the
 * wider piece sensitive too. */
KERNEL Lanes steady_curvature(const Block *block, const double *slope,
                              Index knot) {
  const Index last = block->count - 1;
  const Sides s = sides_of(block, knot);
  const Lanes own = lanes_load(slope + knot);
  const Lanes previous = lanes_load(slope + max_index(knot - 1, 0));
  const Lanes next = lanes_load(slope + min_index(knot + 1, last));
  const Lanes wider = lanes_max(s.h0, s.h1);
  const Lanes before =
      s.h0 / wider * (4.0 * (own - s.d0) + 2.0 * (previous - s.d0));
  const Lanes after = s.h1 / wider * (4.0 * (s.d1 - own) + 2.0 * (s.d1 - next));
  const Lanes mean = lanes_if(lanes_agree(before, after),
                              2.0 / (1.0 / before + 1.0 / after), lanes_of(0));
  const Lanes curvature = (knot == 0      ? after
                           : knot == last ? before
                                          : mean) /
                          wider;
  return lanes_if(lanes_abs(curvature) <= DBL_MAX, curvature, lanes_of(0));
}

INLINES_ALL KERNEL void steady_block(const Block *block, BlockEstimates *out) {
  const Index end = min_index(block->to + LANES, block->count);
  lanes_store(out->slope + end, lanes_of(0));
  for (Index i = max_index(block->from - 1, 0); i < end;
       i += stride_at(block, i, 1))
    lanes_store(out->slope + i, steady_slope(block, i));
  for (Index i = block->from; i < block->to; i += stride_at(block, i, 1))
    lanes_store(out->curvature + i, steady_curvature(block, out->slope, i));
}

#endif
