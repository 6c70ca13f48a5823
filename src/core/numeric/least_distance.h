/* The shortest vector z that satisfies linear inequalities, by the dual active
 * set method of Goldfarb and Idnani (1983) with an identity Hessian. */
#ifndef MQSI_LEAST_DISTANCE_H
#define MQSI_LEAST_DISTANCE_H

#include "base/index.h"
#include "base/numbers.h"

/* Inequality i is normal[i] . z >= least[i]. Each normal has `size` entries and
 * length 1. */
typedef struct {
  Index size, count;
  const double *normal, *least;
} Inequalities;

static inline size_t least_distance_doubles(Index size) {
  return (size_t)((2 * size + 5) * (size + 1));
}

/* Returns the squared length of z. That only grows from step to step, so the
 * search gives up once it exceeds `limit`. It always ends; if rounding defeats
 * it, z may still violate an inequality slightly. */
double least_distance(Inequalities system, double limit, double *z,
                      double *scratch);

#endif
