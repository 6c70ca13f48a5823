/* locate() for a batch, in stages whose memory accesses overlap. Include a
 * lanes_*.h file first. */
#ifndef MQSI_KERNEL_LOCATE_H
#define MQSI_KERNEL_LOCATE_H

#include "curve/locate.h"
#include "query/kernels.h"

/* A point that is in no piece is noted, and the first knot stands in for it. */
KERNEL void find_cells(const Curve *curve, const double *x, Index count,
                       Located *found, int32_t *cell) {
  const Lanes first = lanes_of(curve->x[0]);
  const Lanes last = lanes_of(curve->x[curve->n - 1]);
  const Lanes cells_per_x = lanes_of(curve->guide ? curve->cells_per_x : 0);
  found->outside[0] = found->outside[1] = 0;
  for (Index j = 0; j < count; j += LANES) {
    Lanes at = lanes_load(x + j);
    const Mask is_in = (at >= first) & (at < last);
    if (SELDOM(lanes_bits(is_in) != ALL_LANES)) {
      found->outside[j / 64] |= (uint64_t)(ALL_LANES ^ lanes_bits(is_in))
                                << (j & 63);
      at = lanes_if(is_in, at, first);
    }
    lanes_store(found->x + j, at);
    lanes_store_truncated(cell + j, (at - first) * cells_per_x);
  }
}

KERNEL void take_last_steps(const double *knots, const double *x, Index count,
                            Index *piece) {
  for (Index j = 0; j < count; j += LANES) {
    const Lanes at = lanes_load(x + j);
    Lanes next, after_next;
    lanes_gather_pair(knots + 1, piece + j, 1, &next, &after_next);
    lanes_count(piece + j, at >= next, at >= after_next);
  }
}

INLINES_ALL KERNEL void locate_batch(const Curve *curve, const double *x,
                                     Index count, Located *found) {
  int32_t cell[BATCH_SIZE];
  if (count < LANES)
    return;
  find_cells(curve, x, count, found, cell);
  approach_pieces(curve, found->x, cell, count, found->piece);
  if (curve->n > 2)
    take_last_steps(curve->x, found->x, count, found->piece);
}

#ifdef KERNEL_TABLE
const LocateKernels KERNEL_TABLE(locate_kernels) = {locate_batch};
#endif

#endif
