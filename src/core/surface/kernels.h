/* The hot loops of surfaces. */
#ifndef MQSI_SURFACE_KERNELS_H
#define MQSI_SURFACE_KERNELS_H

#include "surface/planes.h"

/* One derivative moves at every node, towards a fraction of its goal. */
typedef struct {
  Planes view[2]; /* the second is the first transposed */
  int order[2];   /* of that derivative along the x axis of each view */
  double fraction;
  Index rows, row_length, row_stride; /* of the planes in memory */
  Backend backend;
} SurfaceStep;

typedef struct {
  /* Fills one row of `wanted`, `least` and `most`. */
  void (*limit)(const SurfaceStep *step, Index row);
  /* Fills one row of `move`, once the rows beside it are limited too. */
  void (*share)(const SurfaceStep *step, Index row);
} StepKernels;

/* Points, and for each axis the grid line on or before each of them. The count
 * is a multiple of the lanes. */
typedef struct {
  Index count;
  const double *at[2];
  const Index *line[2];
} PatchPoints;

typedef struct {
  /* Gives values in the user's units, but derivatives in scaled z and with
   * respect to the fractions of the cell. NaN means that a node is missing. */
  void (*evaluate)(const Surface *surface, const PatchPoints *points,
                   const int *order, double *out);
} PatchKernels;

DECLARE_KERNELS(StepKernels, step_kernels)
DECLARE_KERNELS(PatchKernels, patch_kernels)

#endif
