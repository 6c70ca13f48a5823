/* Step 12: linear covariates, and a random intercept per subject.
 *
 * With the mixture's weights held fixed, the curve is a linear smoother with
 * covariance V = L L', and the whole is a linear mixed model. Its unknowns are
 * the subjects' intercepts and theta: the curve's coefficients in the whitened
 * form a = L^-1 c, followed by the covariates' effects. The intercepts are
 * eliminated one by one, which leaves a small dense system for theta.
 *
 * All of it is in units of the last fit's noise and its mean weight. */
#include "methods/smooth/rounds.h"
#include "numeric/least_distance.h"

/* Limits on the variance of the subjects over that of a subject's mean noise.
 * Below the first the update could not recover, and above the second the
 * overall level would be lost to rounding. */
static const Range SUBJECT_RATIO = {1e-3, 1e9};
enum { RATIO_STEPS = 4 };

/* Relative ridges that let nearly singular matrices be factored. */
static const double JITTER = 1e-12, EXTRA_JITTER = 1e-9;

typedef struct {
  Rounds *rounds;
  LinearTerms terms;
  Index coefs, size; /* of the spline, and of theta */
  double unit;       /* the noise, on the model scale */
  double ratio;      /* the variance of the subjects over that of the noise */
  Banded root;       /* L' */
  Banded gram, factors; /* before and after the subjects are eliminated */
  double *gradient, *step, *work; /* each like theta */
  /* For each subject: the sums of its weighted rows, whitened, of its weights
   * and of its weighted residuals. */
  double *rows, *weight, *residual;
} MixedModel;

size_t effects_scratch_doubles(Index coefs, LinearTerms terms) {
  const Index size = coefs + terms.covariates;
  if (!has_terms(terms))
    return 0;
  return (size_t)(2 * coefs * coefs + (2 * size + 3) * size +
                  terms.subjects * (size + 2));
}

size_t effects_doubles(Points points, LinearTerms terms,
                       const SmoothOptions *options) {
  if (!has_terms(terms))
    return 0;
  const Index size = most_coefs(points, options) + terms.covariates;
  return (size_t)(terms.covariates + terms.subjects * (size + 2) + size * size);
}

static double *take(double **scratch, Index count) {
  double *taken = memset(*scratch, 0, (size_t)count * sizeof **scratch);
  *scratch += count;
  return taken;
}

static Banded take_square(double **scratch, Index size) {
  return (Banded){size, (int)size, take(scratch, size * size)};
}

/* Multiplies the spline's part of a vector by L', in place. */
static void whiten(Banded root, double *v) {
  for (Index i = 0; i < root.n; i++)
    v[i] = dot_product(banded_at(root, i, i), v + i, root.n - i);
}

/* The sums over the points. `cross` gets a row per covariate. */
static void sum_points(MixedModel *m, double *cross) {
  const Rounds *f = m->rounds;
  const Scatter *data = &f->mean.data;
  const Index p = m->terms.covariates;
  double *loading = f->task->effects.loading;
  memset(loading, 0, (size_t)(m->terms.subjects * m->size) * sizeof *loading);
  for (Index i = 0; i < data->points.n; i++) {
    pause_now_and_then(f->mean.runtime, i);
    if (!is_usable(&data->points, i))
      continue;
    const Probe at = probe_at(own_basis(f->fit), place_of(f, i), 0);
    const double weight = data->points.weight[i] / data->mean_weight;
    const double residual = (scaled_value(data, data->points.y[i]) -
                             probed(&at, f->mean.posterior.mean)) *
                            (data->y_unit / m->unit);
    const double *z = p > 0 ? m->terms.covariate + i * p : NULL;
    for (Index k = 0; k < p; k++) {
      m->gradient[m->coefs + k] += weight * z[k] * residual;
      for (int j = 0; j < CUBIC_ORDER; j++)
        cross[k * m->size + at.first + j] += weight * z[k] * at.entry[j];
    }
    banded_add_square(m->gram, m->coefs, (int)p, z, weight);
    if (m->terms.subjects == 0)
      continue;
    const Index s = m->terms.subject[i] - 1;
    m->weight[s] += weight;
    m->residual[s] += weight * residual;
    for (int j = 0; j < CUBIC_ORDER; j++)
      loading[s * m->size + at.first + j] += weight * at.entry[j];
    for (Index k = 0; k < p; k++)
      loading[s * m->size + m->coefs + k] += weight * z[k];
  }
}

static MixedModel open_model(Rounds *f) {
  const LinearTerms terms = f->task->terms;
  const Index coefs = basis_size(own_basis(f->fit));
  const Index size = coefs + terms.covariates;
  double *scratch = f->effects_scratch + coefs * coefs; /* after extra_root */
  MixedModel m = {.rounds = f, .terms = terms, .coefs = coefs, .size = size};
  m.unit = sqrt(f->mean.posterior.noise_variance) * f->mean.data.y_unit;
  m.root = take_square(&scratch, coefs);
  m.gram = take_square(&scratch, size);
  m.factors = take_square(&scratch, size);
  m.gradient = take(&scratch, size);
  m.step = take(&scratch, size);
  m.work = take(&scratch, size);
  m.rows = take(&scratch, terms.subjects * size);
  m.weight = take(&scratch, terms.subjects);
  m.residual = take(&scratch, terms.subjects);
  average_inverse(last_mixture(&f->mean), m.root);
  take_root(m.root, JITTER);
  double *cross = m.factors.entry;
  sum_points(&m, cross);
  for (Index k = 0; k < terms.covariates; k++) {
    whiten(m.root, cross + k * size);
    for (Index j = 0; j < coefs; j++)
      *banded_at(m.gram, j, coefs + k) = cross[k * size + j];
  }
  for (Index j = 0; j < coefs; j++)
    *banded_at(m.gram, j, j) = 1;
  memcpy(m.rows, f->task->effects.loading,
         (size_t)(terms.subjects * size) * sizeof *m.rows);
  for (Index s = 0; s < terms.subjects; s++)
    whiten(m.root, m.rows + s * size);
  return m;
}

static void set_ratio(MixedModel *m, double ratio) {
  const double each = (double)m->terms.subjects / m->rounds->data.count;
  m->ratio = clamp(ratio, each * SUBJECT_RATIO.low, each * SUBJECT_RATIO.high);
}

static double current_ratio(const MixedModel *m) {
  const double sd = m->rounds->fit->subject_sd / m->unit;
  return sd > 0 ? sd * sd : 1;
}

static double subject_variance(const MixedModel *m, Index s) {
  return 1 / (m->weight[s] + 1 / m->ratio);
}

static double old_intercept(const MixedModel *m, Index s) {
  return m->rounds->task->effects.intercept[s] / m->unit;
}

static double subject_gradient(const MixedModel *m, Index s) {
  return m->residual[s] - old_intercept(m, s) / m->ratio;
}

/* Eliminates the subjects. If rounding leaves the rest indefinite, a growing
 * ridge is added. */
static void factor(const MixedModel *m) {
  for (double ridge = JITTER; ridge < 1e6; ridge *= 100) {
    memcpy(m->factors.entry, m->gram.entry,
           (size_t)(m->size * m->size) * sizeof(double));
    for (Index j = 0; j < m->size; j++)
      *banded_at(m->factors, j, j) *= 1 + ridge;
    for (Index s = 0; s < m->terms.subjects; s++)
      banded_add_square(m->factors, 0, (int)m->size, m->rows + s * m->size,
                        -subject_variance(m, s));
    take_pause(m->rounds->mean.runtime, NAN);
    if (banded_factor(m->factors))
      return;
  }
}

/* Finds Newton's step for theta, and returns the penalised sum of squares that
 * is left after it. */
static double find_step(const MixedModel *m) {
  double squares = last_mixture(&m->rounds->mean)->residual_df;
  factor(m);
  memcpy(m->work, m->gradient, (size_t)m->size * sizeof *m->work);
  for (Index s = 0; s < m->terms.subjects; s++) {
    const double step = subject_gradient(m, s) * subject_variance(m, s);
    for (Index j = 0; j < m->size; j++)
      m->work[j] -= step * m->rows[s * m->size + j];
    squares += old_intercept(m, s) * old_intercept(m, s) / m->ratio -
               step * subject_gradient(m, s);
  }
  memcpy(m->step, m->work, (size_t)m->size * sizeof *m->step);
  banded_solve(m->factors, m->step);
  return greater(squares - dot_product(m->step, m->work, m->size),
                 JITTER * squares);
}

static double new_intercept(const MixedModel *m, Index s) {
  const double explained = dot_product(m->rows + s * m->size, m->step, m->size);
  return old_intercept(m, s) +
         (subject_gradient(m, s) - explained) * subject_variance(m, s);
}

/* The effective degrees of freedom of the intercepts. */
static double subjects_df(const MixedModel *m) {
  double df = 0;
  for (Index s = 0; s < m->terms.subjects; s++) {
    const double *row = m->rows + s * m->size, own = subject_variance(m, s);
    memcpy(m->work, row, (size_t)m->size * sizeof *row);
    banded_solve(m->factors, m->work);
    df += own *
          (m->weight[s] - own / m->ratio * dot_product(row, m->work, m->size));
  }
  return greater(df, JITTER);
}

/* Estimates the ratio by Schall's (1991) update, and leaves the step for it. */
static void estimate_ratio(MixedModel *m) {
  Rounds *f = m->rounds;
  const double free_df =
      greater(f->data.count + (double)(f->options->restriction.fixed - 2 -
                                       m->terms.covariates),
              1);
  set_ratio(m, current_ratio(m));
  for (int step = 1;; step++) {
    const double noise = find_step(m) / free_df, df = subjects_df(m);
    f->request.lost_df = (double)m->terms.covariates + df;
    f->fit->subject_sd = m->unit * sqrt(m->ratio * noise);
    if (step == RATIO_STEPS)
      return;
    double squares = 0;
    for (Index s = 0; s < m->terms.subjects; s++)
      squares += new_intercept(m, s) * new_intercept(m, s);
    set_ratio(m, squares / (df * noise));
  }
}

static void update_effects(Rounds *f) {
  MixedModel m = open_model(f);
  const LinearTerms terms = m.terms;
  const Effects *effects = &f->task->effects;
  f->request.lost_df = (double)terms.covariates;
  if (terms.subjects > 0)
    estimate_ratio(&m);
  else
    find_step(&m);
  for (Index k = 0; k < terms.covariates; k++)
    effects->effect[k] += m.unit * m.step[m.coefs + k];
  for (Index s = 0; s < terms.subjects; s++) {
    effects->intercept[s] = m.unit * new_intercept(&m, s);
    effects->own_variance[s] = subject_variance(&m, s);
  }
  for (Index i = 0; i < f->data.points.n; i++)
    if (is_usable(&f->data.points, i))
      f->point.adjustment[i] = row_adjustment(effects, terms, i);
}

double row_adjustment(const Effects *effects, LinearTerms terms, Index i) {
  const Index p = terms.covariates, s = terms.subject ? terms.subject[i] : 0;
  return (p > 0 ? dot_product(terms.covariate + i * p, effects->effect, p)
                : 0) +
         (s > 0 ? effects->intercept[s - 1] : 0);
}

static void start_effects(Rounds *f) {
  Smoothing *task = f->task;
  const LinearTerms terms = task->terms;
  const Index size = most_coefs(task->points, f->options) + terms.covariates;
  double *storage = task->storage;
  task->effects.effect = take(&storage, terms.covariates);
  task->effects.intercept = take(&storage, terms.subjects);
  task->effects.own_variance = take(&storage, terms.subjects);
  task->effects.loading = take(&storage, terms.subjects * size);
  task->effects.covariance = take(&storage, size * size);
}

/* Multiplies the spline's part of each row of a square matrix by L, and then
 * transposes the matrix. Done twice, it undoes the whitening of a covariance.
 */
static void colour_rows(const MixedModel *m, double *matrix) {
  const Index size = m->size;
  for (double *row = matrix; row < matrix + size * size; row += size) {
    memcpy(m->work, row, (size_t)m->coefs * sizeof *row);
    memset(row, 0, (size_t)m->coefs * sizeof *row);
    add_root_times(m->root, m->work, row);
  }
  for (Index i = 0; i < size; i++)
    for (Index j = 0; j < i; j++) {
      const double upper = matrix[j * size + i];
      matrix[j * size + i] = matrix[i * size + j];
      matrix[i * size + j] = upper;
    }
}

/* The whitened coefficients would have unit covariance if the other terms were
 * known. This takes the root of the excess, and undoes the whitening. */
static Banded root_of_excess(const MixedModel *m, const double *covariance) {
  double *scratch = m->rounds->effects_scratch, largest = 0;
  const Banded excess = take_square(&scratch, m->coefs);
  for (Index i = 0; i < m->coefs; i++)
    largest = greater(covariance[i * m->size + i], largest);
  for (Index i = 0; i < m->coefs; i++) {
    for (Index j = i; j < m->coefs; j++)
      *banded_at(excess, i, j) = covariance[i * m->size + j];
    *banded_at(excess, i, i) =
        greater(covariance[i * m->size + i] - 1, 0) + EXTRA_JITTER * largest;
  }
  take_root(excess, EXTRA_JITTER);
  for (Index i = 0; i < m->coefs; i++) {
    const size_t bytes = (size_t)(m->coefs - i) * sizeof(double);
    memset(m->work, 0, (size_t)m->coefs * sizeof *m->work);
    memset(m->step, 0, (size_t)m->coefs * sizeof *m->step);
    memcpy(m->work + i, banded_at(excess, i, i), bytes);
    add_root_times(m->root, m->work, m->step);
    memcpy(banded_at(excess, i, i), m->step + i, bytes);
  }
  return excess;
}

/* Adds the uncertainty in the other terms to the curve's standard errors, and
 * returns its mean share of their squares. */
static double widen_errors(const MixedModel *m) {
  Rounds *f = m->rounds;
  double share = 0;
  for (Index j = 0; j < m->coefs + 2; j++) {
    const Probe at = error_probe(own_basis(f->fit), j);
    memset(m->work, 0, (size_t)m->coefs * sizeof *m->work);
    memcpy(m->work + at.first, at.entry, sizeof at.entry);
    whiten(f->extra_root, m->work);
    const double extra =
        f->task->effects.unit * sqrt(dot_product(m->work, m->work, m->coefs));
    double *se = error_of(f->fit, j);
    *se = hypot(*se, extra);
    share += j<m->coefs && * se> 0 ? (extra / *se) * (extra / *se) : 0;
  }
  return share / (double)m->coefs;
}

static void finish_effects(Rounds *f) {
  MixedModel m = open_model(f);
  Effects *effects = &f->task->effects;
  set_ratio(&m, current_ratio(&m));
  factor(&m);
  f->fit->terms_df = f->request.lost_df;
  effects->size = m.size;
  effects->unit = f->inflation * f->fit->sigma / sqrt(f->mean.data.mean_weight);
  for (Index j = 0; j < m.size; j++) {
    effects->covariance[j * m.size + j] = 1;
    banded_solve(m.factors, effects->covariance + j * m.size);
  }
  f->extra_root = root_of_excess(&m, effects->covariance);
  colour_rows(&m, effects->covariance);
  colour_rows(&m, effects->covariance);
  double shrinkage = 0;
  for (Index s = 0; s < m.terms.subjects; s++) {
    effects->own_variance[s] = subject_variance(&m, s);
    shrinkage +=
        m.weight[s] * effects->own_variance[s] / (double)m.terms.subjects;
    for (Index j = 0; j < m.size; j++)
      effects->loading[s * m.size + j] *= effects->own_variance[s];
  }
  const double share = widen_errors(&m);
  if (m.terms.subjects == 0)
    return;
  f->subjects_share = share;
  /* Satterthwaite's rule. The subjects' variance has as many degrees of freedom
   * as their intercepts would have without shrinkage. */
  const double between_df = greater(subjects_df(&m) / shrinkage, 1);
  f->fit->limit_df = 1 / ((1 - share) * (1 - share) / f->fit->limit_df +
                          share * share / between_df);
}

const NoiseModel EFFECTS_NOISE = {1, 5, start_effects, update_effects,
                                  finish_effects};
