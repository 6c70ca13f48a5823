/* Steps 3 to 5: penalised fits, averaged by their marginal likelihood.
 *
 * A penalty is a normal prior on the coefficients. It leaves straight lines
 * free, but straight on an axis that may be stretched: a logarithm is straight
 * on a log axis, and a step on a logistic one. */
#include "methods/smooth/steps.h"

#include "methods/smooth/kernel_penalised.h"

/* A log axis has its pole outside the data, by as much as this many of the
 * FEWEST_PIECES span at that end. */
static const int POLE_PIECES[] = {1, 4, 12};

/* Logistic axes are centred on the ends of this many equal parts of [0, 1]. */
enum { FEW_PARTS = 4, MANY_PARTS = 12 };

/* The share of plain x in a logistic axis, so that its tails are not flat. */
static const double PLAIN_SHARE = 0.05;

enum {
  LOG_AXES = 2 * sizeof POLE_PIECES / sizeof *POLE_PIECES,
  LOGISTIC_AXES = FEW_PARTS + 1 + MANY_PARTS + 1,
  RANK_AXIS = 1 + LOG_AXES + LOGISTIC_AXES,
  PENALTIES = 2 * (RANK_AXIS + 1)
};

/* The smoothing parameter runs over these many decades on each side of a usual
 * one. Its prior falls as the fourth root, as the degrees of freedom rise. */
static const double USUAL_LAMBDA = 1e-4;
enum { STIFFER = 6, LOOSER = 9, LAMBDAS = STIFFER + 1 + LOOSER };
_Static_assert(LAMBDAS % LAMBDA_BATCH == 0, "they fill the lanes");

/* Taken off each weight, of which the greatest is 1, so that most fits drop out
 * and yet none does so suddenly. */
static const double NEGLIGIBLE_WEIGHT = 0.001;

/* Relative. The rank axis matters only where x has heavy tails, and the data
 * then favour it strongly. */
static double axis_prior(int axis) {
  if (axis == 0 || axis == RANK_AXIS)
    return axis == 0 ? 2 : 0.2;
  return axis <= LOG_AXES ? 2.0 / LOG_AXES : 1.0 / LOGISTIC_AXES;
}

/* Rises with x; neither its origin nor its unit matters yet. */
static double stretch(CubicBasis basis, int axis, double x) {
  if (axis == 0)
    return x;
  if (axis <= LOG_AXES) {
    const Index k = POLE_PIECES[(axis - 1) / 2] * basis.pieces / FEWEST_PIECES;
    return axis % 2 ? log(x + basis.breaks[k])
                    : -log((1 - x) + (1 - basis.breaks[basis.pieces - k]));
  }
  const int which = axis - LOG_AXES - 1;
  const int parts = which <= FEW_PARTS ? FEW_PARTS : MANY_PARTS;
  const int centre = which <= FEW_PARTS ? which : which - FEW_PARTS - 1;
  return tanh(parts * x - centre);
}

/* The gaps between the Greville points on an axis of length 1. */
static void stretched_gaps(CubicBasis basis, int axis, double *gap) {
  const double plain = axis > LOG_AXES ? PLAIN_SHARE : 0;
  double x = 0, u = stretch(basis, axis, 0);
  const double length = stretch(basis, axis, 1) - u;
  for (Index j = 1; j < basis_size(basis); j++) {
    const double next_x = greville_point(basis, j);
    const double next_u = stretch(basis, axis, next_x);
    gap[j - 1] = (1 - plain) * (next_u - u) / length + plain * (next_x - x);
    x = next_x;
    u = next_u;
  }
}

/* The same on the axis that spaces the knots evenly, and so is half rank. */
static void even_gaps(CubicBasis basis, double *gap) {
  const Index last = basis_size(basis) - 2;
  for (Index j = 0; j <= last; j++)
    gap[j] = (double)min_index(1 + min_index(j, last - j), 3) /
             (double)(3 * basis.pieces);
}

/* `lag` is as in penalised.h. */
typedef struct {
  Index rows, lag;
  Row row[MOST_COEFS - 2];
  double log_prior; /* with the log determinant of the rows */
} Penalty;

/* Makes a curvature depend on the one before it, as an Ornstein-Uhlenbeck
 * process does over this gap. */
static Row change_of_curvature(Row before, Row own, double gap) {
  const double correlation = exp(-gap);
  Row change = {-1 / expm1(-2 * gap), {0}, 0};
  for (int k = 0; k < 3; k++) {
    change.entry[k] -= correlation * before.entry[k];
    change.entry[k + 1] += own.entry[k];
  }
  return change;
}

/* Each axis has two: on the curvature, and on its change. */
static void build_penalty(CubicBasis basis, int which, Penalty *p) {
  double gap[MOST_COEFS - 1];
  if (which / 2 == RANK_AXIS)
    even_gaps(basis, gap);
  else
    stretched_gaps(basis, which / 2, gap);
  p->rows = basis_size(basis) - 2;
  p->lag = which % 2;
  p->log_prior = log(axis_prior(which / 2) / gap[0]);
  Row before = {0};
  for (Index j = 0; j < p->rows; j++) {
    const double span = (gap[j] + gap[j + 1]) / 2;
    const double left = 1 / (gap[j] * span), right = 1 / (gap[j + 1] * span);
    const Row curvature = {p->lag ? 1 : span, {left, -left - right, right}, 0};
    p->row[j] = p->lag && j > 0 ? change_of_curvature(before, curvature, gap[j])
                                : curvature;
    p->log_prior += log(sqrt(p->row[j].weight) * right);
    before = curvature;
  }
}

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

/* Adds factor (R'R)^-1 to the covariance, from four columns of the inverse of
 * the triangle at a time. Takahashi's recurrence would be quicker, but cancels
 * where x is clustered. */
static void add_inverse(const Row *triangle, double factor, Banded covariance) {
  double inverse[TRIANGLE_ROWS][4];
  for (Index end = covariance.n; end > 0; end -= 4) {
    memset(inverse[end], 0, (ROW_WIDTH - 1) * sizeof *inverse);
    double scale[4], scaled[4];
    for (int k = 0; k < 4; k++)
      scale[k] = end > k ? factor / triangle[end - 1 - k].weight : 0;
    for (Index i = end - 1; i >= 0; i--) {
      const double *r = triangle[i].entry;
      for (int k = 0; k < 4; k++) {
        inverse[i][k] = (i == end - 1 - k) - r[3] * inverse[i + 3][k] -
                        r[2] * inverse[i + 2][k] - r[1] * inverse[i + 1][k];
        scaled[k] = scale[k] * inverse[i][k];
      }
      double *row = banded_at(covariance, i, i);
      for (Index j = i; j < end; j++)
        row[j - i] += dot4(scaled, inverse[j]);
    }
  }
}

/* Adds a fit to weighted sums, whose weights so far come to `total`. The mean
 * and the spread about it are updated as Welford does. */
static void add_fit(NoisyData data, const Penalty *p, double lambda,
                    double weight, double total, Posterior *sum) {
  const Index size = p->rows + 2;
  const Penalised problem = problem_of(data.design, p);
  PenalisedFit fit;
  fit.lambda = lambda;
  penalise(&problem, &fit, 1);
  const Row *triangle = fit.triangle;
  const double variance = noise_variance(data, fit.squares);
  const double share = weight / (total + weight);
  double v[MOST_COEFS] = {0};
  for (Index j = 0; j < size; j++)
    v[j] = triangle[j].target;
  back_substitute(triangle, size, v);
  for (Index j = 0; j < size; j++) {
    v[j] -= sum->mean[j];
    sum->mean[j] += share * v[j];
  }
  banded_add_square(sum->covariance, 0, (int)size, v, total * share);
  add_inverse(triangle, weight * variance, sum->covariance);
  sum->noise_variance += weight * variance;
}

static void clear_posterior(NoisyData data, Posterior *posterior) {
  memset(posterior->mean, 0, sizeof posterior->mean);
  banded_clear(posterior->covariance);
  posterior->noise_variance = 0;
  posterior->residual_df = data.residual_df;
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

/* From log evidence, in place, to weights that sum to 1. */
static void weigh(double *evidence, int count) {
  double best = -INFINITY, total = 0;
  for (int k = 0; k < count; k++)
    best = greater(evidence[k], best);
  for (int k = 0; k < count; k++)
    total += evidence[k] =
        greater(exp(evidence[k] - best) - NEGLIGIBLE_WEIGHT, 0);
  for (int k = 0; k < count; k++)
    evidence[k] /= total;
}

/* The grid, and the log of its prior times the normalising factor of a penalty
 * with this many rows. */
static void lay_lambdas(Index rows, double *lambda, double *log_prior) {
  for (int k = 0; k < LAMBDAS; k++) {
    const double root = pow(10, (STIFFER - k) / 4.0);
    lambda[k] = USUAL_LAMBDA * pow(10, STIFFER - k);
    log_prior[k] = (double)rows / 2 * log(lambda[k]) - log(root + 1 / root);
  }
}

void average_fits(const Design *design, double least_variance, Backend backend,
                  Posterior *posterior) {
  const NoisyData data = {design, least_variance, design->count - 2};
  Penalty penalty;
  double lambda[LAMBDAS], log_prior[LAMBDAS];
  double weight[PENALTIES * LAMBDAS], total = 0;
  lay_lambdas(basis_size(basis_of(design)) - 2, lambda, log_prior);
  for (int j = 0; j < PENALTIES; j++) {
    build_penalty(basis_of(design), j, &penalty);
    for (int k = 0; k < LAMBDAS; k++)
      weight[j * LAMBDAS + k] = penalty.log_prior + log_prior[k];
    add_likelihood(data, &penalty, backend, lambda, weight + j * LAMBDAS);
  }
  weigh(weight, PENALTIES * LAMBDAS);
  clear_posterior(data, posterior);
  for (int k = 0, built = -1; k < PENALTIES * LAMBDAS; total += weight[k++]) {
    if (weight[k] == 0)
      continue;
    if (built != k / LAMBDAS)
      build_penalty(basis_of(design), built = k / LAMBDAS, &penalty);
    add_fit(data, &penalty, lambda[k % LAMBDAS], weight[k], total, posterior);
  }
  posterior->df = effective_df(design, posterior);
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
    clear_posterior(data, posterior);
    add_fit(data, &penalty, exp(middle), 1, 0, posterior);
    posterior->df = effective_df(design, posterior);
    *(posterior->df > df ? &bracket.low : &bracket.high) = middle;
  }
}
