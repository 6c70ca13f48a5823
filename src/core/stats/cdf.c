/* The quintic through the quantiles of a distribution. Most quantile functions
 * are nearly polynomial in the normal score z, and next to a bound so is the
 * logarithm of the distance from it. The derivatives are estimated on whichever
 * scale predicts left-out knots best. */
#include "fit/estimate.h"
#include "fit/search.h"

typedef struct {
  const double *score; /* the normal score of each knot */
  double mass;         /* the probability that is not in point masses */
  bool monotone;
} Settings;

static const Settings *settings_of(const Job *job) { return job->settings; }

static const double ROOT_TWO_PI = 2.5066282746310005;

/* w as a function of z, over the knots whose score is finite. w is x itself or,
 * with distances to the bounds, log(to_left) - log(to_right). */
typedef struct {
  Mesh mesh;
  Index first;
  const double *to_left, *to_right; /* infinite where there is no bound */
} NormalScale;

static NormalScale normal_scale(Job *job) {
  const double *score = settings_of(job)->score;
  double *gap = take_array(job), *secant = take_array(job);
  Index first = 0, last = job->mesh.n - 1;
  while (first <= last && !isfinite(score[first]))
    first++;
  while (first <= last && !isfinite(score[last]))
    last--;
  for (Index i = first; i < last; i++) {
    gap[i - first] = score[i + 1] - score[i];
    secant[i - first] = job->mesh.gap[i] / gap[i - first];
  }
  return (NormalScale){{last - first + 1, gap, secant}, first, NULL, NULL};
}

static const double *distances_to_bound(Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  double *distance = take_array(job);
  const Index end = knot_from(mesh, side, 0);
  distance[end] = isfinite(settings_of(job)->score[end]) ? INFINITY : 0;
  for (Index k = 1; k < mesh->n; k++)
    distance[knot_from(mesh, side, k)] =
        distance[knot_from(mesh, side, k - 1)] +
        mesh->gap[piece_from(mesh, side, k - 1)];
  return distance;
}

static NormalScale log_scale(Job *job, NormalScale scale) {
  double *secant = take_array(job);
  scale.to_left = distances_to_bound(job, LEFT);
  scale.to_right = distances_to_bound(job, RIGHT);
  for (Index k = 0, i = scale.first; k + 1 < scale.mesh.n; k++, i++) {
    const double gap = job->mesh.gap[i];
    secant[k] =
        (log1p(gap / scale.to_left[i]) + log1p(gap / scale.to_right[i + 1])) /
        scale.mesh.gap[k];
  }
  scale.mesh.secant = secant;
  return scale;
}

/* The miss at a left-out inner knot, as a share of the rise around it. */
static double relative_miss(const Mesh *mesh, Index knot) {
  double miss;
  stencil_estimate(mesh, knot, &miss);
  return lesser(fabs(miss) / (mesh->secant[knot - 1] * mesh->gap[knot - 1] +
                              mesh->secant[knot] * mesh->gap[knot]),
                1);
}

/* Three symmetric quantiles with no bound suit a normal law just as well. */
static bool is_uniform(const Mesh *mesh, NormalScale normal) {
  bool uniform = mesh->n > (normal.mesh.n < mesh->n ? 2 : 3);
  for (Index i = 1; i + 1 < mesh->n; i++)
    uniform &= fabs(mesh->secant[i] - mesh->secant[0]) < 1e-9 * mesh->secant[0];
  return uniform;
}

/* Summed over the inner knots of a normal scale, which start at `first`. */
static double total_miss(const Mesh *mesh, Index first, NormalScale normal) {
  double total = 0;
  for (Index i = 1; i + 1 < normal.mesh.n; i++)
    total += relative_miss(mesh, first + i);
  return total;
}

/* Returns false if the plain scale is best. The others give better end
 * densities, which set the tails, so it must win clearly, and not by the luck
 * of a few quantiles. */
static bool choose_normal_scale(Job *job, NormalScale *best) {
  const Mesh *mesh = &job->mesh;
  if (best->mesh.n < 2 || is_uniform(mesh, *best))
    return false;
  double least = total_miss(&best->mesh, 0, *best);
  if (best->mesh.n < mesh->n) {
    const NormalScale logarithmic = log_scale(job, *best);
    const double miss = total_miss(&logarithmic.mesh, 0, *best);
    *best = miss <= least ? logarithmic : *best;
    least = lesser(miss, least);
  }
  const double handicap = best->mesh.n < 7 ? 30 : 2;
  return least < handicap * (total_miss(mesh, best->first, *best) + 1e-12);
}

static Estimate normal_estimate(const Job *job, NormalScale scale, Index knot) {
  const Estimate w = stencil_estimate(&scale.mesh, knot - scale.first, NULL);
  double w_per_x = 1, bend = 0; /* w' and w'' / w', with respect to x */
  if (scale.to_left) {
    w_per_x = 1 / scale.to_left[knot] + 1 / scale.to_right[knot];
    bend = 1 / scale.to_right[knot] - 1 / scale.to_left[knot];
  }
  const double z = settings_of(job)->score[knot], z_per_x = w_per_x / w.slope;
  const double density = settings_of(job)->mass * job->units.per_y *
                         exp(-z * z / 2) / ROOT_TWO_PI * z_per_x;
  return (Estimate){density,
                    density * (bend - (z + w.curvature / w.slope) * z_per_x)};
}

/* The margin keeps the density above MARGIN times the anchor's, so an estimate
 * below that is raised to it. Only a bound may keep its curvature then. */
static Estimate above_margin(const Mesh *mesh, Index knot, Estimate estimate,
                             double anchor, bool is_bound) {
  const double least = MARGIN * anchor * (1 + 0x1p-20);
  if (anchor == 0 || !isfinite(estimate.slope) || !isfinite(estimate.curvature))
    return (Estimate){anchor, 0};
  if (estimate.slope >= least)
    return estimate;
  if (!is_bound)
    return (Estimate){estimate.slope > 0 ? least : anchor, 0};
  estimate.slope = 0;
  return (Estimate){least, admissible_estimate(mesh, knot, estimate).curvature};
}

/* A bound has no normal score. It continues the piece beside it with the lowest
 * degree: a cubic, or a quartic if the density is heading for zero. */
static Estimate at_bound(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  const Index next = knot_from(mesh, side, 1),
              piece = piece_from(mesh, side, 0);
  const double secant = mesh->secant[piece];
  const double gap = side == LEFT ? mesh->gap[piece] : -mesh->gap[piece];
  const double u = job->out.slope[next] / secant;
  const double v = job->out.curvature[next] * gap / secant;
  const double cubic_slope = 3 - 2 * u + v / 2;
  if (u < 2 && cubic_slope > 0)
    return (Estimate){cubic_slope * secant, (6 * u - 6 - 2 * v) * secant / gap};
  return (Estimate){0, (v - 6 * (u - 2)) * secant / gap};
}

static void set_knot(const Job *job, Index knot, Estimate estimate,
                     double anchor) {
  const bool is_bound = !isfinite(settings_of(job)->score[knot]);
  set_estimate(job->out, knot,
               above_margin(&job->mesh, knot, estimate, anchor, is_bound));
}

static Status fit_cdf(Job job) {
  const Mesh *mesh = &job.mesh;
  const double *score = settings_of(&job)->score;
  NormalScale normal = normal_scale(&job);
  const bool use_normal = choose_normal_scale(&job, &normal);
  const Derivatives anchor = {take_array(&job), NULL};
  for (Index i = 0; i < mesh->n; i++) {
    anchor.slope[i] = harmonic_slope(mesh, i, 1, 1);
    const Estimate estimate =
        is_given(job.given.slope, i)       ? estimate_at(job.given, i)
        : use_normal && isfinite(score[i]) ? normal_estimate(&job, normal, i)
                                           : stencil_estimate(mesh, i, NULL);
    set_knot(&job, i, estimate, anchor.slope[i]);
  }
  for (Side side = LEFT; side <= RIGHT && use_normal; side++) {
    const Index end = knot_from(mesh, side, 0);
    if (!isfinite(score[end]))
      set_knot(&job, end, at_bound(&job, side), anchor.slope[end]);
  }
  if (settings_of(&job)->monotone)
    repair_with_margin(job, sharp_searcher(&job), anchor, job.out, job.kept);
  else
    memset(job.kept, 0, (size_t)mesh->n * sizeof *job.kept);
  return STATUS_OK;
}

static const Setting SETTINGS[] = {{SETTING(score), SETTING_PER_KNOT},
                                   {SETTING(mass), SETTING_NUMBER},
                                   {SETTING(monotone), SETTING_FLAG},
                                   {0}};

const Method CDF_METHODS[] = {{"cdf", fit_cdf, &QUINTIC_FORM, 8, search_doubles,
                               WITH_SETTINGS(SETTINGS), .repairs = true},
                              {0}};
