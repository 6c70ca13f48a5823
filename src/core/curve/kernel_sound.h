/* The passes of sound.c over a curve. Include a lanes_*.h file first. NaN is
 * below no limit. */
#ifndef MQSI_KERNEL_SOUND_H
#define MQSI_KERNEL_SOUND_H

#include "base/kernel_overlap.h"
#include "curve/sound.h"

KERNEL bool all_values_below(const double *values, Index count, double scale,
                             double limit) {
  int below = ALL_LANES;
  for (Index j = 0; j < count; j += LANES) {
    const Lanes value = lanes_load(values + vector_start(j, count));
    below &= lanes_bits(lanes_abs(value * scale) < limit);
  }
  return below == ALL_LANES;
}

KERNEL Lanes size_at_both_ends(const double *values, Index piece) {
  return values ? lanes_abs(lanes_load(values + piece)) +
                      lanes_abs(lanes_load(values + piece + 1))
                : lanes_of(0);
}

INLINES_ALL KERNEL bool all_pieces_below(const Curve *curve, double limit) {
  const Index count = curve->n - 1;
  int below = ALL_LANES;
  for (Index j = 0; j < count; j += LANES) {
    const Index i = vector_start(j, count);
    const Lanes gap =
        (lanes_load(curve->x + i + 1) - lanes_load(curve->x + i)) *
        curve->units.per_x;
    const Lanes size = size_at_both_ends(curve->slope, i) +
                       size_at_both_ends(curve->curvature, i) * gap / 16.0;
    below &= lanes_bits((gap >= 0.0) & (size * gap < limit));
  }
  return below == ALL_LANES;
}

#ifdef KERNEL_TABLE
const SoundKernels KERNEL_TABLE(sound_kernels) = {all_values_below,
                                                  all_pieces_below};
#endif

#endif
