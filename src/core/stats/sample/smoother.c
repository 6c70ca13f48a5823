/* The penalty is a normal prior on the third derivative, so Laplace's method
 * gives the marginal likelihood of each weight on a ladder from stiff to loose.
 * Averaging the fits, unlike choosing one, is continuous in the data. */
#include "stats/sample/smoother.h"

#include "base/elementary.h"

enum { MOST_RUNGS = 48, RUNG_STEPS = 30, MOST_STEPS = 200, MOST_HALVINGS = 40 };

/* The ratio of one weight to the next. */
static const double RUNG = 4;

/* A fit, with the likelihood's value and gradient there. */
typedef struct {
  double coef[MOST_COEFFICIENTS], gradient[MOST_COEFFICIENTS], likelihood;
} State;

static Banded matrix(const Smoother *s, double *entry) {
  return (Banded){pspline_size(s->likelihood.spline), s->likelihood.band,
                  entry};
}

static void evaluate(Smoother *s, State *state) {
  state->likelihood = log_likelihood(
      &s->likelihood, state->coef, state->gradient, matrix(s, s->information));
}

static double objective(const Smoother *s, const State *state) {
  double penalty = 0;
  for (int i = 0; i < s->likelihood.spline.pieces; i++) {
    const double jerk = pspline_combine(s->penalty[i], state->coef + i);
    penalty += s->precision[i] * jerk * jerk;
  }
  return state->likelihood - penalty / 2;
}

/* Returns twice the gain that the step promises, or NaN. */
static double newton_step(Smoother *s, const State *state, double *step) {
  const Banded a = matrix(s, s->factors);
  double slope[MOST_COEFFICIENTS], promise = 0;
  memcpy(a.entry, s->information, (size_t)(a.n * a.width) * sizeof(double));
  memcpy(slope, state->gradient, sizeof slope);
  for (int i = 0; i < s->likelihood.spline.pieces; i++) {
    const double *row = s->penalty[i];
    const double pull = s->precision[i] * pspline_combine(row, state->coef + i);
    banded_add_square(a, i, PSPLINE_ORDER, row, s->precision[i]);
    for (int j = 0; j < PSPLINE_ORDER; j++)
      slope[i + j] -= pull * row[j];
  }
  if (!banded_factor(a))
    return NAN;
  memcpy(step, slope, sizeof slope);
  banded_solve(a, step);
  for (int j = 0; j < a.n; j++)
    promise += *banded_at(a, j, j) > 0 ? step[j] * slope[j] : NAN;
  return promise;
}

static bool climb(Smoother *s, State *state, const double *step) {
  const double start = objective(s, state);
  State trial;
  double length = 1;
  for (int k = 0; k < MOST_HALVINGS; k++, length /= 2) {
    for (int j = 0; j < pspline_size(s->likelihood.spline); j++)
      trial.coef[j] = state->coef[j] + length * step[j];
    evaluate(s, &trial);
    if (objective(s, &trial) > start) {
      *state = trial;
      return true;
    }
  }
  evaluate(s, state);
  return false;
}

/* Leaves the factors of the last Newton system. */
static bool maximise(Smoother *s, State *state) {
  double step[MOST_COEFFICIENTS];
  for (int k = 0;; k++, s->steps++) {
    const double promise = newton_step(s, state, step);
    if (!isfinite(promise))
      return false;
    if (promise < 1e-3 || k == RUNG_STEPS || !climb(s, state, step))
      return true;
  }
}

/* The log marginal likelihood, but for a constant. */
static double evidence_of(Smoother *s, const State *state) {
  const Banded factors = matrix(s, s->factors);
  double log_odds = 0;
  for (int j = 0; j < factors.n; j++) {
    const double prior = j < s->likelihood.spline.pieces ? s->precision[j] : 1;
    log_odds += steady_log(prior / *banded_at(factors, j, j));
  }
  return objective(s, state) + log_odds / 2;
}

/* The trace of the information over the penalised one. Spends the factors. */
static double freedom_of(Smoother *s) {
  const Banded inverse = matrix(s, s->factors);
  const Banded information = matrix(s, s->information);
  double row[MOST_COEFFICIENTS], trace = 0;
  banded_invert(inverse, row);
  for (int i = 0; i < inverse.n; i++)
    for (int j = i; j < i + inverse.width && j < inverse.n; j++)
      trace += (j == i ? 1 : 2) * *banded_at(inverse, i, j) *
               *banded_at(information, i, j);
  return trace;
}

/* A narrow piece is held no stiffer than the factors can bear. */
static void set_precisions(Smoother *s, double weight, double size) {
  for (int i = 0; i < s->likelihood.spline.pieces; i++) {
    const double *row = s->penalty[i];
    s->precision[i] = lesser(weight, 1e7 * size / pspline_combine(row, row));
  }
}

/* A parabola's coefficients are its blossom at three knots in a row. */
static void start_normal(Pspline spline, Moments m, double size, double *coef) {
  const double peak = steady_log(size / sqrt(6.283 * m.variance));
  for (Index j = 0; j < pspline_size(spline); j++) {
    double z[3];
    for (Index k = 0; k < 3; k++) {
      const Index at = j + k - 2;
      z[k] = spline.breaks[at < 0               ? 0
                           : at > spline.pieces ? spline.pieces
                                                : at] -
             m.mean;
    }
    coef[j] = peak - (z[0] * z[1] + z[1] * z[2] + z[2] * z[0]) / 6 / m.variance;
  }
}

typedef struct {
  double best, total; /* the sum of exp(evidence - best) */
  double score, *coef;
} Average;

static void include(Average *a, double evidence, double score,
                    const double *coef, Index n) {
  const double top = greater(evidence, a->best),
               weight = steady_exp(evidence - top);
  a->total = a->total * steady_exp(a->best - top) + weight;
  a->best = top;
  a->score += weight / a->total * (score - a->score);
  for (Index j = 0; j < n; j++)
    a->coef[j] += weight / a->total * (coef[j] - a->coef[j]);
}

/* Weights for a unit variance. The stiffest fit is all but normal, and the
 * loosest resolves about three spacings of the sample. The prior leans towards
 * the stiff end for a small sample, and away from it for a large one. */
typedef struct {
  double stiffest, loosest, lean;
} Ladder;

static Ladder ladder_for(double n) {
  return (Ladder){greater(64, n / 16), lesser(1000 / (n * n * n * n * n), 8),
                  20 / n - 0.2};
}

double smooth_cells(Smoother *s, const Cells *scaled, double *coef) {
  const Pspline spline = s->likelihood.spline;
  const Moments m = moments_of(scaled);
  const Ladder ladder = ladder_for(scaled->size);
  const double unit = m.variance * m.variance * sqrt(m.variance);
  Average average = {-INFINITY, 0, 0, coef};
  State state = {.likelihood = 0};
  memset(coef, 0, (size_t)pspline_size(spline) * sizeof *coef);
  for (int i = 0; i < spline.pieces; i++)
    pspline_penalty_row(spline, i, s->penalty[i]);
  start_normal(spline, m, scaled->size, state.coef);
  evaluate(s, &state);
  double weight = ladder.stiffest;
  s->steps = 0;
  for (int k = 0; k < MOST_RUNGS && weight > ladder.loosest;
       k++, weight /= RUNG) {
    set_precisions(s, weight * unit, scaled->size);
    if (!maximise(s, &state))
      continue;
    const double evidence = evidence_of(s, &state) - ladder.lean * k;
    if (!(evidence > average.best - 10) ||
        hides_peak(&s->likelihood, state.coef))
      break;
    include(&average, evidence, state.likelihood - FREEDOM_COST * freedom_of(s),
            state.coef, pspline_size(spline));
    if (s->steps > MOST_STEPS)
      break;
  }
  return average.total > 0 && isfinite(average.score) ? average.score
                                                      : -INFINITY;
}
