/* Runs kernel_facet.h over a whole curve. */
#include "methods/mqsi/facet.h"

#include "fit/mesh.h"

typedef struct {
  const Job *job;
  Derivatives out;
} Faceting;

/* Pieces from `first` on, with NaN for those that do not exist. */
static void copy_pieces(double *to, const double *from, Index pieces,
                        Index first, Index count) {
  const Index low = max_index(first, 0),
              high = min_index(first + count, pieces);
  for (Index i = first; i < low; i++)
    to[i - first] = NAN;
  memcpy(to + (low - first), from + low, (size_t)(high - low) * sizeof *to);
  for (Index i = high; i < first + count; i++)
    to[i - first] = NAN;
}

static void facet_range(void *context, Index begin, Index end, int thread) {
  const Faceting *f = context;
  const Mesh *mesh = &f->job->mesh;
  double secant[BATCH_SIZE + 3], gap[BATCH_SIZE + 3],
      doubt[BATCH_SIZE + 3] = {0};
  double slope[BATCH_SIZE], curvature[BATCH_SIZE];
  (void)thread;
  for (Index i = begin; i < end; i += BATCH_SIZE) {
    const Index count = min_index(end - i, BATCH_SIZE);
    const Index padded = round_up_to_lanes(count);
    copy_pieces(secant, mesh->secant, mesh->n - 1, i - 2, padded + 3);
    copy_pieces(gap, mesh->gap, mesh->n - 1, i - 2, padded + 3);
    const Index known = max_index(i - 2, 0);
    secant_doubts(f->job, known, min_index(i + count + 1, mesh->n - 1) - known,
                  AMPLE_DOUBT, doubt + (known - (i - 2)));
    facet_kernels(f->job->runtime.backend)
        ->facets(secant, gap, doubt, padded, slope, curvature);
    memcpy(f->out.slope + i, slope, (size_t)count * sizeof *slope);
    memcpy(f->out.curvature + i, curvature, (size_t)count * sizeof *curvature);
  }
}

void facet_estimates(const Job *job, Derivatives out) {
  run_chunks(&job->runtime, job->mesh.n, CHEAP_GRAIN, facet_range,
             &(Faceting){job, out});
  for (Index i = 0; job->mesh.n == 2 && i < 2;
       i++) /* a line, not a quadratic */
    set_estimate(out, i, (Estimate){job->mesh.secant[0], 0});
}
