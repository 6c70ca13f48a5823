/* Step 5, continued: the mean, covariance and standard errors of the mixture.
 */
#include "methods/smooth/steps.h"

/* Weighted sums for one standard error: of the logs of the components'
 * variances, and of their values and squared deviations as Welford keeps them.
 */
typedef struct {
  double log_variance, mean, squares;
} ErrorSums;

/* Weighted sums over the components so far. */
typedef struct {
  Posterior *posterior;
  Index probes;
  Probe probe[MOST_PROBES];
  ErrorSums error[MOST_PROBES];
  double weight, error_weight;
} Sums;

/* The inverse of a triangle is formed this many columns at a time. */
enum { COLUMNS = 4 };

/* The variance of a probe that is due to those columns. */
static double variance_from(double (*inverse)[COLUMNS], const double *scale,
                            const Probe *at) {
  double value[COLUMNS] = {0}, scaled[COLUMNS];
  for (int m = 0; m < CUBIC_ORDER; m++)
    for (int k = 0; k < COLUMNS; k++)
      value[k] += at->entry[m] * inverse[at->first + m][k];
  for (int k = 0; k < COLUMNS; k++)
    scaled[k] = scale[k] * value[k];
  return dot4(scaled, value);
}

static inline double combined(const double *factor,
                              double (*column)[TRIANGLE_ROWS], Index j) {
  return (factor[0] * column[0][j] + factor[1] * column[1][j]) +
         (factor[2] * column[2][j] + factor[3] * column[3][j]);
}

/* Adds a combination of the columns to part of a row. It is written in pairs,
 * which compilers turn into vector code. */
static inline void add_columns(double *restrict row, const double *factor,
                               double (*column)[TRIANGLE_ROWS], Index j,
                               Index end) {
  for (; j + 2 <= end; j += 2)
    for (int k = 0; k < 2; k++)
      row[j + k] += combined(factor, column, j + k);
  if (j < end)
    row[j] += combined(factor, column, j);
}

/* Adds factor (R'R)^-1 to `sum`, and the variances that it gives the probes to
 * `variance`. Takahashi's recurrence would be quicker than inverting R, but it
 * cancels where x is clustered. */
static void add_inverse(const Row *triangle, double factor, Banded sum,
                        const Probe *probe, Index probes, double *variance) {
  double inverse[TRIANGLE_ROWS][COLUMNS], column[COLUMNS][TRIANGLE_ROWS];
  for (Index end = sum.n; end > 0; end -= COLUMNS) {
    memset(inverse[end], 0, (ROW_WIDTH - 1) * sizeof *inverse);
    double scale[COLUMNS], scaled[COLUMNS];
    for (int k = 0; k < COLUMNS; k++)
      scale[k] = end > k ? factor / triangle[end - 1 - k].weight : 0;
    for (Index i = end - 1; i >= 0; i--) {
      const double *r = triangle[i].entry;
      for (int k = 0; k < COLUMNS; k++) {
        inverse[i][k] = (i == end - 1 - k) - r[3] * inverse[i + 3][k] -
                        r[2] * inverse[i + 2][k] - r[1] * inverse[i + 1][k];
        column[k][i] = inverse[i][k];
        scaled[k] = scale[k] * inverse[i][k];
      }
      add_columns(banded_at(sum, i, i) - i, scaled, column, i, end);
    }
    for (Index j = 0; j < probes; j++)
      if (probe[j].first < end)
        variance[j] += variance_from(inverse, scale, probe + j);
  }
}

/* Updates the mean and the spread about it, as Welford does. */
static void add_coefficients(const SplineComponent *c, Sums *sum) {
  Posterior *posterior = sum->posterior;
  const double share = c->weight / (sum->weight + c->weight);
  double deviation[MOST_COEFS];
  for (Index j = 0; j < c->size; j++) {
    deviation[j] = c->coef[j] - posterior->mean[j];
    posterior->mean[j] += share * deviation[j];
  }
  banded_add_square(posterior->covariance, 0, (int)c->size, deviation,
                    sum->weight * share);
  sum->weight += c->weight;
}

static void add_errors(const SplineComponent *c, const double *variance,
                       Sums *sum) {
  const double weight = c->limit_weight;
  const double share = weight / (sum->error_weight + weight);
  const double per_weight = 1 / c->weight;
  for (Index j = 0; j < sum->probes; j++) {
    ErrorSums *own = sum->error + j;
    const double deviation = probed(sum->probe + j, c->coef) - own->mean;
    own->log_variance += weight * log(variance[j] * per_weight);
    own->mean += share * deviation;
    own->squares += sum->error_weight * share * deviation * deviation;
  }
  sum->posterior->residual_share += weight * c->residual_share;
  sum->error_weight += weight;
}

static void add_component(const SplineComponent *c, void *context) {
  Sums *sum = context;
  double variance[MOST_PROBES];
  memset(variance, 0, (size_t)sum->probes * sizeof *variance);
  add_coefficients(c, sum);
  add_inverse(c->triangle, c->weight * c->noise, sum->posterior->covariance,
              sum->probe, sum->probes, variance);
  add_errors(c, variance, sum);
  sum->posterior->noise_variance += c->weight * c->noise;
}

static void sum_components(const SplineMixture *mixture, Sums *sum) {
  Posterior *posterior = sum->posterior;
  memset(posterior->mean, 0, sizeof posterior->mean);
  memset(sum->error, 0, (size_t)sum->probes * sizeof *sum->error);
  banded_clear(posterior->covariance);
  posterior->noise_variance = posterior->residual_share = 0;
  sum->weight = sum->error_weight = 0;
  visit_components(mixture, add_component, sum);
}

static void divide(Banded matrix, double divisor) {
  for (Index j = 0; j < matrix.n; j++)
    for (Index k = j; k < matrix.n; k++)
      *banded_at(matrix, j, k) /= divisor;
}

/* The trace of X'WX V over the noise variance. For one fit that is the trace of
 * the smoother; for an average it also counts the uncertainty in the penalty.
 */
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
  return clamp(trace / posterior->noise_variance, 2,
               lesser((double)size, design->count));
}

/* The error about the posterior mean. It takes the geometric mean of the
 * components' variances. In a gap between points a rough fit has a vast
 * variance, which would rule the arithmetic mean even if its weight were too
 * small to move a quantile of the mixture. */
static double standard_error(const Sums *sum, Index j) {
  const ErrorSums *own = sum->error + j;
  const double bias = own->mean - probed(sum->probe + j, sum->posterior->mean);
  return sqrt(exp(own->log_variance / sum->error_weight) +
              own->squares / sum->error_weight + bias * bias);
}

void average_components(SplineMixture *mixture, Posterior *posterior) {
  Sums sum = {.posterior = posterior, .probes = posterior->covariance.n + 2};
  for (Index j = 0; j < sum.probes; j++)
    sum.probe[j] = error_probe(basis_of(&mixture->design), j);
  sum_components(mixture, &sum);
  /* If the likeliest fits were implausible, those left out may matter. */
  if (sum.weight < 0.5 && mixture->negligible > 0) {
    mixture->negligible *= 2 * sum.weight;
    sum_components(mixture, &sum);
  }
  for (Index j = 0; j < sum.probes; j++)
    posterior->se[j] = standard_error(&sum, j);
  divide(posterior->covariance, sum.weight);
  posterior->noise_variance /= sum.weight;
  posterior->residual_share /= sum.error_weight;
  posterior->df =
      mixture->df > 0 ? mixture->df : effective_df(&mixture->design, posterior);
}

typedef struct {
  Banded inverse;
  double weight;
} InverseSum;

static void add_to_inverse(const SplineComponent *c, void *context) {
  InverseSum *sum = context;
  add_inverse(c->triangle, c->weight, sum->inverse, NULL, 0, NULL);
  sum->weight += c->weight;
}

void average_inverse(const SplineMixture *mixture, Banded inverse) {
  InverseSum sum = {inverse, 0};
  banded_clear(inverse);
  visit_components(mixture, add_to_inverse, &sum);
  divide(inverse, sum.weight);
}
