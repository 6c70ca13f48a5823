/* The quadratic facet model of Lux et al. */
#ifndef MQSI_FACET_H
#define MQSI_FACET_H

#include "fit/job.h"

/* The pieces around a batch of knots: knot j lies between pieces j + 1 and
 * j + 2. `error` bounds the rounding error of each secant. */
typedef struct {
  const double *secant, *gap, *error;
} FacetPieces;

/* A knot depends on two pieces on each side. */
enum { FACET_EXTRA_PIECES = 3 };

typedef struct {
  /* `count` is a multiple of WIDEST_LANES, and at most BATCH_SIZE. */
  void (*facets)(FacetPieces pieces, Index count, Derivatives out);
} FacetKernels;

DECLARE_KERNELS(FacetKernels, facet_kernels)

/* Estimates the derivatives at every knot. */
void facet_estimates(const Job *job, Derivatives out);

#endif
