/* Reads the rows of a censored sample: where time starts, and which kinds of
 * censoring occur.
 *
 * A whole number k of a discrete sample is placed at k + 1/2, because a
 * discrete distribution has P(X <= k) = F(k + 1/2). */
#ifndef MQSI_SAMPLE_CENSORING_H
#define MQSI_SAMPLE_CENSORING_H

#include "dist/from_sample/ties/ties.h"

typedef struct {
  double shift;         /* 1/2 for a discrete sample, and otherwise 0 */
  double origin;        /* no value lies below it; it may be -Inf */
  double first_entry;   /* a row that enters after this enters late */
  Range limits;         /* the least and the greatest finite end of a row */
  double events;        /* the weight of the rows that are not right-censored */
  bool has_lower_limit; /* whether any value is known to exceed something */
  bool has_intervals;   /* or left-censored rows */
  bool has_follow_up;   /* whether any row is right-censored or enters late */
} Censoring;

Censoring read_censoring(const Sample *sample);

static inline double row_weight(const Sample *sample, Index i) {
  return sample->weight ? sample->weight[i] : 1;
}

/* The interval that row i lies in, shifted and cut to the support. Its upper
 * end is infinite if the row is right-censored. */
Range row_interval(const Sample *sample, const Censoring *censoring, Index i);

#endif
