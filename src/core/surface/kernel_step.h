/* How far one derivative may move at each node. Include a lanes_*.h file first.
 *
 * The constraints are on the 6 by 6 Bernstein coefficients of each cell:
 *
 * 1. Every coefficient lies within the range of the four corners.
 * 2. Every difference of neighbours in x lies between zero and the rises of the
 *    cell's two x edges, and likewise in y.
 *
 * On an edge, only that edge's own ends count. Each corner determines the 3 by
 * 3 coefficients nearest to it, so a constraint involves only one node, unless
 * it is on a middle difference, between the blocks of two corners.
 *
 * A cell with a missing corner has NaN bounds. They constrain nothing, because
 * lanes_min() and lanes_max() return their second argument if either is NaN. */
#ifndef MQSI_KERNEL_STEP_H
#define MQSI_KERNEL_STEP_H

#include "surface/kernels.h"

/* On a cell of width 1, coefficient s from a node changes by 1 when the
 * derivative of order a changes by PER_COEFFICIENT[a][s], and the difference
 * from coefficient s - 1 does so for PER_DIFFERENCE[a][s]. Zero marks those
 * that do not depend on the derivative. */
static const double PER_COEFFICIENT[NODE_ORDERS][3] = {
    {1, 1, 1}, {0, 5, 2.5}, {0, 0, 20}};
static const double PER_DIFFERENCE[NODE_ORDERS][3] = {
    {0, 0, 0}, {0, 5, 5}, {0, 0, 20}};

/* The first node of a vector, as it lies in memory. */
typedef struct {
  Index column, row, offset;
} NodePlace;

typedef struct {
  Lanes low, high;
} Leeway;

typedef struct {
  Lanes of[3];
} Triple;

KERNEL Leeway unlimited(void) {
  return (Leeway){lanes_of(-INFINITY), lanes_of(INFINITY)};
}

/* Both of these are NaN if `rise` is. */
KERNEL Leeway including(Leeway bounds, Lanes rise) {
  return (Leeway){lanes_min(bounds.low, rise), lanes_max(bounds.high, rise)};
}

KERNEL Leeway zero_to(Lanes rise) {
  return including((Leeway){lanes_of(0), lanes_of(0)}, rise);
}

/* Limits a move so that `value`, which changes by move / per_unit, stays within
 * its bounds. */
KERNEL void keep_within(Leeway *leeway, Leeway bounds, Lanes value,
                        double per_unit) {
  leeway->low = lanes_max((bounds.low - value) * per_unit, leeway->low);
  leeway->high = lanes_min((bounds.high - value) * per_unit, leeway->high);
}

/* Limits a move so that `factor` times the move stays within a cell's leeway.
 * Slack that rounding has made negative counts as zero. */
KERNEL void keep_multiple_within(Leeway *leeway, Leeway cell, Lanes factor) {
  const Lanes per_factor = 1.0 / factor;
  const Lanes low = lanes_min(cell.low, lanes_of(0)) * per_factor;
  const Lanes high = lanes_max(cell.high, lanes_of(0)) * per_factor;
  const Mask flips = per_factor < 0.0;
  leeway->low = lanes_max(lanes_if(flips, high, low), leeway->low);
  leeway->high = lanes_min(lanes_if(flips, low, high), leeway->high);
}

/* The reach of the grid line that is `shift` lines after the node's. */
KERNEL Lanes reach_at(const Planes *p, int axis, Side side, NodePlace place,
                      Index shift) {
  const double *reach = p->reach[axis][side] + shift;
  return p->stride[axis] == 1 ? lanes_load(reach + place.column)
                              : lanes_of(reach[place.row]);
}

KERNEL Lanes reach_power(Lanes reach, int order) {
  return order == 0 ? lanes_of(1) : order == 1 ? reach : reach * reach;
}

/* The three Bernstein coefficients nearest to a node, from its value, slope and
 * curvature along one axis. */
KERNEL Triple nearest_coefficients(Triple d, Lanes reach) {
  const Lanes first = (0.2 * reach) * d.of[1];
  const Lanes second = first + (0.05 * reach * reach) * d.of[2];
  return (Triple){{d.of[0], d.of[0] + first, d.of[0] + first + second}};
}

/* Those along x of the derivative of order b in y, as offsets from z. */
KERNEL Triple x_coefficients(const Planes *p, Index node, int b, Lanes reach) {
  const Triple d = {
      {b == 0 ? lanes_of(0) : lanes_load(p->derivative[0][b] + node),
       lanes_load(p->derivative[1][b] + node),
       lanes_load(p->derivative[2][b] + node)}};
  return nearest_coefficients(d, reach);
}

/* The bounds of a cell, seen from one corner with both axes pointing into it.
 */
typedef struct {
  Leeway edge[2], difference[2], range;
} CellBounds;

KERNEL CellBounds cell_bounds(const double *corner, Index x_step,
                              Index y_step) {
  const Lanes z = lanes_load(corner), z_x = lanes_load(corner + x_step),
              z_y = lanes_load(corner + y_step);
  /* Adding this zero spreads a NaN from any corner. */
  const Lanes z_xy =
      lanes_load(corner + x_step + y_step) + 0.0 * (z + z_x + z_y);
  const Leeway x_edge = zero_to(z_x - z), y_edge = zero_to(z_y - z);
  return (CellBounds){
      {x_edge, y_edge},
      {including(x_edge, z_xy - z_y), including(y_edge, z_xy - z_x)},
      including(including(x_edge, z_y - z), z_xy - z)};
}

/* What the constraints on one corner's block allow its derivative (a, b), on a
 * cell of unit width and height. */
KERNEL Leeway block_leeway(const Triple *net, const CellBounds *cell, int a,
                           int b) {
  Leeway leeway = unlimited();
  UNROLLED for (int s = 0; s < 3; s++) {
    UNROLLED for (int t = 0; t < 3; t++) {
      if (s < a || t < b || s + t == 0)
        continue;
      const Lanes own = net[s].of[t];
      const double per_x = PER_COEFFICIENT[a][s], per_y = PER_COEFFICIENT[b][t];
      keep_within(&leeway,
                  t == 0   ? cell->edge[AXIS_X]
                  : s == 0 ? cell->edge[AXIS_Y]
                           : cell->range,
                  own, per_x * per_y);
      if (s > 0 && a > 0)
        keep_within(&leeway,
                    t == 0 ? cell->edge[AXIS_X] : cell->difference[AXIS_X],
                    own - net[s - 1].of[t], PER_DIFFERENCE[a][s] * per_y);
      if (t > 0 && b > 0)
        keep_within(&leeway,
                    s == 0 ? cell->edge[AXIS_Y] : cell->difference[AXIS_Y],
                    own - net[s].of[t - 1], per_x * PER_DIFFERENCE[b][t]);
    }
  }
  return leeway;
}

KERNEL Index step_towards(const Planes *p, int axis, Side side) {
  return side == LEFT ? -p->stride[axis] : p->stride[axis];
}

/* What the constraints that involve only this node allow, in its four cells. */
KERNEL Leeway node_leeway(const Planes *p, NodePlace place, int a, int b) {
  Leeway leeway = unlimited();
  for (Side x_side = LEFT; x_side <= RIGHT; x_side++) {
    const Lanes width = reach_at(p, AXIS_X, x_side, place, 0);
    const Triple along[] = {x_coefficients(p, place.offset, 0, width),
                            x_coefficients(p, place.offset, 1, width),
                            x_coefficients(p, place.offset, 2, width)};
    for (Side y_side = LEFT; y_side <= RIGHT; y_side++) {
      const Lanes height = reach_at(p, AXIS_Y, y_side, place, 0);
      Triple net[3];
      UNROLLED for (int s = 0; s < 3; s++) {
        net[s] = nearest_coefficients(
            (Triple){{along[0].of[s], along[1].of[s], along[2].of[s]}}, height);
      }
      const CellBounds cell =
          cell_bounds(p->z + place.offset, step_towards(p, AXIS_X, x_side),
                      step_towards(p, AXIS_Y, y_side));
      keep_multiple_within(&leeway, block_leeway(net, &cell, a, b),
                           reach_power(width, a) * reach_power(height, b));
    }
  }
  return leeway;
}

/* Five middle differences lie across the x edge after a node: one on the edge,
 * and two in each cell beside it. A step of order b in y changes them all in
 * proportion, so together they give one interval. */
KERNEL Leeway edge_leeway(const Planes *p, NodePlace place, int b) {
  const Index node = place.offset, next = node + p->stride[AXIS_X];
  const Lanes forward = reach_at(p, AXIS_X, RIGHT, place, 0);
  const Lanes backward = reach_at(p, AXIS_X, LEFT, place, 1);
  Triple middle;
  UNROLLED for (int order = 0; order < NODE_ORDERS; order++) {
    middle.of[order] = x_coefficients(p, next, order, backward).of[2] -
                       x_coefficients(p, node, order, forward).of[2];
  }
  middle.of[0] += lanes_load(p->z + next) - lanes_load(p->z + node);
  Leeway leeway = unlimited();
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Lanes height = reach_at(p, AXIS_Y, side, place, 0);
    const Triple difference = nearest_coefficients(middle, height);
    const CellBounds cell = cell_bounds(p->z + node, p->stride[AXIS_X],
                                        step_towards(p, AXIS_Y, side));
    Leeway own = unlimited();
    UNROLLED for (int t = 0; t < 3; t++) {
      if (t >= b)
        keep_within(&own, t == 0 ? cell.edge[AXIS_X] : cell.difference[AXIS_X],
                    difference.of[t], PER_COEFFICIENT[b][t]);
    }
    keep_multiple_within(&leeway, own, reach_power(height, b));
  }
  return leeway;
}

INLINES_ALL KERNEL void limit_row(const SurfaceStep *step, Index row) {
  const Planes *p = step->view;
  const int a = step->order[0], b = step->order[1];
  for (Index i = 0; i < step->row_length; i += LANES) {
    const NodePlace place = {i, row, i + row * step->row_stride};
    const Lanes wish =
        step->fraction * lanes_load(p->goal[a][b] + place.offset) -
        lanes_load(p->derivative[a][b] + place.offset);
    const Leeway own = node_leeway(p, place, a, b);
    lanes_store(p->wanted + place.offset,
                lanes_if(lanes_abs(wish) < DBL_MAX,
                         lanes_min(lanes_max(wish, own.low), own.high),
                         lanes_of(0)));
    for (int k = 0; k < 2; k++) {
      const Planes *view = step->view + k;
      const Leeway edge = edge_leeway(view, place, step->order[!k]);
      lanes_store(view->least[AXIS_X] + place.offset, edge.low);
      lanes_store(view->most[AXIS_X] + place.offset, edge.high);
    }
  }
}

/* The share of its move that a node may make, given the x edge on one side. If
 * both ends of the edge push its middle differences towards the same bound,
 * they divide the slack in proportion. A push away from it is not relied on,
 * because something else may yet shorten that move. */
KERNEL Lanes edge_share(const Planes *p, NodePlace place, int a, Side side) {
  const Index shift = side == LEFT ? -1 : 1;
  const Index other = place.offset + shift * p->stride[AXIS_X];
  const Index edge = min_index(place.offset, other);
  const double weight = outward(side) / PER_COEFFICIENT[a][2];
  const Lanes own = -weight * lanes_load(p->wanted + place.offset) *
                    reach_power(reach_at(p, AXIS_X, side, place, 0), a);
  const Lanes theirs =
      weight * lanes_load(p->wanted + other) *
      reach_power(reach_at(p, AXIS_X, other_side(side), place, shift), a);
  const Mask rises = own > 0.0;
  const Lanes slack = lanes_if(rises, lanes_load(p->most[AXIS_X] + edge),
                               lanes_load(p->least[AXIS_X] + edge));
  const Lanes push = own + lanes_if(rises, lanes_max(theirs, lanes_of(0)),
                                    lanes_min(theirs, lanes_of(0)));
  return lanes_abs(slack / push);
}

/* Edges along which the derivative has order zero are left to approach.c. */
INLINES_ALL KERNEL void share_row(const SurfaceStep *step, Index row) {
  const Planes *p = step->view;
  for (Index i = 0; i < step->row_length; i += LANES) {
    const NodePlace place = {i, row, i + row * step->row_stride};
    Lanes share = lanes_of(1);
    for (int k = 0; k < 2; k++)
      for (Side side = LEFT; side <= RIGHT && step->order[k] > 0; side++)
        share = lanes_min(
            edge_share(step->view + k, place, step->order[k], side), share);
    lanes_store(p->move + place.offset,
                share * lanes_load(p->wanted + place.offset));
  }
}

#ifdef KERNEL_TABLE
const StepKernels KERNEL_TABLE(step_kernels) = {limit_row, share_row};
#endif

#endif
