/* Distributes many curves among the threads. */
#include "fit/fit.h"

static Size largest_size(const Problem *problem, int threads) {
  Size largest = {1, 1, threads, problem->settings};
  for (Index j = 0; j < problem->count; j++) {
    const Size size = curve_size(problem, j);
    largest.n = max_index(largest.n, size.n);
    largest.room = max_index(largest.room, size.room);
  }
  return largest;
}

/* Each short curve is fitted by one thread. Long curves are fitted in turn,
 * each by all the threads. */
static bool uses_thread_per_curve(const Problem *problem, Size largest) {
  return problem->count > 1 && !problem->method->slow &&
         largest.n <= 4 * CHEAP_GRAIN;
}

size_t scratch_doubles(const Problem *problem, const Runtime *runtime) {
  Size largest = largest_size(problem, 1);
  if (uses_thread_per_curve(problem, largest))
    return (size_t)runtime->threads * curve_doubles(problem, largest);
  largest.threads = runtime->threads;
  return curve_doubles(problem, largest);
}

typedef struct {
  const Problem *problem;
  Runtime runtime;
  double *scratch;
  size_t per_thread;
} Fitting;

static void fit_range(void *context, Index begin, Index end, int thread) {
  const Fitting *f = context;
  double *scratch = f->scratch + (size_t)thread * f->per_thread;
  for (Index j = begin; j < end; j++)
    f->problem->outcome[j].status =
        fit_curve(f->problem, j, f->runtime, scratch);
}

/* Turns a curve's progress into progress over all the curves. */
typedef struct {
  const Runtime *outer;
  Index done, count;
} Progress;

static void pause_within_curve(const void *listener, double done) {
  const Progress *p = listener;
  take_pause(p->outer, ((double)p->done + done) / (double)p->count);
}

static void fit_in_turn(Fitting fitting, const Runtime *runtime) {
  Progress progress = {runtime, 0, fitting.problem->count};
  fitting.runtime = (Runtime){
      runtime->threads, runtime->backend, pause_within_curve, &progress, 0,
      runtime->sharing};
  for (; progress.done < progress.count; progress.done++) {
    if (progress.done > 0)
      pause_within_curve(&progress, 0);
    fit_range(&fitting, progress.done, progress.done + 1, 0);
  }
}

void fit_curves(const Problem *problem, const Runtime *runtime,
                double *scratch) {
  const Size largest = largest_size(problem, 1);
  Fitting fitting = {problem, nested_runtime(runtime), scratch,
                     curve_doubles(problem, largest)};
  if (uses_thread_per_curve(problem, largest))
    run_chunks(runtime, problem->count, max_index(1, 1024 / largest.n),
               fit_range, &fitting);
  else
    fit_in_turn(fitting, runtime);
}
