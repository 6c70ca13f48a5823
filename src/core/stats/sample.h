/* From a sample, or from counts in bins, to point masses and the knots of a
 * smooth CDF. Nothing here calls R or owns memory, so threads may share it. */
#ifndef MQSI_SAMPLE_H
#define MQSI_SAMPLE_H

#include "curve/curve.h"

typedef struct {
  Index n;
  /* n finite values in any order, or, if `is_binned`, the n + 1 rising edges
   * of n bins, of which the first and the last may be infinite. */
  const double *x;
  /* Finite and not negative. NULL weighs values alike; bins need their counts.
   */
  const double *weight;
  double support[2]; /* holds every x; may be infinite */
  bool is_binned;
  /* The values and the bounds are whole numbers, and k stands for the stretch
   * from k - 1/2 to k + 1/2. */
  bool is_discrete;
  /* Whether the knots end at the outermost values, for a tail of the caller's
   * choice. Otherwise they follow the fitted tails until little is left. */
  bool ends_at_data;
} Sample;

enum { MOST_SAMPLE_KNOTS = 512 };

/* Knots in order. A point mass is two knots at one x. If `below` is 0 at the
 * first knot, that is a bound; otherwise the density there is positive, and a
 * tail must hold the rest. Likewise `above` at the last. */
typedef struct {
  int n;
  /* `density` and its `slope` take 2^exponent as the unit of x. */
  int exponent;
  double x[MOST_SAMPLE_KNOTS];
  /* They sum to one, and the lesser keeps all its digits. */
  double below[MOST_SAMPLE_KNOTS], above[MOST_SAMPLE_KNOTS];
  double density[MOST_SAMPLE_KNOTS], slope[MOST_SAMPLE_KNOTS];
} SampleCdf;

size_t sample_scratch_bytes(Index n);

/* False if nothing has a positive weight, or no bin is finite. `scratch` is
 * aligned for doubles. */
bool smooth_sample(const Sample *sample, void *scratch, SampleCdf *cdf);

#endif
