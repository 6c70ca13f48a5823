/* The interface between mesh.c and kernel_mesh.h. */
#ifndef MQSI_MESH_KERNELS_H
#define MQSI_MESH_KERNELS_H

#include "fit/job.h"

typedef struct {
  double low, high;
  double least; /* the smallest non-zero magnitude, or infinity */
} Extent;

typedef struct {
  Data data;
  bool reads_secants;
  Units units;
  double *gap, *secant;
  Backend backend;
} Meshing;

typedef struct {
  /* The extent of `count` values, or of `count` differences between neighbours.
   */
  Extent (*extent)(const double *values, Index count, bool of_steps);
  void (*pieces)(const Meshing *meshing, Index first, Index count);
  /* The pieces must be consecutive in the data as well as in the mesh. */
  void (*errors)(const Job *job, Index first, Index count, double least,
                 double *error);
} MeshKernels;

DECLARE_KERNELS(MeshKernels, mesh_kernels)

/* The kernels that can handle `count` elements. */
static inline const MeshKernels *mesh_kernels_for(Backend backend,
                                                  Index count) {
  return mesh_kernels(backend_for(backend, count));
}

#endif
