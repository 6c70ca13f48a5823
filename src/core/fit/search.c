/* Runs kernel_search.h over a whole curve. A knot's influence travels one piece
 * a round, so a window with a halo wider than the number of rounds gives its
 * middle what one search over all the knots would. Windows stay in cache and
 * need nothing from each other. */
#include "fit/search.h"

enum { WINDOW_KNOTS = 2048, HALO = SEARCH_REACH, WINDOW_ARRAYS = 11 };

/* The queues may name the group of lanes after the last piece's. */
static Index window_stride(Index n) {
  return round_up_to_lanes(min_index(n, WINDOW_KNOTS + 2 * HALO)) +
         4 * WIDEST_LANES;
}

size_t search_doubles(Size size) {
  return (size_t)size.threads *
         (size_t)(WINDOW_ARRAYS * window_stride(size.n) + 1);
}

typedef struct {
  const Job *job;
  Searcher searcher;
  Derivatives anchor, estimate;
  double *share;
  double *unsettled; /* a flag a thread */
} Search;

static Window lay_out_window(double *memory, Index count) {
  const Index stride = window_stride(count);
  int32_t *queues = (int32_t *)(void *)(memory + 10 * stride);
  return (Window){.count = count,
                  .anchor = {memory, memory + stride},
                  .estimate = {memory + 2 * stride, memory + 3 * stride},
                  .current = {memory + 4 * stride, memory + 5 * stride},
                  .share = memory + 6 * stride,
                  .gap = memory + 7 * stride,
                  .per_secant = memory + 8 * stride,
                  .failing = memory + 9 * stride + WIDEST_LANES,
                  .moving = queues,
                  .checking = queues + stride};
}

/* Zeros pad the end, and stand for an array that is NULL. */
static void copy_padded(double *to, const double *from, Index first,
                        Index count, Index stride) {
  const Index copied = from ? count : 0;
  if (from)
    memcpy(to, from + first, (size_t)count * sizeof *to);
  memset(to + copied, 0, (size_t)(stride - copied) * sizeof *to);
}

static void load_window(const Window *w, const Search *s, Index first) {
  const Index count = w->count, stride = window_stride(count);
  const double *secant = s->job->mesh.secant + first;
  copy_padded(w->anchor[0], s->anchor.slope, first, count, stride);
  copy_padded(w->anchor[1], s->anchor.curvature, first, count, stride);
  copy_padded(w->estimate[0], s->estimate.slope, first, count, stride);
  copy_padded(w->estimate[1], s->estimate.curvature, first, count, stride);
  copy_padded(w->current[0], s->estimate.slope, first, count, stride);
  copy_padded(w->current[1], s->estimate.curvature, first, count, stride);
  copy_padded(w->gap, s->job->mesh.gap, first, count - 1, stride);
  copy_padded(w->failing - WIDEST_LANES, NULL, 0, 0, stride);
  /* A flat piece, whose derivatives are zero already, passes like padding. */
  for (Index i = 0; i < stride; i++) {
    w->per_secant[i] = i + 1 < count && secant[i] != 0 ? 1 / secant[i] : 0;
    w->share[i] = 1;
  }
}

static void search_range(void *context, Index begin, Index end, int thread) {
  const Search *s = context;
  const Job *job = s->job;
  const Index first = max_index(begin - HALO, 0);
  const Index count = min_index(end + HALO, job->mesh.n) - first;
  const Window window = lay_out_window(
      job->scratch + thread * WINDOW_ARRAYS * window_stride(job->mesh.n),
      count);
  load_window(&window, s, first);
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

/* A window of one piece settles with both shares at 1 only if it is monotone.
 */
static bool piece_passes(const Search *s, Index i) {
  double slope[2], curvature[2];
  for (int end = 0; end < 2; end++) {
    const double share = s->share[i + end];
    slope[end] = blend(s->anchor.slope, s->estimate.slope, i + end, share);
    curvature[end] =
        blend(s->anchor.curvature, s->estimate.curvature, i + end, share);
  }
  Job one = *s->job;
  one.mesh = (Mesh){2, one.mesh.gap + i, one.mesh.secant + i};
  const Window window = lay_out_window(one.scratch, 2);
  load_window(&window, &(Search){&one, .estimate = {slope, curvature}}, 0);
  return s->searcher(&window) && window.share[0] == 1;
}

/* Past the last round a step takes a share straight to zero. That can spoil the
 * next piece, and so on for any distance, which no halo covers. */
static void follow_cascades(const Search *s) {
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
  copy_padded(search.unsettled, NULL, 0, 0, threads);
  run_chunks(&job.runtime, job.mesh.n, WINDOW_KNOTS, search_range, &search);
  double unsettled = 0;
  for (int k = 0; k < threads; k++)
    unsettled += search.unsettled[k];
  if (unsettled > 0)
    follow_cascades(&search);
}

static void apply_range(void *context, Index begin, Index end, int thread) {
  const Search s = *(const Search *)context;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    s.estimate.slope[i] =
        blend(s.anchor.slope, s.estimate.slope, i, s.share[i]);
    s.estimate.curvature[i] =
        blend(s.anchor.curvature, s.estimate.curvature, i, s.share[i]);
  }
}

void repair(Job job, Searcher searcher, Derivatives anchor,
            Derivatives estimate, double *share) {
  Search search = {NULL, searcher, anchor, estimate, share, NULL};
  find_shares(job, search);
  run_chunks(&job.runtime, job.mesh.n, CHEAP_GRAIN, apply_range, &search);
}

/* The shares that repair a point beyond the estimate, applied to the estimate,
 * give a blend of that repaired curve with MARGIN of the anchor. */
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
             &(Search){NULL, searcher, anchor, estimate, share, NULL});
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
