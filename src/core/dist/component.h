/* One fitted distribution, opened for queries: a quintic CDF between its outer
 * knots, and a tail beyond each. The tails call Rmath, so they are computed on
 * the main thread. */
#ifndef MQSI_COMPONENT_H
#define MQSI_COMPONENT_H

#include "dist/cdf.h"
#include "dist/tail.h"

/* The left view is P(X <= x), and the right view is P(X > x) as a function of
 * -x. In both, small probabilities are on the left and keep their full
 * precision. */
typedef struct {
  Curve curve;
  DistTail tail;
} View;

typedef struct {
  View view[2];
  double weight; /* in its distribution */
  bool has_flats;
} Component;

/* The sign of x in a view. */
static inline double facing(Side side) { return side == LEFT ? 1 : -1; }

/* Between these limits, a log probability is computed as log(p). Beyond them p
 * has lost precision, so the log comes from the other tail or from its own
 * formula. The two functions keep the result monotone where the method changes.
 */
static const double NEAR_ZERO = 1e-300, NEAR_ONE = 0.99;

static inline double log_near_zero(double log_p) {
  return lesser(log_p, log(NEAR_ZERO));
}

static inline double log_near_one(double complement) {
  return greater(log1p(-complement), log(NEAR_ONE));
}

/* The memory for a component that will answer about this many queries. It is a
 * multiple of 64 bytes, and must be aligned to as many. */
size_t component_bytes(Index knots, double queries);
Component open_component(const Cdf *cdf, const TailFamily *family,
                         double queries, const Runtime *runtime, void *memory);

/* `side` is the tail that a probability measures. No argument is NaN, and `p`
 * is a probability or its logarithm. */
double component_density(const Component *c, const Runtime *runtime, double x,
                         bool as_log);
double component_probability(const Component *c, const Runtime *runtime,
                             double x, Side side, bool as_log);
double component_quantile(const Component *c, const Runtime *runtime, double p,
                          Side side, bool as_log);

/* The same answers for many arguments, in threads. A NaN is passed on. */
void component_densities(const Component *c, const Runtime *runtime,
                         const double *x, Index count, bool as_log,
                         double *out);
void component_cdf(const Component *c, const Runtime *runtime, const double *x,
                   Index count, double *out);
void component_quantiles(const Component *c, const Runtime *runtime,
                         const double *p, Index count, Side side, double *out);

#endif
