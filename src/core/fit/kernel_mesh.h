/* The passes of mesh.c over the data. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_MESH_H
#define MQSI_KERNEL_MESH_H

#include "base/kernel_overlap.h"
#include "fit/mesh_kernels.h"

/* Smaller secants count as flat, so that dividing by one is safe. */
static const double LEAST_SECANT = 0x1p-900;

/* Without this limit on a secant's error bound, data whose steps are a few
 * units in the last place would be tied everywhere. */
static const double LARGEST_RELATIVE_ERROR = 0x1p-8;

KERNEL double least_lane(Lanes value) {
  double lane[LANES], least = INFINITY;
  lanes_store(lane, value);
  for (int k = 0; k < LANES; k++)
    least = lesser(least, lane[k]);
  return least;
}

INLINES_ALL KERNEL Extent extent_of(const double *values, Index count,
                                    bool of_steps) {
  const Lanes none = lanes_of(INFINITY);
  Lanes low = none, high = -none, least = none;
  for (Index j = 0; j < count; j += LANES) {
    const double *from = values + vector_start(j, count);
    const Lanes value =
        of_steps ? lanes_load(from + 1) - lanes_load(from) : lanes_load(from);
    low = lanes_min(low, value);
    high = lanes_max(high, value);
    least = lanes_min(least, lanes_if(value == 0.0, none, lanes_abs(value)));
  }
  return (Extent){least_lane(low), -least_lane(-high), least_lane(least)};
}

/* The secant between values that are nearly_equal() is zero. */
KERNEL Lanes secant_between(Lanes y0, Lanes y1, Lanes gap) {
  const Lanes near = DBL_EPSILON * lanes_abs(y0) + DBL_EPSILON * lanes_abs(y1);
  return lanes_if(lanes_abs(y0 - y1) <= near, lanes_of(0), (y1 - y0) / gap);
}

INLINES_ALL KERNEL void mesh_batch(const Meshing *meshing, Index first,
                                   Index count) {
  const Meshing m = *meshing; /* a copy, which the stores cannot alias */
  for (Index j = 0; j < count; j += LANES) {
    const Index i = first + vector_start(j, count);
    const Lanes y0 = lanes_load(m.data.y + i) * m.units.per_y;
    const Lanes y1 = lanes_load(m.data.y + i + 1) * m.units.per_y;
    const Lanes gap =
        (lanes_load(m.data.x + i + 1) - lanes_load(m.data.x + i)) *
        m.units.per_x;
    const Lanes secant = m.reads_secants ? y0 : secant_between(y0, y1, gap);
    lanes_store(m.gap + i, gap);
    lanes_store(m.secant + i, lanes_if(lanes_abs(secant) < LEAST_SECANT,
                                       lanes_of(0), secant));
  }
}

/* Bounds the rounding error of a piece's rise, including the effect of that in
 * x. */
KERNEL Lanes rise_error(const Job *job, Index piece, Lanes steepness) {
  const double *x = job->data.x + piece, *y = job->data.y + piece;
  const Lanes height =
      lanes_max(lanes_abs(lanes_load(y)), lanes_abs(lanes_load(y + 1)));
  const Lanes distance = lanes_max(-lanes_load(x), lanes_load(x + 1));
  return 2.0 * (job->rounding.y * (height * job->units.per_y) +
                job->rounding.x * (distance * job->units.per_x) * steepness);
}

INLINES_ALL KERNEL void error_batch(const Job *job, Index first, Index count,
                                    double least, double *restrict error) {
  const bool was_rounded = job->rounding.x + job->rounding.y > 0;
  const Index first_of_data = was_rounded ? data_piece(job, first) : 0;
  for (Index j = 0; j < count; j += LANES) {
    const Index k = vector_start(j, count);
    const Lanes size = lanes_abs(lanes_load(job->mesh.secant + first + k));
    const Lanes moved = was_rounded ? rise_error(job, first_of_data + k, size) /
                                          lanes_load(job->mesh.gap + first + k)
                                    : lanes_of(0);
    lanes_store(error + k,
                lanes_min(moved + least * size, LARGEST_RELATIVE_ERROR * size));
  }
}

#ifdef KERNEL_TABLE
const MeshKernels KERNEL_TABLE(mesh_kernels) = {extent_of, mesh_batch,
                                                error_batch};
#endif

#endif
