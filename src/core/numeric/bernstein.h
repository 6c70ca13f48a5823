/* Polynomials on [0, 1] in Bernstein form,
 *
 *     p(t) = sum over k of b[k] choose(n, k) t^k (1 - t)^(n - k).
 *
 * p lies between its least and its greatest coefficient, its mean is theirs,
 * and p' has the coefficients n (b[k + 1] - b[k]). Subdividing the interval
 * brings the coefficients closer to p. */
#ifndef MQSI_BERNSTEIN_H
#define MQSI_BERNSTEIN_H

#include "base/backend.h"
#include "numeric/root.h"

/* Every degree is below this. */
enum { HIGHEST_ORDER = 128 };

typedef struct {
  const double *coef;
  int degree;
} Bernstein;

double bernstein_at(Bernstein p, double t);

/* De Casteljau's subdivision at t: the coefficients on [0, t] and on [t, 1].
 * They share the middle one, p(t), so `halves` gets 2 degree + 1. */
static inline void subdivide(Bernstein p, double t, double *halves) {
  double *right = halves + p.degree;
  UNROLLED
  for (int k = 0; k <= p.degree; k++)
    right[k] = p.coef[k];
  UNROLLED
  for (int level = 0; level < p.degree; level++) {
    halves[level] = right[0];
    UNROLLED
    for (int k = 0; k < p.degree - level; k++)
      right[k] += t * (right[k + 1] - right[k]);
  }
}

/* Whether so many halvings show that low <= p <= high. Doubt and NaN say no. */
bool stays_between(Bernstein p, double low, double high, int halvings);

/* Writes where p changes sign in (0, 1), in order, and returns how often. */
int sign_changes(Bernstein p, double *where);

/* The quartic with given ends and mean: the slope of a quintic Hermite piece.
 */
typedef struct {
  double coef[5];
} Quartic;

static inline Quartic quartic_with_mean(Tangent left, Tangent right,
                                        double width, double mean) {
  const double second = left.value + left.slope * width / 4;
  const double fourth = right.value - right.slope * width / 4;
  return (Quartic){{left.value, second,
                    5 * mean - (left.value + second) - (fourth + right.value),
                    fourth, right.value}};
}

#endif
