/* Runs kernel_facet.h over a whole curve. */
#include "methods/mqsi/facet.h"

#include "fit/mesh.h"

typedef struct {
  const Job *job;
  Derivatives out;
} Faceting;

/* Copies the pieces from `first` on, with NaN for those that do not exist. */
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

/* A batch near an end of the curve works on padded copies. */
static void end_batch(const Faceting *f, Index first, Index count,
                      const double *error) {
  const Mesh *mesh = &f->job->mesh;
  const Index padded = round_up_to_lanes(count);
  const Index pieces = padded + FACET_EXTRA_PIECES;
  double secant[BATCH_SIZE + FACET_EXTRA_PIECES],
      gap[BATCH_SIZE + FACET_EXTRA_PIECES], slope[BATCH_SIZE],
      curvature[BATCH_SIZE];
  copy_pieces(secant, mesh->secant, mesh->n - 1, first - 2, pieces);
  copy_pieces(gap, mesh->gap, mesh->n - 1, first - 2, pieces);
  facet_kernels(f->job->runtime.backend)
      ->facets((FacetPieces){secant, gap, error}, padded,
               (Derivatives){slope, curvature});
  memcpy(f->out.slope + first, slope, (size_t)count * sizeof *slope);
  memcpy(f->out.curvature + first, curvature, (size_t)count * sizeof *slope);
}

static void facet_range(void *context, Index begin, Index end, int thread) {
  const Faceting *f = context;
  const Mesh *mesh = &f->job->mesh;
  double error[BATCH_SIZE + FACET_EXTRA_PIECES] = {0};
  (void)thread;
  for (Index i = begin; i < end; i += BATCH_SIZE) {
    const Index count = min_index(end - i, BATCH_SIZE);
    const Index first = max_index(i - 2, 0);
    const Index pieces = min_index(i + count + 1, mesh->n - 1) - first;
    secant_errors(f->job, first, pieces, DATA_ERROR, error + (first - (i - 2)));
    if (pieces < BATCH_SIZE + FACET_EXTRA_PIECES)
      end_batch(f, i, count, error);
    else
      facet_kernels(f->job->runtime.backend)
          ->facets(
              (FacetPieces){mesh->secant + first, mesh->gap + first, error},
              count, (Derivatives){f->out.slope + i, f->out.curvature + i});
  }
}

void facet_estimates(const Job *job, Derivatives out) {
  run_chunks(&job->runtime, job->mesh.n, CHEAP_GRAIN, facet_range,
             &(Faceting){job, out});
  /* Two points have no quadratic, and get a line. */
  for (Index i = 0; job->mesh.n == 2 && i < 2; i++)
    set_estimate(out, i, (Estimate){job->mesh.secant[0], 0});
}
