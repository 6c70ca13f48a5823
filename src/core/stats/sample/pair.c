#include "stats/sample/pair.h"

#include "base/elementary.h"

enum { STEPS = 20 };

static const double FEWEST_IN_LAW = 3.5;

/* The prior: values added to each law, and a square added to its sum of them.
 */
static const double PRIOR_COUNT = 3, PRIOR_SQUARE = 0.2;

/* The log of each law's part of the density, and its slope. */
static Local part_of(const Pair *p, int k, double log_height, double t) {
  const double z = (t - p->mean[k]) / p->deviation[k];
  return (Local){log_height - z * z / 2, -z / p->deviation[k]};
}

static double log_height(const Pair *p, int k) {
  return steady_log(p->share[k] / p->deviation[k] / 2.5066282746310005);
}

Local pair_log_density(const Pair *p, double t) {
  const Local a = part_of(p, 0, log_height(p, 0), t);
  const Local b = part_of(p, 1, log_height(p, 1), t);
  const Local high = a.value > b.value ? a : b, low = a.value > b.value ? b : a;
  const double odds = steady_exp(low.value - high.value);
  return (Local){high.value + steady_log(1 + odds),
                 (high.slope + odds * low.slope) / (1 + odds)};
}

/* One step of EM. A weak prior keeps either law from shrinking onto a value. */
static void improve(const Cells *cells, Pair *p) {
  const double height[] = {log_height(p, 0), log_height(p, 1)};
  double count[2] = {0}, sum[2] = {0}, squares[2] = {0};
  for (Index i = 0; i < cells->n; i++) {
    const double t = cell_middle(cells->at[i]);
    const double lead =
        part_of(p, 1, height[1], t).value - part_of(p, 0, height[0], t).value;
    const double first = 1 / (1 + steady_exp(median(-40, lead, 40)));
    for (int k = 0; k < 2; k++) {
      const double own = cells->at[i].count * (k ? 1 - first : first);
      count[k] += own;
      sum[k] += own * (t - p->mean[k]);
      squares[k] += own * (t - p->mean[k]) * (t - p->mean[k]);
    }
  }
  for (int k = 0; k < 2; k++) {
    const double shift = sum[k] / (count[k] + 1e-6);
    p->share[k] = (count[k] + PRIOR_COUNT) / (cells->size + 2 * PRIOR_COUNT);
    p->mean[k] += shift;
    p->deviation[k] =
        sqrt((greater(squares[k] - shift * sum[k], 0) + PRIOR_SQUARE) /
             (count[k] + 0.5));
  }
}

/* The number of steps is fixed, so that the result is continuous in the data.
 */
double fit_pair(const Cells *cells, Pair *pair) {
  double sum = 0;
  for (int step = 0; step < STEPS; step++)
    improve(cells, pair);
  for (Index i = 0; i < cells->n; i++)
    sum += cells->at[i].count *
           pair_log_density(pair, cell_middle(cells->at[i])).value;
  const double fewest =
      lesser(pair->share[0], pair->share[1]) * (cells->size + 2 * PRIOR_COUNT) -
      PRIOR_COUNT;
  return fewest > FEWEST_IN_LAW ? sum : -INFINITY;
}
