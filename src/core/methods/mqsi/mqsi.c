/* Lux et al., Algorithm 3 (MQSI): estimate the derivatives, then repair them.
 * The result is C2 and monotone on every piece. */
#include "methods/mqsi/mqsi.h"

#include "fit/estimate.h"
#include "fit/mesh.h"
#include "methods/mqsi/facet.h"
#include "methods/mqsi/published_check.h"

typedef struct {
  bool published;
} Settings;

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

static void repair_start(Job job, Searcher searcher, Derivatives start) {
  if (job.given.slope || job.given.curvature)
    for (Index i = 0; i < job.mesh.n; i++)
      set_estimate(start, i, with_given(&job, i, estimate_at(start, i)));
  const Derivatives anchor =
      job.given.slope ? anchor_of_given(&job, searcher) : ZERO_ANCHOR;
  repair(job, searcher, anchor, start, job.kept);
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

static Searcher chosen_searcher(const Job *job) {
  const Settings *settings = job->settings;
  return settings->published ? search_with_published_check
                             : sharp_searcher(job);
}

static Status fit_facet(Job job) {
  facet_estimates(&job, job.out);
  repair_start(job, chosen_searcher(&job), job.out);
  report_on_given(&job);
  return STATUS_OK;
}

/* How far the rounding of the data may have moved a wide estimate's slope. */
static double slope_doubt(const Job *job, Index knot) {
  return 8 * doubt_around(job, knot, STENCIL - 1);
}

/* A slope that may be zero is zero. */
static Estimate wide_estimate(const Job *job, Index knot) {
  Estimate wide = estimate_at(job->out, knot);
  if (fabs(wide.slope) < 0x1p-10 * fabs(secant_after(&job->mesh, knot)) &&
      fabs(wide.slope) <= slope_doubt(job, knot))
    wide.slope = 0;
  return wide;
}

/* Where the data start or end level, the sign of the stencil's slope is noise
 * and the facet's slope is all error. Both fits then take the stencil's. */
static void adopt_level_end(const Job *job, Derivatives facet, Side side) {
  const Index knot = knot_from(&job->mesh, side, 0);
  const Estimate end = wide_estimate(job, knot);
  const double level = MARGIN * fabs(secant_after(&job->mesh, knot));
  if (fabs(end.slope) <
          level - lesser(slope_doubt(job, knot), MARGIN * level) &&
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

void repair_towards_facet(Job job, Searcher searcher) {
  const Derivatives facet = take_derivatives(&job);
  facet_estimates(&job, facet);
  adopt_level_end(&job, facet, LEFT);
  adopt_level_end(&job, facet, RIGHT);
  repair_start(job, searcher, facet);
  for (Index i = 0; i < job.mesh.n; i++) {
    const Estimate wide = wide_estimate(&job, i);
    set_estimate(job.out, i,
                 is_usable(&job.mesh, i, wide) ? with_given(&job, i, wide)
                                               : estimate_at(facet, i));
  }
  double *share = take_array(&job);
  repair_with_margin(job, searcher, facet, job.out, share);
  for (Index i = 0; i < job.mesh.n; i++) {
    const bool is_facets = job.out.slope[i] == facet.slope[i] &&
                           job.out.curvature[i] == facet.curvature[i];
    if (!is_facets || (share[i] == 0 && job.kept[i] == 1))
      job.kept[i] = share[i];
  }
  report_on_given(&job);
}

static Status fit_smooth(Job job) {
  stencil_estimates(job);
  repair_towards_facet(job, chosen_searcher(&job));
  return STATUS_OK;
}

static const Setting SETTINGS[] = {{SETTING(published), SETTING_FLAG}, {0}};

#define QUINTIC                                                                \
  .form = &QUINTIC_FORM, .more_scratch = search_doubles,                       \
  WITH_SETTINGS(SETTINGS), .reach = TOWARDS_FACET_REACH, .repairs = true

const Method MQSI_METHODS[] = {
    {"facet", fit_facet, QUINTIC, .arrays = 2},
    {"smooth", fit_smooth, QUINTIC, .arrays = TOWARDS_FACET_ARRAYS},
    {0}};
