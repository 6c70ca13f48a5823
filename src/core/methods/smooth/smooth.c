/* The smoother's course: scale the points, choose the size of the basis, fit,
 * and for counts fit again with the variances that the fit implies. */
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

/* No count is given less than this share of the variance at the overall mean,
 * so that the weights stay finite. */
static const double LEAST_SHARE = 1e-6;

/* In simulations the second fit lowers the error by 4% and the third by 1%. */
enum { COUNT_ROUNDS = 3 };

typedef struct {
  Cells cells;
  Design design[2];
  Posterior posterior;
  Smooth part;
} Workspace;

enum { WORKSPACE_DOUBLES = sizeof(Workspace) / sizeof(double) + 1 };

/* With a chosen df, two pieces for each; else two points for each. */
static Index finest_pieces(Index points, double df) {
  Index pieces = FEWEST_PIECES;
  while (pieces < MOST_PIECES &&
         (df > 0 ? (double)pieces < 2 * df : 2 * (2 * pieces) <= points))
    pieces *= 2;
  return pieces;
}

size_t smooth_doubles(Index points, const SmoothOptions *options) {
  const Index coefs = finest_pieces(points, options->df) + CUBIC_ORDER - 1;
  const size_t to_fit = (size_t)(coefs * coefs) + projection_doubles(coefs);
  const size_t to_place = PLACING_DOUBLES * (size_t)points;
  return WORKSPACE_DOUBLES + (to_fit > to_place ? to_fit : to_place);
}

static Range widened(Range range, double value) {
  return (Range){lesser(range.low, value), greater(range.high, value)};
}

static Scatter survey(Points points) {
  const Range none = {INFINITY, -INFINITY};
  Scatter s = {.points = points, .x = none, .y = none};
  double heaviest = 0, total = 0;
  for (Index i = 0; i < points.n; i++)
    if (is_usable(&points, i)) {
      s.count++;
      s.x = widened(s.x, points.x[i]);
      s.y = widened(s.y, points.y[i]);
      heaviest = greater(heaviest, weight_at(&points, i));
    }
  for (Index i = 0; i < points.n && points.weight; i++)
    total += is_usable(&points, i) ? points.weight[i] / heaviest : 0;
  s.mean_weight = points.weight ? heaviest * (total / (double)s.count) : 1;
  s.y_unit = s.y.high / 2 - s.y.low / 2;
  s.y_centre = s.y.low + s.y_unit;
  return s;
}

/* The least sum of squares when each coefficient squared adds `ridge` of
 * itself.
 */
static double ridge_squares(const Design *design, double ridge) {
  Row triangle[TRIANGLE_ROWS];
  clear_triangle(triangle, TRIANGLE_ROWS);
  for (Index j = 0; j < TRIANGLE_ROWS; j++)
    triangle[j].weight += ridge;
  double squares = design->squares;
  for (Index j = 0; j < basis_size(basis_of(design)); j++)
    squares += rotate_in(triangle + j, design->triangle[j]);
  return squares;
}

/* The share that goes to a basis twice as fine, or finer still. */
static double share_of_finer(const Design *coarse, const Design *fine) {
  double ridge = 1;
  for (int round = 0; round < RIDGE_ROUNDS; round++)
    ridge = ridge_squares(coarse, ridge) / coarse->count / COEF_VARIANCE;
  const double left = ridge_squares(fine, ridge);
  const double gain =
      (ridge_squares(coarse, ridge) - left) / (double)coarse->pieces;
  const double noise =
      left / (fine->count - (double)basis_size(basis_of(fine)));
  return clamp(share_of(F_TO_DOUBLE, gain / (noise + LEAST_VARIANCE)), 0, 1);
}

/* Knot insertion: a coefficient of the finer basis is the blossom of the spline
 * at its three inner knots. */
static void refine(CubicBasis from, CubicBasis to, double *coef) {
  double old[MOST_COEFS], p[CUBIC_ORDER];
  memcpy(old, coef, (size_t)basis_size(from) * sizeof *old);
  for (Index j = 0; j < basis_size(to); j++) {
    const Index piece = basis_piece(from, inner_knot(to, j, 1));
    const double a = inner_knot(to, j, 0) - from.breaks[piece],
                 b = inner_knot(to, j, 1) - from.breaks[piece],
                 c = inner_knot(to, j, 2) - from.breaks[piece];
    cubic_powers(from, old, piece, p);
    coef[j] = p[0] + p[1] * (a + b + c) / 3 +
              p[2] * (a * b + b * c + c * a) / 3 + p[3] * a * b * c;
  }
}

static CubicBasis own_basis(const Smooth *s) {
  return (CubicBasis){s->pieces, s->breaks};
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
  mix(&fine->df, coarse->df, share);
  mix(&fine->sigma, coarse->sigma, share);
  mix(&fine->misfit, coarse->misfit, share);
}

/* One fit to the cells, in scaled units. */
typedef struct {
  Workspace *work;
  double *scratch;
  Restriction restriction;
  double df, least_variance;
  const Runtime *runtime;
} SmoothPass;

/* Steps 5 and 6; the posterior is left in the workspace. */
static void fit_and_project(SmoothPass *pass, const Design *design,
                            double least_variance, Smooth *fit) {
  const Index size = basis_size(basis_of(design));
  Posterior *posterior = &pass->work->posterior;
  posterior->covariance = (Banded){size, (int)size, pass->scratch};
  if (pass->df > 0)
    fit_with_df(design, pass->df, least_variance, posterior);
  else
    average_fits(design, least_variance, pass->runtime->backend, posterior);
  take_pause(pass->runtime, NAN);
  fit->misfit = project(basis_of(design), posterior, &pass->restriction,
                        pass->scratch + size * size, fit->coef);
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

/* Whatever the shape cannot follow counts as noise. If that is most of the
 * noise, the posterior was far too sure of the data, and is found again. */
static void fit_design(SmoothPass *pass, const Design *design, Smooth *fit) {
  const Posterior *posterior = &pass->work->posterior;
  fit_and_project(pass, design, pass->least_variance, fit);
  const double noise = posterior->noise_variance;
  const double unfollowed = (excess_squares(design, fit->coef) -
                             excess_squares(design, posterior->mean)) /
                            posterior->residual_df;
  if (unfollowed - noise > pass->least_variance)
    fit_and_project(pass, design, unfollowed - noise, fit);
  fit->pieces = design->pieces;
  memcpy(fit->breaks, design->breaks, sizeof fit->breaks);
  fit->order = pass->restriction.order;
  fit->df = posterior->df;
  fit->residual_df = posterior->residual_df;
  fit->misfit *= posterior->noise_variance / noise;
  fit->sigma = sqrt(noise * (1 + fit->misfit / fit->residual_df));
  for (Index j = 0; j < basis_size(basis_of(design)); j++)
    fit->se[j] =
        posterior->se[j] * fit->sigma / sqrt(posterior->noise_variance);
}

/* Each basis passes a share of its weight on to the next, and usually that is
 * all or nothing, so that only one is fitted. */
static void fit_cells(SmoothPass pass, Smooth *fit) {
  Workspace *w = pass.work;
  Design *coarse = w->design, *fine = w->design + 1;
  design_from_cells(&w->cells, pass.df > 0 ? w->cells.pieces : FEWEST_PIECES,
                    coarse);
  for (double left = 1; left > 0; *coarse = *fine) {
    double passed_on = 0;
    if (coarse->pieces < w->cells.pieces) {
      design_from_cells(&w->cells, 2 * coarse->pieces, fine);
      passed_on = left * share_of_finer(coarse, fine);
    }
    if (passed_on < left) {
      if (left < 1)
        w->part = *fit;
      fit_design(&pass, coarse, fit);
      if (left < 1)
        blend(fit, &w->part, (1 - left) / (1 - passed_on));
    }
    left = passed_on;
  }
}

/* Taken one standard error on the noisier side of the mean, much as in Wilson's
 * interval; otherwise a fit that touched zero would be infinitely sure of it.
 */
static double family_variance(NoiseFamily family, double mean, double se) {
  if (family == FAMILY_POISSON)
    return greater(mean, 0) + se;
  const double p = lesser(greater(lesser(mean, 1 - mean), 0) + se, 0.5);
  return p * (1 - p);
}

static double spline_at(CubicBasis basis, const double *coef, double x) {
  const Index piece = basis_piece(basis, x);
  double values[CUBIC_ORDER];
  basis_values(basis, piece, x - basis.breaks[piece], 0, values);
  return dot4(values, coef + piece);
}

/* At the mean of all the points, which is in doubt by at least one event. */
static double pooled_variance(const Scatter *data,
                              const SmoothOptions *options) {
  const double count = (double)data->count;
  double mean = 0;
  for (Index i = 0; i < data->points.n; i++)
    if (is_usable(&data->points, i))
      mean += weight_at(&data->points, i) / data->mean_weight *
              (data->points.y[i] / count);
  const double event = options->are_counts ? 1 / count / data->mean_weight : 0;
  return greater(family_variance(options->family, mean, event), DBL_MIN);
}

/* Step 8: iteratively reweighted least squares, with the identity link. */
static void fit_counts(const Scatter *data, const SmoothOptions *options,
                       SmoothPass pass, Smooth *fit) {
  Cells *cells = &pass.work->cells;
  const double pooled = pooled_variance(data, options);
  double variance[MOST_PIECES + 1];
  for (int round = 0; round < COUNT_ROUNDS; round++) {
    for (Index j = 0; j <= cells->pieces && round > 0; j++) {
      const double x = cells->breaks[j];
      const double own = family_variance(
          options->family,
          data->y_centre +
              data->y_unit * spline_at(own_basis(fit), fit->coef, x),
          data->y_unit * spline_at(own_basis(fit), fit->se, x));
      variance[j] = greater(own / pooled, LEAST_SHARE);
    }
    fill_cells(data, round > 0 ? variance : NULL, pass.runtime, cells);
    if (options->are_counts)
      pass.least_variance =
          greater(pooled / data->mean_weight / cells->mean_precision /
                      data->y_unit / data->y_unit,
                  LEAST_VARIANCE);
    fit_cells(pass, fit);
  }
  fit->sigma *= sqrt(cells->mean_precision / pooled);
}

static void leave_scaled_units(const Scatter *data, double y_unit,
                               Smooth *fit) {
  const Index last = basis_size(own_basis(fit)) - 1;
  for (Index j = 0; j <= last; j++) {
    fit->coef[j] = data->y_centre + y_unit * fit->coef[j];
    fit->se[j] *= y_unit;
  }
  /* So that a band never narrows when it is extended beyond the data. */
  fit->se[1] = lesser(fit->se[1], fit->se[0]);
  fit->se[last - 1] = lesser(fit->se[last - 1], fit->se[last]);
  fit->sigma *= y_unit;
}

void smooth_points(Points points, const SmoothOptions *options,
                   const Runtime *runtime, double *scratch, Smooth *fit) {
  Scatter data = survey(points);
  *fit = (Smooth){.x_range = data.x,
                  .y_range = data.y,
                  .count = (double)data.count,
                  .mean_weight = data.mean_weight};
  if (data.count < 3 || data.x.low == data.x.high ||
      isinf(data.x.high - data.x.low))
    return;
  /* Constant measurements have no noise, but constant counts have. */
  const bool is_exact = data.y_unit == 0 && !options->are_counts;
  if (data.y_unit == 0)
    data.y_unit = 1;
  SmoothPass pass = {(Workspace *)(void *)scratch,
                     scratch + WORKSPACE_DOUBLES,
                     options->restriction,
                     options->df,
                     LEAST_VARIANCE,
                     runtime};
  Range *bounds = &pass.restriction.bounds;
  *bounds = (Range){(bounds->low - data.y_centre) / data.y_unit,
                    (bounds->high - data.y_centre) / data.y_unit};
  Cells *cells = &pass.work->cells;
  cells->pieces = finest_pieces(data.count, options->df);
  place_cells(&data, cells, pass.scratch);
  if (options->family == FAMILY_GAUSSIAN || is_exact) {
    fill_cells(&data, NULL, runtime, cells);
    fit_cells(pass, fit);
  } else {
    fit_counts(&data, options, pass, fit);
  }
  leave_scaled_units(&data, is_exact ? 0 : data.y_unit, fit);
}
