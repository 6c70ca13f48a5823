#include "dist/distribution.h"

#include "numeric/root.h"

/* Every answer takes one term per component. Counting the terms here lets the
 * user interrupt any loop over answers, however large the pool. */
static void count_terms(const Distribution *d) {
  if ((*d->terms_since_pause += d->count) < CHEAP_GRAIN)
    return;
  *d->terms_since_pause = 0;
  take_pause(&d->runtime, 0);
}

static double log_of_sum(double a, double b) {
  const double high = greater(a, b);
  return isinf(high) ? high : high + log1p(exp(lesser(a, b) - high));
}

static double add_weighted(double total, double weight, double term,
                           bool as_log) {
  return as_log ? log_of_sum(total, log(weight) + term) : total + weight * term;
}

static double pool_density(const Distribution *d, double x, bool as_log) {
  double total = as_log ? -INFINITY : 0;
  count_terms(d);
  for (const Component *c = d->part; c < d->part + d->count; c++)
    total = add_weighted(total, c->weight,
                         component_density(c, &d->runtime, x, as_log), as_log);
  return total;
}

/* Dividing by the rounded sum of the weights makes a probability of one exact.
 */
static double summed_probability(const Distribution *d, double x, Side side,
                                 bool as_log) {
  double total = as_log ? -INFINITY : 0, weights = 0;
  for (const Component *c = d->part; c < d->part + d->count; c++) {
    const double p = component_probability(c, &d->runtime, x, side, as_log);
    total = add_weighted(total, c->weight, p, as_log);
    weights += c->weight;
  }
  return as_log ? total : total / weights;
}

double pool_probability(const Distribution *d, double x, Side side,
                        bool as_log) {
  count_terms(d);
  if (d->count == 1)
    return component_probability(d->part, &d->runtime, x, side, as_log);
  const double p = summed_probability(d, x, side, false);
  if (!as_log)
    return p;
  if (p >= NEAR_ONE)
    return log_near_one(summed_probability(d, x, other_side(side), false));
  return p >= NEAR_ZERO ? log(p)
                        : log_near_zero(summed_probability(d, x, side, true));
}

typedef struct {
  const Distribution *d;
  double p;
  Side side;
  bool as_log;
} QuantileTarget;

/* Positive once the CDF has reached the level at x, so that the root is the
 * left end of any interval where the CDF equals it. */
static double excess(const void *context, double x) {
  const QuantileTarget *level = context;
  const double p = pool_probability(level->d, x, level->side, level->as_log);
  const double past = facing(level->side) * (p - level->p);
  const double least = greater(DBL_EPSILON / 4 * fabs(level->p), DBL_MIN);
  const double finite = 1e300; /* in place of the log of zero */
  return past < 0 ? greater(past, -finite) : median(least, past, finite);
}

/* The quantile lies among those of the components. */
double pool_quantile(const Distribution *d, double p, Side side, bool as_log) {
  count_terms(d);
  if (d->count == 1)
    return component_quantile(d->part, &d->runtime, p, side, as_log);
  /* 1 - p is exact there, and the other tail has more digits. */
  if (!as_log && p > 0.75)
    return pool_quantile(d, 1 - p, other_side(side), false);
  double low = INFINITY, high = -INFINITY;
  for (const Component *c = d->part; c < d->part + d->count; c++) {
    const double own = component_quantile(c, &d->runtime, p, side, as_log);
    low = lesser(low, own);
    high = greater(high, own);
  }
  if (p == 0 || isinf(p))
    return (as_log && p == 0) == (side == LEFT) ? high : low;
  const QuantileTarget level = {d, p, side, as_log};
  Point end[] = {{greater(low, -DBL_MAX / 2), 0},
                 {lesser(high, DBL_MAX / 2), 0}};
  if (end[0].x >= end[1].x || (end[0].y = excess(&level, end[0].x)) > 0)
    return low;
  if ((end[1].y = excess(&level, end[1].x)) < 0)
    return high;
  const double x = find_zero(excess, &level, end[0], end[1]);
  return 0.0 + (excess(&level, x) > 0 ? x : nextafter(x, INFINITY));
}

/* One uniform number picks the component, and its remainder picks the quantile.
 * That is kept inside (0, 1), so that no draw is infinite. */
static double pool_draw(const Distribution *d, double uniform) {
  const Component *c = d->part;
  count_terms(d);
  for (; c < d->part + d->count - 1 && uniform >= c->weight; c++)
    uniform -= c->weight;
  const double p = clamp(uniform / c->weight, 0x1p-60, 1 - DBL_EPSILON / 2);
  return component_quantile(c, &d->runtime, p, LEFT, false);
}

/* R's own discrete distributions allow the same tolerances for rounding. */
static const double WHOLE_FUZZ = 1e-7, LEVEL_FUZZ = 64 * DBL_EPSILON;

typedef double (*Reply)(const Distribution *d, double at, Side side,
                        bool as_log);

static void reply_in_turn(const Distribution *d, Reply reply, Questions q,
                          double *out) {
  for (Index k = 0; k < q.count; k++)
    out[k] = isnan(q.at[k]) ? q.at[k] : reply(d, q.at[k], q.side, q.as_log);
}

static bool is_simple(const Distribution *d) {
  return d->count == 1 && !d->is_discrete;
}

static double whole_probability(const Distribution *d, double x, Side side,
                                bool as_log) {
  return pool_probability(d, floor(x + WHOLE_FUZZ) + 0.5, side, as_log);
}

/* A difference of two probabilities, in the tail where they are small. */
static double whole_mass(const Distribution *d, double x, bool as_log) {
  const double k = nearbyint(x), none = as_log ? -INFINITY : 0;
  if (!(fabs(x - k) <= WHOLE_FUZZ))
    return none;
  const Side side =
      whole_probability(d, k - 1, LEFT, false) < 0.5 ? LEFT : RIGHT;
  const double with =
      whole_probability(d, side == LEFT ? k : k - 1, side, as_log);
  const double without =
      whole_probability(d, side == LEFT ? k - 1 : k, side, as_log);
  if (with <= without)
    return none;
  return as_log ? with + log(-expm1(without - with)) : with - without;
}

static double density(const Distribution *d, double x, Side side, bool as_log) {
  (void)side;
  return d->is_discrete ? whole_mass(d, x, as_log) : pool_density(d, x, as_log);
}

static double whole_quantile(const Distribution *d, double p, Side side,
                             bool as_log) {
  const double x = pool_quantile(d, p, side, as_log);
  if (p == (side == LEFT ? (as_log ? -INFINITY : 0) : !as_log))
    return floor(x + 0.5);
  const double k = ceil(x - 0.5) + 0.0;
  if (p == (side == RIGHT ? (as_log ? -INFINITY : 0) : !as_log))
    return k;
  const double before = whole_probability(d, k - 1, side, as_log);
  const double short_by = facing(side) * (p - before);
  const bool is_in_support =
      whole_probability(d, k - 1, LEFT, true) > -INFINITY;
  if (short_by <= LEVEL_FUZZ * fabs(p) && is_in_support)
    return k - 1;
  return whole_probability(d, k, LEFT, true) > -INFINITY ? k : k + 1;
}

static double draw(const Distribution *d, double uniform, Side side,
                   bool as_log) {
  (void)side;
  (void)as_log;
  return pool_draw(d, uniform);
}

void densities(const Distribution *d, Questions q, double *out) {
  if (is_simple(d))
    component_densities(d->part, &d->runtime, q.at, q.count, q.as_log, out);
  else
    reply_in_turn(d, density, q, out);
}

void probabilities(const Distribution *d, Questions q, double *out) {
  if (is_simple(d) && q.side == LEFT && !q.as_log)
    component_cdf(d->part, &d->runtime, q.at, q.count, out);
  else
    reply_in_turn(d, d->is_discrete ? whole_probability : pool_probability, q,
                  out);
}

void quantiles(const Distribution *d, Questions q, double *out) {
  if (is_simple(d) && !q.as_log)
    component_quantiles(d->part, &d->runtime, q.at, q.count, q.side, out);
  else
    reply_in_turn(d, d->is_discrete ? whole_quantile : pool_quantile, q, out);
}

void draws(const Distribution *d, Questions q, double *out) {
  if (d->count == 1)
    component_quantiles(d->part, &d->runtime, q.at, q.count, LEFT, out);
  else
    reply_in_turn(d, draw, q, out);
  for (Index k = 0; d->is_discrete && k < q.count; k++)
    out[k] = floor(out[k] + 0.5);
}
