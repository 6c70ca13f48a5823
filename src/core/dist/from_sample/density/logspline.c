#include "dist/from_sample/density/logspline.h"

/* The penalty sets the smoothness, so the breaks only need to be close enough.
 * Their number grows as n^(1/3), like the number of bins of a histogram. */
static int wanted_pieces(const Observations *o) {
  const double by_size = PIECES_PER_ROOT * cbrt(o->size);
  return (int)clamp(lesser(by_size, PIECES_PER_INTERVAL * ((double)o->n + 2)),
                    FEWEST_PIECES, MOST_INNER_PIECES);
}

static void place_inner_breaks(const Observations *o, int pieces,
                               double *breaks) {
  const double low = o->at[0].low, high = o->at[o->n - 1].high;
  const double per_length = BY_RANGE * pieces / (high - low);
  const double per_count = BY_COUNT * pieces / o->size;
  double from = low, level = 0, passed = 0;
  int k = 1;
  for (Index i = 0; i <= o->n; i++) {
    const double count = i < o->n ? o->at[i].count : 0;
    const double to = i < o->n ? midpoint(o->at[i]) : high;
    const double next =
        (to - low) * per_length + (passed + count / 2) * per_count;
    for (; k < pieces && k <= next; k++)
      breaks[k] = from + (to - from) * (k - level) / (next - level);
    passed += count;
    from = to;
    level = next;
  }
  for (; k < pieces; k++)
    breaks[k] = high;
  breaks[0] = low;
  breaks[pieces] = high;
}

static int drop_crowded_breaks(int pieces, double *breaks) {
  const double end = breaks[pieces],
               least = NARROWEST_PIECE * (end - breaks[0]);
  int kept = 0;
  for (int k = 1; k < pieces; k++)
    if (breaks[k] - breaks[kept] >= least && end - breaks[k] >= least)
      breaks[++kept] = breaks[k];
  breaks[++kept] = end;
  return kept;
}

static int insert_break(double *breaks, int pieces, int at, double value) {
  memmove(breaks + at + 1, breaks + at,
          (size_t)(pieces + 1 - at) * sizeof *breaks);
  breaks[at] = value;
  return pieces + 1;
}

/* A bound close to the outer break takes its place. */
static int extend_to_bounds(const double *bound, int pieces, double *breaks) {
  if (breaks[0] - bound[LEFT] > LEAST_NARROWING * (breaks[1] - breaks[0]))
    pieces = insert_break(breaks, pieces, 0, bound[LEFT]);
  if (bound[RIGHT] - breaks[pieces] >
      LEAST_NARROWING * (breaks[pieces] - breaks[pieces - 1]))
    pieces++;
  breaks[0] = bound[LEFT];
  breaks[pieces] = bound[RIGHT];
  return pieces;
}

/* Halves, all at once, the pieces that are much wider than a neighbour. */
static int halve_wide_pieces(int pieces, double *breaks) {
  double after = INFINITY;
  for (int k = pieces - 1; k >= 0 && pieces < MOST_PIECES; k--) {
    const double width = breaks[k + 1] - breaks[k];
    const double before = k > 0 ? breaks[k] - breaks[k - 1] : INFINITY;
    if (width > MOST_WIDENING * lesser(before, after))
      pieces = insert_break(breaks, pieces, k + 1, breaks[k] + width / 2);
    after = width;
  }
  return pieces;
}

int place_breaks(const Observations *scaled, double *breaks) {
  int pieces = wanted_pieces(scaled), before = 0;
  place_inner_breaks(scaled, pieces, breaks);
  pieces = drop_crowded_breaks(pieces, breaks);
  pieces = extend_to_bounds(scaled->bound, pieces, breaks);
  while (pieces > before)
    pieces = halve_wide_pieces(before = pieces, breaks);
  return pieces;
}

static Banded matrix_in(const LogsplineFit *fit, double *entry) {
  return (Banded){basis_size(fit->likelihood.basis), fit->likelihood.band,
                  entry};
}

static NewtonSystem system_of(LogsplineFit *fit) {
  return (NewtonSystem){matrix_in(fit, fit->hessian), fit->coef, fit->step,
                        fit->start};
}

static void evaluate(LogsplineFit *fit) {
  const Likelihood *l = &fit->likelihood;
  const Banded information = matrix_in(fit, fit->information);
  fit->value = fit->hazard.nodes > 0
                   ? hazard_log_likelihood(l, &fit->hazard, fit->coef,
                                           fit->gradient, information)
                   : log_likelihood(l, fit->coef, fit->gradient, information);
}

static bool has_hidden_peak(const LogsplineFit *fit) {
  return fit->hazard.nodes > 0
             ? hazard_hides_peak(&fit->likelihood, &fit->hazard, fit->coef)
             : hides_peak(&fit->likelihood, fit->coef);
}

static double penalised_value(const LogsplineFit *fit) {
  double penalty = 0;
  for (int i = 0; i < fit->likelihood.basis.pieces; i++) {
    const double roughness = dot4(fit->penalty[i], fit->coef + i);
    penalty += fit->lambda[i] * roughness * roughness;
  }
  return fit->value - penalty / 2;
}

static double find_step(void *context) {
  LogsplineFit *fit = context;
  const NewtonSystem system = system_of(fit);
  const size_t bytes = (size_t)system.hessian.n * sizeof(double);
  memcpy(fit->hessian, fit->information, (size_t)system.hessian.width * bytes);
  memcpy(fit->step, fit->gradient, bytes);
  for (int i = 0; i < fit->likelihood.basis.pieces; i++)
    add_newton_row(&system, i, CUBIC_ORDER, fit->penalty[i], fit->lambda[i],
                   fit->lambda[i] * dot4(fit->penalty[i], fit->coef + i));
  fit->to_beat = penalised_value(fit);
  return solve_newton_system(&system);
}

static bool is_higher(void *context, double length) {
  LogsplineFit *fit = context;
  (void)length;
  evaluate(fit);
  const bool gains = penalised_value(fit) > fit->to_beat;
  fit->steps += gains;
  return gains;
}

/* The fits are averaged, so a hundredth in log likelihood is close enough. */
static bool maximise(LogsplineFit *fit) {
  static const NewtonProblem PROBLEM = {find_step, is_higher, .tolerance = 1e-2,
                                        .most_steps = 30};
  const NewtonSystem system = system_of(fit);
  const NewtonOutcome outcome = run_newton(&system, &PROBLEM, fit);
  if (outcome == NEWTON_STALLED)
    evaluate(fit);
  return outcome != NEWTON_FAILED;
}

/* Laplace's approximation, up to a constant: the penalised log likelihood, plus
 * half the log of the determinant of the prior's precision divided by that of
 * the Hessian. */
static double log_marginal_likelihood(LogsplineFit *fit) {
  const Banded factors = matrix_in(fit, fit->hessian);
  Wide ratio = widen(1, 0); /* one log of the product is far quicker */
  for (int j = 0; j < factors.n; j++) {
    const double prior = j < fit->likelihood.basis.pieces ? fit->lambda[j] : 1;
    ratio = wide_times(ratio, widen(prior / *banded_at(factors, j, j), 0));
  }
  return penalised_value(fit) +
         (log(ratio.significand) + ratio.exponent * log(2)) / 2;
}

/* The trace of the inverse Hessian times the information. It overwrites the
 * factors of the Hessian. */
static double effective_df(LogsplineFit *fit) {
  banded_invert(matrix_in(fit, fit->hessian), fit->start);
  return banded_trace(matrix_in(fit, fit->hessian),
                      matrix_in(fit, fit->information));
}

static void set_lambda(LogsplineFit *fit, double lambda, double size) {
  for (int i = 0; i < fit->likelihood.basis.pieces; i++)
    fit->lambda[i] = lesser(lambda, STIFFEST_PIECE * size /
                                        dot4(fit->penalty[i], fit->penalty[i]));
}

/* The log of a normal density is a parabola, whose coefficients are its blossom
 * at three consecutive knots. */
static void start_at_normal(CubicBasis basis, const Observations *o,
                            double *coef) {
  const double two_pi = 6.283, mean = observed_mean(o),
               variance = observed_variance(o);
  const double peak = log(o->size / sqrt(two_pi * variance));
  for (Index j = 0; j < basis_size(basis); j++) {
    const double a = inner_knot(basis, j, 0) - mean,
                 b = inner_knot(basis, j, 1) - mean,
                 c = inner_knot(basis, j, 2) - mean;
    coef[j] = peak - (a * b + b * c + c * a) / 6 / variance;
  }
}

/* A coefficient is close to the spline's value at the mean of its knots. */
static void start_at_constant_hazard(CubicBasis basis, double rate,
                                     const Transform *transform, double *coef) {
  for (Index j = 0; j < basis_size(basis); j++) {
    const double t = (inner_knot(basis, j, 0) + inner_knot(basis, j, 1) +
                      inner_knot(basis, j, 2)) /
                     3;
    coef[j] =
        log(rate / jacobian_at(transform, from_scale(transform, t)).value);
  }
}

void start_logspline(LogsplineFit *fit, CubicBasis basis,
                     const Observations *scaled, const Observations *plain,
                     const Transform *transform, Interval *room) {
  if (plain->lives) {
    set_hazard_likelihood(&fit->likelihood, &fit->hazard, basis, plain,
                          transform, room);
    start_at_constant_hazard(basis, plain->lives->mean_rate, transform,
                             fit->coef);
  } else {
    fit->hazard.nodes = 0;
    set_likelihood(&fit->likelihood, basis, scaled, plain, transform);
    start_at_normal(basis, scaled, fit->coef);
  }
  evaluate(fit);
}

/* A running mean, weighted by exp(evidence). */
typedef struct {
  double best, total; /* the sum of exp(evidence - best) */
  FitQuality quality;
  double log_lambda, *coef;
} FitAverage;

static void include(FitAverage *a, double evidence, double lambda,
                    LogsplineFit *fit) {
  const double top = greater(evidence, a->best), weight = exp(evidence - top);
  a->total = a->total * exp(a->best - top) + weight;
  a->best = top;
  const double share = weight / a->total;
  a->quality.log_likelihood += share * (fit->value - a->quality.log_likelihood);
  a->quality.df += share * (effective_df(fit) - a->quality.df);
  a->log_lambda += share * (log(lambda) - a->log_lambda);
  for (Index j = 0; j < basis_size(fit->likelihood.basis); j++)
    a->coef[j] += share * (fit->coef[j] - a->coef[j]);
}

/* The range of lambda for data of unit variance. From each value to the next,
 * the log prior falls by `prior_step`. */
typedef struct {
  double stiffest, loosest, prior_step;
} LambdaGrid;

/* The smoothest fit is almost normal, and the roughest resolves about three
 * spacings of the sample. The prior favours smooth fits below 50 values and
 * rough ones above. These numbers are tuned. */
static LambdaGrid lambda_grid(double n) {
  return (LambdaGrid){greater(64, n / 16),
                      lesser(1000 / (n * n * n * n * n), 8), 25 / n - 0.5};
}

/* The penalty smooths over a width that grows as lambda^(1/6). The average is
 * shifted by the change in the fit at its mean lambda, so that the result is
 * continuous as `adjust` leaves 1. */
static void adjust_average(LogsplineFit *fit, double size, double adjust,
                           FitAverage *a) {
  const Index count = basis_size(fit->likelihood.basis);
  double change[MOST_COEFFICIENTS] = {0};
  memcpy(fit->coef, a->coef, (size_t)count * sizeof(double));
  evaluate(fit);
  for (int k = 0; k < 2; k++) {
    set_lambda(fit, exp(a->log_lambda + 6 * k * log(adjust)), size);
    if (!maximise(fit) || has_hidden_peak(fit))
      return;
    for (Index j = 0; j < count; j++)
      change[j] = fit->coef[j] - change[j];
  }
  for (Index j = 0; j < count; j++)
    a->coef[j] += change[j];
}

FitQuality fit_logspline(LogsplineFit *fit, const Observations *scaled,
                         double adjust, double *coef) {
  const CubicBasis basis = fit->likelihood.basis;
  const LambdaGrid grid = lambda_grid(scaled->size);
  const double variance = observed_variance(scaled);
  const double unit = variance * variance * sqrt(variance);
  FitAverage average = {.best = -INFINITY, .coef = coef};
  memset(coef, 0, (size_t)basis_size(basis) * sizeof *coef);
  for (int i = 0; i < basis.pieces; i++)
    third_derivative_row(basis, i, fit->penalty[i]);
  fit->steps = 0;
  double lambda = grid.stiffest;
  for (int k = 0; k < MOST_LAMBDAS && lambda > grid.loosest;
       k++, lambda /= LAMBDA_RATIO) {
    set_lambda(fit, lambda * unit, scaled->size);
    if (!maximise(fit))
      continue;
    const double evidence = log_marginal_likelihood(fit) - grid.prior_step * k;
    if (!(evidence > average.best - HOPELESS_EVIDENCE) || has_hidden_peak(fit))
      break;
    include(&average, evidence, lambda * unit, fit);
    if (fit->steps > MOST_NEWTON_STEPS)
      break;
  }
  if (adjust != 1 && average.total > 0)
    adjust_average(fit, scaled->size, adjust, &average);
  if (average.total == 0 || !isfinite(average.quality.df))
    return (FitQuality){-INFINITY, 0};
  return average.quality;
}
