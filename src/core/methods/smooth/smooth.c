/* The outer loop. It fits the Gaussian model, lets each kind of noise revise
 * the weights or the response, and fits again. The number of rounds does not
 * depend on a test of convergence, so that the result has no jumps. */
#include "methods/smooth/rounds.h"

/* A point that a fit nearly interpolates says little about the noise, and its
 * residual is not scaled up by more than this allows. */
static const double LEAST_FREEDOM = 0.02;

/* A point that has lost its robust weight keeps this much, and is moved to
 * within this many scales of the curve. It then has no pull, and a value such
 * as 1e30 cannot set the scale of y. */
static const double LEAST_ROBUSTNESS = 1e-8, FARTHEST_RESIDUAL = 100;

/* The smoothing parameters per point of the stiff fits, which give from 3 to 7
 * degrees of freedom. */
static const double STIFFNESS[] = {1e-3, 1e-3, 1e-4, 1e-5};

enum { ROUNDS_DOUBLES = sizeof(Rounds) / sizeof(double) + 1 };

/* With a chosen df there are two pieces per degree of freedom, and otherwise at
 * least two points per piece. */
static Index finest_pieces(double points, double df) {
  Index pieces = FEWEST_PIECES;
  while (pieces < MOST_PIECES &&
         (df > 0 ? (double)pieces < 2 * df : 4 * (double)pieces <= points))
    pieces *= 2;
  return pieces;
}

/* An upper limit on the rows among which the knots are placed. */
static Index most_rows(Points points, const SmoothOptions *options) {
  double repeats = 0;
  const bool may_repeat = points.weight && options->family->is_probability;
  for (Index i = 0; may_repeat && i < points.n && repeats < MOST_REPEATS; i++)
    repeats += greater(points.weight[i], 0);
  return points.n + (Index)lesser(repeats, MOST_REPEATS) + MOST_FIXED;
}

Index most_coefs(Points points, const SmoothOptions *options) {
  const double rows = (double)most_rows(points, options);
  return finest_pieces(rows, options->df) + CUBIC_ORDER - 1;
}

static bool needs_point_arrays(LinearTerms terms,
                               const SmoothOptions *options) {
  return options->is_robust || options->spread_varies || has_terms(terms);
}

size_t smooth_doubles(Points points, LinearTerms terms,
                      const SmoothOptions *options) {
  const Index coefs = most_coefs(points, options);
  const size_t to_fit = gaussian_doubles(coefs, options->restriction.order);
  const size_t to_sort = PLACING_DOUBLES * (size_t)most_rows(points, options);
  const size_t arrays = needs_point_arrays(terms, options) ? POINT_ARRAYS : 0;
  return ROUNDS_DOUBLES + arrays * (size_t)points.n +
         effects_scratch_doubles(coefs, terms) +
         (to_fit > to_sort ? to_fit : to_sort);
}

static void lay_out(Rounds *f, const Runtime *runtime, double *scratch) {
  const Smoothing *task = f->task;
  const Index n = task->points.n;
  f->point = (PointArrays){0};
  if (needs_point_arrays(task->terms, f->options)) {
    memset(scratch, 0, POINT_ARRAYS * (size_t)n * sizeof *scratch);
    f->point = (PointArrays){scratch,         scratch + n,     scratch + 2 * n,
                             scratch + 3 * n, scratch + 4 * n, scratch + 5 * n,
                             scratch + 6 * n};
    scratch += POINT_ARRAYS * n;
  }
  f->effects_scratch = scratch;
  scratch += effects_scratch_doubles(most_coefs(task->points, f->options),
                                     task->terms);
  f->mean.scratch = f->spread.scratch = scratch;
  f->mean.runtime = f->spread.runtime = runtime;
}

/* The distance from the curve within which the response of point i stays. */
static double farthest_residual(const Rounds *f, Index i) {
  return FARTHEST_RESIDUAL * f->robust_scale * f->fit->sigma *
         exp(f->point.log_spread[i]) / sqrt(prior_weight(f, i));
}

static void set_working_point(Rounds *f, Index i) {
  const PointArrays *p = &f->point;
  const double robustness = f->task->robustness ? f->task->robustness[i] : 1;
  p->response[i] = f->data.points.y[i] - p->adjustment[i];
  p->weight[i] = prior_weight(f, i) * greater(robustness, LEAST_ROBUSTNESS);
  if (f->options->spread_varies)
    p->weight[i] *= exp(-2 * p->log_spread[i]);
  if (robustness < LEAST_ROBUSTNESS) {
    const double value =
        spline_at(own_basis(f->fit), f->fit->coef, place_of(f, i));
    p->response[i] =
        value + clamp(p->response[i] - value, -farthest_residual(f, i),
                      farthest_residual(f, i));
  }
}

/* The Gaussian fit to the current response and weights. */
static void fit_mean(Rounds *f, Request request) {
  if (!f->point.response) {
    fit_gaussian(&f->mean, f->data, request, f->fit);
    return;
  }
  const Points *given = &f->data.points;
  for (Index i = 0; i < given->n; i++)
    if (is_usable(given, i))
      set_working_point(f, i);
  const Points working = {given->n, given->x, f->point.response,
                          f->point.weight};
  const Scatter data = survey(working, f->data.restriction, false);
  fit_gaussian(&f->mean, data, request, f->fit);
  f->fit->sigma *= sqrt(data.mean_weight);
}

void find_residuals(Rounds *f, bool of_own_subject) {
  const PointArrays *p = &f->point;
  const Smooth *fit = f->fit;
  const LinearTerms terms = f->task->terms;
  const Effects *effects = &f->task->effects;
  for (Index i = 0; i < f->data.points.n; i++) {
    pause_now_and_then(f->mean.runtime, i);
    if (!is_usable(&f->data.points, i))
      continue;
    const Probe at = probe_at(own_basis(fit), place_of(f, i), 0);
    const double se = probed(&at, fit->se) / fit->sigma;
    double residual =
        f->data.points.y[i] - p->adjustment[i] - probed(&at, fit->coef);
    double leverage = p->weight[i] * se * se;
    if (terms.subjects > 0 && of_own_subject)
      leverage += (1 - lesser(leverage, 1)) * p->weight[i] /
                  f->mean.data.mean_weight *
                  effects->own_variance[terms.subject[i] - 1];
    else if (terms.subjects > 0) {
      residual += effects->intercept[terms.subject[i] - 1];
      leverage = 0;
    }
    p->freedom[i] = greater(1 - leverage, LEAST_FREEDOM);
    /* The residual is standardised as if the point had been left out. So a
     * point that has lost its weight is also allowed the error of the curve. */
    const double robustness = f->task->robustness ? f->task->robustness[i] : 1;
    const double full_leverage =
        (1 - p->freedom[i]) / greater(robustness, LEAST_ROBUSTNESS);
    const double variance = p->freedom[i] * (p->freedom[i] + full_leverage);
    p->residual[i] =
        residual / fit->sigma * sqrt(prior_weight(f, i) / variance);
  }
}

enum { MOST_MODELS = 4 };

static int list_models(const Rounds *f, const NoiseModel **models) {
  const SmoothOptions *options = f->options;
  int count = 0;
  if (options->family->variance)
    models[count++] = &COUNT_NOISE;
  if (options->is_robust)
    models[count++] = &ROBUST_NOISE;
  if (options->spread_varies)
    models[count++] = &VARYING_NOISE;
  if (has_terms(f->task->terms))
    models[count++] = &EFFECTS_NOISE;
  return count;
}

/* Exact data and contradictory fixed points leave no noise to model. */
static bool has_noise(const Smooth *fit) {
  return fit->sigma > 0 && isfinite(fit->sigma);
}

/* The standard errors of the last round make the limits, and those of earlier
 * rounds serve as leverages. Whole counts cannot have too little noise. */
static void fit_round(Rounds *f, int rounds_left) {
  f->request.discounts = rounds_left == 1 && !f->options->are_counts;
  fit_mean(f, f->request);
}

static void update_models(Rounds *f, const NoiseModel **models, int count,
                          bool is_stiff) {
  f->is_stiff = is_stiff;
  if (f->options->is_robust || f->options->spread_varies)
    find_residuals(f, true);
  for (int k = 0; k < count; k++)
    if (!is_stiff || models[k]->stiff_fits > 0)
      models[k]->update(f);
}

static void run_rounds(Rounds *f) {
  const NoiseModel *models[MOST_MODELS];
  const int count = list_models(f, models);
  int stiff_fits = 0, fits = 1;
  for (int k = 0; k < count; k++) {
    stiff_fits = (int)max_index(models[k]->stiff_fits, stiff_fits);
    fits = (int)max_index(models[k]->fits, fits);
    models[k]->start(f);
  }
  for (int k = 0; k < stiff_fits; k++) {
    fit_mean(f, (Request){.restriction = {.bounds = {-INFINITY, INFINITY}},
                          .lost_df = f->request.lost_df,
                          .stiffness = STIFFNESS[k]});
    if (has_noise(f->fit))
      update_models(f, models, count, true);
  }
  fit_round(f, fits);
  while (--fits > 0 && has_noise(f->fit)) {
    update_models(f, models, count, false);
    fit_round(f, fits);
  }
  for (int k = 0; k < count; k++)
    models[k]->finish(f);
}

static void start_curve(const Rounds *f, Smooth *fit) {
  *fit = (Smooth){.x_range = f->data.x,
                  .y_range = f->data.y,
                  .restriction = f->options->restriction,
                  .count = f->data.count,
                  .mean_weight = f->data.mean_weight};
}

void smooth_points(Smoothing *task, const SmoothOptions *options,
                   const Runtime *runtime, double *scratch) {
  Rounds *f = (Rounds *)(void *)scratch;
  f->task = task;
  f->options = options;
  f->data = survey(task->points, &options->restriction,
                   are_repeated_rows(task->points, options));
  f->fit = task->curves;
  const Index curves = max_index(options->centiles, 1);
  for (Index k = 0; k < curves; k++)
    start_curve(f, task->curves + k);
  const Range x = f->data.x;
  if (f->data.count < 3 || x.low == x.high || isinf(x.high - x.low))
    return;
  f->request =
      (Request){.restriction = options->restriction, .df = options->df};
  f->inflation = 1;
  f->subjects_share = 0;
  f->metric = NULL;
  f->extra_root.n = f->log_spread.pieces = 0;
  lay_out(f, runtime, scratch + ROUNDS_DOUBLES);
  f->mean.cells.pieces = finest_pieces(f->data.count, options->df);
  place_cells(&f->data, &f->mean.cells, f->mean.scratch);
  run_rounds(f);
  f->fit->restriction.bounds = options->restriction.bounds;
  Offset offset = {.inflation = 1};
  if (options->centiles > 0)
    fit_centiles(f, task->draws ? task->draws->curve : 0, &offset);
  if (task->draws)
    draw_curves(f, &offset);
}
