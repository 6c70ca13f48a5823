/* Step 5: penalised fits, averaged by their marginal likelihood. */
#include "methods/smooth/steps.h"

#include "methods/smooth/kernel_penalised.h"

/* The smoothing parameter runs down from the stiffest, a decade at a time. */
static const double STIFFEST_LAMBDA = 100;
enum { LAMBDAS = 16 };
_Static_assert(LAMBDAS % LAMBDA_BATCH == 0, "they fill the lanes");

/* Its prior falls as this power on each side of a usual value. With a smaller
 * power, a straight line hides several steps; with a greater, straight data get
 * false bends. */
static const double USUAL_LAMBDA = 3e-5, PRIOR_POWER = 0.4;

/* A fit that reaches twice as far as the data has a sixteenth of its prior. A
 * greater power would also rule out a true peak that lies between points. */
static const double REACH_POWER = 4;

/* Taken off each weight, of which the greatest is 1, so that most fits drop out
 * and yet none does so suddenly. */
static const double NEGLIGIBLE_WEIGHT = 0.001;

static Penalised problem_of(const Design *design, const Penalty *p) {
  return (Penalised){p->rows + 2, p->lag, (const double *)design->triangle,
                     (const double *)p->row, design->squares};
}

/* What each fit needs besides its penalty. */
typedef struct {
  const Design *design;
  double least_variance, residual_df;
} NoisyData;

static double noise_variance(NoisyData data, double squares) {
  return greater(squares / data.residual_df, data.least_variance);
}

/* Adds the log of the restricted likelihood, for each lambda. */
static void add_likelihood(NoisyData data, const Penalty *p, Backend backend,
                           const double *lambda, double *evidence) {
  const Penalised problem = problem_of(data.design, p);
  double squares[LAMBDAS];
  Wide determinant[LAMBDAS];
  penalised_kernels(backend)->solve(&problem, lambda, LAMBDAS, squares,
                                    determinant);
  for (int k = 0; k < LAMBDAS; k++) {
    const double variance = noise_variance(data, squares[k]);
    evidence[k] -=
        (log(determinant[k].significand) + log(2) * determinant[k].exponent +
         data.residual_df * log(variance) + squares[k] / variance) /
        2;
  }
}

/* A Greville point, at which the band is found. Over the fits it sums the
 * weighted logs of their variances there, and the squares of their spread. */
typedef struct {
  Index piece;
  double basis[CUBIC_ORDER];
  double log_variance, spread;
} BandPoint;

/* Weighted sums over the fits so far. */
typedef struct {
  Posterior *posterior;
  BandPoint point[MOST_COEFS];
  double weight;
} FitSums;

static void start_mixture(NoisyData data, Posterior *posterior, FitSums *sum) {
  const CubicBasis basis = basis_of(data.design);
  memset(posterior->mean, 0, sizeof posterior->mean);
  banded_clear(posterior->covariance);
  posterior->noise_variance = 0;
  posterior->residual_df = data.residual_df;
  sum->posterior = posterior;
  sum->weight = 0;
  for (Index j = 0; j < basis_size(basis); j++) {
    const double x = greville_point(basis, j);
    BandPoint *at = sum->point + j;
    *at = (BandPoint){.piece = basis_piece(basis, x)};
    basis_values(basis, at->piece, x - basis.breaks[at->piece], 0, at->basis);
  }
}

/* The inverse of a triangle is formed this many columns at a time. */
enum { COLUMNS = 4 };

/* The variance at a point that is due to those columns. */
static double variance_from(double (*inverse)[COLUMNS], const double *scale,
                            const BandPoint *at) {
  double value[COLUMNS] = {0}, scaled[COLUMNS];
  for (int m = 0; m < CUBIC_ORDER; m++)
    for (int k = 0; k < COLUMNS; k++)
      value[k] += at->basis[m] * inverse[at->piece + m][k];
  for (int k = 0; k < COLUMNS; k++)
    scaled[k] = scale[k] * value[k];
  return dot4(scaled, value);
}

/* Adds a fit's covariance, noise (R'R)^-1. Takahashi's recurrence would be
 * quicker than inverting R, but cancels where x is clustered. */
static void add_covariance(const Row *triangle, double noise, double weight,
                           FitSums *sum) {
  const Banded covariance = sum->posterior->covariance;
  double inverse[TRIANGLE_ROWS][COLUMNS], variance[MOST_COEFS] = {0};
  for (Index end = covariance.n; end > 0; end -= COLUMNS) {
    memset(inverse[end], 0, (ROW_WIDTH - 1) * sizeof *inverse);
    double scale[COLUMNS], scaled[COLUMNS];
    for (int k = 0; k < COLUMNS; k++)
      scale[k] = end > k ? weight * noise / triangle[end - 1 - k].weight : 0;
    for (Index i = end - 1; i >= 0; i--) {
      const double *r = triangle[i].entry;
      for (int k = 0; k < COLUMNS; k++) {
        inverse[i][k] = (i == end - 1 - k) - r[3] * inverse[i + 3][k] -
                        r[2] * inverse[i + 2][k] - r[1] * inverse[i + 1][k];
        scaled[k] = scale[k] * inverse[i][k];
      }
      double *row = banded_at(covariance, i, i);
      for (Index j = i; j < end; j++)
        row[j - i] += dot4(scaled, inverse[j]);
    }
    for (Index j = 0; j < covariance.n && sum->point[j].piece < end; j++)
      variance[j] += variance_from(inverse, scale, sum->point + j);
  }
  for (Index j = 0; j < covariance.n; j++)
    sum->point[j].log_variance += weight * log(variance[j] / weight);
}

/* Updates the mean and the spread about it as Welford does; spoils `coef`. */
static void add_coefficients(double *coef, double weight, FitSums *sum) {
  Posterior *posterior = sum->posterior;
  const Index size = posterior->covariance.n;
  const double share = weight / (sum->weight + weight);
  for (Index j = 0; j < size; j++) {
    coef[j] -= posterior->mean[j];
    posterior->mean[j] += share * coef[j];
  }
  banded_add_square(posterior->covariance, 0, (int)size, coef,
                    sum->weight * share);
  for (BandPoint *at = sum->point; at < sum->point + size; at++) {
    const double gap = dot4(at->basis, coef + at->piece);
    at->spread += sum->weight * share * gap * gap;
  }
  sum->weight += weight;
}

/* The prior of a fit for how far it leaves the range of y, which is [-1, 1].
 * An axis that stretches a gap between points can swing a fit wildly there, and
 * the likelihood does not see that. */
static double plausibility(const double *coef, const FitSums *sum) {
  double reach = 1;
  for (Index j = 0; j < sum->posterior->covariance.n; j++) {
    const BandPoint *at = sum->point + j;
    reach = greater(fabs(dot4(at->basis, coef + at->piece)), reach);
  }
  return pow(reach, -REACH_POWER);
}

static void add_fit(NoisyData data, const Penalty *p, double lambda,
                    double weight, FitSums *sum) {
  const Penalised problem = problem_of(data.design, p);
  PenalisedFit fit;
  fit.lambda = lambda;
  penalise(&problem, &fit, 1);
  double coef[MOST_COEFS] = {0};
  for (Index j = 0; j < problem.size; j++)
    coef[j] = fit.triangle[j].target;
  back_substitute(fit.triangle, problem.size, coef);
  weight *= plausibility(coef, sum);
  add_coefficients(coef, weight, sum);
  const double noise = noise_variance(data, fit.squares);
  add_covariance(fit.triangle, noise, weight, sum);
  sum->posterior->noise_variance += weight * noise;
}

/* The trace of X'WX V over the noise variance. For one fit that is the trace of
 * the smoother; for an average it also counts the doubt about the penalty. */
static double effective_df(const Design *design, const Posterior *posterior) {
  const Index size = posterior->covariance.n;
  double trace = 0;
  for (Index j = 0; j < size; j++) {
    const Row *row = design->triangle + j;
    for (Index a = 0; a < min_index(ROW_WIDTH, size - j); a++)
      for (Index b = a; b < min_index(ROW_WIDTH, size - j); b++)
        trace += (a == b ? 1 : 2) * row->weight * row->entry[a] *
                 row->entry[b] *
                 *banded_at(posterior->covariance, j + a, j + b);
  }
  return lesser(trace / posterior->noise_variance,
                lesser((double)size, design->count));
}

/* The band takes the geometric mean of the fits' variances. In a gap between
 * points a rough fit has a vast one, which would rule the arithmetic mean even
 * if its weight were too small to move a quantile of the mixture. */
static void finish_mixture(const Design *design, const FitSums *sum) {
  Posterior *posterior = sum->posterior;
  const Banded covariance = posterior->covariance;
  for (Index j = 0; j < covariance.n; j++) {
    const BandPoint *at = sum->point + j;
    posterior->se[j] =
        sqrt(exp(at->log_variance / sum->weight) + at->spread / sum->weight);
    for (Index k = j; k < covariance.n; k++)
      *banded_at(covariance, j, k) /= sum->weight;
  }
  posterior->noise_variance /= sum->weight;
  posterior->df = effective_df(design, posterior);
}

/* The grid, and the log of its prior times the normalising factor of a penalty
 * with this many rows. */
static void lay_lambdas(Index rows, double *lambda, double *log_prior) {
  for (int k = 0; k < LAMBDAS; k++) {
    lambda[k] = STIFFEST_LAMBDA * pow(10, -k);
    log_prior[k] = (double)rows / 2 * log(lambda[k]) -
                   log(cosh(PRIOR_POWER * log(lambda[k] / USUAL_LAMBDA)));
  }
}

/* The fits, with weights that are relative to the greatest. */
typedef struct {
  double lambda[LAMBDAS], weight[PENALTIES * LAMBDAS];
} WeightedFits;

static void weigh_fits(NoisyData data, Backend backend, WeightedFits *fits) {
  const CubicBasis basis = basis_of(data.design);
  double log_prior[LAMBDAS], best = -INFINITY;
  lay_lambdas(basis_size(basis) - 2, fits->lambda, log_prior);
  for (int j = 0; j < PENALTIES; j++) {
    Penalty penalty;
    build_penalty(basis, j, &penalty);
    double *evidence = fits->weight + j * LAMBDAS;
    for (int k = 0; k < LAMBDAS; k++)
      evidence[k] = penalty.log_prior + log_prior[k];
    add_likelihood(data, &penalty, backend, fits->lambda, evidence);
  }
  for (int k = 0; k < PENALTIES * LAMBDAS; k++)
    best = greater(fits->weight[k], best);
  for (int k = 0; k < PENALTIES * LAMBDAS; k++)
    fits->weight[k] = exp(fits->weight[k] - best);
}

/* Returns the total weight, which plausibility() may have lowered. */
static double mix_fits(NoisyData data, const WeightedFits *fits,
                       double negligible, Posterior *posterior) {
  Penalty penalty;
  FitSums sum;
  start_mixture(data, posterior, &sum);
  for (int k = 0, built = -1; k < PENALTIES * LAMBDAS; k++) {
    if (!(fits->weight[k] > negligible))
      continue;
    if (built != k / LAMBDAS)
      build_penalty(basis_of(data.design), built = k / LAMBDAS, &penalty);
    add_fit(data, &penalty, fits->lambda[k % LAMBDAS],
            fits->weight[k] - negligible, &sum);
  }
  finish_mixture(data.design, &sum);
  return sum.weight;
}

void average_fits(const Design *design, double least_variance, Backend backend,
                  Posterior *posterior) {
  const NoisyData data = {design, least_variance, design->count - 2};
  WeightedFits fits;
  weigh_fits(data, backend, &fits);
  const double total = mix_fits(data, &fits, NEGLIGIBLE_WEIGHT, posterior);
  /* If the likeliest fits were implausible, those left out may matter. */
  if (total < 0.5)
    mix_fits(data, &fits, NEGLIGIBLE_WEIGHT * 2 * total, posterior);
}

/* Bisects the log of the smoothing parameter, from where the fit interpolates
 * to where it is a straight line to within rounding. */
void fit_with_df(const Design *design, double df, double least_variance,
                 Posterior *posterior) {
  enum { BISECTIONS = 44 };
  const NoisyData data = {design, least_variance,
                          greater(design->count - df, 1)};
  Range bracket = {log(1e-30), log(1e14 * design->count)};
  Penalty penalty;
  build_penalty(basis_of(design), 0, &penalty);
  for (int k = 0; k < BISECTIONS; k++) {
    const double middle = (bracket.low + bracket.high) / 2;
    FitSums sum;
    start_mixture(data, posterior, &sum);
    add_fit(data, &penalty, exp(middle), 1, &sum);
    finish_mixture(design, &sum);
    *(posterior->df > df ? &bracket.low : &bracket.high) = middle;
  }
}
