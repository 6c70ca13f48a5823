/* The rational cubic of Abbas et al., "Monotonicity preserving interpolation
 * using rational spline". It is C1, and monotone on every piece for any
 * positive u, v and slack. */
#include "base/elementary.h"
#include "fit/estimate.h"
#include "fit/mesh.h"

typedef struct {
  Parameter u, v, slack;
  bool geometric;
} Settings;

/* The paper's end slope grows exponentially with the ratio of the gaps, which
 * can turn the end piece into a step. It is limited to this multiple of the
 * secant, the most that a monotone cubic can have. */
static const double STEEPEST_END = 3;

/* Equations 10 and 11. */
static double geometric_end_slope(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  const Index outer = piece_from(mesh, side, 0),
              inner = piece_from(mesh, side, 1);
  const double *gap = mesh->gap, *secant = mesh->secant;
  const double span = gap[outer] + gap[inner];
  const double chord =
      secant[outer] * (gap[outer] / span) + secant[inner] * (gap[inner] / span);
  const bool may_be_level =
      opposed(secant[outer], secant[inner]) &&
      fabs(chord) <= error_around(job, knot_from(mesh, side, 1), 1) *
                         (lesser(gap[outer], gap[inner]) / span);
  if (!same_sign(secant[outer], chord) || may_be_level)
    return 0;
  const double growth = log_ratio(secant[outer], chord) *
                        lesser(gap[outer] / gap[inner], DBL_MAX);
  return secant[outer] * lesser(steady_exp(growth), STEEPEST_END);
}

/* Equation 9. */
static double geometric_slope(const Job *job, Index knot) {
  const Mesh *mesh = &job->mesh;
  if (mesh->n == 2)
    return mesh->secant[0];
  if (knot == 0 || knot == mesh->n - 1)
    return geometric_end_slope(job, knot == 0 ? LEFT : RIGHT);
  if (is_stationary(mesh, knot))
    return 0;
  const double before = mesh->secant[knot - 1], after = mesh->secant[knot];
  const double share =
      mesh->gap[knot - 1] / (mesh->gap[knot - 1] + mesh->gap[knot]);
  const Wide factor = wide_exp(log_ratio(after, before) * share);
  return narrow(wide_times(widen(before, 0), factor));
}

static void slope_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Settings *settings = job->settings;
  const Mesh *mesh = &job->mesh;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double start = is_given(job->given.slope, i) ? job->given.slope[i]
                         : settings->geometric         ? geometric_slope(job, i)
                                               : arithmetic_slope(mesh, i);
    const double slope = admissible_slope(mesh, i, start);
    job->out.slope[i] = slope;
    job->kept[i] = kept_share(start, slope);
  }
}

/* With w = slack + (u d0 + v d1) / secant, every term in the numerator of the
 * derivative is positive. The curve depends only on u / w and v / w. */
static void weight_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Settings *settings = job->settings;
  const double *slope = job->out.slope, *secant = job->mesh.secant;
  const Parameter us = job_parameter(job, settings->u),
                  vs = job_parameter(job, settings->v),
                  slacks = job_parameter(job, settings->slack);
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double u = parameter_at(us, i), v = parameter_at(vs, i);
    double w = parameter_at(slacks, i);
    if (secant[i] != 0)
      w += u * (slope[i] / secant[i]) + v * (slope[i + 1] / secant[i]);
    job->left_weight[i] = u / w;
    job->right_weight[i] = v / w;
  }
}

static Status fit_ratcubic(Job job) {
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN, slope_range, &job);
  run_chunks(&job.runtime, job.mesh.n - 1, CHEAP_GRAIN, weight_range, &job);
  return STATUS_OK;
}

static const Setting SETTINGS[] = {{SETTING(u), SETTING_PER_PIECE},
                                   {SETTING(v), SETTING_PER_PIECE},
                                   {SETTING(slack), SETTING_PER_PIECE},
                                   {SETTING(geometric), SETTING_FLAG},
                                   {0}};

const Method RATCUBIC_METHODS[] = {{"ratcubic", fit_ratcubic,
                                    &RATIONAL_OUTER_FORM,
                                    WITH_SETTINGS(SETTINGS), .repairs = true},
                                   {0}};
