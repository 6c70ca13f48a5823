/* Every use of OpenMP is in this file. */
#include "base/runtime.h"

#include <stdlib.h>
#include <time.h>

#ifdef _OPENMP
#include <omp.h>
#endif

enum { FEWEST_SHARED_CHUNKS = 4, MOST_CHUNKS_IN_BATCH = 256 };

/* Of processor time: far below the second within which an interrupt must be
 * honoured, and far above the cost of starting the threads again. */
static const double SECONDS_A_BATCH = 0.1;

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

#ifdef _OPENMP

/* Beside a busy process, the main thread may finish and then wait a whole time
 * slice for one that the system has not yet run. A shared batch should take at
 * most a share of what it would alone, since idle threads spin on afterwards.
 * The credit absorbs the cost of waking a thread. Once it is overdrawn, the
 * main thread works alone for a multiple of the debt, so that a new trial is
 * cheap. */
static const double WORTHWHILE_SHARE = 0.8, MOST_CREDIT = 2e-3,
                    MOST_DEBT = 1e-3;
static const double REST_PER_DEBT = 100, LONGEST_REST = 0.5;

static void settle_account(Sharing *sharing, double gain, double now) {
  sharing->credit = fmin(sharing->credit + gain, MOST_CREDIT);
  if (sharing->credit < -MOST_DEBT)
    *sharing = (Sharing){
        0, now + fmin(-REST_PER_DEBT * sharing->credit, LONGEST_REST)};
}

static void share_batch(const Runtime *runtime, Index first, Index last,
                        Index grain, Task task, void *context) {
  const double start = omp_get_wtime();
  double own_steps = 0, own_end = start;
#pragma omp parallel for num_threads(runtime->threads) schedule(guided)
  for (Index begin = first; begin < last; begin += grain) {
    const Index end = min_index(begin + grain, last);
    const int thread = omp_get_thread_num();
    task(context, begin, end, thread);
    if (thread == 0) {
      own_steps += (double)(end - begin);
      own_end = omp_get_wtime();
    }
  }
  const double now = omp_get_wtime();
  const double alone =
      own_steps > 0 ? (own_end - start) * (double)(last - first) / own_steps
                    : 0;
  if (runtime->sharing)
    settle_account(runtime->sharing, WORTHWHILE_SHARE * alone - (now - start),
                   now);
}

#endif

static void run_batch(const Runtime *runtime, Index first, Index last,
                      Index grain, Task task, void *context) {
#ifdef _OPENMP
  for (; runtime->threads > 1 && last - first >= FEWEST_SHARED_CHUNKS * grain;
       first += grain) {
    if (!runtime->sharing || omp_get_wtime() >= runtime->sharing->alone_until) {
      share_batch(runtime, first, last, grain, task, context);
      return;
    }
    task(context, first, first + grain, 0);
  }
#else
  (void)runtime;
#endif
  for (Index begin = first; begin < last; begin += grain)
    task(context, begin, min_index(begin + grain, last), 0);
}

/* The number of chunks that should take SECONDS_A_BATCH, at the last pace. */
static Index next_batch_size(Index chunks, clock_t elapsed, Index least) {
  const double seconds = (double)elapsed / CLOCKS_PER_SEC;
  if (seconds * MOST_CHUNKS_IN_BATCH <= SECONDS_A_BATCH * (double)chunks)
    return MOST_CHUNKS_IN_BATCH;
  return max_index((Index)(SECONDS_A_BATCH / seconds * (double)chunks), least);
}

/* The cost of a chunk depends on the data, so a small first batch is timed.
 * That decides only when to pause, and so no result. */
void run_chunks(const Runtime *runtime, Index count, Index grain, Task task,
                void *context) {
  grain = max_index(grain >> runtime->cost_bits, 1);
  const Index least = max_index(FEWEST_SHARED_CHUNKS, runtime->threads);
  Index chunks = 4 * least, first = 0;
  while (runtime->pause && count - first > chunks * grain) {
    const clock_t start = clock();
    run_batch(runtime, first, first + chunks * grain, grain, task, context);
    first += chunks * grain;
    chunks = next_batch_size(chunks, clock() - start, least);
    take_pause(runtime, (double)first / (double)count);
  }
  run_batch(runtime, first, count, grain, task, context);
}

Runtime nested_runtime(const Runtime *runtime) {
  return (Runtime){.threads = 1, .backend = runtime->backend};
}

void take_pause(const Runtime *runtime, double done) {
  if (runtime->pause)
    runtime->pause(runtime->listener, done);
}
