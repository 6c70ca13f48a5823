#include "methods/mqsi/given.h"

static const Derivatives ZERO_ANCHOR = {NULL, NULL};

/* The given derivatives with zeros elsewhere, repaired. A search towards this
 * anchor never makes a given slope smaller than it is here. */
static Derivatives anchor_of_given(Job *job, Searcher searcher) {
  const Derivatives anchor = take_derivatives(job);
  const Estimate zero = {0, 0};
  for (Index i = 0; i < job->mesh.n; i++)
    set_estimate(anchor, i,
                 is_given(job->given.slope, i) ? with_given(job, i, zero)
                                               : zero);
  repair(*job, searcher, ZERO_ANCHOR, anchor, job->kept);
  return anchor;
}

void repair_start(Job job, Searcher searcher, Derivatives start) {
  if (job.given.slope || job.given.curvature)
    for (Index i = 0; i < job.mesh.n; i++)
      set_estimate(start, i, with_given(&job, i, estimate_at(start, i)));
  const Derivatives anchor =
      job.given.slope ? anchor_of_given(&job, searcher) : ZERO_ANCHOR;
  repair(job, searcher, anchor, start, job.kept);
}

void report_on_given(const Job *job) {
  if (!job->given.slope && !job->given.curvature)
    return;
  for (Index i = 0; i < job->mesh.n; i++) {
    const bool has_slope = is_given(job->given.slope, i);
    if (has_slope)
      job->kept[i] = kept_share(job->given.slope[i], job->out.slope[i]);
    if (is_given(job->given.curvature, i))
      job->kept[i] =
          lesser(has_slope ? job->kept[i] : 1,
                 kept_share(job->given.curvature[i], job->out.curvature[i]));
  }
}
