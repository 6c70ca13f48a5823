/* A mixture of two normal distributions, fitted by the EM algorithm. A sample
 * from two populations needs far fewer parameters as such a pair than as a
 * spline. */
#ifndef MQSI_SAMPLE_PAIR_H
#define MQSI_SAMPLE_PAIR_H

#include "dist/from_sample/density/density.h"

typedef struct {
  double share[2], mean[2], sd[2];
} NormalPair;

/* `scaled` have a median of zero and a spread of one. The search starts from
 * two normals apart, or from a narrow one inside a wide one. */
NormalPair fit_pair(const Observations *scaled, bool is_apart);

Tangent pair_log_density(const NormalPair *pair, double t);

/* The sum of count times log density. Within an interval each normal's log is
 * averaged, so that a narrow one gains nothing by sitting on a midpoint. */
double pair_log_likelihood(const Observations *o, const NormalPair *pair);

#endif
