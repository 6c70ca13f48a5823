/* What the core needs from its host: threads, a back end and a way to pause. */
#ifndef MQSI_RUNTIME_H
#define MQSI_RUNTIME_H

#include <math.h>
#include <stdbool.h>

#include "base/backend.h"

typedef enum {
  STATUS_OK,
  STATUS_X_OVERFLOW,
  STATUS_Y_OVERFLOW,
  STATUS_SLOPE_OVERFLOW,
  STATUS_NO_CONVERGENCE,
  STATUS_NOT_PERIODIC,
  STATUS_GIVEN_NOT_PERIODIC,
  STATUS_NO_LEFT_RATE,
  STATUS_NO_RIGHT_RATE,
  STATUS_LOGS_MEET
} Status;

/* Whether threads have lately paid off, in seconds. */
typedef struct {
  double credit;      /* what they saved, less what they lost */
  double alone_until; /* the clock time before which none is started */
} Sharing;

typedef struct {
  int threads;
  Backend backend;
  /* Called on the main thread between parallel regions, with the share of the
   * work that is done. It may never return, so the core owns no memory. */
  void (*pause)(const void *listener, double done);
  const void *listener;
  /* Steps are about 2^cost_bits times as dear as usual, so chunks and the
   * stretches between pauses are as many times shorter. At most 13. */
  int cost_bits;
  Sharing *sharing; /* may be NULL; it outlives the call */
} Runtime;

/* Steps of a few nanoseconds that are worth handing to a thread. */
enum { CHEAP_GRAIN = 8192 };

typedef void (*Task)(void *context, Index begin, Index end, int thread);

/* Runs `task` over [0, count) in chunks of `grain`. The chunks are the same for
 * every thread count, so the results are too. */
void run_chunks(const Runtime *runtime, Index count, Index grain, Task task,
                void *context);

/* For steps whose work grows with the square of a B-spline's order. */
static inline Runtime runtime_for_order(Runtime runtime, int order) {
  while (4 << runtime.cost_bits < order * order)
    runtime.cost_bits++;
  return runtime;
}

/* For work inside a task: one thread and no pauses. */
Runtime nested_runtime(const Runtime *runtime);

/* `done` is the share of the work, or NaN if that is not known. */
void take_pause(const Runtime *runtime, double done);

/* For a serial loop of short steps. */
static inline void pause_now_and_then(const Runtime *runtime, Index step) {
  if (((step + 1) & ((CHEAP_GRAIN >> runtime->cost_bits) - 1)) == 0)
    take_pause(runtime, NAN);
}

/* What OMP_NUM_THREADS asks for, or `otherwise` if it is not set. */
int requested_threads(int otherwise);

/* How many of the `wanted` threads this build and machine allow. */
int usable_threads(int wanted);

#endif
