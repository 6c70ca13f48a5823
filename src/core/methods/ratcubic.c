/* Abbas et al., "Monotonicity preserving interpolation using rational spline":
 * C1 and monotone on every piece, for any positive u, v and slack. */
#include "fit/estimate.h"
#include "fit/method.h"

typedef struct {
  Parameter u, v, slack;
  bool geometric;
} Settings;

/* Equations 10 and 11. */
static double geometric_end_slope(const Mesh *mesh, Side side) {
  const Index outer = piece_from(mesh, side, 0),
              inner = piece_from(mesh, side, 1);
  const double *gap = mesh->gap, *secant = mesh->secant;
  const double chord =
      secant[outer] + (secant[inner] - secant[outer]) *
                          (gap[inner] / (gap[outer] + gap[inner]));
  if (!same_sign(secant[outer], chord))
    return 0;
  return secant[outer] * pow(secant[outer] / chord, gap[outer] / gap[inner]);
}

/* Equation 9. */
static double geometric_slope(const Mesh *mesh, Index knot) {
  if (mesh->n == 2)
    return mesh->secant[0];
  if (knot == 0 || knot == mesh->n - 1)
    return geometric_end_slope(mesh, knot == 0 ? LEFT : RIGHT);
  if (is_stationary(mesh, knot))
    return 0;
  const double before = mesh->secant[knot - 1], after = mesh->secant[knot];
  const double share =
      mesh->gap[knot - 1] / (mesh->gap[knot - 1] + mesh->gap[knot]);
  if (before == after)
    return before;
  return copysign(pow(fabs(before), 1 - share) * pow(fabs(after), share),
                  after);
}

/* The geometric end slope is exponential in the ratio of the gaps. Beyond this
 * many secants the piece is a step to the last bit, so nothing is lost. */
static const double STEEPEST_END = 0x1p200;

static void slope_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Settings *settings = job->settings;
  const Mesh *mesh = &job->mesh;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double start = is_given(job->given.slope, i) ? job->given.slope[i]
                         : settings->geometric ? geometric_slope(mesh, i)
                                               : arithmetic_slope(mesh, i);
    double slope = admissible_slope(mesh, i, start);
    if (settings->geometric && (i == 0 || i == mesh->n - 1))
      slope = median(0, slope, STEEPEST_END * secant_after(mesh, i));
    job->out.slope[i] = slope;
    job->kept[i] = kept_share(start, slope);
  }
}

/* w = slack + (u d0 + v d1) / secant leaves every term of the derivative's
 * numerator positive. Only u / w and v / w matter to the curve. */
static void weight_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Settings *settings = job->settings;
  const double *slope = job->out.slope, *secant = job->mesh.secant;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double u = parameter_at(settings->u, i);
    const double v = parameter_at(settings->v, i);
    double w = parameter_at(settings->slack, i);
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
