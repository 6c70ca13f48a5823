/* A distribution: a spline CDF between the outer knots, and a tail beyond each.
 * Rmath may call R, so the tails are computed on the main thread. */
#ifndef MQSI_DISTRIBUTION_H
#define MQSI_DISTRIBUTION_H

#include "curve/curve.h"

typedef enum { LAW_NORMAL, LAW_EXPONENTIAL, LAW_CAUCHY } Law;

/* Seen from the left, P(X <= x); from the right, P(X > x) as a function of -x.
 * Either way small probabilities are on the left and keep all their digits. */
typedef struct {
  const Spline *spline;
  const Curve *curve;
  double facing; /* the sign of x in the curve */
  Law law;       /* of the tail that lies left of the curve */
} View;

typedef struct {
  View view[2];
} Distribution;

void densities(const Distribution *d, const Runtime *runtime, const double *x,
               Index count, bool as_log, double *out);

/* `side` is the tail that the probabilities measure. */
void probabilities(const Distribution *d, const Runtime *runtime,
                   const double *x, Index count, Side side, bool as_log,
                   double *out);

/* `p` must be probabilities, their logarithms, or NaN. */
void quantiles(const Distribution *d, const Runtime *runtime, const double *p,
               Index count, Side side, bool as_log, double *out);

#endif
