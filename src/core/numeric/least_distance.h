/* The shortest vector z that satisfies linear inequalities, by the dual active
 * set method of Goldfarb and Idnani (1983) with an identity Hessian. */
#ifndef MQSI_LEAST_DISTANCE_H
#define MQSI_LEAST_DISTANCE_H

#include "base/index.h"
#include "base/numbers.h"

/* It is written in fours, which compilers turn into vector code. */
static inline double dot_product(const double *a, const double *b, Index n) {
  double sum[4] = {0};
  Index i = 0;
  for (; i + 4 <= n; i += 4)
    for (int k = 0; k < 4; k++)
      sum[k] += a[i + k] * b[i + k];
  double rest = 0;
  for (; i < n; i++)
    rest += a[i] * b[i];
  return (sum[0] + sum[2]) + (sum[1] + sum[3]) + rest;
}

/* Inequality i says that normal[i] . z lies in the range allowed[i], whose ends
 * may be infinite. Each normal has `size` entries and length 1. */
typedef struct {
  Index size, count;
  const double *normal;
  const Range *allowed;
  double tolerance; /* a violation this small is left alone */
} Inequalities;

/* The state of the search: z, its squared length, and the `count` inequalities
 * that hold with equality. Their normals are R' Q, where the rows of Q are
 * orthonormal. Column k of R starts at r + k * size, and column `count` is the
 * normal that is being added. */
typedef struct {
  Index size, count;
  double squared;
  double *z, *multiplier, *dual_step, *q, *r;
} ActiveSet;

static inline size_t active_set_doubles(Index size) {
  return (size_t)((2 * size + 3) * (size + 1));
}

ActiveSet empty_active_set(Index size, double *scratch);
ActiveSet copy_active_set(const ActiveSet *from, double *scratch);

/* Continues the search from `set`, which is empty or solves a subset of these
 * inequalities. The length of z only grows, so the search gives up once its
 * square exceeds `limit`. It always ends; if the inequalities contradict each
 * other, or rounding defeats it, z still violates some. */
void least_distance(Inequalities system, double limit, ActiveSet *set);

#endif
