#ifndef MQSI_PUBLISHED_CHECK_H
#define MQSI_PUBLISHED_CHECK_H

#include "fit/search.h"

/* u and v are the first and second derivatives of the unit piece. */
bool passes_published_check(double u0, double v0, double u1, double v1);

typedef struct {
  Searcher search;
} PublishedKernels;

DECLARE_KERNELS(PublishedKernels, published_kernels)

static inline Searcher published_searcher(const Job *job) {
  return published_kernels(job->runtime.backend)->search;
}

#endif
