/* Newton's method on many monotone polynomial pieces at once. It settles the
 * easy ones; inverse.c gives the rest to the bracketing solver. Include a
 * lanes_*.h file first. */
#ifndef MQSI_KERNEL_SOLVE_H
#define MQSI_KERNEL_SOLVE_H

#include "query/kernel_value.h"

enum { PLAIN_NEWTON_STEPS = 4 };

/* The piece's rise from its left knot, and the derivative of that. */
FMA_KERNEL Lanes plain_rise(const Piece *piece, Lanes t, Lanes *slope) {
  const Lanes *c = piece->term;
  const Lanes p4 = c[4] * t + c[3], p3 = p4 * t + c[2];
  const Lanes p2 = p3 * t + c[1], p1 = p2 * t + c[0];
  *slope = (((c[4] * t + p4) * t + p3) * t + p2) * t + p1;
  return p1 * t;
}

FMA_KERNEL Lanes newton_step(const Piece *piece, Lanes t, Lanes level) {
  Lanes slope;
  const Lanes excess = plain_rise(piece, t, &slope) - (level - piece->y0);
  /* At most halfway to an end, where the slope may vanish. */
  return lanes_min(lanes_max(t - excess / slope, 0.5 * t), 0.5 + 0.5 * t);
}

/* A last step from the exact residual. It is trusted only if so short that the
 * slope has barely changed along it. */
FMA_KERNEL Lanes polish(const Piece *piece, Lanes t, Lanes level) {
  Lanes slope, next_slope;
  plain_rise(piece, t, &slope);
  const Pair value = polynomial_value(piece, t);
  const Lanes step = ((value.high - level) + value.low) / slope;
  const Lanes root = t - step;
  plain_rise(piece, root, &next_slope);
  const Mask is_short = lanes_abs(step) < 0x1p-28 * t;
  const Mask is_straight =
      lanes_abs(next_slope - slope) < 0x1p-26 * lanes_abs(slope);
  return lanes_if(is_short & is_straight & (root < 1.0), root, lanes_of(NAN));
}

/* Each step runs over the whole batch, so that its long chains overlap. */
INLINES_ALL FMA_KERNEL void solve_batch(const Batch *batch, double *fraction) {
  const double *level = batch->at;
  Piece piece[BATCH_SIZE / LANES];
  for (Index j = 0; j < batch->count; j += LANES) {
    const Piece *own = &piece[j / LANES];
    piece[j / LANES] = gather_records(batch, j);
    lanes_store(fraction + j,
                (lanes_load(level + j) - own->y0) / (own->y1 - own->y0));
  }
  for (int step = 0; step < PLAIN_NEWTON_STEPS; step++)
    for (Index j = 0; j < batch->count; j += LANES)
      lanes_store(fraction + j,
                  newton_step(&piece[j / LANES], lanes_load(fraction + j),
                              lanes_load(level + j)));
  for (Index j = 0; j < batch->count; j += LANES)
    lanes_store(fraction + j,
                polish(&piece[j / LANES], lanes_load(fraction + j),
                       lanes_load(level + j)));
}

#ifdef KERNEL_TABLE
const SolveKernels KERNEL_TABLE(solve_kernels) = {solve_batch};
#endif

#endif
