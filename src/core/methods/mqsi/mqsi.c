/* Lux et al., Algorithm 3 (MQSI): estimate the derivatives, then repair them.
 * The result is C2 and monotone on every piece. */
#include "fit/estimate.h"
#include "fit/search.h"

static const Derivatives ZERO_ANCHOR = {NULL, NULL};

static Estimate with_given(const Job *job, Index knot, Estimate estimate) {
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

/* The given slopes with nothing estimated. A search towards this anchor gives
 * up every estimate before it touches a given slope. */
static Derivatives anchor_of_given(Job *job) {
  const Derivatives anchor = take_derivatives(job);
  const Estimate zero = {0, 0};
  for (Index i = 0; i < job->mesh.n; i++)
    set_estimate(anchor, i,
                 is_given(job->given.slope, i) ? with_given(job, i, zero)
                                               : zero);
  repair(*job, ZERO_ANCHOR, anchor, job->kept);
  return anchor;
}

static void repair_start(Job job, Derivatives start) {
  if (job.given.slope || job.given.curvature)
    for (Index i = 0; i < job.mesh.n; i++)
      set_estimate(start, i, with_given(&job, i, estimate_at(start, i)));
  const Derivatives anchor =
      job.given.slope ? anchor_of_given(&job) : ZERO_ANCHOR;
  repair(job, anchor, start, job.kept);
}

/* Where the user gave a derivative, the fate of that is what they want told. */
static void report_on_given(const Job *job) {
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

Status fit_facet(Job job) {
  facet_estimates(&job, job.out);
  repair_start(job, job.out);
  report_on_given(&job);
  return STATUS_OK;
}

/* Where the data start or end level, the sign of the stencil's slope is noise
 * and the facet's slope is all error. Both fits then take the stencil's. */
static void adopt_level_end(const Job *job, Derivatives facet, Side side) {
  const Index knot = knot_from(&job->mesh, side, 0);
  const Estimate end = estimate_at(job->out, knot);
  if (fabs(end.slope) < MARGIN * fabs(secant_after(&job->mesh, knot)) &&
      isfinite(end.curvature)) {
    set_estimate(facet, knot, admissible_estimate(&job->mesh, knot, end));
    set_estimate(job->out, knot, estimate_at(facet, knot));
  }
}

static bool is_usable(const Mesh *mesh, Index knot, Estimate estimate) {
  return !is_stationary(mesh, knot) && isfinite(estimate.slope) &&
         isfinite(estimate.curvature) &&
         !opposed(estimate.slope, secant_after(mesh, knot));
}

/* The seven-point estimate, repaired towards the repaired facet fit. */
Status fit_smooth(Job job) {
  const Derivatives facet = take_derivatives(&job);
  facet_estimates(&job, facet);
  fit_stencil(job);
  adopt_level_end(&job, facet, LEFT);
  adopt_level_end(&job, facet, RIGHT);
  repair_start(job, facet);
  for (Index i = 0; i < job.mesh.n; i++) {
    const Estimate wide = estimate_at(job.out, i);
    set_estimate(job.out, i,
                 is_usable(&job.mesh, i, wide) ? with_given(&job, i, wide)
                                               : estimate_at(facet, i));
  }
  double *share = take_array(&job);
  repair_with_margin(job, facet, job.out, share);
  for (Index i = 0; i < job.mesh.n; i++) {
    const bool is_facets = job.out.slope[i] == facet.slope[i] &&
                           job.out.curvature[i] == facet.curvature[i];
    if (!is_facets || (share[i] == 0 && job.kept[i] == 1))
      job.kept[i] = share[i];
  }
  report_on_given(&job);
  return STATUS_OK;
}
