#ifndef MQSI_PUBLISHED_CHECK_H
#define MQSI_PUBLISHED_CHECK_H

#include "fit/search.h"

typedef struct {
  Searcher search;
} PublishedKernels;

DECLARE_KERNELS(PublishedKernels, published_kernels)

static inline Searcher published_searcher(const Job *job) {
  return published_kernels(job->runtime.backend)->search;
}

#endif
