/* Every use of OpenMP is in this file. */
#include "base/runtime.h"

#include <stdlib.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum { FEWEST_SHARED_CHUNKS = 4, CHUNKS_BETWEEN_PAUSES = 256 };

/* Read afresh, unlike OpenMP's own copy, so that Sys.setenv() counts. */
int requested_threads(int otherwise) {
  const char *text = getenv("OMP_NUM_THREADS");
  const long count = text ? strtol(text, NULL, 10) : 0;
  return count >= 1 ? (int)min_index(count, 1024) : otherwise;
}

int usable_threads(int wanted) {
#ifdef _OPENMP
  const Index limit = min_index(omp_get_num_procs(), omp_get_thread_limit());
  return (int)max_index(1, min_index(wanted, limit));
#else
  (void)wanted;
  return 1;
#endif
}

static void run_batch(int threads, Index first, Index last, Index grain,
                      Task task, void *context) {
#ifdef _OPENMP
  if (threads > 1 && last - first >= FEWEST_SHARED_CHUNKS * grain) {
#pragma omp parallel for num_threads(threads) schedule(guided)
    for (Index begin = first; begin < last; begin += grain)
      task(context, begin, min_index(begin + grain, last),
           omp_get_thread_num());
    return;
  }
#else
  (void)threads;
#endif
  for (Index begin = first; begin < last; begin += grain)
    task(context, begin, min_index(begin + grain, last), 0);
}

void run_chunks(const Runtime *runtime, Index count, Index grain, Task task,
                void *context) {
  const Index batch = grain * CHUNKS_BETWEEN_PAUSES;
  for (Index first = 0; first < count; first += batch) {
    if (first > 0)
      take_pause(runtime, (double)first / (double)count);
    run_batch(runtime->threads, first, min_index(first + batch, count), grain,
              task, context);
  }
}

Runtime nested_runtime(const Runtime *runtime) {
  return (Runtime){.threads = 1, .backend = runtime->backend};
}

void take_pause(const Runtime *runtime, double done) {
  if (runtime->pause)
    runtime->pause(runtime->listener, done);
}
