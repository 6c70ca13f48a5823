#include "stats/sample/fit.h"

#include "base/elementary.h"

/* In reaches: how far the spline runs beyond the outermost values, and how far
 * out those of an open bin may lie. */
static const double FITTED_REACH = 1.5, OPEN_REACH = 3;

static double beyond_end(const Cells *cells, const Extent *e, Side side,
                         double distance) {
  return median(cells->bound[LEFT], e->end[side] + outward(side) * distance,
                cells->bound[RIGHT]);
}

static Cells scale_cells(const Cells *cells, const Model *m, Cell *room) {
  const Scale *scale = &m->candidate.scale;
  Cells scaled = *cells;
  scaled.at = room;
  for (Index i = 0; i < cells->n; i++) {
    const Cell cell = cells->at[i];
    const double low = to_scale(scale, cell.low);
    room[i] =
        (Cell){low, cell.high > cell.low ? to_scale(scale, cell.high) : low,
               cell.count};
  }
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double reaches = m->candidate.edge[side] > 0 ? 0 : FITTED_REACH;
    scaled.bound[side] =
        to_scale(scale, beyond_end(cells, &m->extent, side,
                                   reaches * m->extent.reach[side]));
  }
  return scaled;
}

/* The mean of the three knots at which a coefficient acts. */
static double site(Pspline s, Index j) {
  double sum = 0;
  for (Index k = j - 2; k <= j; k++)
    sum += s.breaks[k < 0 ? 0 : k > s.pieces ? s.pieces : k];
  return sum / 3;
}

/* No value argues against a rise far out, so the control polygon is made
 * concave beyond the outermost one. */
static void bend_tail_down(Pspline s, Side side, double end, double *coef) {
  const Index step = side == LEFT ? -1 : 1, size = pspline_size(s);
  for (Index j = side == LEFT ? size - 3 : 2; j >= 0 && j < size; j += step) {
    const double near = site(s, j - step), far = site(s, j - 2 * step);
    if (outward(side) * (near - end) <= 0)
      continue;
    const double slope = (coef[j - step] - coef[j - 2 * step]) / (near - far);
    coef[j] = lesser(coef[j], coef[j - step] + slope * (site(s, j) - near));
  }
}

static void store_cubics(Model *m, Pspline spline, const double *coef) {
  for (int i = 0; i < m->pieces; i++) {
    double factorial = 1;
    for (int power = 0; power < PSPLINE_ORDER; factorial *= ++power)
      m->cubic[i][power] = pspline_at(spline, coef, i, 0, power) / factorial;
  }
}

/* Only levels that few values reach, near the outermost, are in doubt. */
static void set_knee(Model *m, const Cells *scaled) {
  const double left = fitted_level(m, cell_middle(scaled->at[0])).value;
  const double right =
      fitted_level(m, cell_middle(scaled->at[scaled->n - 1])).value;
  double highest = greater(left, right);
  for (int i = 0; i <= m->pieces; i++)
    highest = greater(fitted_level(m, m->breaks[i]).value, highest);
  m->knee = lesser(lesser(left, right) + 1.5,
                   highest + lesser(steady_log(40 / scaled->size), 0));
  m->freedom = median(1, scaled->size / 2, 8);
}

static void set_total(Model *m, const Likelihood *l, const double *coef) {
  double total = DBL_MIN;
  for (const Segment *s = l->segment; s < l->segment + l->segments; s++)
    for (int k = 0; k < SEGMENT_NODES; k++) {
      const Local level = {pspline_combine(s->basis[k], coef + s->piece), 0};
      total += s->weight[k] * steady_exp(soften_level(m, level).value);
    }
  m->log_total = steady_log(total);
}

static Cells start_model(const Fitting *f, Candidate candidate, Model *m) {
  m->candidate = candidate;
  m->extent = f->extent;
  for (Side side = LEFT; side <= RIGHT; side++)
    if (f->cells->is_open[side])
      m->extent.end[side] = beyond_end(f->cells, &f->extent, side,
                                       OPEN_REACH * f->extent.reach[side]);
  const Cells scaled = scale_cells(f->cells, m, f->room);
  m->pieces = place_breaks(&scaled, &candidate.scale, m->breaks);
  return scaled;
}

/* A fit is closer to its sample than to new values, so it is flattened a
 * little. */
void fit_spline_model(const Fitting *f, Candidate candidate, Model *m) {
  double coef[MOST_COEFFICIENTS];
  const Cells scaled = start_model(f, candidate, m);
  const Pspline spline = {m->pieces, m->breaks};
  Likelihood *likelihood = &f->smoother->likelihood;
  m->is_pair = false;
  m->score = -INFINITY;
  if (!(scaled.at[0].low < scaled.at[scaled.n - 1].high))
    return;
  set_likelihood(likelihood, spline, &scaled, f->cells, &candidate.scale);
  m->score = smooth_cells(f->smoother, &scaled, coef) - candidate.cost;
  bend_tail_down(spline, LEFT, scaled.at[0].low, coef);
  bend_tail_down(spline, RIGHT, scaled.at[scaled.n - 1].high, coef);
  for (int j = 0; j < pspline_size(spline); j++)
    coef[j] *= (scaled.size + 1) / (scaled.size + 3);
  store_cubics(m, spline, coef);
  set_knee(m, &scaled);
  set_total(m, likelihood, coef);
  if (!isfinite(m->log_total))
    m->score = -INFINITY;
}

/* A pair takes each cell as its middle, so it must be wider than any. */
static bool is_resolved(const Fitting *f, const Cells *scaled, const Pair *p) {
  double widest =
      heap_spacing(f->cells->heaps, f->extent.middle) / f->extent.spread;
  for (Index i = 0; i < scaled->n; i++)
    widest = greater(scaled->at[i].high - scaled->at[i].low, widest);
  return widest < 0.7 * lesser(p->deviation[0], p->deviation[1]);
}

/* The score is that of a Poisson model with six parameters, like a spline's. */
void fit_pair_model(const Fitting *f, bool is_apart, Model *m) {
  const Scale plain = {0, {f->extent.middle}, f->extent.spread};
  const Cells scaled = start_model(f, (Candidate){.scale = plain}, m);
  const double n = scaled.size, low = cell_quantile(&scaled, 0.25),
               high = cell_quantile(&scaled, 0.75);
  m->is_pair = true;
  m->pair = is_apart ? (Pair){{0.5, 0.5}, {low, high}, {0.5, 0.5}}
                     : (Pair){{0.5, 0.5}, {0, 0}, {0.3, 1.5}};
  m->score = fit_pair(&scaled, &m->pair) +
             n * (steady_log(n / plain.width) - 1) - 6 * FREEDOM_COST;
  if (!isfinite(m->score) || !is_resolved(f, &scaled, &m->pair))
    m->score = -INFINITY;
  set_knee(m, &scaled);
  m->log_total = 0;
}

/* The mean of the pieces, by their penalties, and of their distances from it.
 */
Candidate roughest_place(const Fitting *f, const Model *m) {
  double penalty[MOST_PIECES], total = 0, centre = 0, width = 0;
  const double *t = m->breaks;
  for (int i = 0; i < m->pieces; i++) {
    penalty[i] = (m->cubic[i][3] * m->cubic[i][3] + 1e-30) * (t[i + 1] - t[i]);
    total += penalty[i];
    centre += penalty[i] * (t[i] + t[i + 1]) / 2;
  }
  centre /= total;
  for (int i = 0; i < m->pieces; i++)
    width += penalty[i] / total * greater(t[i + 1] - centre, centre - t[i]);
  const Scale *scale = &m->candidate.scale;
  const double span =
      from_scale(scale, centre + width) - from_scale(scale, centre - width);
  return candidate_around(f->cells, &f->extent, from_scale(scale, centre),
                          span / 4);
}
