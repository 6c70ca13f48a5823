/* The distribution of a sample, of counts in bins or of censored times.
 * docs/distributions.md states the method; its steps are these modules:
 *
 *   tally         the distinct values, and the effective sample size
 *   rounding      the intervals that repeated values stand for, by `layers`
 *   masses        the values that repeat far beyond that
 *   copies        the other repeats, which lower the size
 *   observations  the rest as counts in intervals; `hazard` for censored times
 *   transforms    the scales on which a log density is tried
 *   logspline     a penalised spline on one of them, with its `likelihood`
 *   model         one fitted density with its tails: a spline, or a `pair`
 *   mixture       the models, averaged by their scores, and a `tilt`
 *   knots         a quintic CDF that follows the average
 *
 * A constant that is called tuned was chosen by the scores of
 * inst/bench/samples.R. Nothing here calls R or owns memory. */
#ifndef MQSI_SAMPLE_H
#define MQSI_SAMPLE_H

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
  /* If not NULL, the sample is censored and this is its life table: x rises
   * from the origin, `weight` counts the events at each x, and `at_risk` is the
   * mean number at risk since the x before. */
  const double *at_risk;
  double support[2]; /* holds every x; may be infinite */
  bool is_binned;
  /* The values and the bounds are whole numbers, and k stands for the interval
   * from k - 1/2 to k + 1/2. */
  bool is_discrete;
  /* Whether the knots end at the outermost value, for a tail of the caller's
   * choice. Otherwise they follow the fitted tail until little is left. */
  bool ends_at_data[2];
  /* What the caller knows, and the fit would otherwise infer. */
  WeightType weight_type;
  double resolution; /* or NaN */
  bool states_masses;
  Index mass_count; /* under MOST_MASSES */
  const double *masses;
  double adjust; /* multiplies the width over which the density is smoothed */
} Sample;

/* For any sample of this kind and at most this size. */
size_t sample_scratch_bytes(const Sample *sample);

/* Fills a CDF that has room for MOST_SAMPLE_KNOTS, and those fields of
 * `inferred` that apply. It is empty if nothing has a positive weight, or no
 * bin is finite. `scratch` is aligned for doubles. */
CdfOutcome cdf_from_sample(const Sample *sample, void *scratch, Cdf *cdf,
                           double *inferred);

#endif
