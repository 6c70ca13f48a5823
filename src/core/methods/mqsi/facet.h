/* The quadratic facet model of Lux et al. */
#ifndef MQSI_FACET_H
#define MQSI_FACET_H

#include "fit/job.h"

typedef struct {
  /* Knot j lies between pieces j + 1 and j + 2. */
  void (*facets)(const double *secant, const double *gap, const double *doubt,
                 Index count, double *slope, double *curvature);
} FacetKernels;

DECLARE_KERNELS(FacetKernels, facet_kernels)

/* At every knot. */
void facet_estimates(const Job *job, Derivatives out);

#endif
