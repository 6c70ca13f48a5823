/* Two normal laws, mixed: a sample from two populations needs far fewer
 * parameters this way than as a spline. */
#ifndef MQSI_SAMPLE_PAIR_H
#define MQSI_SAMPLE_PAIR_H

#include "stats/sample/cells.h"

typedef struct {
  double share[2], mean[2], deviation[2];
} Pair;

/* Improves a pair on cells whose spread is one. Returns its log likelihood, or
 * -Inf if a law holds only a few values. */
double fit_pair(const Cells *scaled, Pair *pair);

Local pair_log_density(const Pair *pair, double t);

#endif
