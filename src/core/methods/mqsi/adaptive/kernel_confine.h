/* Makes estimates monotone in closed form. The paper's binary search could do
 * this, but its result is not continuous in the data. Include a lanes_*.h file
 * first.
 *
 * On a piece scaled to the unit square, the slope has the Bernstein
 * coefficients b0 to b4, which sum to 5. The left knot determines b0 and b1,
 * and the right knot b4 and b3. If both pairs lie in the triangle where they
 * are non-negative and sum to at most 3, the piece is monotone. An estimate
 * clamped to that triangle is called the anchor. Each knot then moves from its
 * anchor towards its estimate, as far as both its pieces allow. */
#ifndef MQSI_KERNEL_CONFINE_H
#define MQSI_KERNEL_CONFINE_H

#include "methods/mqsi/adaptive/kernel_steady.h"

/* Just under 3, so that the anchor's slope is strictly positive inside a
 * piece. */
static const double TRIANGLE = 2.9;

/* The moves leave at least this fraction of the anchor's slope. */
static const double SLOPE_MARGIN = 0x1p-8;

/* The Bernstein coefficients of the slope on the four quarters of a piece,
 * times 256. Each row holds a constant and the factors of b0, b1, b3 and b4.
 * The other coefficients are mirror images of these, except for the two at each
 * end, which hold_curvature() keeps non-negative. */
static const double QUARTERS[][5] = {
    {80, 128, 80, -16, -16},  {180, 72, 72, -32, -36},
    {270, 27, 54, -42, -53},  {360, -18, 36, -52, -70},
    {440, -52, 8, -56, -84},  {480, -72, -16, -48, -88},
    {480, -80, -32, -32, -80}};

/* Limits a curvature to `most` if it makes the piece steeper, and to `least` if
 * it makes it flatter. */
KERNEL Lanes hold_between(Lanes curvature, Mask positive_steepens, Lanes least,
                          Lanes most) {
  return lanes_min(
      lanes_max(curvature, -lanes_if(positive_steepens, least, most)),
      lanes_if(positive_steepens, most, least));
}

/* Let U and V be the slope and curvature at this knot, on a piece scaled to the
 * unit square and starting here. On both its pieces, this keeps V between
 * -flattening * U and top - per_slope * U. */
KERNEL Estimates hold_curvature(const Block *block, Index knot, Sides s,
                                Estimates e, double flattening, double top,
                                double per_slope) {
  const Lanes steepness = lanes_abs(e.slope), least = flattening * steepness;
  if (knot > 0)
    e.curvature =
        hold_between(e.curvature, s.d0 < 0.0, least / s.h0,
                     (top * lanes_abs(s.d0) - per_slope * steepness) / s.h0);
  if (knot < block->count - 1)
    e.curvature =
        hold_between(e.curvature, s.d1 > 0.0, least / s.h1,
                     (top * lanes_abs(s.d1) - per_slope * steepness) / s.h1);
  return e;
}

/* Clips derivatives that almost no monotone piece could have. They would
 * otherwise force the neighbouring knots back to their anchors too. */
KERNEL Estimates clip_extremes(const Block *block, Index knot, Sides s,
                               Estimates e) {
  e.slope = lanes_minmod(e.slope, 8.0 * lanes_minmod(s.d0, s.d1));
  return hold_curvature(block, knot, s, e, 15, 48, 0);
}

/* The anchor. If the slope exceeded its second limit, no single curvature would
 * lie in the triangles of both pieces. */
KERNEL Estimates within_triangle(const Block *block, Index knot, Sides s,
                                 Estimates e) {
  e.slope = lanes_minmod(e.slope, TRIANGLE * lanes_minmod(s.d0, s.d1));
  if (knot > 0 && knot < block->count - 1) {
    const Lanes shared = s.d0 + (s.d1 - s.d0) * (s.h0 / (s.h0 + s.h1));
    e.slope = lanes_minmod(e.slope, TRIANGLE / 2 * shared);
  }
  return hold_curvature(block, knot, s, e, 4, 4 * TRIANGLE, 8);
}

/* b0 and b1, or b4 and b3, from the knot at one end. */
typedef struct {
  Lanes outer, inner;
} EndPair;

KERNEL EndPair end_pair(const BlockEstimates *from, Index knot, Lanes reach,
                        Lanes per_secant) {
  const Lanes slope = lanes_load(from->slope + knot);
  return (EndPair){slope * per_secant,
                   (slope + reach * lanes_load(from->curvature + knot)) *
                       per_secant};
}

/* The largest fraction of the anchor's value that one coefficient can lose, if
 * either end or both move all the way to their estimates. */
KERNEL Lanes loss_at(const double *q, EndPair near, EndPair far,
                     EndPair near_move, EndPair far_move) {
  const Lanes zero = lanes_of(0);
  const Lanes have = q[0] + (q[1] * near.outer + q[2] * near.inner) +
                     (q[3] * far.inner + q[4] * far.outer);
  return (lanes_min(q[1] * near_move.outer + q[2] * near_move.inner, zero) +
          lanes_min(q[3] * far_move.inner + q[4] * far_move.outer, zero)) /
         -have;
}

/* The fraction of their moves that a piece allows its two ends. */
KERNEL Lanes piece_share(const Block *block, const BlockEstimates *anchor,
                         const BlockEstimates *move, Index i) {
  const Lanes secant = lanes_load(block->secant + i);
  const Lanes per_secant = lanes_if(secant != 0.0, 1.0 / secant, lanes_of(0));
  const Lanes reach = 0.25 * lanes_load(block->gap + i);
  const EndPair left = end_pair(anchor, i, reach, per_secant);
  const EndPair right = end_pair(anchor, i + 1, -reach, per_secant);
  const EndPair left_move = end_pair(move, i, reach, per_secant);
  const EndPair right_move = end_pair(move, i + 1, -reach, per_secant);
  const Lanes allowed = lanes_of(1 - SLOPE_MARGIN);
  Lanes loss = allowed;
  for (size_t k = 0; k < sizeof QUARTERS / sizeof *QUARTERS; k++) {
    const double *q = QUARTERS[k];
    loss = lanes_max(loss_at(q, left, right, left_move, right_move), loss);
    loss = lanes_max(loss_at(q, right, left, right_move, left_move), loss);
  }
  return allowed / loss;
}

KERNEL Lanes part_way(const double *from, const double *to, Lanes share) {
  const Lanes a = lanes_load(from), b = lanes_load(to);
  return lanes_if(share == 1.0, b, a + share * (b - a));
}

INLINES_ALL KERNEL void confine_block(const Block *block,
                                      BlockEstimates *estimates) {
  BlockEstimates goal, anchor, move;
  double share[BLOCK_ROOM]; /* of the piece before each knot */
  const Index first = max_index(block->from - 1, 0);
  const Index end = min_index(block->to + 2 * LANES, block->count);
  const Estimates none = {lanes_of(0), lanes_of(0)};
  store_estimates(&anchor, end, none);
  store_estimates(&move, end, none);
  store_estimates(&goal, end, none);
  for (Index i = first; i < end; i += stride_at(block, i, 1)) {
    const Sides s = sides_of(block, i);
    const Estimates e =
        clip_extremes(block, i, s, load_estimates(estimates, i));
    const Estimates a = within_triangle(block, i, s, e);
    store_estimates(&goal, i, e);
    store_estimates(&anchor, i, a);
    store_estimates(&move, i,
                    (Estimates){e.slope - a.slope, e.curvature - a.curvature});
  }
  share[0] = 1;
  for (Index i = first; i + 1 < end; i += LANES)
    lanes_store(share + i + 1, piece_share(block, &anchor, &move, i));
  lanes_store(share + end, lanes_of(1));
  for (Index i = block->from; i < block->to; i += LANES) {
    const Lanes t = lanes_min(lanes_load(share + i), lanes_load(share + i + 1));
    lanes_store(estimates->slope + i,
                part_way(anchor.slope + i, goal.slope + i, t));
    lanes_store(estimates->curvature + i,
                part_way(anchor.curvature + i, goal.curvature + i, t));
  }
}

#ifdef KERNEL_TABLE
const AdaptiveKernels KERNEL_TABLE(adaptive_kernels) = {
    adaptive_block, steady_block, confine_block};
#endif

#endif
