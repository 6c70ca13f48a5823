/* Derivatives that the user gave to start from. */
#ifndef MQSI_GIVEN_H
#define MQSI_GIVEN_H

#include "fit/search.h"

/* The estimate, with what was given at this knot in its place. */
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

/* Puts what was given into `start` and repairs that, giving up every estimate
 * before a given slope. Takes two arrays of scratch, besides a search's. */
void repair_start(Job job, Searcher searcher, Derivatives start);

/* Where the user gave a derivative, the fate of that is what they want told. */
void report_on_given(const Job *job);

#endif
