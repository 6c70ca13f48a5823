/* Derivatives of the polynomial through the seven nearest points. */
#include "base/lanes_portable.h"

#include "fit/kernel_stencil.h"

Estimate stencil_estimate(const Mesh *mesh, Index knot, double *residual) {
  const int pieces = (int)min_index(mesh->n, STENCIL) - 1;
  const Index first =
      min_index(max_index(knot - STENCIL / 2, 0), mesh->n - 1 - pieces);
  const int centre = (int)(knot - first);
  const Newton form =
      newton_form(mesh->gap + first, mesh->secant + first, pieces, centre);
  if (residual) {
    *residual = form.difference[pieces - 1] * form.unit;
    for (int k = 0; k <= pieces; k++)
      *residual *= k == centre ? 1 : form.distance[k];
  }
  Estimate estimate;
  newton_derivatives(&form, &estimate.slope, &estimate.curvature);
  return estimate;
}

/* The kernel handles whole vectors of knots with centred stencils, and plain C
 * handles the rest. */
static void stencil_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Mesh *mesh = &job->mesh;
  const Index reach = STENCIL / 2, first = max_index(begin, reach);
  const Index centred = max_index(min_index(end, mesh->n - reach) - first, 0);
  const Index count = centred - centred % WIDEST_LANES;
  (void)thread;
  if (count > 0)
    stencil_kernels(job->runtime.backend)
        ->centred(mesh->gap + first - reach, mesh->secant + first - reach,
                  count, job->out.slope + first, job->out.curvature + first);
  for (Index i = begin; i < min_index(first, end); i++)
    set_estimate(job->out, i, stencil_estimate(mesh, i, NULL));
  for (Index i = first + count; i < end; i++)
    set_estimate(job->out, i, stencil_estimate(mesh, i, NULL));
}

void stencil_estimates(Job job) {
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN / 8, stencil_range, &job);
}
