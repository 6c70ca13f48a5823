#include "dist/from_sample/density/model.h"

/* The value of g. Beyond the outer breaks it continues linearly, but never
 * rises. */
static Tangent fitted_log(const Model *m, double t) {
  if (m->is_pair)
    return pair_log_density(&m->pair, t);
  const double inside = clamp(t, m->breaks[0], m->breaks[m->pieces]);
  const Index i = basis_piece((CubicBasis){m->pieces, m->breaks}, inside);
  Tangent g = cubic_at(m->power[i], inside - m->breaks[i]);
  if (g.slope * (t - inside) > 0)
    g.slope = 0;
  g.value += g.slope * (t - inside);
  return g;
}

/* This is an increasing function of g, so it adds no mode. */
static Tangent soften(const Model *m, Tangent g) {
  const double depth = (m->knee - g.value) / m->tail_df;
  if (depth <= 0)
    return g;
  return (Tangent){m->knee - m->tail_df * log1p(depth), g.slope / (1 + depth)};
}

/* At an edge the density falls by a logistic step. Otherwise the log density
 * falls by z^3 / (1 + z^2) at z reaches beyond the data. That starts smoothly
 * and ends linearly, so a power tail from a logarithmic scale cannot dominate
 * the moments. */
static Tangent fade(const Model *m, Side side, double x) {
  const double edge = m->candidate.edge[side], reach = m->extent.reach[side];
  const double beyond = outward(side) * (x - m->extent.end[side]);
  if (edge > 0) {
    const double z = beyond / edge * EDGE_RATE - EDGE_SHIFT,
                 small = exp(-fabs(z));
    return (Tangent){-greater(z, 0) - log1p(small),
                     -outward(side) * EDGE_RATE / edge * (z > 0 ? 1 : small) /
                         (1 + small)};
  }
  if (beyond <= 0)
    return (Tangent){0, 0};
  const double z = beyond / reach, share = z * z / (1 + z * z);
  return (Tangent){-z * share,
                   -outward(side) * share * (3 - 2 * share) / reach};
}

double model_limit(const Model *m, Side side) {
  return m->extent.end[side] +
         outward(side) * LAST_REACHES * m->extent.reach[side];
}

Tangent model_density(const Model *m, double x) {
  if (x <= model_limit(m, LEFT) || x >= model_limit(m, RIGHT))
    return (Tangent){0, 0};
  const Jacobian dt = jacobian_at(&m->candidate.transform, x);
  const Tangent g =
      soften(m, fitted_log(m, to_scale(&m->candidate.transform, x)));
  const Tangent left = fade(m, LEFT, x), right = fade(m, RIGHT, x);
  const double value =
      dt.value * exp(g.value + left.value + right.value - m->log_total);
  return (Tangent){value, value * (g.slope * dt.value + dt.log_slope +
                                   left.slope + right.slope)};
}

static double beyond_end(const Observations *o, const SampleExtent *e,
                         Side side, double reaches) {
  return clamp(e->end[side] + outward(side) * (reaches * e->reach[side]),
               o->bound[LEFT], o->bound[RIGHT]);
}

/* Returns the observations on the candidate's scale, and places the breaks. */
static Observations start_model(const ModelJob *job, Candidate candidate,
                                Model *m) {
  const Observations *o = job->observations;
  const Transform *transform = &candidate.transform;
  Observations scaled = *o;
  m->candidate = candidate;
  m->extent = job->extent;
  scaled.at = job->room;
  for (Index i = 0; i < o->n; i++) {
    const Interval own = o->at[i];
    const double low = to_scale(transform, own.low);
    job->room[i] = (Interval){
        low, own.high > own.low ? to_scale(transform, own.high) : low,
        own.count};
  }
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (o->is_open[side])
      m->extent.end[side] = beyond_end(o, &job->extent, side, OPEN_BIN_REACHES);
    scaled.bound[side] = to_scale(
        transform, beyond_end(o, &m->extent, side,
                              candidate.edge[side] > 0 ? 0 : SPLINE_REACHES));
  }
  m->pieces = place_breaks(&scaled, m->breaks);
  return scaled;
}

/* The fit is uncertain only where there are few values. So the knee lies a
 * little above g at the outermost values, and well below the highest density of
 * a large sample, which leaves the trough of a U-shaped density alone. A hazard
 * is not softened. */
static void set_knee(Model *m, const Observations *scaled) {
  const double outer = 0.5 / scaled->size;
  const double left = fitted_log(m, observed_quantile(scaled, outer)).value;
  const double right =
      fitted_log(m, observed_quantile(scaled, 1 - outer)).value;
  double highest = greater(left, right);
  for (int i = 0; i <= m->pieces; i++)
    highest = greater(fitted_log(m, m->breaks[i]).value, highest);
  m->knee = lesser(lesser(left, right) + KNEE_HEIGHT,
                   highest + lesser(log(KNEE_COUNT / scaled->size), 0));
  if (scaled->lives)
    m->knee = -INFINITY;
  m->tail_df = clamp(scaled->size / 2, 1, MOST_DF);
}

static double log_total(const Model *m, const Likelihood *l,
                        const double *coef) {
  double total = DBL_MIN;
  for (const Panel *p = l->panel; p < l->panel + l->panels; p++)
    for (int k = 0; k < PANEL_NODES; k++) {
      const Tangent g = {spline_at_node(p, k, coef), 0};
      total += p->weight[k] * exp(soften(m, g).value);
    }
  return log(total);
}

/* A fit is closer to its own sample than to new values, so g is multiplied by
 * this factor. For a normal fit that divides the variance by the factor, which
 * allows for the errors in the estimated mean and variance. */
static double flattening(double size) { return (size + 1) / (size + 3); }

void fit_spline_model(const ModelJob *job, Candidate candidate, Model *m) {
  double coef[MOST_COEFFICIENTS];
  const Observations scaled = start_model(job, candidate, m);
  const CubicBasis basis = {m->pieces, m->breaks};
  const Likelihood *likelihood = &job->fit->likelihood;
  m->is_pair = false;
  m->score = -INFINITY;
  if (!(scaled.at[0].low < scaled.at[scaled.n - 1].high))
    return;
  start_logspline(job->fit, basis, &scaled, job->observations,
                  &candidate.transform, job->room + scaled.n);
  const FitQuality fit = fit_logspline(job->fit, &scaled, job->adjust, coef);
  for (int j = 0; j < basis_size(basis) && !scaled.lives; j++)
    coef[j] *= flattening(scaled.size);
  for (int i = 0; i < m->pieces; i++)
    cubic_powers(basis, coef, i, m->power[i]);
  set_knee(m, &scaled);
  m->log_total = scaled.lives ? 0 : log_total(m, likelihood, coef);
  m->df = fit.df;
  if (isfinite(m->log_total))
    m->score = fit.log_likelihood - DF_COST * fit.df - candidate.cost;
}

/* The score is that of a Poisson process, so that it can be compared with a
 * spline's. The total count is then a sixth parameter. */
void fit_pair_model(const ModelJob *job, bool is_apart, double trust,
                    Model *m) {
  enum { PARAMETERS = 6 };
  const Transform plain = {0, {job->extent.median}, job->extent.spread};
  const Observations scaled =
      start_model(job, (Candidate){.transform = plain, .trust = trust}, m);
  m->is_pair = true;
  m->pair = fit_pair(&scaled, is_apart);
  m->score = pair_log_likelihood(&scaled, &m->pair) +
             scaled.size * (log(scaled.size / plain.width) - 1) -
             PARAMETERS * DF_COST;
  set_knee(m, &scaled);
  m->log_total = 0;
}

/* Weights the pieces by their penalties. The centre is their weighted mean, and
 * the width is half their mean distance from it. */
Candidate roughest_place(const ModelJob *job, const Model *m) {
  const double never_zero = 1e-30, *t = m->breaks;
  double penalty[MOST_PIECES], total = 0, centre = 0, distance = 0;
  for (int i = 0; i < m->pieces; i++) {
    penalty[i] =
        (m->power[i][3] * m->power[i][3] + never_zero) * (t[i + 1] - t[i]);
    total += penalty[i];
    centre += penalty[i] * (t[i] + t[i + 1]) / 2;
  }
  centre /= total;
  for (int i = 0; i < m->pieces; i++)
    distance += penalty[i] / total * greater(t[i + 1] - centre, centre - t[i]);
  const Transform *transform = &m->candidate.transform;
  const double span = from_scale(transform, centre + distance) -
                      from_scale(transform, centre - distance);
  Candidate feature = candidate_around(job->observations, &job->extent,
                                       from_scale(transform, centre), span / 4);
  feature.trust = ramp(m->df, SMOOTH_DF, ROUGH_DF);
  return feature;
}
