/* Values and derivatives within cells, one point per lane. Include a lanes_*.h
 * file first.
 *
 * A value is an offset from the nearest corner. That makes it exact at a node,
 * and keeps the relative accuracy of whatever vanishes there. */
#ifndef MQSI_KERNEL_PATCH_H
#define MQSI_KERNEL_PATCH_H

#include "surface/kernels.h"

/* The quintic Hermite basis, or one of its derivatives, as seen from one end:
 * the weights of the rise to the other end, and of this end's derivatives. */
typedef struct {
  Lanes rise, slope, curvature;
} EndWeights;

/* t is the fraction of the cell from this end, and u that from the other. */
KERNEL EndWeights end_weights(Lanes t, Lanes u, int order) {
  const Lanes tu = t * u;
  if (order == 0)
    return (EndWeights){t * t * t * (1.0 + u * (3.0 + 6.0 * u)),
                        tu * u * u * (1.0 + 3.0 * t), 0.5 * tu * tu * u};
  if (order == 1)
    return (EndWeights){30.0 * tu * tu,
                        u * u * (1.0 - 3.0 * t) * (1.0 + 5.0 * t),
                        tu * u * (1.0 - 2.5 * t)};
  return (EndWeights){60.0 * tu * (u - t), -12.0 * tu * (3.0 - 5.0 * t),
                      u * (1.0 - t * (8.0 - 10.0 * t))};
}

/* The weights along one axis, for derivatives in the scale of their nodes. */
typedef struct {
  Mask right_is_nearer;
  Mask ignores[2]; /* the point is on the other end, and needs only that one */
  Lanes nearer, rise, slope[2], curvature[2];
} AxisWeights;

KERNEL AxisWeights axis_weights(const Surface *surface, int axis,
                                const PatchPoints *points, Index j, int order) {
  const Index *line = points->line[axis] + j;
  const Lanes at = lanes_load(points->at[axis] + j);
  Lanes start, end, scale[2];
  lanes_gather_pair(surface->axis[axis].x, line, 1, &start, &end);
  lanes_gather_pair(surface->scale[axis], line, 1, scale, scale + 1);
  const Lanes width = end - start;
  const Lanes t = (at - start) / width, u = (end - at) / width;
  const Lanes reach[] = {width / scale[LEFT], width / scale[RIGHT]};
  const EndWeights left = end_weights(t, u, order);
  const EndWeights right = end_weights(u, t, order);
  const double mirror = order == 1 ? -1 : 1, on_end = order == 0 ? 0 : -1;
  return (AxisWeights){
      u < t,
      {u == on_end, t == on_end},
      lanes_of(order == 0),
      lanes_if(u < t, -mirror * right.rise, left.rise),
      {left.slope * reach[LEFT], -mirror * right.slope * reach[RIGHT]},
      {left.curvature * reach[LEFT] * reach[LEFT],
       mirror * right.curvature * reach[RIGHT] * reach[RIGHT]}};
}

KERNEL Lanes nearer_of(const AxisWeights *w, Lanes left, Lanes right) {
  return lanes_if(w->right_is_nearer, right, left);
}

/* Each end has a value, a slope and a curvature. */
KERNEL Lanes hermite_sum(const AxisWeights *w, const Lanes *left,
                         const Lanes *right) {
  const Lanes slopes = w->slope[LEFT] * left[1] + w->slope[RIGHT] * right[1];
  const Lanes curvatures =
      w->curvature[LEFT] * left[2] + w->curvature[RIGHT] * right[2];
  return w->nearer * nearer_of(w, left[0], right[0]) +
         (w->rise * (right[0] - left[0]) + (slopes + curvatures));
}

/* On a grid line the far corners have no weight. Copying the near ones over
 * them hides any that are missing, and narrows the range to that of the edge.
 */
KERNEL void drop_ignored(const AxisWeights *w, Lanes *left, Lanes *right) {
  *left = lanes_if(w->ignores[LEFT], *right, *left);
  *right = lanes_if(w->ignores[RIGHT], *left, *right);
}

/* Keeps a NaN. */
KERNEL Lanes clamp_lanes(Lanes value, Lanes low, Lanes high) {
  return lanes_min(high, lanes_max(low, value));
}

/* Rounding must not give a slope a sign that neither edge's rise has. */
KERNEL Lanes with_sign_of(Lanes slope, Lanes rise, Lanes other_rise) {
  const Lanes zero = lanes_of(0);
  return clamp_lanes(
      slope,
      lanes_if(lanes_min(rise, other_rise) < 0.0, lanes_of(-INFINITY), zero),
      lanes_if(lanes_max(rise, other_rise) > 0.0, lanes_of(INFINITY), zero));
}

/* `corner` is the index of the cell's first node. */
KERNEL Lanes patch_at(const Surface *surface, const Index *corner,
                      const AxisWeights *x, const AxisWeights *y,
                      const int *order) {
  const Index row_size = NODE_SIZE * surface->axis[AXIS_X].n;
  Lanes row[2][2 * NODE_SIZE], z[2][2], along[2][NODE_ORDERS];
  UNROLLED for (int k = 0; k < 2; k++) {
    lanes_gather_pair(surface->nodes + k * row_size, corner, NODE_SIZE, row[k],
                      row[k] + 1);
    UNROLLED for (int m = 2; m < 2 * NODE_SIZE; m += 2) {
      lanes_gather_pair(surface->nodes + k * row_size + m, corner, NODE_SIZE,
                        row[k] + m, row[k] + m + 1);
    }
    z[k][LEFT] = row[k][0];
    z[k][RIGHT] = row[k][NODE_SIZE];
    drop_ignored(x, &z[k][LEFT], &z[k][RIGHT]);
  }
  drop_ignored(y, &z[0][LEFT], &z[1][LEFT]);
  drop_ignored(y, &z[0][RIGHT], &z[1][RIGHT]);
  const Lanes origin = nearer_of(y, nearer_of(x, z[0][LEFT], z[0][RIGHT]),
                                 nearer_of(x, z[1][LEFT], z[1][RIGHT]));
  const double per_z = power_of_two(-surface->exponent);
  UNROLLED for (int k = 0; k < 2; k++) {
    row[k][0] = (z[k][LEFT] - origin) * per_z;
    row[k][NODE_SIZE] = (z[k][RIGHT] - origin) * per_z;
    UNROLLED for (int b = 0; b < NODE_ORDERS; b++) {
      along[k][b] = hermite_sum(x, row[k] + 3 * b, row[k] + NODE_SIZE + 3 * b);
    }
  }
  const Lanes sum = hermite_sum(y, along[0], along[1]);
  if (order[AXIS_X] + order[AXIS_Y] > 1)
    return sum;
  if (order[AXIS_X] == 1)
    return with_sign_of(sum, z[0][1] - z[0][0], z[1][1] - z[1][0]);
  if (order[AXIS_Y] == 1)
    return with_sign_of(sum, z[1][0] - z[0][0], z[1][1] - z[0][1]);
  return clamp_lanes(
      origin + sum * power_of_two(surface->exponent),
      lanes_min(lanes_min(z[0][0], z[0][1]), lanes_min(z[1][0], z[1][1])),
      lanes_max(lanes_max(z[0][0], z[0][1]), lanes_max(z[1][0], z[1][1])));
}

/* Above this many nodes a surface outgrows the processor's nearer caches, and
 * the cell of the point so many places ahead is fetched in advance. */
enum { MOST_CACHED_NODES = 1 << 14, CELLS_AHEAD = 16 };

KERNEL void prefetch_cell(const Surface *surface, Index corner) {
  UNROLLED for (int k = 0; k < 2; k++) {
    const double *node =
        surface->nodes + NODE_SIZE * (corner + k * surface->axis[AXIS_X].n);
    PREFETCH(node);
    PREFETCH(node + 8);
    PREFETCH(node + 2 * NODE_SIZE - 1);
  }
}

INLINES_ALL KERNEL void evaluate_patches(const Surface *surface,
                                         const PatchPoints *points,
                                         const int *order, double *out) {
  const Index count = points->count;
  Index corner[BATCH_SIZE];
  for (Index j = 0; j < count; j++)
    corner[j] = points->line[AXIS_X][j] +
                points->line[AXIS_Y][j] * surface->axis[AXIS_X].n;
  Index fetched = node_count(surface) > MOST_CACHED_NODES ? 0 : count;
  for (Index j = 0; j < count; j += LANES) {
    for (; fetched < min_index(j + CELLS_AHEAD, count); fetched++)
      prefetch_cell(surface, corner[fetched]);
    const AxisWeights x =
        axis_weights(surface, AXIS_X, points, j, order[AXIS_X]);
    const AxisWeights y =
        axis_weights(surface, AXIS_Y, points, j, order[AXIS_Y]);
    lanes_store(out + j, patch_at(surface, corner + j, &x, &y, order));
  }
}

#ifdef KERNEL_TABLE
const PatchKernels KERNEL_TABLE(patch_kernels) = {evaluate_patches};
#endif

#endif
