#include "dist/from_sample/density/pair.h"

static double log_normal_height(const NormalPair *p, int k) {
  return log(p->share[k] / p->sd[k] / ROOT_TWO_PI);
}

static Tangent log_normal_part(const NormalPair *p, int k, double log_height,
                               double t) {
  const double z = (t - p->mean[k]) / p->sd[k];
  return (Tangent){log_height - z * z / 2, -z / p->sd[k]};
}

Tangent pair_log_density(const NormalPair *p, double t) {
  const Tangent a = log_normal_part(p, 0, log_normal_height(p, 0), t);
  const Tangent b = log_normal_part(p, 1, log_normal_height(p, 1), t);
  const Tangent high = a.value > b.value ? a : b,
                low = a.value > b.value ? b : a;
  const double odds = exp(low.value - high.value);
  return (Tangent){high.value + log1p(odds),
                   (high.slope + odds * low.slope) / (1 + odds)};
}

/* The variance of a count that is spread evenly over its interval. */
static double variance_within(Interval own) {
  return (own.high - own.low) * (own.high - own.low) / 12;
}

/* One step of the EM algorithm. */
static void improve_pair(const Observations *o, NormalPair *p) {
  const double certain = 40, never_zero = 1e-6; /* a log odds, and a count */
  const double lead = log_normal_height(p, 1) - log_normal_height(p, 0);
  const double rate[] = {0.5 / (p->sd[0] * p->sd[0]),
                         0.5 / (p->sd[1] * p->sd[1])};
  double count[2] = {0}, sum[2] = {0}, squares[2] = {0};
  for (const Interval *own = o->at; own < o->at + o->n; own++) {
    const double t = midpoint(*own), within = variance_within(*own);
    const double off[] = {t - p->mean[0], t - p->mean[1]};
    const double square[] = {off[0] * off[0] + within,
                             off[1] * off[1] + within};
    const double log_odds = lead + rate[0] * square[0] - rate[1] * square[1];
    const double first =
        own->count / (1 + exp(clamp(log_odds, -certain, certain)));
    const double part[] = {first, own->count - first};
    for (int k = 0; k < 2; k++) {
      count[k] += part[k];
      sum[k] += part[k] * off[k];
      squares[k] += part[k] * square[k];
    }
  }
  for (int k = 0; k < 2; k++) {
    const double shift = sum[k] / (count[k] + never_zero);
    p->share[k] = (count[k] + PRIOR_COUNT) / (o->size + 2 * PRIOR_COUNT);
    p->mean[k] += shift;
    p->sd[k] = sqrt((greater(squares[k] - shift * sum[k], 0) + PRIOR_SQUARES) /
                    (count[k] + PRIOR_DF));
  }
}

NormalPair fit_pair(const Observations *scaled, bool is_apart) {
  const NormalPair nested = {.share = {0.5, 0.5}, .sd = {0.3, 1.5}};
  const NormalPair at_quartiles = {.share = {0.5, 0.5},
                                   .mean = {observed_quantile(scaled, 0.25),
                                            observed_quantile(scaled, 0.75)},
                                   .sd = {0.5, 0.5}};
  NormalPair pair = is_apart ? at_quartiles : nested;
  for (int step = 0; step < EM_STEPS; step++)
    improve_pair(scaled, &pair);
  return pair;
}

double pair_log_likelihood(const Observations *o, const NormalPair *p) {
  const double height[] = {log_normal_height(p, 0), log_normal_height(p, 1)};
  double sum = 0, part[2];
  for (const Interval *own = o->at; own < o->at + o->n; own++) {
    for (int k = 0; k < 2; k++)
      part[k] = log_normal_part(p, k, height[k], midpoint(*own)).value -
                variance_within(*own) / (2 * p->sd[k] * p->sd[k]);
    sum += own->count *
           (greater(part[0], part[1]) + log1p(exp(-fabs(part[0] - part[1]))));
  }
  return sum;
}
