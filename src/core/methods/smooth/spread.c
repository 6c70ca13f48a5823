/* Step 11: noise whose spread varies along x. The log of its variance is
 * smoothed with no shape, as a gamma regression on the squared residuals. */
#include "methods/smooth/rounds.h"

/* A step smooths the log variance plus a function of g, the squared residual
 * over its expected value. The variance of that function for normal noise is
 * the least that the step assumes. */
typedef struct {
  double (*change)(double g);
  double least_variance;
} SpreadStep;

/* Fisher scoring lowers the log variance by at most 1 per step, so a step on
 * the log scale comes first. Its offset keeps a zero residual finite. */
static double log_change(double g) { return log(g + 0.01); }

/* Without the cap, two outliers can make the iteration diverge. */
static double scoring_change(double g) { return lesser(g - 1, 8); }

static const SpreadStep STEPS[] = {{log_change, 3.3}, {scoring_change, 2}};

/* The robust weights bound g, so that it varies less, but each step then also
 * moves less. This is the variance that makes up for both. */
static const double ROBUST_VARIANCE = 3.5;

/* The greatest ratio of two standard deviations. It is reached where the
 * residuals are exactly zero, as they may be along a bound. */
static const double WIDEST_RATIO = 1e4;

/* Where there are no points, the log variance may leave its range at the points
 * by this much. A trend that went on could grow without limit. */
static const double OVERSHOOT = 0.5;

static const Restriction NO_RESTRICTION = {.bounds = {-INFINITY, INFINITY}};

static void start_spread(Rounds *f) {
  const Cells *finest = &f->mean.cells;
  Cells *cells = &f->spread.cells;
  cells->pieces = FEWEST_PIECES;
  for (Index j = 0; j <= cells->pieces; j++)
    cells->breaks[j] = finest->breaks[j * (finest->pieces / FEWEST_PIECES)];
}

/* Fills `response` with the working response; an unused point has a NaN. */
static void set_response(const Rounds *f, const SpreadStep *step,
                         double *response) {
  const PointArrays *p = &f->point;
  const Points *points = &f->data.points;
  double total = 0;
  for (Index i = 0; i < points->n; i++) {
    const double z = p->residual[i] * exp(-p->log_spread[i]);
    response[i] = lesser(z * z, 1e200);
    if (f->task->robustness)
      response[i] *= f->task->robustness[i];
    total += is_usable(points, i) ? response[i] : 0;
  }
  const double mean = greater(total / f->data.count, DBL_MIN);
  for (Index i = 0; i < points->n; i++)
    response[i] = is_usable(points, i)
                      ? 2 * p->log_spread[i] + step->change(response[i] / mean)
                      : NAN;
}

/* The least and the greatest fitted log variance at the points. */
static Range fitted_range(const Rounds *f) {
  const Smooth *fit = &f->log_spread;
  Range seen = {INFINITY, -INFINITY};
  for (Index i = 0; i < f->data.points.n; i++)
    if (is_usable(&f->data.points, i))
      seen =
          widened(seen, spline_at(own_basis(fit), fit->coef, place_of(f, i)));
  return seen;
}

/* Turns the fitted log variance into the log of a standard deviation whose mean
 * square over the points is 1. */
static void take_spread(Rounds *f) {
  Smooth *fit = &f->log_spread;
  const CubicBasis basis = own_basis(fit);
  const Range seen = fitted_range(f);
  const double low =
      greater(seen.low - OVERSHOOT, seen.high - 2 * log(WIDEST_RATIO));
  for (Index j = 0; j < basis_size(basis); j++)
    fit->coef[j] =
        (clamp(fit->coef[j], low, seen.high + OVERSHOOT) - seen.high) / 2;
  double total = 0;
  double *own = f->point.log_spread;
  for (Index i = 0; i < f->data.points.n; i++)
    if (is_usable(&f->data.points, i)) {
      own[i] = spline_at(basis, fit->coef, place_of(f, i));
      total += exp(2 * own[i]);
    }
  const double shift = log(total / f->data.count) / 2;
  for (Index j = 0; j < basis_size(basis); j++)
    fit->coef[j] -= shift;
  for (Index i = 0; i < f->data.points.n; i++)
    own[i] -= shift;
}

static void update_spread(Rounds *f) {
  const Points *points = &f->data.points;
  for (size_t k = 0; k < sizeof STEPS / sizeof *STEPS; k++) {
    double *response = f->point.spread_response;
    set_response(f, STEPS + k, response);
    Scatter data =
        survey((Points){points->n, points->x, response, f->point.freedom},
               &NO_RESTRICTION, false);
    data.x = f->data.x;
    const double least = greater(STEPS[k].least_variance,
                                 f->options->is_robust ? ROBUST_VARIANCE : 0);
    const Request request = {.restriction = NO_RESTRICTION,
                             .least_sd = sqrt(least / data.mean_weight)};
    fit_gaussian(&f->spread, data, request, &f->log_spread);
    take_spread(f);
  }
}

/* Each degree of freedom of the spread has only its share of the residuals. */
static void finish_spread(Rounds *f) {
  const Smooth *spread = &f->log_spread;
  if (spread->pieces == 0)
    return;
  memcpy(f->fit->log_spread, spread->coef, sizeof spread->coef);
  refine(own_basis(spread), own_basis(f->fit), f->fit->log_spread);
  f->fit->limit_df = greater(f->fit->limit_df / spread->df, 1);
}

const NoiseModel VARYING_NOISE = {0, 4, start_spread, update_spread,
                                  finish_spread};
