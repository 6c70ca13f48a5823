/* Step 5: the penalised fits, and their weights in the posterior. */
#include "methods/smooth/steps.h"

#include "methods/smooth/kernel_penalised.h"

/* The smoothing parameter runs down from the stiffest, a decade at a time. */
static const double STIFFEST_LAMBDA = 100;
_Static_assert(LAMBDAS % LAMBDA_BATCH == 0, "they fill the lanes");

/* Its prior falls as this power on each side of a usual value. With a smaller
 * power, a straight line hides several steps; with a greater, straight data get
 * false bends. */
static const double USUAL_LAMBDA = 3e-5, PRIOR_POWER = 0.4;

/* A fit that reaches twice as far as the data has a sixteenth of its prior. A
 * greater power would also rule out a true peak that lies between points. */
static const double REACH_POWER = 4;

/* This is taken off each weight, of which the greatest is 1, so that most fits
 * drop out and yet none does so suddenly. */
static const double NEGLIGIBLE_WEIGHT = 0.001;

/* Below this, the share of the residual degrees of freedom is rounding error.
 */
static const double LEAST_RESIDUAL_SHARE = 1e-6;

/* A chosen df stays this far below that of interpolation, where the smoothing
 * parameter would be zero and the curve between the points undetermined. */
static const double DF_MARGIN = 0.05;

static Penalised problem_of(const Design *design, const Penalty *p) {
  return (Penalised){p->rows + 2, p->lag, (const double *)design->triangle,
                     (const double *)p->row, design->squares};
}

static double noise_variance(const SplineMixture *m, double squares) {
  return greater(squares / m->residual_df, m->least_variance);
}

/* The share of the residual degrees of freedom that each fit leaves. A fit has
 * as many effective degrees of freedom as coefficients, less the derivative of
 * its log determinant by log(lambda), which the grid gives at no cost. */
static void find_residual_shares(const SplineMixture *m, Index rows,
                                 const double *log_determinant, double *share) {
  for (int k = 0; k < LAMBDAS; k++) {
    const int stiffer = k - (k > 0), rougher = k + (k < LAMBDAS - 1);
    const double slope = (log_determinant[stiffer] - log_determinant[rougher]) /
                         (log(10) * (rougher - stiffer));
    share[k] = clamp(1 - ((double)rows - slope) / m->residual_df,
                     LEAST_RESIDUAL_SHARE, 1);
  }
}

/* Leaves the log evidence in the weights of one penalty's components. */
static void find_evidence(SplineMixture *m, int which, const double *log_prior,
                          Backend backend) {
  Penalty penalty;
  build_penalty(basis_of(&m->design), which, &penalty);
  const Penalised problem = problem_of(&m->design, &penalty);
  double squares[LAMBDAS], log_determinant[LAMBDAS];
  Wide determinant[LAMBDAS];
  penalised_kernels(backend)->solve(&problem, m->lambda, LAMBDAS, squares,
                                    determinant);
  for (int k = 0; k < LAMBDAS; k++) {
    const double variance = noise_variance(m, squares[k]);
    log_determinant[k] =
        log(determinant[k].significand) + log(2) * determinant[k].exponent;
    m->weight[which * LAMBDAS + k] =
        penalty.log_prior + log_prior[k] -
        (log_determinant[k] + m->residual_df * log(variance) +
         squares[k] / variance) /
            2;
  }
  find_residual_shares(m, penalty.rows, log_determinant,
                       m->residual_share + which * LAMBDAS);
}

void weigh_components(SplineMixture *m, Backend backend) {
  const double rows = (double)basis_size(basis_of(&m->design)) - 2;
  m->residual_df = m->design.count - 2;
  m->negligible = NEGLIGIBLE_WEIGHT;
  m->df = 0;
  /* With the normalising factor of a penalty that has this many rows. */
  double log_prior[LAMBDAS], best = -INFINITY;
  for (int k = 0; k < LAMBDAS; k++) {
    m->lambda[k] = STIFFEST_LAMBDA * pow(10, -k);
    log_prior[k] = rows / 2 * log(m->lambda[k]) -
                   log(cosh(PRIOR_POWER * log(m->lambda[k] / USUAL_LAMBDA)));
  }
  for (int j = 0; j < PENALTIES; j++)
    find_evidence(m, j, log_prior, backend);
  for (int k = 0; k < COMPONENTS; k++)
    best = greater(m->weight[k], best);
  for (int k = 0; k < COMPONENTS; k++)
    m->weight[k] = exp(m->weight[k] - best);
}

static void solve_at(const Design *design, const Penalty *penalty,
                     double lambda, PenalisedFit *fit) {
  const Penalised problem = problem_of(design, penalty);
  fit->lambda = lambda;
  penalise(&problem, fit, 1);
}

/* The trace of the smoother, as the sum of the leverages
 * of the design's rows. Unlike the trace of X'WX (R'R)^-1, it cannot cancel. */
static double trace_of(const Design *design, const Row *triangle) {
  const Index size = basis_size(basis_of(design));
  double trace = 0;
  for (Index j = 0; j < size; j++) {
    Row row = design->triangle[j];
    for (Index i = j; i < size; i++) {
      const double lead = row.entry[0];
      trace += row.weight * lead * lead / triangle[i].weight;
      for (int k = 1; k < ROW_WIDTH; k++)
        row.entry[k - 1] = row.entry[k] - lead * triangle[i].entry[k];
      row.entry[ROW_WIDTH - 1] = 0;
    }
  }
  return trace;
}

static double trace_at(const Design *design, int which, double lambda) {
  Penalty penalty;
  PenalisedFit fit;
  build_penalty(basis_of(design), which, &penalty);
  solve_at(design, &penalty, lambda, &fit);
  return trace_of(design, fit.triangle);
}

/* The degrees of freedom of interpolation. The ridge is far above that of an
 * empty row, so that only rows with data count. */
static double numerical_rank(const Design *design) {
  Row triangle[TRIANGLE_ROWS];
  fit_ridge(design, 1e6 * EMPTY_ROW_WEIGHT, triangle);
  return trace_of(design, triangle);
}

void choose_lambda(SplineMixture *m, int penalty, double lambda) {
  memset(m->weight, 0, sizeof m->weight);
  m->lambda[0] = lambda;
  m->weight[penalty * LAMBDAS] = m->residual_share[penalty * LAMBDAS] = 1;
  m->negligible = 0;
  m->df = trace_at(&m->design, penalty, lambda);
  m->residual_df = greater(m->design.count - m->df, DF_MARGIN);
}

/* Bisects the log of the smoothing parameter, from where the fit interpolates
 * to where it is a straight line to within rounding. */
void choose_df(SplineMixture *m, double df) {
  enum { BISECTIONS = 44 };
  const Design *design = &m->design;
  Range bracket = {log(1e-30), log(1e14 * design->count)};
  const double most = lesser(numerical_rank(design), design->count);
  const double wanted = lesser(df, most - DF_MARGIN);
  double middle = 0;
  for (int k = 0; k < BISECTIONS; k++) {
    middle = (bracket.low + bracket.high) / 2;
    *(trace_at(design, USUAL_PENALTY, exp(middle)) > wanted ? &bracket.low
                                                            : &bracket.high) =
        middle;
  }
  choose_lambda(m, USUAL_PENALTY, exp(middle));
}

/* The prior of a fit for how far it leaves the range of y, which is [-1, 1].
 * An axis that stretches a gap between points can swing a fit wildly there, and
 * the likelihood does not see that. */
static double plausibility(const SplineComponent *c, const Probe *greville) {
  double reach = 1;
  for (Index j = 0; j < c->size; j++)
    reach = greater(fabs(probed(greville + j, c->coef)), reach);
  return pow(reach, -REACH_POWER);
}

void visit_components(const SplineMixture *m, Visitor visit, void *context) {
  const CubicBasis basis = basis_of(&m->design);
  Penalty penalty;
  PenalisedFit fit;
  SplineComponent c = {.size = basis_size(basis), .triangle = fit.triangle};
  Probe greville[MOST_COEFS];
  for (Index j = 0; j < c.size; j++)
    greville[j] = error_probe(basis, j);
  for (int k = 0, built = -1; k < COMPONENTS; k++) {
    if (!(m->weight[k] > m->negligible))
      continue;
    if (built != k / LAMBDAS)
      build_penalty(basis, built = k / LAMBDAS, &penalty);
    solve_at(&m->design, &penalty, m->lambda[k % LAMBDAS], &fit);
    for (Index j = 0; j < c.size; j++)
      c.coef[j] = fit.triangle[j].target;
    back_substitute(fit.triangle, c.size, c.coef);
    c.noise = noise_variance(m, fit.squares);
    c.weight = (m->weight[k] - m->negligible) * plausibility(&c, greville);
    /* With few points, a fit that nearly interpolates finds almost no noise,
     * and would make the limits far too narrow. Its standard errors fall as the
     * root of its residual share, and the square of that share rules it out. */
    c.residual_share = m->discounts ? m->residual_share[k] : 1;
    c.limit_weight = c.weight * c.residual_share * c.residual_share;
    visit(&c, context);
  }
}
