/* The distribution of a sample, of counts in bins or of censored values. It is
 * fitted in two steps, and docs/distributions.md explains both:
 *
 *   ties/      decides what was observed: rounding, point masses and weights
 *   density/   fits a smooth density to that, or a hazard if it is censored
 *
 * Nothing here calls R or allocates memory. */
#ifndef MQSI_SAMPLE_H
#define MQSI_SAMPLE_H

#include "base/runtime.h"
#include "dist/cdf.h"
#include "dist/inferred.h"

typedef enum { AUTO_WEIGHTS, FREQUENCY_WEIGHTS, SAMPLING_WEIGHTS } WeightType;

enum { MOST_SAMPLE_KNOTS = 512, MOST_MASSES = 64 };

typedef struct {
  Index n;
  /* n finite values in any order, or, if `is_binned`, the n + 1 rising edges
   * of n bins, of which the first and the last may be infinite. */
  const double *x;
  /* Finite and not negative. NULL weighs values alike; bins need counts. */
  const double *weight;
  /* NULL unless the sample is censored. Value i is then exact if low[i] equals
   * high[i], and otherwise above low[i] and at most high[i]. One of the two may
   * be infinite, and x[i] is the lower finite one. */
  const double *low, *high;
  const double *entry; /* when each came under observation, or NULL */
  /* For a survival curve, whose rows are the totals of the events and then of
   * the censorings at each time, in order. Otherwise zero or NULL. */
  double subjects;
  const double *at_risk;  /* NULL if the rows imply it */
  const double *survival; /* the curve itself, if it comes from a model */
  double support[2];      /* includes every x; may be infinite */
  bool is_binned;
  /* The values and the bounds are whole numbers, and k stands for the interval
   * from k - 1/2 to k + 1/2. */
  bool is_discrete;
  /* Whether the knots end at the outermost value, for a tail of the caller's
   * choice. Otherwise they follow the fitted tail until little is left. */
  bool ends_at_data[2];
  /* What the caller knows, and the fit would otherwise infer. */
  WeightType weight_type;
  double resolution; /* NaN if it is to be inferred */
  bool states_masses;
  Index mass_count; /* under MOST_MASSES */
  const double *masses;
  double adjust; /* multiplies the width over which the density is smoothed */
  const Runtime *runtime; /* lets the user interrupt a long fit */
} Sample;

/* Enough for any sample of this kind and at most this size. */
size_t sample_scratch_bytes(const Sample *sample);

/* Fills a CDF that has room for MOST_SAMPLE_KNOTS, and those fields of
 * `inferred` that apply. It is empty if nothing has a positive weight, or no
 * bin is finite. `scratch` is aligned for doubles. */
CdfOutcome cdf_from_sample(const Sample *sample, void *scratch, Cdf *cdf,
                           double *inferred);

#endif
