/* locate() for a batch, in stages whose memory accesses overlap. Include a
 * lanes_*.h file first. */
#ifndef MQSI_KERNEL_LOCATE_H
#define MQSI_KERNEL_LOCATE_H

#include "curve/locate.h"
#include "query/kernels.h"

/* Returns false, having stopped, if a point is in no piece. */
KERNEL bool find_cells(const Curve *curve, const double *x, Index count,
                       int32_t *cell) {
  const Lanes first = lanes_of(curve->x[0]);
  const Lanes last = lanes_of(curve->x[curve->n - 1]);
  const Lanes cells_per_x = lanes_of(curve->guide ? curve->cells_per_x : 0);
  for (Index j = 0; j < count; j += LANES) {
    const Lanes at = lanes_load(x + j);
    if (lanes_bits((at >= first) & (at < last)) != ALL_LANES)
      return false;
    lanes_store_truncated(cell + j, (at - first) * cells_per_x);
  }
  return true;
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

INLINES_ALL KERNEL bool locate_batch(const Curve *curve, const double *x,
                                     Index count, Index *piece) {
  int32_t cell[BATCH_SIZE];
  if (count < LANES)
    return true;
  if (!find_cells(curve, x, count, cell))
    return false;
  approach_pieces(curve, x, cell, count, piece);
  if (curve->n > 2)
    take_last_steps(curve->x, x, count, piece);
  return true;
}

#ifdef KERNEL_TABLE
const LocateKernels KERNEL_TABLE(locate_kernels) = {locate_batch};
#endif

#endif
