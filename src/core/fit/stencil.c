/* Derivatives of the polynomial through the seven nearest points, in Newton's
 * form. It starts from the secants, so it never needs the values. */
#include "fit/estimate.h"

enum { STENCIL = 7 };

/* Turns secants into the divided differences that start at the first point. */
static void divide_differences(int pieces, const double *gap,
                               double *difference) {
  double span[STENCIL - 1];
  memcpy(span, gap, (size_t)pieces * sizeof *gap);
  for (int order = 1; order < pieces; order++)
    for (int k = pieces - 1; k >= order; k--) {
      span[k] += gap[k - order];
      difference[k] = (difference[k] - difference[k - 1]) / span[k];
    }
}

static void distances_to(int centre, int pieces, const double *gap,
                         double *distance) {
  distance[centre] = 0;
  for (int k = centre - 1; k >= 0; k--)
    distance[k] = distance[k + 1] + gap[k];
  for (int k = centre; k < pieces; k++)
    distance[k + 1] = distance[k] - gap[k];
}

Estimate stencil_estimate(const Mesh *mesh, Index knot, double *miss) {
  const int pieces = (int)min_index(mesh->n, STENCIL) - 1;
  const Index first =
      min_index(max_index(knot - STENCIL / 2, 0), mesh->n - 1 - pieces);
  const int centre = (int)(knot - first);
  /* Lengths are relative to a nearby gap, as their sixth power must fit. */
  const double unit = mesh->gap[min_index(knot, mesh->n - 2)];
  double gap[STENCIL] = {0}, difference[STENCIL] = {0}, distance[STENCIL];
  for (int k = 0; k < pieces; k++) {
    gap[k] = mesh->gap[first + k] / unit;
    difference[k] = mesh->secant[first + k];
  }
  divide_differences(pieces, gap, difference);
  distances_to(centre, pieces, gap, distance);
  double value = 0, slope = 0, curvature = 0;
  for (int k = pieces; k >= 0; k--) {
    curvature = curvature * distance[k] + 2 * slope;
    slope = slope * distance[k] + value;
    value = value * distance[k] + (k > 0 ? difference[k - 1] : 0);
  }
  if (miss) {
    *miss = difference[pieces - 1] * unit;
    for (int k = 0; k <= pieces; k++)
      *miss *= k == centre ? 1 : distance[k];
  }
  return (Estimate){slope, curvature / unit};
}

static void stencil_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  (void)thread;
  for (Index i = begin; i < end; i++)
    set_estimate(job->out, i, stencil_estimate(&job->mesh, i, NULL));
}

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

Status fit_stencil(Job job) {
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN / 8, stencil_range, &job);
  if (job.settings->from_averages && job.mesh.n >= STENCIL) {
    calm_end(&job, LEFT);
    calm_end(&job, RIGHT);
  }
  return STATUS_OK;
}
