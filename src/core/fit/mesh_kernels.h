/* What mesh.c and kernel_mesh.h share. */
#ifndef MQSI_MESH_KERNELS_H
#define MQSI_MESH_KERNELS_H

#include "fit/job.h"

typedef struct {
  double low, high;
  double least; /* magnitude that is not zero; infinite if there is none */
} Extent;

typedef struct {
  Data data;
  bool reads_secants;
  Units units;
  double *gap, *secant;
  Backend backend;
} Meshing;

typedef struct {
  /* Of `count` values, or of the `count` steps from each to the next. */
  Extent (*extent)(const double *values, Index count, bool of_steps);
  void (*pieces)(const Meshing *meshing, Index first, Index count);
  /* For pieces that follow each other in the data too. */
  void (*doubts)(const Job *job, Index first, Index count, double least,
                 double *doubt);
} MeshKernels;

DECLARE_KERNELS(MeshKernels, mesh_kernels)

/* Those that suit `count` elements. */
static inline const MeshKernels *mesh_kernels_for(Backend backend,
                                                  Index count) {
  return mesh_kernels(backend_for(backend, count));
}

#endif
