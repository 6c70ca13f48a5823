/* Algorithm 2 (IS_MONOTONE) on the unit piece, with one piece per lane. paper.c
 * states the same computation in plain C. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_PUBLISHED_CHECK_H
#define MQSI_KERNEL_PUBLISHED_CHECK_H

#include "fit/kernel_search.h"
#include "fit/mesh.h"
#include "methods/mqsi/published_check.h"

/* a + b, or zero if the rounding of the data could explain the sum. */
KERNEL Lanes sum_or_zero(Lanes a, Lanes b) {
  return lanes_if(lanes_abs(a + b) <= DATA_ERROR * lanes_abs(a), lanes_of(0),
                  a + b);
}

/* A lane with a negative argument is decided by another condition, so any
 * result will do for it. */
KERNEL Lanes root_of(Lanes a) { return lanes_sqrt(lanes_abs(a)); }

/* Steps 8 to 12. */
KERNEL Mask passes_with_zero_slope(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  const Lanes excess = sum_or_zero(4.0 * u1, -v1),
              t = 2.0 * root_of(u0 * excess);
  return (excess >= 0.0) & (sum_or_zero(t + 3.0 * u0, v0) >= 0.0) &
         (60.0 - (24.0 * u0 + 32.0 * u1 - 2.0 * t + 3.0 * v0 - 5.0 * v1) >=
          0.0);
}

/* Steps 14 to 21. */
KERNEL Mask passes_with_slopes(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  const Lanes root = root_of(u0 * u1), t = root * root_of(root);
  const Lanes alpha = (4.0 * u1 - v1) * root_of(u0) / t;
  const Lanes gamma = (4.0 * u0 + v0) * root_of(u1) / t;
  const Lanes beta = (60.0 + 3.0 * (v1 - v0 - 8.0 * (u0 + u1))) / (2.0 * root);
  const Lanes bound =
      lanes_if(beta <= 6.0, -0.5 * (beta + 2.0), -2.0 * root_of(beta - 2.0));
  return (2.0 * root - 3.0 * (u0 + u1) + 24.0 > 0.0) & (alpha > bound) &
         (gamma > bound);
}

KERNEL Mask passes_algorithm_2(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  const Lanes least = lanes_min(u0, u1);
  const Mask is_level = (least >= 0.0) & (least < DBL_EPSILON);
  Mask passes = (least >= DBL_EPSILON) & passes_with_slopes(u0, v0, u1, v1);
  if (lanes_bits(is_level))
    passes |= is_level & passes_with_zero_slope(u0, v0, u1, v1);
  return passes;
}

/* Algorithm 2 has no margin for rounding. The search also applies the sharp
 * check, which has one. */
INLINES_ALL KERNEL bool published_search(const Window *window) {
  return binary_search(window, passes_algorithm_2);
}

#ifdef KERNEL_TABLE
const PublishedKernels KERNEL_TABLE(published_kernels) = {published_search};
#endif

#endif
