/* Step 13: centile curves. Each is the mean plus the spread times a quantile of
 * the standardised residuals, projected onto the shape. */
#include "base/sort.h"
#include "methods/smooth/rounds.h"

/* Neighbouring centiles are moved this far apart, in scaled units, so that
 * rounding cannot make them cross where they touch. */
static const double LEAST_GAP = 1e-9;

/* A centile is projected in the metric of a smoothing spline on the ranks of x,
 * with this smoothing parameter per point, which gives about 7 degrees of
 * freedom. The mean's own posterior may be too stiff to bend a centile. */
static const double METRIC_LAMBDA = 1e-5;

typedef struct {
  Rounds *rounds;
  Smooth mean;
  const double *residuals; /* standardised and sorted */
  /* These two are in scaled units. No centile lies further from the mean than
   * the residuals do, however widely the spread varies. */
  double spread[MOST_COEFS];
  Range reach;
  Projection projection;
} Centiles;

static bool acts_on_fixed_point(const Smooth *fit, Index j) {
  const Restriction *r = &fit->restriction;
  for (Index k = 0; k < r->fixed; k++) {
    const Probe at =
        probe_at(own_basis(fit), share_of(fit->x_range, r->fixed_x[k]), 0);
    if (j >= at.first && j < at.first + CUBIC_ORDER &&
        at.entry[j - at.first] > DBL_EPSILON)
      return true;
  }
  return false;
}

/* Centiles describe the population, so their residuals and their spread include
 * the differences between subjects. */
static void take_residuals(Centiles *c) {
  Rounds *f = c->rounds;
  const Index n = f->data.points.n;
  find_residuals(f, false);
  if (f->task->terms.subjects > 0) {
    memset(f->point.log_spread, 0, (size_t)n * sizeof(double));
    for (int round = 1; round < VARYING_NOISE.fits; round++)
      VARYING_NOISE.update(f);
  }
  const double sigma = c->mean.sigma / f->mean.data.y_unit;
  double *z = f->point.residual;
  Index count = 0;
  for (Index i = 0; i < n; i++)
    if (is_usable(&f->data.points, i)) {
      c->reach = widened(c->reach, sigma * z[i]);
      z[count++] = z[i] * exp(-f->point.log_spread[i]);
    }
  sort_doubles(z, count, (Ranked *)(void *)f->mean.scratch);
  c->residuals = z;
  const CubicBasis basis = own_basis(&c->mean);
  for (Index j = 0; j < basis_size(basis); j++)
    c->spread[j] =
        sigma * exp(spline_at(own_basis(&f->log_spread), f->log_spread.coef,
                              greville_point(basis, j)));
}

/* Residuals count as at most this large in their skewness. */
static const double SKEW_LIMIT = 5;

static double skewness(const double *z, Index count, double unit) {
  double sum = 0;
  for (Index i = 0; i < count; i++) {
    const double own = clamp(z[i] / unit, -SKEW_LIMIT, SKEW_LIMIT);
    sum += own * own * own;
  }
  return sum / (double)count;
}

/* The variance of a quantile times the number of values, from the spacing of
 * the values about it. That is too small in a sparse tail, so the tail is taken
 * to be at least as long as a line through two known cases says. With unit
 * variance, the logistic distribution has no skewness and a tail of scale 0.55,
 * and the exponential has skewness 2 and scale 1. */
static double quantile_variance(const double *z, Index count, double unit,
                                double tau, double skew) {
  const double step = 2 * sqrt(tau * (1 - tau) / (double)count);
  const double slope = (plain_quantile(z, count, tau + step) -
                        plain_quantile(z, count, tau - step)) /
                       (2 * step * unit);
  const double scale = 0.55 + (1 - 0.55) * (2 * tau - 1) * skew / 2;
  const double sparsity = greater(slope, scale / (tau * (1 - tau)));
  return tau * (1 - tau) * sparsity * sparsity;
}

/* The standard error of a centile over that of the mean. In units of the
 * squared spread over the number of points, the mean has a variance of about
 * its df. The spread adds its own variance and its covariance with the mean,
 * and the quantile adds what these do not already explain. The part of the
 * error that is due to the subjects grows as that of a plain quantile does. */
static double error_ratio(const Centiles *c, double tau) {
  const Smooth *spread = &c->rounds->log_spread;
  const double *z = c->residuals;
  const Index count = (Index)c->mean.count;
  const double unit = hypot(1, c->mean.subject_sd / c->mean.sigma);
  const double q = smooth_quantile(z, count, tau) / unit;
  const double skew = skewness(z, count, unit);
  const double plain = quantile_variance(z, count, unit, tau, skew);
  const double of_spread =
      greater(q * q * spread->sigma * spread->sigma / 4 + q * skew, 0);
  const double of_quantile = greater(plain - 1 - of_spread, 0);
  const double within = 1 + (of_spread * spread->df + of_quantile) / c->mean.df;
  const double share = c->rounds->subjects_share;
  return sqrt((1 - share) * within + share * greater(plain, 1));
}

static Offset offset_of(const Centiles *c, Index k) {
  const Rounds *f = c->rounds;
  const double tau = f->options->tau[k];
  const double q = smooth_quantile(c->residuals, (Index)f->data.count, tau);
  Offset offset = {.inflation = error_ratio(c, tau)};
  for (Index j = 0; j < basis_size(own_basis(&c->mean)); j++) {
    offset.mean[j] = scaled_value(&f->mean.data, c->mean.coef[j]);
    offset.shift[j] = clamp(q * c->spread[j], c->reach.low, c->reach.high);
  }
  return offset;
}

/* Leaves the coefficients in scaled units. `side` says where the centile lies
 * from its neighbour, which has been fitted. */
static void fit_centile(Centiles *c, Index k, int side) {
  Smooth *fit = c->rounds->task->curves + k;
  const Index size = basis_size(own_basis(&c->mean));
  Offset offset = offset_of(c, k);
  for (Index j = 0; j < size; j++)
    offset.mean[j] += offset.shift[j];
  *fit = c->mean;
  const double *neighbour = side == 0 ? NULL : fit[-side].coef;
  c->projection.neighbour = neighbour;
  c->projection.side = side;
  if (isinf(project(&c->projection, offset.mean, fit->coef)))
    for (Index j = 0; j < size; j++) /* rounding has defeated a fixed point */
      fit->coef[j] =
          neighbour ? neighbour[j] : offset.mean[j] - offset.shift[j];
  for (Index j = 0; j < size && neighbour; j++)
    fit->coef[j] = side * greater(side * fit->coef[j], side * neighbour[j]);
  for (Index j = 0; j < size + 2; j++)
    *error_of(fit, j) *= offset.inflation;
  /* Each point beyond a quantile adds an exponential spacing, which is a
   * chi-squared variable with two degrees of freedom. */
  const double tau = c->rounds->options->tau[k];
  fit->limit_df =
      lesser(fit->limit_df, 2 + 2 * fit->count * lesser(tau, 1 - tau));
}

/* The points count about equally, since weights that span many decades would
 * leave most of the curve free to move. */
static void choose_metric(Rounds *f) {
  Scatter equal = f->mean.data;
  equal.points.weight = f->point.freedom;
  equal.mean_weight = 1;
  fill_cells(&equal, f->mean.runtime, &f->mean.cells);
  f->metric = &f->spread.part[0].mixture;
  design_from_cells(&f->mean.cells, f->fit->pieces, &f->metric->design);
  f->metric->discounts = false;
  f->metric->least_variance = f->mean.posterior.noise_variance;
  choose_lambda(f->metric, RANK_PENALTY, METRIC_LAMBDA * f->data.count);
}

/* Each curve is kept outside the one before it, starting nearest the median. */
void fit_centiles(Rounds *f, Index wanted, Offset *offset) {
  const SmoothOptions *options = f->options;
  Smooth *curves = f->task->curves;
  if (f->log_spread.pieces == 0 || !isfinite(f->fit->misfit) ||
      f->fit->sigma == 0) {
    for (Index k = 1; k < options->centiles; k++)
      curves[k] = curves[0];
    return;
  }
  Centiles c = {.rounds = f, .mean = *f->fit};
  take_residuals(&c);
  choose_metric(f);
  c.projection = open_projection(&f->mean, f->metric, c.mean.restriction);
  Index middle = 0;
  for (Index k = 1; k < options->centiles; k++)
    if (fabs(options->tau[k] - 0.5) < fabs(options->tau[middle] - 0.5))
      middle = k;
  *offset = offset_of(&c, wanted);
  for (Index k = middle; k < options->centiles; k++)
    fit_centile(&c, k, k > middle);
  for (Index k = middle - 1; k >= 0; k--)
    fit_centile(&c, k, -1);
  for (Index j = 0; j < basis_size(own_basis(&c.mean)); j++) {
    const double gap = acts_on_fixed_point(&c.mean, j) ? 0 : LEAST_GAP;
    for (Index k = 0; k < options->centiles; k++)
      curves[k].coef[j] = f->mean.data.y_centre +
                          f->mean.data.y_unit *
                              (curves[k].coef[j] + gap * (double)(k - middle));
  }
}
