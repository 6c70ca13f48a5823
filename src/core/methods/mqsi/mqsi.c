/* Lux et al., Algorithm 3 (MQSI): estimate the derivatives, then repair them.
 * The result is C2 and monotone on every piece. */
#include "methods/mqsi/mqsi.h"

#include "fit/estimate.h"
#include "fit/mesh.h"
#include "methods/mqsi/adaptive/adaptive.h"
#include "methods/mqsi/convex/convex.h"
#include "methods/mqsi/facet.h"
#include "methods/mqsi/given.h"
#include "methods/mqsi/published_check.h"

typedef struct {
  bool published;
} Settings;

static Searcher chosen_searcher(const Job *job) {
  const Settings *settings = job->settings;
  return settings->published ? published_searcher(job) : sharp_searcher(job);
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

/* Like kept_share(), for a derivative that may also have grown. */
static double likeness(double a, double b) {
  return fabs(a) < fabs(b) ? kept_share(b, a) : kept_share(a, b);
}

/* Once the estimates are confined, the search has only given derivatives and
 * the published check left to answer for. */
static Status fit_confined(Job job,
                           void (*estimate)(const Job *, Derivatives)) {
  const Derivatives estimates = take_derivatives(&job);
  estimate(&job, estimates);
  confine_estimates(&job, estimates, job.out);
  const Settings *settings = job.settings;
  if (settings->published || job.given.slope || job.given.curvature)
    repair_start(job, chosen_searcher(&job), job.out);
  for (Index i = 0; i < job.mesh.n; i++)
    job.kept[i] =
        lesser(likeness(estimates.slope[i], job.out.slope[i]),
               likeness(estimates.curvature[i], job.out.curvature[i]));
  report_on_given(&job);
  return STATUS_OK;
}

static Status fit_adaptive(Job job) {
  return fit_confined(job, adaptive_estimates);
}

static Status fit_steady(Job job) {
  return fit_confined(job, steady_estimates);
}

/* Hidden knots keep slopes that the search would have to shrink, so this starts
 * from the estimates in job.out as they are. Until the knots are written, their
 * arrays serve as scratch. */
static Status bend_with_data(Job job, double most_excess) {
  Bend *bend = (Bend *)(void *)take_array(&job);
  const Convex convex = {&job,    job.mesh, most_excess,
                         job.out, bend,     job.own->y};
  for (Index i = 0; i < job.mesh.n; i++) {
    Estimate start = estimate_at(job.out, i);
    if (!isfinite(start.slope) || !isfinite(start.curvature))
      start = (Estimate){secant_after(&job.mesh, i), 0};
    start = with_given(&job, i, start);
    set_estimate(job.out, i, start);
    job.kept[i] = start.slope;
  }
  const Index hidden = keep_convexity(&convex, job.own->x);
  for (Index i = 0; i < job.mesh.n; i++)
    job.kept[i] = likeness(job.kept[i], job.out.slope[i]);
  report_on_given(&job);
  write_convex_knots(&convex, hidden);
  return STATUS_OK;
}

static Status fit_convex_facet(Job job) {
  facet_estimates(&job, job.out);
  return bend_with_data(job, 0);
}

static Status fit_convex_smooth(Job job) {
  stencil_estimates(job);
  return bend_with_data(job, 0);
}

/* Near collinear points, a nudge moves the curve in proportion to these. The
 * less they are, the more of a good estimate is given up where turns differ. */
static const double ADAPTIVE_EXCESS = 10, STEADY_EXCESS = 3;

static Status fit_convex_adaptive(Job job) {
  adaptive_estimates(&job, job.out);
  return bend_with_data(job, ADAPTIVE_EXCESS);
}

static Status fit_convex_steady(Job job) {
  steady_estimates(&job, job.out);
  return bend_with_data(job, STEADY_EXCESS);
}

static const Setting SETTINGS[] = {{SETTING(published), SETTING_FLAG}, {0}};

#define QUINTIC                                                                \
  .form = &QUINTIC_FORM, .more_scratch = search_doubles,                       \
  WITH_SETTINGS(SETTINGS), .reach = TOWARDS_FACET_REACH, .repairs = true

#define CONVEX                                                                 \
  .form = &QUINTIC_FORM, .arrays = 1, WITH_SETTINGS(SETTINGS),                 \
  .room = convex_room, .reach = CONVEX_REACH + ADAPTIVE_REACH, .repairs = true

const Method MQSI_METHODS[] = {
    {"facet", fit_facet, QUINTIC, .arrays = 2},
    {"smooth", fit_smooth, QUINTIC, .arrays = TOWARDS_FACET_ARRAYS},
    {"adaptive", fit_adaptive, QUINTIC, .arrays = 4},
    {"steady", fit_steady, QUINTIC, .arrays = 4},
    {"convex facet", fit_convex_facet, CONVEX},
    {"convex smooth", fit_convex_smooth, CONVEX},
    {"convex adaptive", fit_convex_adaptive, CONVEX},
    {"convex steady", fit_convex_steady, CONVEX},
    {0}};
