/* From zero derivatives, which satisfy the constraints of kernel_step.h,
 * towards the goal. A step moves one derivative at all the nodes and keeps
 * every constraint, so there is no search and no test of convergence, and the
 * result is continuous in the data. */
#include "surface/kernels.h"

/* The orders in x and y of the derivatives, as each pass moves them. */
static const int STEP_ORDERS[][2] = {{1, 0}, {0, 1}, {1, 1}, {2, 0},
                                     {0, 2}, {2, 1}, {1, 2}, {2, 2}};

/* The fraction of the goal that each pass aims at. A derivative that went the
 * whole way at once would use up the slack that the later ones need. */
static const double PASS_FRACTIONS[] = {1.0 / 3, 2.0 / 3, 1, 1};

static void limit_rows(void *context, Index begin, Index end, int thread) {
  const SurfaceStep *step = context;
  (void)thread;
  for (Index row = begin; row < end; row++)
    step_kernels(step->backend)->limit(step, row);
}

static bool is_mixed(const SurfaceStep *step) {
  return step->order[0] > 0 && step->order[1] > 0;
}

/* The move of a mixed derivative is then final, and is made at once. */
static void share_rows(void *context, Index begin, Index end, int thread) {
  const SurfaceStep *step = context;
  const Planes *p = step->view;
  double *derivative = p->derivative[step->order[0]][step->order[1]];
  (void)thread;
  for (Index row = begin; row < end; row++) {
    step_kernels(step->backend)->share(step, row);
    for (Index i = 0; i < step->row_length && is_mixed(step); i++)
      derivative[i + row * step->row_stride] +=
          p->move[i + row * step->row_stride];
  }
}

/* A derivative purely in y changes the middle differences across an x edge by
 * the difference of its two moves. Along a grid line the constraints are then
 *
 *   least[i] <= move[i + 1] - move[i] <= most[i],
 *
 * so neighbours may go far if they go together. Where the table is nearly flat
 * in x, dividing the slack between them instead would leave terraces.
 *
 * One sweep in each direction finds the greatest solution below a sequence and
 * the least solution above it. The mean of those two for the moves is a
 * solution. So is that mean clamped between two more solutions, which keep it
 * between zero and the move that the other constraints allow. */
typedef struct {
  double below, above; /* of the move */
  double ceiling;      /* the greatest solution below max(move, 0) */
  double floor;        /* the least solution above min(move, 0) */
} Envelopes;

size_t approach_line_doubles(Index n) {
  return (size_t)n * (sizeof(Envelopes) / sizeof(double));
}

/* Keeps a node's envelopes within [least, most] of its neighbour's. */
static Envelopes tied_to(Envelopes own, Envelopes neighbour, double least,
                         double most) {
  return (Envelopes){lesser(own.below, neighbour.below + most),
                     greater(own.above, neighbour.above + least),
                     lesser(own.ceiling, neighbour.ceiling + most),
                     greater(own.floor, neighbour.floor + least)};
}

static Envelopes envelopes_of(double move) {
  return (Envelopes){move, move, greater(move, 0), lesser(move, 0)};
}

static void move_line(const Planes *p, Index start, double *derivative,
                      Envelopes *envelopes) {
  const Index n = p->n[AXIS_X], stride = p->stride[AXIS_X];
  const double *least = p->least[AXIS_X], *most = p->most[AXIS_X];
  Envelopes e = envelopes[0] = envelopes_of(p->move[start]);
  for (Index i = 1, edge = start; i < n; i++, edge += stride)
    e = envelopes[i] = tied_to(envelopes_of(p->move[edge + stride]), e,
                               least[edge], most[edge]);
  for (Index i = n - 1, node = start + i * stride; i >= 0;
       i--, node -= stride) {
    e = tied_to(envelopes[i], e, -most[node], -least[node]);
    derivative[node] += clamp((e.below + e.above) / 2, e.floor, e.ceiling);
  }
}

/* The view in which a pure derivative is one in y. */
static const Planes *view_across(const SurfaceStep *step) {
  return step->view + (step->order[0] > 0);
}

static void move_lines(void *context, Index begin, Index end, int thread) {
  const SurfaceStep *step = context;
  const Planes *p = view_across(step);
  void *scratch = p->scratch + (size_t)thread * p->per_thread;
  for (Index line = begin; line < end; line++)
    move_line(p, line * p->stride[AXIS_Y],
              p->derivative[0][step->order[0] + step->order[1]], scratch);
}

static void take_step(SurfaceStep *step, const Runtime *runtime) {
  run_lines(runtime, step->rows, step->row_length, limit_rows, step);
  run_lines(runtime, step->rows, step->row_length, share_rows, step);
  if (is_mixed(step))
    return;
  const Index *n = view_across(step)->n;
  run_lines(runtime, n[AXIS_Y], n[AXIS_X], move_lines, step);
}

void approach_goal(const Planes *planes, const Runtime *runtime) {
  const int in_row = planes->stride[AXIS_X] == 1 ? AXIS_X : AXIS_Y;
  SurfaceStep step = {.view = {*planes, transposed(planes)},
                      .rows = planes->n[!in_row],
                      .row_length = planes->n[in_row],
                      .row_stride = planes->stride[!in_row],
                      .backend = runtime->backend};
  for (size_t pass = 0; pass < sizeof PASS_FRACTIONS / sizeof(double); pass++)
    for (size_t k = 0; k < sizeof STEP_ORDERS / sizeof *STEP_ORDERS; k++) {
      step.fraction = PASS_FRACTIONS[pass];
      memcpy(step.order, STEP_ORDERS[k], sizeof step.order);
      take_step(&step, runtime);
    }
}
