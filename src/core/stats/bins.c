/* Splines through the running total of bins, whose secants are the averages. */
#include "fit/estimate.h"
#include "methods/cubic.h"
#include "methods/mqsi/mqsi.h"

typedef struct {
  bool nonnegative;
} Settings;

/* At a knot `count` from an end, from the `points` nearest that end. */
static Estimate near_end(const Mesh *mesh, Side side, Index count,
                         Index points) {
  const Index first = side == LEFT ? 0 : mesh->n - points;
  const Mesh part = {points, mesh->gap + first, mesh->secant + first};
  return stencil_estimate(&part, knot_from(&part, side, count), NULL);
}

/* Bin averages are measured, and at an end the full stencil multiplies their
 * noise by 6.5. Noise shows as corrections that do not shrink with each further
 * point; four points, which multiply it by 2.2, then serve the last bin. */
static void calm_end(const Job *job, Side side) {
  double slope[STENCIL + 1];
  for (int points = 4; points <= STENCIL; points++)
    slope[points] = near_end(&job->mesh, side, 0, points).slope;
  const double earlier =
      greater(fabs(slope[6] - slope[5]), fabs(slope[5] - slope[4]));
  if (fabs(slope[7] - slope[6]) <= earlier / 2)
    return;
  for (Index count = 0; count < 2; count++)
    set_estimate(job->out, knot_from(&job->mesh, side, count),
                 near_end(&job->mesh, side, count, 4));
}

static Status fit_quintic(Job job) {
  const Settings *settings = job.settings;
  stencil_estimates(job);
  if (job.mesh.n >= STENCIL) {
    calm_end(&job, LEFT);
    calm_end(&job, RIGHT);
  }
  if (settings->nonnegative)
    repair_towards_facet(job, sharp_searcher(&job));
  return STATUS_OK;
}

static Status fit_cubic(Job job) {
  const Settings *settings = job.settings;
  return fit_natural_spline(job, settings->nonnegative);
}

static const Setting SETTINGS[] = {{SETTING(nonnegative), SETTING_FLAG}, {0}};

const Method BIN_METHODS[] = {
    {"quintic total", fit_quintic, &QUINTIC_FORM, TOWARDS_FACET_ARRAYS,
     search_doubles, WITH_SETTINGS(SETTINGS), .repairs = true,
     .reads_secants = true},
    {"signed quintic total", fit_quintic, &QUINTIC_FORM,
     WITH_SETTINGS(SETTINGS), .reads_secants = true},
    {"cubic total", fit_cubic, &CUBIC_FORM, SPLINE_ARRAYS,
     WITH_SETTINGS(SETTINGS), .repairs = true, .reads_secants = true},
    {0}};
