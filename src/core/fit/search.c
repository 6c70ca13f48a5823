/* Runs the search of kernel_search.h over a whole curve, in windows that stay
 * in cache and are independent of each other. A knot's influence travels one
 * piece per round. Each window is therefore extended by SEARCH_REACH knots on
 * both sides, which makes its middle the same as in one search over all the
 * knots. */
#include "fit/search.h"

#include "fit/pack.h"

enum { WINDOW_KNOTS = 2048 };

static size_t window_doubles(Index n) {
  const Index widest = min_index(n, WINDOW_KNOTS + 2 * SEARCH_REACH);
  return 2 * (size_t)widest + pack_doubles(widest);
}

size_t search_doubles(Size size) {
  return (size_t)size.threads * (window_doubles(size.n) + 1);
}

typedef struct {
  const Job *job;
  Searcher searcher;
  Derivatives anchor, estimate;
  double *share;
  double *unsettled; /* one flag per thread */
} Search;

static Derivatives derivatives_from(Derivatives all, Index knot) {
  return (Derivatives){all.slope ? all.slope + knot : NULL,
                       all.curvature ? all.curvature + knot : NULL};
}

static Window window_of(const Search *s, Index first, Index count, int thread) {
  const Mesh *mesh = &s->job->mesh;
  double *memory = s->job->scratch + (size_t)thread * window_doubles(mesh->n);
  return (Window){.mesh = {.n = count,
                           .gap = mesh->gap + first,
                           .secant = mesh->secant + first},
                  .anchor = derivatives_from(s->anchor, first),
                  .estimate = derivatives_from(s->estimate, first),
                  .share = memory,
                  .listed = (int32_t *)(void *)(memory + count),
                  .scratch = memory + 2 * count};
}

static void search_range(void *context, Index begin, Index end, int thread) {
  const Search *s = context;
  const Index first = max_index(begin - SEARCH_REACH, 0);
  const Index count = min_index(end + SEARCH_REACH, s->job->mesh.n) - first;
  const Window window = window_of(s, first, count, thread);
  if (!s->searcher(&window))
    s->unsettled[thread] = 1;
  memcpy(s->share + begin, window.share + (begin - first),
         (size_t)(end - begin) * sizeof *s->share);
}

static double blend(const double *anchor, const double *estimate, Index i,
                    double share) {
  const double from = anchor ? anchor[i] : 0;
  return share == 1 ? estimate[i] : from + share * (estimate[i] - from);
}

/* The search leaves a single piece at the share 1 only if it is monotone. */
static bool piece_passes(const Search *s, Index i) {
  double slope[2], curvature[2];
  for (int end = 0; end < 2; end++) {
    const double share = s->share[i + end];
    slope[end] = blend(s->anchor.slope, s->estimate.slope, i + end, share);
    curvature[end] =
        blend(s->anchor.curvature, s->estimate.curvature, i + end, share);
  }
  Window window = window_of(s, i, 2, 0);
  window.anchor = (Derivatives){NULL, NULL};
  window.estimate = (Derivatives){slope, curvature};
  return s->searcher(&window) && window.share[0] == 1;
}

/* After the last round, one step would take a share straight to zero. That can
 * spoil the next piece, and so on beyond any window, so this runs over the
 * whole curve. */
static void finish_cascades(const Search *s) {
  for (Index i = 0; i + 1 < s->job->mesh.n;) {
    if (s->share[i] + s->share[i + 1] > 0 && !piece_passes(s, i)) {
      s->share[i] = s->share[i + 1] = 0;
      i = max_index(i - 1, 0);
    } else {
      i++;
    }
  }
}

static void find_shares(Job job, Search search) {
  const int threads = job.runtime.threads;
  search.job = &job;
  search.unsettled = job.scratch;
  job.scratch += threads;
  memset(search.unsettled, 0, (size_t)threads * sizeof *search.unsettled);
  run_chunks(&job.runtime, job.mesh.n, WINDOW_KNOTS, search_range, &search);
  double unsettled = 0;
  for (int k = 0; k < threads; k++)
    unsettled += search.unsettled[k];
  if (unsettled > 0)
    finish_cascades(&search);
}

static void apply_part(const Search *s, Backend backend, Index first,
                       Index count) {
  const Derivatives anchor = derivatives_from(s->anchor, first);
  const Derivatives estimate = derivatives_from(s->estimate, first);
  const SearchKernels *kernels = search_kernels(backend);
  kernels->apply(anchor.slope, estimate.slope, s->share + first, count);
  kernels->apply(anchor.curvature, estimate.curvature, s->share + first, count);
}

static void apply_range(void *context, Index begin, Index end, int thread) {
  const Search *s = context;
  const Index rest = (end - begin) % WIDEST_LANES;
  (void)thread;
  apply_part(s, s->job->runtime.backend, begin, end - rest - begin);
  apply_part(s, BACKEND_PORTABLE, end - rest, rest);
}

void repair(Job job, Searcher searcher, Derivatives anchor,
            Derivatives estimate, double *share) {
  Search search = {&job, searcher, anchor, estimate, share, NULL};
  find_shares(job, search);
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN, apply_range, &search);
}

/* Searches for the shares of estimates that lie 1 / (1 - MARGIN) times as far
 * from the anchor. Applied to the real estimates, they give a weighted mean of
 * that monotone curve and the anchor, with the weight MARGIN on the anchor. */
void repair_with_margin(Job job, Searcher searcher, Derivatives anchor,
                        Derivatives estimate, double *share) {
  const Derivatives beyond = take_derivatives(&job);
  for (Index i = 0; i < job.mesh.n; i++) {
    beyond.slope[i] = blend(anchor.slope, estimate.slope, i, 1 / (1 - MARGIN));
    beyond.curvature[i] =
        blend(anchor.curvature, estimate.curvature, i, 1 / (1 - MARGIN));
  }
  find_shares(job, (Search){NULL, searcher, anchor, beyond, share, NULL});
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN, apply_range,
             &(Search){&job, searcher, anchor, estimate, share, NULL});
}

Estimate admissible_estimate(const Mesh *mesh, Index knot, Estimate estimate) {
  const double slope = admissible_slope(mesh, knot, estimate.slope);
  const bool bends_with_data =
      (knot == 0 || opposed(estimate.curvature, mesh->secant[knot - 1])) &&
      (knot == mesh->n - 1 ||
       same_sign(estimate.curvature, mesh->secant[knot]));
  return (Estimate){slope,
                    slope != 0 || bends_with_data ? estimate.curvature : 0};
}
