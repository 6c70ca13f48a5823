/* With F the CDF and c any centre,
 *
 *     mean     = c + integral above c of (1 - F) - integral below c of F,
 *     variance = 2 integral of |x - mean| times the tail beyond x,
 *     CRPS(y)  = integral below y of F^2 + integral above y of (1 - F)^2.
 *
 * The line is cut into panels on which F is a quintic or nearly so, and a Gauss
 * rule of six points is then exact or nearly so. */
#include "dist/moments.h"

#include "base/sort.h"
#include "curve/locate.h"
#include "numeric/quadrature.h"

/* Beyond this many whole numbers, a sum is its integral to eight digits. */
static const double LONGEST_SUM = 2048;

typedef struct {
  const Distribution *d;
  Side side;
  bool is_squared;
  double centre, per_unit; /* if per_unit is not 0, the integrand is weighted by
                              the distance from the centre */
} Integrand;

/* The probability is taken at `at`, which differs from x on whole numbers. */
static double height(const Integrand *f, double x, double at) {
  const double p = pool_probability(f->d, at, f->side, false);
  if (f->is_squared)
    return p * p;
  return f->per_unit == 0 ? p : p * fabs(x - f->centre) * f->per_unit;
}

static double smooth_height(const void *f, double x) { return height(f, x, x); }

static double gauss_integral(const Integrand *f, double a, double b) {
  return (b - a) * quadrature_mean(&GAUSS_6, smooth_height, f, a, b - a);
}

/* Over a part of the interval from one whole number to the next. */
static double step_integral(const Integrand *f, double a, double b) {
  return a < b ? (b - a) * height(f, (a + b) / 2, floor(a) + 0.5) : 0;
}

static double panel_integral(const Integrand *f, double a, double b) {
  if (a >= b)
    return 0;
  if (!f->d->is_discrete)
    return gauss_integral(f, a, b);
  const double first = lesser(ceil(a), b), last = greater(floor(b), first);
  double sum = step_integral(f, a, first) + step_integral(f, last, b);
  if (last - first > LONGEST_SUM)
    return sum + gauss_integral(f, first, last);
  for (int k = 0; k < last - first; k++)
    sum += step_integral(f, first + k, first + k + 1);
  return sum;
}

static Index most_cuts(const Distribution *d) {
  Index count = 0;
  for (Index k = 0; k < d->count; k++)
    count += d->part[k].view[LEFT].curve.n + 2 * MOST_TAIL_CUTS;
  return d->is_discrete ? 2 * count : count;
}

/* Room for the cuts and for sorting them. The CRPS reuses the second part for
 * running totals. */
size_t moment_scratch_doubles(const Distribution *d) {
  return (size_t)most_cuts(d) * (1 + 2 * sizeof(Ranked) / sizeof(double));
}

static Index add_cuts(const Component *c, double *cuts) {
  const Curve *curve = &c->view[LEFT].curve;
  memcpy(cuts, curve->x, (size_t)curve->n * sizeof *cuts);
  Index count = curve->n;
  for (Side side = LEFT; side <= RIGHT; side++)
    for (int k = cut_dist_tail(&c->view[side].tail, cuts + count); k > 0; k--)
      cuts[count++] *= facing(side);
  return count;
}

/* Lists the ends of the panels in order. Returns their number, or zero if their
 * range overflows. */
static Index find_cuts(const Distribution *d, double *cuts) {
  Index count = 0;
  for (Index k = 0; k < d->count; k++)
    count += add_cuts(d->part + k, cuts + count);
  for (Index k = 0, given = count; d->is_discrete && k < given; k++) {
    cuts[count++] = ceil(cuts[k]);
    cuts[k] = floor(cuts[k]);
  }
  sort_doubles(cuts, count, (Ranked *)(void *)(cuts + count));
  return isfinite(cuts[count - 1] - cuts[0]) ? count : 0;
}

/* Over the tail that starts at the integrand's centre. */
static double tail_integral(Integrand f, Side side, const double *cuts,
                            Index count) {
  double sum = 0;
  f.side = side;
  for (Index i = 0; i + 1 < count; i++) {
    sum += side == LEFT
               ? panel_integral(&f, cuts[i], lesser(cuts[i + 1], f.centre))
               : panel_integral(&f, greater(cuts[i], f.centre), cuts[i + 1]);
  }
  return sum;
}

typedef struct {
  double mean, sd;
} Moments;

/* Of min(X, limit). */
static Moments moments_of_part(const Distribution *d, Index k, double limit,
                               bool with_sd, double *cuts) {
  Distribution part = *d;
  part.count = 1;
  part.part += k;
  const Index count = find_cuts(&part, cuts);
  if (count == 0)
    return (Moments){NAN, NAN};
  for (Index i = 0; i < count; i++)
    cuts[i] = lesser(cuts[i], limit);
  const double range = cuts[count - 1] - cuts[0];
  Integrand f = {&part, .centre = median(cuts[0],
                                         pool_quantile(&part, 0.5, LEFT, false),
                                         cuts[count - 1])};
  f.centre += tail_integral(f, RIGHT, cuts, count) -
              tail_integral(f, LEFT, cuts, count);
  if (!with_sd || range < DBL_MIN)
    return (Moments){f.centre, 0};
  f.per_unit = 1 / range;
  const double sum = tail_integral(f, RIGHT, cuts, count) +
                     tail_integral(f, LEFT, cuts, count);
  return (Moments){f.centre, sqrt(2 * sum) * sqrt(range)};
}

/* Adds one component at a time, so that nothing cancels. */
static Moments moments_of(const Distribution *d, double limit, bool with_sd,
                          double *scratch) {
  Moments all = moments_of_part(d, 0, limit, with_sd, scratch);
  double weight = d->part[0].weight;
  for (Index k = 1; k < d->count; k++) {
    const Moments own = moments_of_part(d, k, limit, with_sd, scratch);
    weight += d->part[k].weight;
    const double share = d->part[k].weight / weight,
                 shift = own.mean - all.mean;
    all.sd = hypot(sqrt(1 - share) * hypot(all.sd, sqrt(share) * shift),
                   sqrt(share) * own.sd);
    all.mean += share * shift;
  }
  return all;
}

static bool has_cauchy_tail(const Distribution *d, Side side) {
  bool endless = false;
  for (Index k = 0; k < d->count; k++) {
    const DistTail *tail = &d->part[k].view[side].tail;
    endless |= tail->family == FAMILY_CAUCHY && isinf(tail->bound);
  }
  return endless;
}

double distribution_mean(const Distribution *d, double limit, double *scratch) {
  const bool left = has_cauchy_tail(d, LEFT),
             right = has_cauchy_tail(d, RIGHT) && limit == INFINITY;
  if (limit == -INFINITY)
    return limit;
  if (left || right)
    return left && right ? not_available() : left ? -INFINITY : INFINITY;
  return moments_of(d, limit, false, scratch).mean;
}

double distribution_sd(const Distribution *d, double *scratch) {
  if (has_cauchy_tail(d, LEFT) || has_cauchy_tail(d, RIGHT))
    return INFINITY;
  return moments_of(d, INFINITY, true, scratch).sd;
}

/* With running totals, each observation needs the integrals over only one
 * panel. */
void distribution_crps(const Distribution *d, const double *observed,
                       Index count, double *scratch, double *out) {
  const Index last = find_cuts(d, scratch) - 1;
  const double *cuts = scratch;
  double *up_to = scratch + most_cuts(d), *beyond = up_to + most_cuts(d);
  const Integrand left = {d, LEFT, true, 0, 0}, right = {d, RIGHT, true, 0, 0};
  up_to[0] = beyond[max_index(last, 0)] = 0;
  for (Index i = 0, j = last; i < last; i++, j--) {
    up_to[i + 1] = up_to[i] + panel_integral(&left, cuts[i], cuts[i + 1]);
    beyond[j - 1] = beyond[j] + panel_integral(&right, cuts[j - 1], cuts[j]);
  }
  for (Index k = 0; k < count; k++) {
    if (isnan(observed[k]) || last < 0) {
      out[k] = isnan(observed[k]) ? not_available() : NAN;
      continue;
    }
    const double y = median(cuts[0], observed[k], cuts[last]);
    const Index i = bisect(cuts, 0, last - 1, y);
    out[k] = up_to[i] + panel_integral(&left, cuts[i], y) +
             panel_integral(&right, y, cuts[i + 1]) + beyond[i + 1] +
             fabs(observed[k] - y);
  }
}
