/* Derivatives that the user gave as starting values, in `dy` and `d2y`. */
#ifndef MQSI_GIVEN_H
#define MQSI_GIVEN_H

#include "fit/search.h"

/* The estimate, with any derivative given at this knot in place of its own. */
static inline Estimate with_given(const Job *job, Index knot,
                                  Estimate estimate) {
  const bool has_slope = is_given(job->given.slope, knot);
  const bool has_curvature = is_given(job->given.curvature, knot);
  if (has_slope)
    estimate.slope = job->given.slope[knot];
  if (has_curvature)
    estimate.curvature = job->given.curvature[knot];
  return has_slope || has_curvature
             ? admissible_estimate(&job->mesh, knot, estimate)
             : estimate;
}

/* Puts the given derivatives into `start` and repairs it. A given slope is
 * reduced only if no reduction of the estimates is enough. Takes two arrays of
 * scratch, besides those of a search. */
void repair_start(Job job, Searcher searcher, Derivatives start);

/* At knots with a given derivative, makes job.kept the share that remains of
 * it. */
void report_on_given(const Job *job);

#endif
