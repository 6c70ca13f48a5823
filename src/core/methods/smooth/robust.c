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

static double t_weight(double square, bool fades) {
  const double weight = (ROBUST_DF + 1) / (ROBUST_DF + square);
  const double fading = square / (FADING_SCALES * FADING_SCALES);
  return fades ? weight * exp(-fading * fading) : weight;
}

static void start_robust(Rounds *f) {
  const Points *points = &f->data.points;
  double *sorted = f->point.residual;
  Index count = 0;
  for (Index i = 0; i < points->n; i++)
    if (is_usable(points, i))
      sorted[count++] = points->y[i];
  sort_doubles(sorted, count, (Ranked *)(void *)f->mean.scratch);
  const double centre = plain_quantile(sorted, count, 0.5);
  const Index tenth = (count + 9) / 10;
  Smooth *fit = f->fit;
  fit->pieces = 1;
  fit->breaks[1] = 1;
  for (int j = 0; j < CUBIC_ORDER; j++)
    fit->coef[j] = centre;
  fit->sigma = STARTING_SCALE * (sorted[count - 1 - tenth] - sorted[tenth]);
  f->robust_scale = 1;
  for (Index i = 0; i < points->n; i++) {
    const bool is_judged = is_usable(points, i) && fit->sigma > 0;
    const double z = is_judged ? (points->y[i] - centre) / fit->sigma : 1;
    f->task->robustness[i] = t_weight(z * z, true);
  }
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
    const double x = points->x[i];
    const bool is_end = x == f->data.x.low || x == f->data.x.high;
    if (is_usable(points, i))
      f->task->robustness[i] = t_weight(squares[i] / variance, is_end);
  }
}

static void finish_robust(Rounds *f) {
  f->inflation = sqrt(VARIANCE_RATIO);
  for (Index j = 0; j < basis_size(own_basis(f->fit)) + 2; j++)
    *error_of(f->fit, j) *= f->inflation;
}

const NoiseModel ROBUST_NOISE = {4, 6, start_robust, update_robust,
                                 finish_robust};
