/* Runs the kernels of this folder over a whole curve. */
#include "methods/mqsi/adaptive/adaptive.h"

#include "methods/mqsi/adaptive/block.h"

typedef struct {
  const Mesh *mesh;
  BlockKernel kernel;
  Derivatives in, out; /* `in` has NULL arrays if the kernel reads none */
} Blocking;

/* Copies an array, and pads it as far as a kernel may read. */
static void copy_padded(double *to, const double *from, Index count,
                        double padding) {
  memcpy(to, from, (size_t)count * sizeof *to);
  for (Index i = count; i < count + BLOCK_PADDING; i++)
    to[i] = padding;
}

static void run_block(const Blocking *b, Index begin, Index end) {
  const Index n = b->mesh->n, first = max_index(begin - BLOCK_HALO, 0);
  Block block;
  BlockEstimates estimates;
  block.count = min_index(end + BLOCK_HALO, n) - first;
  block.from = begin - first;
  block.to = end - first;
  block.widths = (int)min_index(max_index(n / 2 - 1, 1), MOST_WIDTHS);
  copy_padded(block.gap, b->mesh->gap + first, block.count - 1, 1);
  copy_padded(block.secant, b->mesh->secant + first, block.count - 1, 0);
  if (b->in.slope) {
    copy_padded(estimates.slope, b->in.slope + first, block.count, 0);
    copy_padded(estimates.curvature, b->in.curvature + first, block.count, 0);
  }
  b->kernel(&block, &estimates);
  const size_t bytes = (size_t)(end - begin) * sizeof(double);
  memcpy(b->out.slope + begin, estimates.slope + block.from, bytes);
  memcpy(b->out.curvature + begin, estimates.curvature + block.from, bytes);
}

static void block_range(void *context, Index begin, Index end, int thread) {
  (void)thread;
  for (Index i = begin; i < end; i += BATCH_SIZE)
    run_block(context, i, min_index(i + BATCH_SIZE, end));
}

static void estimate_with(BlockKernel kernel, const Job *job, Derivatives out) {
  if (job->mesh.n == 2) {
    set_estimate(out, 0, (Estimate){job->mesh.secant[0], 0});
    set_estimate(out, 1, estimate_at(out, 0));
    return;
  }
  run_chunks(&job->runtime, job->mesh.n, CHEAP_GRAIN / 4, block_range,
             &(Blocking){&job->mesh, kernel, {NULL, NULL}, out});
}

void adaptive_estimates(const Job *job, Derivatives out) {
  estimate_with(adaptive_kernels(job->runtime.backend)->adaptive, job, out);
}

void steady_estimates(const Job *job, Derivatives out) {
  estimate_with(adaptive_kernels(job->runtime.backend)->steady, job, out);
}

void confine_estimates(const Job *job, Derivatives estimates, Derivatives out) {
  const BlockKernel kernel = adaptive_kernels(job->runtime.backend)->confine;
  run_chunks(&job->runtime, job->mesh.n, CHEAP_GRAIN / 4, block_range,
             &(Blocking){&job->mesh, kernel, estimates, out});
}
