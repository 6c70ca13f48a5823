/* The values of a CDF that quantiles imply, just below and at each distinct x.
 * Each such x is called a step. */
#ifndef MQSI_STEPS_H
#define MQSI_STEPS_H

#include "dist/cdf.h"

/* A step whose `at` exceeds its `below` is a point mass, and a bound of the
 * support is a step with nothing beyond it. */
typedef struct {
  Index n;
  double *x, *below, *at;
  /* The normal score, once inner point masses are taken out. It is infinite on
   * a bound that holds no mass. */
  double *score;
  double mass; /* what is left without those point masses */
} Steps;

enum { STEP_ARRAYS = 4 };

/* Mean densities with a smaller relative difference are tied. This covers the
 * rounding of quantiles that lie a billion of their gaps from zero. */
static const double TIED_DENSITIES = 0x1p-20;

enum { MOST_ADDED_STEPS = 64 };

/* The length of each array, given the number of quantiles. */
static inline Index most_steps(Index count, bool is_discrete) {
  return (is_discrete ? 2 : 1) * count + 2 + MOST_ADDED_STEPS;
}

typedef struct {
  Index count;
  const double *x, *p; /* both in order, but for the rounding of x */
  double support[2];
  bool is_discrete; /* k then stands for the interval from k - 1/2 to k + 1/2 */
} Quantiles;

/* The first quantile that exceeds the next by more than rounding error, or -1.
 */
Index first_crossing(const double *x, Index count);

/* Fills the arrays of `steps`. Returns false if the quantiles are too few to
 * give a spread. This calls Rmath, so it must run on the main thread. */
bool find_steps(const Quantiles *quantiles, Steps *steps);

/* Adds steps between quantiles that lie far apart. Main thread only. */
void fill_wide_gaps(Steps *steps);

/* What cdf_from_steps() needs for a number of steps. */
Index most_knots(Index steps);
size_t cdf_scratch_doubles(Index steps);

/* Fills a CDF that has room. */
CdfOutcome cdf_from_steps(const Steps *steps, const Runtime *runtime,
                          double *scratch, Cdf *cdf);

#endif
