/* A sample as the likelihood needs it: the point masses are set aside, and the
 * rest are counts in intervals that do not overlap. */
#ifndef MQSI_SAMPLE_OBSERVATIONS_H
#define MQSI_SAMPLE_OBSERVATIONS_H

#include "dist/from_sample/ties/intervals.h"
#include "dist/from_sample/ties/masses.h"

/* A censored sample, as life_table.h builds it. */
typedef struct {
  IntervalList events;  /* points, and intervals that may overlap */
  IntervalList at_risk; /* adjoining intervals, each with its number at risk */
  double mean_rate;     /* events per unit of time at risk */
  const Runtime *runtime;
} LifeTable;

/* Intervals in order, each with a positive count. */
typedef struct {
  const Interval *at;
  Index n;
  double size; /* the sum of the counts */
  double bound[2];
  bool is_open[2]; /* whether the outer interval runs on to the bound */
  /* NULL unless the sample is censored. The intervals above are then only a
   * guide to where its events lie, and the last event is the upper bound. */
  const LifeTable *lives;
} Observations;

/* The observations and the steps take 2^exponent as their unit. */
typedef struct {
  Observations observations;
  LifeTable lives;
  int exponent;
  double support[2]; /* narrowed to a mass on an outermost value */
  Masses masses;
  GridSteps steps;
  WeightType weight_type;
  double effective_size;
  /* Of the values that are not masses. The error is infinite if there are none.
   */
  double mean, mean_error;
} SampleParts;

/* Converts back to the unit of the data, keeping within the support and the
 * finite doubles. */
static inline double unscaled(const SampleParts *parts, double scaled) {
  return clamp(ldexp(scaled, parts->exponent),
               greater(parts->support[LEFT], -DBL_MAX),
               lesser(parts->support[RIGHT], DBL_MAX));
}

/* How many intervals a sample may need. */
Index most_intervals(const Sample *sample);

/* The arrays in the scratch memory, each with room for most_intervals(). */
typedef struct {
  Interval *interval;
  Tally *tally;
  void *rest;
} PartsRoom;

size_t parts_scratch_bytes(const Sample *sample);
PartsRoom parts_room_in(void *scratch, const Sample *sample);

/* The exponent of a power of two near the spread of the data, but large enough
 * that the scaled values cannot overflow. */
int unit_exponent(double spread, double low, double high);

/* These fill `parts`, which must be zero apart from its support. They return
 * false if nothing has a positive weight. The intervals are kept in `scratch`.
 */
bool split_values(const Sample *sample, void *scratch, SampleParts *parts);
bool split_bins(const Sample *sample, void *scratch, SampleParts *parts);

static inline double midpoint(Interval interval) {
  return interval.low + (interval.high - interval.low) / 2;
}

/* Interpolates between the midpoints, so it is continuous in the counts. */
double observed_quantile(const Observations *o, double share);

/* These spread each count evenly over its interval. */
double observed_mean(const Observations *o);
double observed_variance(const Observations *o);

Observations slice_observations(const Observations *o, Index first,
                                Index count);

/* Where a sample lies. */
typedef struct {
  double end[2];         /* of the outer intervals */
  double median, spread; /* the interquartile range, as a standard deviation */
  double reach[2];       /* the longest tail that the sample could suggest */
} SampleExtent;

SampleExtent extent_of(const Observations *o);

#endif
