/* The working form of a surface during its fit: one array, or plane, for each
 * quantity, so that a vector holds neighbouring nodes. A border of missing
 * nodes surrounds the grid, so the boundary needs no code of its own. */
#ifndef MQSI_SURFACE_PLANES_H
#define MQSI_SURFACE_PLANES_H

#include "surface/surface.h"

typedef struct {
  Index n[2], stride[2];
  const double *at[2], *scale[2];
  /* For each axis and side, the signed gap beside each grid line as a fraction
   * of that line's scale. It is zero beyond the boundary. */
  double *reach[2][2];
  double *z; /* scaled, and NaN where a node is missing */
  /* Indexed by the orders in x and in y, and scaled as in Surface. */
  double *derivative[NODE_ORDERS][NODE_ORDERS], *goal[NODE_ORDERS][NODE_ORDERS];
  /* A step's move at each node, before and after neighbours share out slack. */
  double *wanted, *move;
  /* For each axis, how far the middle differences across the edge that follows
   * each node may fall and rise. */
  double *least[2], *most[2];
  double *scratch; /* for the work on one grid line */
  size_t per_thread;
} Planes;

/* The same memory with the roles of x and y exchanged. Everything is written
 * for one axis and run on both views, so a transposed table gets the transposed
 * derivatives exactly. */
static inline Planes transposed(const Planes *planes) {
  Planes view = *planes;
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    view.n[axis] = planes->n[!axis];
    view.stride[axis] = planes->stride[!axis];
    view.at[axis] = planes->at[!axis];
    view.scale[axis] = planes->scale[!axis];
    view.reach[axis][LEFT] = planes->reach[!axis][LEFT];
    view.reach[axis][RIGHT] = planes->reach[!axis][RIGHT];
    view.least[axis] = planes->least[!axis];
    view.most[axis] = planes->most[!axis];
  }
  for (int a = 0; a < NODE_ORDERS; a++)
    for (int b = 0; b < NODE_ORDERS; b++) {
      view.derivative[a][b] = planes->derivative[b][a];
      view.goal[a][b] = planes->goal[b][a];
    }
  return view;
}

/* Runs a task over `lines` grid lines of `length` nodes each. */
static inline void run_lines(const Runtime *runtime, Index lines, Index length,
                             Task task, void *context) {
  const Index nodes_per_chunk = CHEAP_GRAIN / 8;
  run_chunks(runtime, lines, max_index(nodes_per_chunk / length, 1), task,
             context);
  take_pause(runtime, NAN);
}

/* The scratch that one thread needs for a grid line of n nodes. */
size_t goal_line_doubles(const Method *method, Index n);
size_t approach_line_doubles(Index n);

/* Fills the goal, which must start as zeros. It is NaN where a node lacks the
 * neighbours to estimate a derivative. Returns false on overflow. */
bool estimate_goal(const Planes *planes, const Method *method,
                   const Runtime *runtime);

/* Moves the derivatives, which must start as zeros, towards the goal as far as
 * the shape of the data allows. */
void approach_goal(const Planes *planes, const Runtime *runtime);

#endif
