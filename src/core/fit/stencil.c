/* Derivatives of the polynomial through the seven nearest points, in Newton's
 * form. It starts from the secants, so it never needs the values. */
#include "fit/estimate.h"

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

void stencil_estimates(Job job) {
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN / 8, stencil_range, &job);
}
