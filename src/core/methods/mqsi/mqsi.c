/* The methods of mqsifun(). Each follows Algorithm 3 of Lux et al.: estimate
 * the derivatives, then repair them. The result is C2 and monotone on every
 * piece. paper.c states the default method, fit_facet(), in plain C. */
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

/* Bounds the rounding error of a slope that was estimated from a stencil. */
static double slope_error(const Job *job, Index knot) {
  return 8 * error_around(job, knot, STENCIL - 1);
}

/* The estimate in job.out, with its slope zeroed if that is smaller than its
 * rounding error. The first test is a cheap way to rule out most knots. */
static Estimate denoised_estimate(const Job *job, Index knot) {
  Estimate estimate = estimate_at(job->out, knot);
  if (fabs(estimate.slope) < 0x1p-10 * fabs(secant_after(&job->mesh, knot)) &&
      fabs(estimate.slope) <= slope_error(job, knot))
    estimate.slope = 0;
  return estimate;
}

/* If the data are nearly level at an end, the sign of the stencil's slope there
 * is noise, and the facet's slope is much too large. Both fits then use the
 * stencil's estimate. */
static void adopt_level_end(const Job *job, Derivatives facet, Side side) {
  const Index knot = knot_from(&job->mesh, side, 0);
  const Estimate end = denoised_estimate(job, knot);
  const double level = MARGIN * fabs(secant_after(&job->mesh, knot));
  if (fabs(end.slope) <
          level - lesser(slope_error(job, knot), MARGIN * level) &&
      isfinite(end.curvature)) {
    set_estimate(facet, knot, admissible_estimate(&job->mesh, knot, end));
    set_estimate(job->out, knot, estimate_at(facet, knot));
  }
}

/* On rough data a branch on this would be mispredicted often, so it has none.
 */
static bool is_usable(const Mesh *mesh, Index knot, Estimate estimate) {
  const bool is_finite =
      (fabs(estimate.slope) <= DBL_MAX) & (fabs(estimate.curvature) <= DBL_MAX);
  const bool stationary = is_stationary(mesh, knot);
  const bool opposes = opposed(estimate.slope, secant_after(mesh, knot));
  return is_finite & (!stationary) & (!opposes);
}

/* Replaces the estimates that cannot be used by the facet fit's. */
INLINES_ALL static void choose_estimates(const Job *job, Derivatives facet) {
  for (Index i = 0; i < job->mesh.n; i++) {
    const Estimate estimate = denoised_estimate(job, i);
    const Estimate choice[] = {estimate_at(facet, i),
                               with_given(job, i, estimate)};
    set_estimate(job->out, i, choice[is_usable(&job->mesh, i, estimate)]);
  }
}

/* A knot that ends with the facet fit's derivatives reports the share of that
 * fit, unless only the second search changed it. */
static void report_shares(const Job *job, Derivatives facet,
                          const double *share) {
  for (Index i = 0; i < job->mesh.n; i++) {
    const bool differs = (job->out.slope[i] != facet.slope[i]) |
                         (job->out.curvature[i] != facet.curvature[i]);
    const double choice[] = {job->kept[i], share[i]};
    job->kept[i] = choice[differs | ((share[i] == 0) & (job->kept[i] == 1))];
  }
}

void repair_towards_facet(Job job, Searcher searcher) {
  const Derivatives facet = take_derivatives(&job);
  facet_estimates(&job, facet);
  adopt_level_end(&job, facet, LEFT);
  adopt_level_end(&job, facet, RIGHT);
  repair_start(job, searcher, facet);
  choose_estimates(&job, facet);
  double *share = take_array(&job);
  repair_with_margin(job, searcher, facet, job.out, share);
  report_shares(&job, facet, share);
  report_on_given(&job);
}

static Status fit_smooth(Job job) {
  stencil_estimates(job);
  repair_towards_facet(job, chosen_searcher(&job));
  return STATUS_OK;
}

/* Like kept_share(), but for a derivative that may have grown as well as
 * shrunk. */
static double agreement(double a, double b) {
  return fabs(a) < fabs(b) ? kept_share(b, a) : kept_share(a, b);
}

/* Confined estimates pass the sharp check already. The search is needed only
 * for given derivatives and for the published check. */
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
        lesser(agreement(estimates.slope[i], job.out.slope[i]),
               agreement(estimates.curvature[i], job.out.curvature[i]));
  report_on_given(&job);
  return STATUS_OK;
}

static Status fit_adaptive(Job job) {
  return fit_confined(job, adaptive_estimates);
}

static Status fit_steady(Job job) {
  return fit_confined(job, steady_estimates);
}

/* Hidden knots allow slopes that the search would shrink, so this starts from
 * the unrepaired estimates in job.out. The arrays of the output knots serve as
 * scratch until they are written. */
static Status fit_convex(Job job, double most_excess) {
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
    job.kept[i] = agreement(job.kept[i], job.out.slope[i]);
  report_on_given(&job);
  write_convex_knots(&convex, hidden);
  return STATUS_OK;
}

static Status fit_convex_facet(Job job) {
  facet_estimates(&job, job.out);
  return fit_convex(job, 0);
}

static Status fit_convex_smooth(Job job) {
  stencil_estimates(job);
  return fit_convex(job, 0);
}

/* Near collinear points, a perturbation of the data moves the curve in
 * proportion to these limits. Smaller limits give up more of a good estimate
 * where neighbouring changes of secant differ in size; see convex/continuous.c.
 */
static const double ADAPTIVE_EXCESS = 10, STEADY_EXCESS = 3;

static Status fit_convex_adaptive(Job job) {
  adaptive_estimates(&job, job.out);
  return fit_convex(job, ADAPTIVE_EXCESS);
}

static Status fit_convex_steady(Job job) {
  steady_estimates(&job, job.out);
  return fit_convex(job, STEADY_EXCESS);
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
