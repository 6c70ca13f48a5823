/* The slopes of the monotone tension spline.
 *
 * Contrary to Sarfraz's Theorem 3, his system (28) usually gives some slopes
 * the wrong sign. But the spline is also C2 at any knot whose slope is zero.
 * So, with d the magnitudes of the slopes and
 *
 *     r[i] = (d[i-1] + d[i]) / rise[i-1] + (d[i] + d[i+1]) / rise[i]
 *            - right_side(i),
 *
 * it is enough that d[i] >= 0, r[i] >= 0 and d[i] r[i] = 0. This linear
 * complementarity problem is positive definite, so its solution is unique. */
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

static inline double right_side(const Mesh *mesh, Index i) {
  return 2 / mesh->gap[i - 1] + 2 / mesh->gap[i];
}

/* Starts from the problem's states, as a guess at which slopes are zero. */
Status solve_complementarity(const Complementarity *problem,
                             const Runtime *runtime);

#endif
