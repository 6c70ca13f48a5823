/* Step 9: binomial and Poisson counts, by iteratively reweighted least squares
 * with the identity link. */
#include "methods/smooth/rounds.h"

/* No count is given less than this share of the variance at the overall mean,
 * so that the weights stay finite. */
static const double LEAST_SHARE = 1e-6;

/* A fitted probability stays this many events, out of all the trials, from 0
 * and 1; this is Jeffreys' estimate when no event was seen. Proportions with no
 * trials stay LEAST_PROPORTION away. */
static const double UNSEEN_EVENTS = 0.5, LEAST_PROPORTION = 1e-9;

/* Both variances are taken one standard error on the noisier side of the mean,
 * much as in Wilson's interval. Otherwise a fit that touched zero would be
 * infinitely sure of it. */
static double poisson_variance(double mean, double se) {
  return greater(mean, 0) + se;
}

static double binomial_variance(double mean, double se) {
  const double p = lesser(greater(lesser(mean, 1 - mean), 0) + se, 0.5);
  return p * (1 - p);
}

const NoiseFamily FAMILIES[] = {{"gaussian", NULL, false},
                                {"binomial", binomial_variance, true},
                                {"poisson", poisson_variance, false},
                                {0}};

bool are_repeated_rows(Points points, const SmoothOptions *options) {
  if (!options->family->is_probability || !options->are_counts ||
      !points.weight)
    return false;
  for (Index i = 0; i < points.n; i++) {
    const double y = points.y[i], weight = points.weight[i];
    if (is_usable(&points, i) &&
        ((y != 0 && y != 1) || weight > 0x1p53 ||
         fabs(weight - round(weight)) > sqrt(DBL_EPSILON) * weight))
      return false;
  }
  return true;
}

/* At the mean of all the points, which is uncertain by at least one event. */
static double pooled_variance(const Rounds *f) {
  const Scatter *data = &f->data;
  double mean = 0;
  for (Index i = 0; i < data->points.n; i++)
    if (is_usable(&data->points, i))
      mean += prior_weight(f, i) * (data->points.y[i] / data->count);
  const double event =
      f->options->are_counts ? 1 / data->count / data->mean_weight : 0;
  return greater(f->options->family->variance(mean, event), DBL_MIN);
}

/* Narrows the bounds of a probability, but not past a fixed point. */
static void avoid_certainty(const Rounds *f, Restriction *r) {
  const double trials = f->data.count * f->data.mean_weight;
  const double gap = f->options->are_counts
                         ? UNSEEN_EVENTS / (trials + 2 * UNSEEN_EVENTS)
                         : LEAST_PROPORTION;
  Range inner = {gap, 1 - greater(gap, DBL_EPSILON)};
  for (Index k = 0; k < r->fixed; k++)
    inner = (Range){lesser(inner.low, r->fixed_y[k]),
                    greater(inner.high, r->fixed_y[k])};
  const double middle = (r->bounds.low + r->bounds.high) / 2;
  r->bounds = (Range){greater(r->bounds.low, lesser(inner.low, middle)),
                      lesser(r->bounds.high, greater(inner.high, middle))};
}

static void start_counts(Rounds *f) {
  f->pooled_variance = pooled_variance(f);
  if (f->options->are_counts)
    f->request.least_sd = sqrt(f->pooled_variance / f->data.mean_weight);
  if (f->options->family->is_probability)
    avoid_certainty(f, &f->request.restriction);
}

static void update_counts(Rounds *f) {
  const Cells *cells = &f->mean.cells;
  for (Index j = 0; j <= cells->pieces; j++) {
    const Probe at = probe_at(own_basis(f->fit), cells->breaks[j], 0);
    const double own = f->options->family->variance(probed(&at, f->fit->coef),
                                                    probed(&at, f->fit->se));
    f->count_variance[j] = greater(own / f->pooled_variance, LEAST_SHARE);
  }
  f->data.variance = f->count_variance;
}

static void finish_counts(Rounds *f) {
  Smooth *fit = f->fit;
  const Range bounds = f->request.restriction.bounds;
  fit->sigma /= sqrt(f->pooled_variance);
  for (Index j = 0; j < basis_size(own_basis(fit)); j++)
    fit->coef[j] = clamp(fit->coef[j], bounds.low, bounds.high);
}

/* In simulations the second fit lowers the error by 4% and the third by 1%. */
const NoiseModel COUNT_NOISE = {0, 3, start_counts, update_counts,
                                finish_counts};

/* For whole counts only the dispersion's excess over 1 is estimated. This is
 * Satterthwaite's value for the sum of a known and an estimated part. */
double degrees_of_limits(const Smooth *fit, bool are_counts) {
  const double dispersion = fit->sigma * fit->sigma * fit->mean_weight;
  const double estimated = are_counts ? 1 - 1 / dispersion : 1;
  return fit->limit_df / (estimated * estimated);
}
