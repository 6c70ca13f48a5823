/* A block is a padded copy of part of a mesh, so that the kernels of this
 * folder can load whole vectors past its end. Its halo is the extra knots on
 * each side that the stencils need. */
#ifndef MQSI_ADAPTIVE_BLOCK_H
#define MQSI_ADAPTIVE_BLOCK_H

#include "base/backend.h"

enum {
  MOST_WIDTHS = 4,                  /* stencils of 3, 5, 7 and 9 points */
  BLOCK_HALO = 2 * MOST_WIDTHS + 2, /* a one-sided stencil and its tests */
  BLOCK_PADDING = BLOCK_HALO + 3 * WIDEST_LANES,
  BLOCK_ROOM = BATCH_SIZE + 2 * BLOCK_HALO + BLOCK_PADDING
};

typedef struct {
  Index count;    /* of knots, halo included */
  Index from, to; /* the knots to estimate */
  int widths;
  double gap[BLOCK_ROOM], secant[BLOCK_ROOM];
} Block;

typedef struct {
  double slope[BLOCK_ROOM], curvature[BLOCK_ROOM];
} BlockEstimates;

typedef void (*BlockKernel)(const Block *block, BlockEstimates *estimates);

typedef struct {
  BlockKernel adaptive, steady, confine;
} AdaptiveKernels;

DECLARE_KERNELS(AdaptiveKernels, adaptive_kernels)

#endif
