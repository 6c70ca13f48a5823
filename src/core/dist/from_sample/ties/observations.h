/* A sample as the likelihood sees it: point masses set aside, and the rest as
 * counts in intervals that do not overlap. */
#ifndef MQSI_SAMPLE_OBSERVATIONS_H
#define MQSI_SAMPLE_OBSERVATIONS_H

#include "dist/from_sample/ties/masses.h"

/* Intervals in order, each with a positive count. */
typedef struct {
  const Interval *at;
  Index n;
  double size; /* the sum of the counts */
  double bound[2];
  bool is_open[2]; /* whether the outer interval runs on to the bound */
  /* For a hazard: the mean number at risk in each interval, and the time at
   * risk after the last. The intervals then adjoin, and the first one's
   * number holds from the bound on. */
  const double *exposure;
  double exposure_after;
} Observations;

/* The observations and the steps take 2^exponent as their unit. */
typedef struct {
  Observations observations;
  int exponent;
  double support[2]; /* narrowed to a mass on an outermost value */
  Masses masses;
  GridSteps steps;
  WeightType weight_type;
  double effective_size;
  /* Of the values that are no mass; an infinite error if there are none. */
  double mean, mean_error;
} SampleParts;

/* In the caller's unit, within the support and the doubles. */
static inline double unscaled(const SampleParts *parts, double scaled) {
  return clamp(ldexp(scaled, parts->exponent),
               greater(parts->support[LEFT], -DBL_MAX),
               lesser(parts->support[RIGHT], DBL_MAX));
}

/* How many intervals a sample may need. */
Index most_intervals(const Sample *sample);

/* The arrays in the scratch memory, with a place for every interval. */
typedef struct {
  Interval *interval;
  Tally *tally;
  double *exposure, *at_risk;
  void *rest;
} PartsRoom;

size_t parts_scratch_bytes(const Sample *sample);
PartsRoom parts_room_in(void *scratch, const Sample *sample);

/* A unit near the spread of the data, which leaves room above the largest. */
int unit_exponent(double spread, double low, double high);

/* Into `parts`, which is zero but for the support. False if nothing has a
 * positive weight. The intervals live in `scratch`. */
bool split_values(const Sample *sample, void *scratch, SampleParts *parts);
bool split_bins(const Sample *sample, void *scratch, SampleParts *parts);

static inline double midpoint(Interval interval) {
  return interval.low + (interval.high - interval.low) / 2;
}

/* Linear between the midpoints, so it is continuous in the counts. */
double observed_quantile(const Observations *o, double share);

/* With each count spread evenly over its interval. */
double observed_mean(const Observations *o);
double observed_variance(const Observations *o);

Observations slice_observations(const Observations *o, Index first,
                                Index count);

/* No length is taken as less than this share of the range, lest its fifth power
 * underflow. */
static const double LEAST_OF_RANGE = 1e-60;

/* Where a sample lies. */
typedef struct {
  double end[2];         /* of the outer intervals */
  double median, spread; /* the interquartile range, as a standard deviation */
  double reach[2];       /* the longest tail that the sample could suggest */
} SampleExtent;

SampleExtent extent_of(const Observations *o);

#endif
