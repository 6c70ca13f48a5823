/* One quintic cannot follow a density that falls tenfold, as from the median to
 * the 1% quantile. Such a gap gets further quantiles at even steps in the
 * normal score z. They come from a shifted log-normal distribution, dx/dz =
 * exp(a + b z), whose skew b is taken from the gaps on either side. */
#include "dist/from_quantiles/steps.h"

#include <Rmath.h>

/* In normal scores. These values avoid the distances between common levels, so
 * that rounding error never decides whether a gap is split. */
static const double WIDEST_GAP = 1.11, WIDEST_PART = 0.71;

enum { MOST_PARTS = 8 };

/* This is the sdlog of a log-normal distribution more skewed than any in common
 * use. */
static const double MOST_SKEW = 2;

/* The gap in normal scores after step i, or zero if it is missing or infinite.
 */
static double score_gap(const Steps *s, Index i) {
  const double gap = i >= 0 && i + 1 < s->n ? s->score[i + 1] - s->score[i] : 0;
  return isfinite(gap) ? gap : 0;
}

/* Quantiles are placed on the scale w = log(to_left) - log(to_right) of their
 * distances to the bounds, which with no bound is x itself. */
typedef struct {
  double per_left, per_right; /* zero where there is no bound */
} InverseDistances;

static InverseDistances inverse_distances(const Steps *s, Index i) {
  const Index last = s->n - 1;
  return (InverseDistances){isinf(s->score[0]) ? 1 / (s->x[i] - s->x[0]) : 0,
                            isinf(s->score[last]) ? 1 / (s->x[last] - s->x[i])
                                                  : 0};
}

static double w_gap(const Steps *s, Index i) {
  const double gap = s->x[i + 1] - s->x[i];
  const double left = inverse_distances(s, i).per_left;
  const double right = inverse_distances(s, i + 1).per_right;
  return left + right == 0 ? gap : log1p(gap * left) + log1p(gap * right);
}

static double x_beyond(const Steps *s, Index i, double w) {
  const InverseDistances near = inverse_distances(s, i);
  if (near.per_left + near.per_right == 0)
    return s->x[i] + w;
  return s->x[i] + expm1(w) / (near.per_left + exp(w) * near.per_right);
}

/* How fast the log of dw/dz grows with z. */
static double growth_rate(const Steps *s, Index i) {
  const double own = score_gap(s, i);
  double total = 0, count = 0;
  for (int way = -1; way <= 1; way += 2) {
    const double other = score_gap(s, i + way);
    if (other <= 0)
      continue;
    const double ratio = w_gap(s, i + way) / w_gap(s, i) * (own / other);
    total += way * log(ratio) / ((own + other) / 2);
    count++;
  }
  return count > 0 ? clamp(total / count, -MOST_SKEW, MOST_SKEW) : 0;
}

typedef struct {
  Index after; /* the step that it follows */
  double x, p, score;
} Addition;

static Addition addition_at(const Steps *s, Index i, double share) {
  const double gap = score_gap(s, i), z = s->score[i] + share * gap;
  const double growth = growth_rate(s, i) * gap;
  const double part =
      growth == 0 ? share : expm1(growth * share) / expm1(growth);
  const double gain =
      pnorm(z, 0, 1, true, false) - pnorm(s->score[i], 0, 1, true, false);
  return (Addition){i, x_beyond(s, i, part * w_gap(s, i)),
                    s->at[i] + s->mass * gain, z};
}

static int list_additions(const Steps *s, Addition *added) {
  int count = 0;
  for (Index i = 0; i + 1 < s->n; i++) {
    const double gap = score_gap(s, i);
    const int parts =
        gap > WIDEST_GAP ? (int)lesser(ceil(gap / WIDEST_PART), MOST_PARTS) : 1;
    Addition last = {i, s->x[i], s->at[i], 0};
    for (int k = 1; k < parts && count < MOST_ADDED_STEPS; k++) {
      const Addition next = addition_at(s, i, (double)k / parts);
      if (next.x > last.x && next.x < s->x[i + 1] && next.p > last.p &&
          next.p < s->below[i + 1])
        last = added[count++] = next;
    }
  }
  return count;
}

/* Counts the changes and valleys of the mean densities, from left to right. */
typedef struct {
  double last;
  bool is_falling;
  int changes, valleys;
} Walk;

static void walk_to(Walk *walk, double density) {
  const bool rises = density > walk->last * (1 + TIED_DENSITIES);
  if (!rises && density * (1 + TIED_DENSITIES) >= walk->last)
    return;
  *walk = (Walk){density, !rises, walk->changes + 1,
                 walk->valleys + (rises && walk->is_falling)};
}

static Walk walk_over(const Steps *s, const Addition *added, int count) {
  Walk walk = {0};
  for (Index i = 0, k = 0; i + 1 < s->n; i++) {
    double x = s->x[i], p = s->at[i];
    for (; k < count && added[k].after == i; k++) {
      walk_to(&walk, (added[k].p - p) / (added[k].x - x));
      x = added[k].x;
      p = added[k].p;
    }
    walk_to(&walk, (s->below[i + 1] - p) / (s->x[i + 1] - x));
  }
  return walk;
}

static void put_step(Steps *s, Index to, double x, double below, double at,
                     double score) {
  s->x[to] = x;
  s->below[to] = below;
  s->at[to] = at;
  s->score[to] = score;
}

/* Nothing is added if that would make a valley in the density, or if the
 * density is uniform. */
void fill_wide_gaps(Steps *s) {
  Addition added[MOST_ADDED_STEPS];
  int count = list_additions(s, added);
  if (count == 0)
    return;
  const Walk given = walk_over(s, added, 0);
  if ((given.changes == 1 && s->n > 3) ||
      walk_over(s, added, count).valleys > given.valleys)
    return;
  Index i = s->n - 1;
  for (s->n += count; count > 0; i--) {
    for (; count > 0 && added[count - 1].after == i; count--) {
      const Addition a = added[count - 1];
      put_step(s, i + count, a.x, a.p, a.p, a.score);
    }
    put_step(s, i + count, s->x[i], s->below[i], s->at[i], s->score[i]);
  }
}
