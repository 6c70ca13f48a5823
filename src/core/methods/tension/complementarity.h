/* The slopes of the automatic tension spline.
 *
 * Sarfraz's system (28) usually asks for negative slopes, against his
 * Theorem 3. But a zero slope is C2 by itself, so each slope d, in magnitude,
 * need only satisfy r = (d[i-1] + d[i]) / rise[i-1] + (d[i] + d[i+1]) / rise[i]
 * - demand[i] >= 0, d >= 0,  d r = 0. This problem is positive definite and so
 * has one solution. */
#ifndef MQSI_COMPLEMENTARITY_H
#define MQSI_COMPLEMENTARITY_H

#include "fit/job.h"

enum { HELD, FREE, AT_ZERO };

typedef struct {
  Mesh mesh;
  double *slope; /* given where the state is HELD, as it is at both ends */
  double *state;
  const double *rise;
  double *scratch; /* 4 n doubles */
} Complementarity;

static inline double demand(const Mesh *mesh, Index i) {
  return 2 / mesh->gap[i - 1] + 2 / mesh->gap[i];
}

/* The states are the starting guess. */
Status solve_complementarity(const Complementarity *problem,
                             const Runtime *runtime);

#endif
