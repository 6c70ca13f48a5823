/* A distribution is one component, or a weighted mixture of several, called a
 * pool:
 *
 *     F(x) = sum of weight[k] F[k](x).
 *
 * A discrete distribution is such a distribution rounded to whole numbers, so
 * P(X <= k) = F(k + 1/2). All these functions must run on the main thread. */
#ifndef MQSI_DISTRIBUTION_H
#define MQSI_DISTRIBUTION_H

#include "dist/component.h"

typedef struct {
  Index count; /* at least one */
  const Component *part;
  bool is_discrete;
  Runtime runtime;
  Index *terms_since_pause;
} Distribution;

typedef struct {
  Index count;
  const double *at; /* a NaN is passed on */
  Side side;        /* the tail that probabilities measure */
  bool as_log;
} Questions;

void densities(const Distribution *d, Questions questions, double *out);
void probabilities(const Distribution *d, Questions questions, double *out);

/* At probabilities or their logarithms. */
void quantiles(const Distribution *d, Questions questions, double *out);

/* At uniform numbers strictly between 0 and 1. */
void draws(const Distribution *d, Questions questions, double *out);

/* Of the mixture before any rounding to whole numbers. */
double pool_probability(const Distribution *d, double x, Side side,
                        bool as_log);
double pool_quantile(const Distribution *d, double p, Side side, bool as_log);

#endif
