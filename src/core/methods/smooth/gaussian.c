/* One fit to points with independent Gaussian noise: choose the size of the
 * basis, average the penalised fits, and impose the shape. */
#include "methods/smooth/steps.h"

/* Exact data would have no variance and so an infinite likelihood. */
static const double LEAST_VARIANCE = 1e-20;

/* The F ratio for doubling the basis is near 1 if nothing is gained. The finer
 * basis is blended in between these ratios, at which the coarser one's bias
 * nears its standard error. */
static const Range F_TO_DOUBLE = {1.5, 2};

/* A weak prior on the coefficients in that test. Without it a fine basis would
 * use the slightest difference between replicates' x to fit their noise. Its
 * ridge needs the noise variance, which is approached from above in rounds that
 * each gain more than a decade. */
static const double COEF_VARIANCE = 10;
enum { RIDGE_ROUNDS = 12 };

/* Data count as nearly exact if the variance that the shape cannot follow is
 * this many times that of their noise. Their distance from the shape is then
 * measured with a smoothing parameter that leaves nearly least squares. */
static const double NEARLY_EXACT = 100, SLIGHT_LAMBDA = 1e-6;

size_t gaussian_doubles(Index coefs, Order order) {
  return (size_t)(coefs * coefs) + projection_doubles(coefs, order);
}

/* The share that goes to a basis twice as fine, or finer still. */
static double share_of_finer(const Design *coarse, const Design *fine,
                             double least_noise) {
  Row work[TRIANGLE_ROWS];
  double ridge = 1;
  for (int round = 0; round < RIDGE_ROUNDS; round++)
    ridge = fit_ridge(coarse, ridge, work) / coarse->count / COEF_VARIANCE;
  const double left = fit_ridge(fine, ridge, work);
  const double gain =
      (fit_ridge(coarse, ridge, work) - left) / (double)coarse->pieces;
  const double noise =
      left / greater(fine->count - (double)basis_size(basis_of(fine)), 1);
  return clamp(share_of(F_TO_DOUBLE, gain / (noise + least_noise)), 0, 1);
}

static void mix(double *into, double other, double share) {
  *into += share * (other - *into);
}

/* Mixes a coarser fit into a finer one. */
static void blend(Smooth *fine, Smooth *coarse, double share) {
  refine(own_basis(coarse), own_basis(fine), coarse->coef);
  refine(own_basis(coarse), own_basis(fine), coarse->se);
  for (Index j = 0; j < basis_size(own_basis(fine)); j++) {
    mix(fine->coef + j, coarse->coef[j], share);
    mix(fine->se + j, coarse->se[j], share);
  }
  for (int end = 0; end < 2; end++)
    mix(fine->slope_se + end, coarse->slope_se[end], share);
  mix(&fine->df, coarse->df, share);
  mix(&fine->limit_df, coarse->limit_df, share);
  mix(&fine->sigma, coarse->sigma, share);
  mix(&fine->misfit, coarse->misfit, share);
}

/* One pass over the bases. The variances are in scaled units. */
typedef struct {
  Gaussian *gaussian;
  Request request;
  double least_variance;
  double misfit_variance;   /* of nearly exact data; otherwise 0 */
  double noise, unfollowed; /* as found on the last basis */
} BasisPass;

Projection open_projection(Gaussian *g, SplineMixture *mixture,
                           Restriction restriction) {
  const CubicBasis basis = basis_of(&mixture->design);
  const Index size = basis_size(basis);
  g->posterior.covariance = (Banded){size, (int)size, g->scratch};
  average_components(mixture, &g->posterior);
  take_pause(g->runtime, NAN);
  Projection p = {.basis = basis,
                  .data = &g->data,
                  .runtime = g->runtime,
                  .restriction = restriction};
  prepare_projection(&p, g->posterior.covariance, g->scratch + size * size);
  return p;
}

/* Returns the squared distance to the shape, and settles its direction. */
static double impose_shape(Gaussian *g, SplineMixture *mixture,
                           Request *request, double *coef) {
  mixture->discounts = request->discounts;
  Projection p = open_projection(g, mixture, request->restriction);
  const double distance = project(&p, g->posterior.mean, coef);
  request->restriction.order = p.restriction.order;
  return distance;
}

/* Steps 5 and 6. */
static void fit_and_project(BasisPass *pass, SplineMixture *mixture,
                            double least_variance, Smooth *fit) {
  Gaussian *g = pass->gaussian;
  mixture->least_variance = least_variance;
  if (pass->request.stiffness > 0)
    choose_lambda(mixture, RANK_PENALTY,
                  pass->request.stiffness * g->data.count);
  else if (pass->request.df > 0)
    choose_df(mixture, pass->request.df);
  else
    weigh_components(mixture, g->runtime->backend);
  fit->misfit = impose_shape(g, mixture, &pass->request, fit->coef);
}

/* A spline's sum of squared residuals, less the least that there can be. */
static double excess_squares(const Design *design, const double *coef) {
  const Index size = basis_size(basis_of(design));
  double squares = 0;
  for (Index j = 0; j < size; j++) {
    const Row *row = design->triangle + j;
    double residual = row->target;
    for (Index k = 0; k < min_index(ROW_WIDTH, size - j); k++)
      residual -= row->entry[k] * coef[j + k];
    squares += row->weight * residual * residual;
  }
  return squares;
}

/* How much the shape adds to the sum of squares. */
static double unfollowed_squares(const Gaussian *g, const Design *design,
                                 const double *coef) {
  return excess_squares(design, coef) -
         excess_squares(design, g->posterior.mean);
}

/* The rise in the residual variance that the shape causes counts as noise. If
 * it more than doubles that variance, the posterior was far too sure of the
 * data, and is found again. */
static void fit_part(BasisPass *pass, BasisPart *part, Smooth *fit) {
  const Gaussian *g = pass->gaussian;
  SplineMixture *mixture = &part->mixture;
  const double least = greater(pass->least_variance, pass->misfit_variance);
  fit_and_project(pass, mixture, least, fit);
  const double noise = pass->noise = g->posterior.noise_variance;
  pass->unfollowed = unfollowed_squares(g, &mixture->design, fit->coef) /
                     greater(mixture->residual_df, 1);
  if (pass->unfollowed - noise > least)
    fit_and_project(pass, mixture, pass->unfollowed - noise, fit);
  fit->pieces = mixture->design.pieces;
  memcpy(fit->breaks, mixture->design.breaks, sizeof fit->breaks);
  fit->restriction = pass->request.restriction;
  fit->df = g->posterior.df;
  fit->residual_df = greater(mixture->residual_df, 1);
  fit->limit_df = greater(fit->residual_df * g->posterior.residual_share, 1);
  fit->misfit *= g->posterior.noise_variance / noise;
  /* The misfit of nearly exact data is already in the noise. */
  const double variance = noise * (1 + fit->misfit / fit->residual_df);
  fit->sigma = sqrt(greater(variance - pass->misfit_variance, noise));
  part->inflation = fit->sigma / sqrt(g->posterior.noise_variance);
  for (Index j = 0; j < basis_size(own_basis(fit)) + 2; j++)
    *error_of(fit, j) = g->posterior.se[j] * part->inflation;
}

/* Each basis passes a share of its weight on to the next. Usually that is all
 * or nothing, so that only one is fitted. */
static void fit_bases(BasisPass *pass, Smooth *fit) {
  Gaussian *g = pass->gaussian;
  const Request *request = &pass->request;
  const Index finest = request->stiffness > 0 ? FEWEST_PIECES : g->cells.pieces;
  Design next;
  design_from_cells(&g->cells, request->df > 0 ? finest : FEWEST_PIECES, &next);
  g->parts = 0;
  for (double left = 1, passed_on; left > 0; left = passed_on) {
    BasisPart *part = g->part + g->parts;
    part->mixture.design = next;
    passed_on = 0;
    if (next.pieces < finest) {
      design_from_cells(&g->cells, 2 * next.pieces, &next);
      passed_on = left * share_of_finer(&part->mixture.design, &next,
                                        LEAST_VARIANCE + pass->misfit_variance);
    }
    part->share = left - passed_on;
    if (part->share > 0 && g->parts++ == 0) {
      fit_part(pass, part, fit);
    } else if (part->share > 0) {
      Smooth coarser = *fit;
      fit_part(pass, part, fit);
      blend(fit, &coarser, (1 - left) / (1 - passed_on));
    }
  }
}

/* For nearly exact data that contradict the shape, the basis and the weights of
 * the mixture hang on the last digits of y. So the variance that the shape
 * cannot follow is measured again, by a fit that makes no such choices. It is
 * phased in, starting from zero. */
static double steady_misfit_variance(const BasisPass *pass) {
  Gaussian *g = pass->gaussian;
  SplineMixture *plain = &g->part[0].mixture;
  Request request = pass->request;
  double coef[MOST_COEFS];
  design_from_cells(&g->cells, FEWEST_PIECES, &plain->design);
  plain->least_variance = LEAST_VARIANCE;
  choose_lambda(plain, RANK_PENALTY, SLIGHT_LAMBDA);
  impose_shape(g, plain, &request, coef);
  const double variance =
      unfollowed_squares(g, &plain->design, coef) / (plain->design.count - 2);
  return greater(lesser(variance, 2 * pass->unfollowed) -
                     2 * NEARLY_EXACT * pass->noise,
                 0);
}

static void leave_scaled_units(const Gaussian *g, Smooth *fit) {
  const Index size = basis_size(own_basis(fit));
  const double unit = result_unit(g);
  for (Index j = 0; j < size; j++)
    fit->coef[j] = g->data.y_centre + unit * fit->coef[j];
  for (Index j = 0; j < size + 2; j++)
    *error_of(fit, j) *= unit;
  fit->sigma *= unit * sqrt(g->cells.mean_precision);
}

void fit_gaussian(Gaussian *g, Scatter data, Request request, Smooth *fit) {
  g->is_exact = data.y_unit == 0 && request.least_sd == 0;
  if (data.y_unit == 0)
    data.y_unit = 1;
  g->data = data;
  fill_cells(&g->data, g->runtime, &g->cells);
  g->cells.count = greater(g->cells.count - request.lost_df, 3);
  const double least_sd = request.least_sd / data.y_unit;
  BasisPass pass = {.gaussian = g,
                    .request = request,
                    .least_variance =
                        greater(least_sd * least_sd / g->cells.mean_precision,
                                LEAST_VARIANCE)};
  fit_bases(&pass, fit);
  if (request.df == 0 && pass.unfollowed > NEARLY_EXACT * pass.noise) {
    const double misfit = fit->misfit;
    pass.misfit_variance = steady_misfit_variance(&pass);
    fit_bases(&pass, fit);
    fit->misfit = misfit;
  }
  leave_scaled_units(g, fit);
}
