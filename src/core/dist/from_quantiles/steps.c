#include "dist/from_quantiles/steps.h"

#include <Rmath.h>

/* Whether rounding could explain the difference of two quantiles. A zero may
 * come from a subtraction, and carry the rounding of numbers of the set's
 * `size`. */
static bool are_tied(double a, double b, double size) {
  const double scale = same_sign(a, b) ? greater(fabs(a), fabs(b)) : size;
  return fabs(a - b) <= 4 * DBL_EPSILON * scale;
}

static double size_of(const double *x, Index count) {
  return greater(fabs(x[0]), fabs(x[count - 1]));
}

Index first_crossing(const double *x, Index count) {
  for (Index i = 0; i + 1 < count; i++)
    if (x[i + 1] < x[i] && !are_tied(x[i], x[i + 1], size_of(x, count)))
      return i;
  return -1;
}

static void add_step(Steps *steps, double x, double below, double at) {
  steps->x[steps->n] = x;
  steps->below[steps->n] = below;
  steps->at[steps->n++] = at;
}

/* One past the last quantile that is tied with the one at `first`. */
static Index end_of_run(const Quantiles *q, Index first) {
  const double size = size_of(q->x, q->count);
  Index end = first + 1;
  while (end < q->count &&
         (q->x[end] <= q->x[first] ||
          (!q->is_discrete && are_tied(q->x[first], q->x[end], size))))
    end++;
  return end;
}

/* Of values that differ only by rounding, the one that ends in the most zero
 * bits is probably the one that was meant. */
static double roundest_of(const double *x, Index first, Index end) {
  double roundest = x[first];
  for (Index i = first + 1; i < end; i++) {
    const uint64_t own = bits_of(x[i]), best = bits_of(roundest);
    if ((own ^ (own - 1)) > (best ^ (best - 1)))
      roundest = x[i];
  }
  return roundest;
}

static void add_runs(const Quantiles *q, Steps *steps) {
  for (Index first = 0, end; first < q->count; first = end) {
    end = end_of_run(q, first);
    const double x = roundest_of(q->x, first, end);
    if (steps->n > 1 && x <= steps->x[steps->n - 1])
      steps->at[steps->n - 1] = q->p[end - 1];
    else
      add_step(steps, x, q->p[first], q->p[end - 1]);
  }
}

/* Places level p at k + offset, or at an end of k's interval if p is 0 or 1. */
static void add_level(Steps *steps, double k, double offset, double p) {
  add_step(steps, k + (p == 0 ? -0.5 : p == 1 ? 0.5 : offset), p, p);
}

/* A whole quantile k says only that the CDF passes its level between k - 1/2
 * and k + 1/2. The levels of tied quantiles are spread over that interval. If
 * the next quantile is k + 1, the border k + 1/2 gets the level midway between
 * theirs instead. */
static void add_cells(const Quantiles *q, Steps *steps) {
  for (Index first = 0, end; first < q->count; first = end) {
    end = end_of_run(q, first);
    const double k = q->x[first], low = q->p[first], high = q->p[end - 1];
    const double offset = 0.5 - 0.5 / (double)(end - first);
    const bool follows = first > 0 && q->x[first - 1] == k - 1;
    const bool precedes = end < q->count && q->x[end] == k + 1;
    if (low == high && !(follows && precedes))
      add_level(steps, k, 0, low);
    if (low < high && !follows)
      add_level(steps, k, -offset, low);
    if (low < high && !precedes)
      add_level(steps, k, offset, high);
    if (precedes && steps->x[steps->n - 1] < k + 0.5)
      add_step(steps, k + 0.5, (high + q->p[end]) / 2, (high + q->p[end]) / 2);
  }
}

/* Ties among counts are usual, so there only tied zeros imply a bound. */
static void find_bounds(const Quantiles *q, double *bound) {
  const double half = q->is_discrete ? 0.5 : 0;
  bound[LEFT] = q->support[LEFT] - half;
  bound[RIGHT] = q->support[RIGHT] + half;
  if (q->is_discrete && q->x[0] == 0 && end_of_run(q, 0) > 1)
    bound[LEFT] = -half;
}

/* Steps from 1 on are filled; the first is kept free for the lower bound. */
static void add_bounds(Steps *steps, const double *bound) {
  const Index last = steps->n - 1;
  const bool is_tied[] = {steps->below[1] < steps->at[1],
                          steps->below[last] < steps->at[last]};
  if (is_tied[LEFT] || steps->x[1] <= bound[LEFT])
    steps->below[1] = 0;
  if (is_tied[RIGHT] || steps->x[last] >= bound[RIGHT])
    steps->at[last] = 1;
  steps->x[0] = bound[LEFT];
  if (isfinite(bound[RIGHT]))
    add_step(steps, bound[RIGHT], 1, 1);
}

/* Drops an infinite bound, and the steps that have no probability around them.
 */
static void trim(Steps *steps) {
  Index first = isfinite(steps->x[0]) ? 0 : 1;
  while (first + 1 < steps->n && steps->below[first + 1] == 0)
    first++;
  while (steps->n > first + 1 && steps->at[steps->n - 2] == 1)
    steps->n--;
  steps->n -= first;
  const size_t bytes = (size_t)steps->n * sizeof(double);
  memmove(steps->x, steps->x + first, bytes);
  memmove(steps->below, steps->below + first, bytes);
  memmove(steps->at, steps->at + first, bytes);
}

/* An outermost point mass counts as a tail that was cut off, as when a forecast
 * is clipped at zero. Each score is computed from the nearer end, for accuracy.
 */
static void add_scores(Steps *steps) {
  const Index last = steps->n - 1;
  double *before = steps->score;
  before[0] = steps->at[0];
  for (Index i = 1; i <= last; i++)
    before[i] = before[i - 1] + (steps->below[i] - steps->at[i - 1]);
  double after = 1 - steps->below[last];
  steps->mass = before[last] + after;
  for (Index i = last; i >= 0; i--) {
    const bool is_low = before[i] <= after;
    steps->score[i] =
        qnorm((is_low ? before[i] : after) / steps->mass, 0, 1, is_low, false);
    if (i > 0)
      after += steps->below[i] - steps->at[i - 1];
  }
}

static bool has_a_scale(const Steps *steps) {
  for (Index i = 1; i < steps->n; i++)
    if (steps->below[i] > steps->at[i - 1])
      return true;
  return steps->below[0] == 0 && steps->at[steps->n - 1] == 1;
}

bool find_steps(const Quantiles *quantiles, Steps *steps) {
  const Index last = quantiles->count - 1;
  const bool is_one_value = quantiles->x[0] == quantiles->x[last] &&
                            quantiles->p[0] < quantiles->p[last];
  double bound[2];
  find_bounds(quantiles, bound);
  steps->n = 0;
  add_step(steps, -INFINITY, 0, 0);
  if (quantiles->is_discrete && !is_one_value)
    add_cells(quantiles, steps);
  else
    add_runs(quantiles, steps);
  add_bounds(steps, bound);
  trim(steps);
  add_scores(steps);
  fill_wide_gaps(steps);
  return has_a_scale(steps);
}
