/* Step 10: noise from Student's t distribution, by iteratively reweighted least
 * squares (Lange, Little and Taylor 1989). */
#include "base/sort.h"
#include "methods/smooth/rounds.h"

/* The scale s makes the mean of z^2 / (SCALE_TUNING s^2 + z^2) equal to
 * BREAKDOWN, which is the share of outliers that it withstands. The maximum
 * likelihood estimate withstands only a fifth. The tuning constant makes s the
 * scale of the t distribution. */
static const double BREAKDOWN = 1.0 / 3, SCALE_TUNING = 1.446;
static const double SCALE_TOLERANCE = 1e-6;
enum { MOST_SCALE_STEPS = 60 };

/* Where most residuals are exactly zero the scale would be too, and every other
 * point an outlier. So it falls by at most this factor in one round. */
static const double LEAST_SCALE = 1e-5;

/* Reweighted least squares takes the weights as known. The Fisher information
 * of the t distribution shows that this understates the variance. */
static const double VARIANCE_RATIO = (ROBUST_DF + 3.0) / (ROBUST_DF + 1.0);

/* The first weights are those about a level line at the median, with a scale of
 * this many times the range of the central 80% of y. They lower only gross
 * outliers, which would otherwise drag the first curve far from the data. */
static const double STARTING_SCALE = 3;

/* Beyond this many scales, a weight fades out altogether in the first fit and
 * at the ends of x. With the t weight alone, it would cost the curve less to
 * bend to an outlier there. Elsewhere the t weight lets a true bend win back
 * its points. */
static const double FADING_SCALES = 10;

/* The other points cannot predict one that lies this many widths from the bulk
 * of x. Over this range, such a point comes to keep its starting weight while
 * the fits are stiff. */
static const Range ISOLATED = {2, 4};

static double t_weight(double square, bool fades) {
  const double weight = (ROBUST_DF + 1) / (ROBUST_DF + square);
  const double fading = square / (FADING_SCALES * FADING_SCALES);
  return fades ? weight * exp(-fading * fading) : weight;
}

static Bulk bulk_of(const Rounds *f, const double *values) {
  const Points *points = &f->data.points;
  double *sorted = f->point.residual;
  Index count = 0;
  for (Index i = 0; i < points->n; i++)
    if (is_usable(points, i))
      sorted[count++] = values[i];
  sort_doubles(sorted, count, (Ranked *)(void *)f->mean.scratch);
  const Index tenth = (count + 9) / 10;
  return (Bulk){plain_quantile(sorted, count, 0.5),
                sorted[count - 1 - tenth] - sorted[tenth]};
}

/* Returns 0 if the bulk has no width. */
static double widths_from(Bulk bulk, double value) {
  return bulk.width > 0 ? fabs(value - bulk.median) / bulk.width : 0;
}

/* A point that is far out in x may be as far out in y. */
static double starting_weight(const Rounds *f, Index i) {
  const double z = widths_from(f->y_bulk, f->data.points.y[i]) /
                   STARTING_SCALE /
                   greater(widths_from(f->x_bulk, f->data.points.x[i]), 1);
  return t_weight(z * z, true);
}

static void start_robust(Rounds *f) {
  const Points *points = &f->data.points;
  f->x_bulk = bulk_of(f, points->x);
  f->y_bulk = bulk_of(f, points->y);
  Smooth *fit = f->fit;
  fit->pieces = 1;
  fit->breaks[1] = 1;
  for (int j = 0; j < CUBIC_ORDER; j++)
    fit->coef[j] = f->y_bulk.median;
  fit->sigma = STARTING_SCALE * f->y_bulk.width;
  f->robust_scale = 1;
  for (Index i = 0; i < points->n; i++)
    f->task->robustness[i] = is_usable(points, i) ? starting_weight(f, i) : 1;
}

/* `squares` has a NaN for each unused point. */
static double robust_variance(const Rounds *f, const double *squares) {
  double variance = 1;
  for (int step = 0; step < MOST_SCALE_STEPS; step++) {
    double sum = 0;
    for (Index i = 0; i < f->data.points.n; i++)
      if (squares[i] > 0)
        sum += squares[i] / (SCALE_TUNING * variance + squares[i]);
    const double factor = sum / f->data.count / BREAKDOWN;
    variance = greater(variance * factor, LEAST_SCALE * LEAST_SCALE);
    take_pause(f->mean.runtime, NAN);
    if (fabs(factor - 1) < SCALE_TOLERANCE)
      break;
  }
  return variance;
}

static void update_robust(Rounds *f) {
  const Points *points = &f->data.points;
  double *squares = f->mean.scratch;
  for (Index i = 0; i < points->n; i++) {
    const double z = f->point.residual[i] * exp(-f->point.log_spread[i]);
    squares[i] = is_usable(points, i) ? lesser(z * z, 1e200) : NAN;
  }
  const double variance = robust_variance(f, squares);
  f->robust_scale = sqrt(variance);
  for (Index i = 0; i < points->n; i++) {
    if (!is_usable(points, i))
      continue;
    const double x = points->x[i];
    const bool is_end = x == f->data.x.low || x == f->data.x.high;
    double weight = t_weight(squares[i] / variance, is_end);
    const double isolation = share_of(ISOLATED, widths_from(f->x_bulk, x));
    if (isolation > 0 && f->is_stiff)
      weight += lesser(isolation, 1) * (starting_weight(f, i) - weight);
    f->task->robustness[i] = weight;
  }
}

static void finish_robust(Rounds *f) {
  f->inflation = sqrt(VARIANCE_RATIO);
  for (Index j = 0; j < basis_size(own_basis(f->fit)) + 2; j++)
    *error_of(f->fit, j) *= f->inflation;
}

const NoiseModel ROBUST_NOISE = {4, 6, start_robust, update_robust,
                                 finish_robust};
