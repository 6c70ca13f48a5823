#include "dist/component.h"

#include "curve/locate.h"
#include "curve/tables.h"
#include "query/queries.h"
#include "query/roots.h"

/* A curve in the form that tables and vectorised queries take. */
typedef struct {
  Spline spline;
  int start[2], exponents[2];
} LoneSpline;

static const Spline *spline_of_curve(const Curve *curve, LoneSpline *lone) {
  *lone = (LoneSpline){{.all = *curve,
                        .count = 1,
                        .start = lone->start,
                        .exponents = lone->exponents},
                       {0, (int)curve->n},
                       {curve->units.x_exponent, curve->units.y_exponent}};
  return &lone->spline;
}

enum { MIRROR_ARRAYS = 4, CACHE_LINE = 64 };

/* Building the tables takes about as long as answering this many queries
 * without them. */
static bool is_worth_tables(Index knots, double queries) {
  return queries >= 2 * (double)knots + 64;
}

size_t component_bytes(Index knots, double queries) {
  const size_t tables = 2 * (sizeof(Record) + GUIDE_PER_KNOT * sizeof(int32_t));
  const size_t each = MIRROR_ARRAYS * sizeof(double) +
                      (is_worth_tables(knots, queries) ? tables : 0);
  return ((size_t)knots * each + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static Curve mirror_of(const Cdf *cdf, double *memory) {
  const Index n = cdf->n;
  const Cdf mirror = {n,
                      memory,
                      memory + n,
                      .density = memory + 2 * n,
                      .slope = memory + 3 * n,
                      .units = cdf->units};
  for (Index i = 0, from = n - 1; i < n; i++, from--) {
    mirror.x[i] = -cdf->x[from];
    mirror.below[i] = cdf->above[from];
    mirror.density[i] = cdf->density[from];
    mirror.slope[i] = -cdf->slope[from];
  }
  return curve_of_cdf(&mirror);
}

static void add_tables(Curve *curve, const Runtime *runtime, Record *records,
                       int32_t *guide) {
  LoneSpline lone;
  const Spline *spline = spline_of_curve(curve, &lone);
  build_records(spline, runtime, records);
  build_guides(spline, runtime, guide);
  lone.spline.all.records = records;
  lone.spline.all.guide = guide;
  *curve = curve_at(spline, 0);
}

static bool has_flats(const Cdf *cdf) {
  bool found = false;
  for (Index i = 0; i + 1 < cdf->n; i++)
    found |= (cdf->below[i] == cdf->below[i + 1]) & (cdf->x[i] < cdf->x[i + 1]);
  return found;
}

Component open_component(const Cdf *cdf, const TailFamily *family,
                         double queries, const Runtime *runtime, void *memory) {
  const Index n = cdf->n;
  const bool has_tables = is_worth_tables(n, queries);
  Record *records = memory;
  double *mirror = (double *)(void *)(records + (has_tables ? 2 * n : 0));
  int32_t *guides = (int32_t *)(void *)(mirror + MIRROR_ARRAYS * n);
  Component c = {
      {{.curve = curve_of_cdf(cdf)}, {.curve = mirror_of(cdf, mirror)}},
      1,
      has_flats(cdf)};
  for (Side side = LEFT; side <= RIGHT; side++) {
    View *view = &c.view[side];
    view->tail = tail_before(&view->curve, family[side],
                             facing(side) * cdf->support[side]);
    if (has_tables)
      add_tables(&view->curve, runtime, records + side * n,
                 guides + side * GUIDE_PER_KNOT * n);
  }
  return c;
}

static const double LOG_HALF = -0.6931471805599453;

/* The side whose tail holds x, or -1. */
static int tail_holding(const Component *c, double x) {
  return x < c->view[LEFT].tail.x     ? LEFT
         : -x < c->view[RIGHT].tail.x ? RIGHT
                                      : -1;
}

static void ask_curve(const Curve *curve, const Runtime *runtime, Answer answer,
                      Index grain, Queries queries, double *out) {
  LoneSpline lone;
  answer_queries(spline_of_curve(curve, &lone), runtime, answer, grain, queries,
                 out);
}

/* `inner` is the density that the curve gives at x. */
static double density_given(const Component *c, double x, double inner,
                            bool as_log) {
  const int side = tail_holding(c, x);
  if (side < 0)
    return as_log ? log(inner) : inner;
  const double log_density =
      dist_tail_log_density(&c->view[side].tail, facing((Side)side) * x);
  return as_log ? log_density : exp(log_density);
}

double component_density(const Component *c, const Runtime *runtime, double x,
                         bool as_log) {
  return density_given(
      c, x, curve_value(&c->view[LEFT].curve, runtime->backend, x, 1), as_log);
}

void component_densities(const Component *c, const Runtime *runtime,
                         const double *x, Index count, bool as_log,
                         double *out) {
  ask_curve(&c->view[LEFT].curve, runtime, answer_values, CHEAP_GRAIN,
            (Queries){count, x, .deriv = 1}, out);
  for (Index k = 0; k < count; k++) {
    out[k] = isnan(x[k]) ? x[k] : density_given(c, x[k], out[k], as_log);
    pause_now_and_then(runtime, k);
  }
}

/* For x between the outer knots. P(X > x) excludes a point mass at x. */
static double inner_probability(const Component *c, const Runtime *runtime,
                                Side side, double x) {
  const Curve *curve = &c->view[side].curve;
  const double at = facing(side) * x;
  if (side == RIGHT) {
    Index i = at < curve->x[curve->n - 1] ? locate(curve, at) : curve->n - 1;
    while (i > 0 && curve->x[i - 1] == at)
      i--;
    if (curve->x[i] == at)
      return curve->y[i];
  }
  return curve_value(curve, runtime->backend, at, 0);
}

static double last_level(const View *view) {
  return view->curve.y[view->curve.n - 1];
}

static double plain_probability(const Component *c, const Runtime *runtime,
                                double x, Side side) {
  const int holder = tail_holding(c, x);
  if (holder < 0)
    return inner_probability(c, runtime, side, x);
  const double beyond = dist_tail_probability(&c->view[holder].tail,
                                              facing((Side)holder) * x, false);
  return holder == (int)side ? beyond
                             : greater(1 - beyond, last_level(&c->view[side]));
}

double component_probability(const Component *c, const Runtime *runtime,
                             double x, Side side, bool as_log) {
  const double p = plain_probability(c, runtime, x, side);
  if (!as_log)
    return p;
  if (p >= NEAR_ONE)
    return log_near_one(plain_probability(c, runtime, x, other_side(side)));
  if (p >= NEAR_ZERO || tail_holding(c, x) != (int)side)
    return log(p);
  return log_near_zero(
      dist_tail_probability(&c->view[side].tail, facing(side) * x, true));
}

void component_cdf(const Component *c, const Runtime *runtime, const double *x,
                   Index count, double *out) {
  ask_curve(&c->view[LEFT].curve, runtime, answer_values, CHEAP_GRAIN,
            (Queries){count, x, .deriv = 0}, out);
  for (Index k = 0; k < count; k++) {
    if (isnan(x[k]))
      out[k] = x[k];
    else if (tail_holding(c, x[k]) >= 0)
      out[k] = component_probability(c, runtime, x[k], LEFT, false);
    pause_now_and_then(runtime, k);
  }
}

static void invert_view(const View *view, const Runtime *runtime,
                        const double *level, Index count, double *out) {
  const int trend = RISES;
  ask_curve(&view->curve, runtime, answer_inverses, CHEAP_GRAIN / 4,
            (Queries){count, level, .trends = &trend}, out);
}

/* If the CDF is constant at level p, up to rounding, returns the least x where
 * it is. Otherwise returns NaN. */
static double start_of_flat(const Component *c, Side side, double p) {
  const Curve *curve = &c->view[side].curve;
  const double fuzz = 8 * DBL_EPSILON * p; /* of a sum of a few probabilities */
  const Index last = bisect(curve->y, 0, curve->n - 1, p + fuzz);
  Index first = bisect(curve->y, 0, last, p - fuzz);
  first += curve->y[first] < p - fuzz;
  if (first >= last || curve->y[first] != curve->y[last])
    return NAN;
  return side == LEFT ? curve->x[first] : -curve->x[last];
}

/* `inverse` is where the view's curve reaches p, if it does. */
static double quantile_given(const Component *c, Side side, double p,
                             double inverse) {
  const View *view = &c->view[side];
  const double flat =
      c->has_flats && p > 0 && p < 1 ? start_of_flat(c, side, p) : NAN;
  if (!isnan(flat))
    return flat;
  if (p < view->tail.mass)
    return facing(side) * dist_tail_quantile(&view->tail, p, false);
  if (p > last_level(view) || p == 1)
    return -facing(side) *
           dist_tail_quantile(&c->view[other_side(side)].tail, 1 - p, false);
  return facing(side) * inverse;
}

/* Works from the side on which the probability is small. */
static double quantile_of_log(const Component *c, const Runtime *runtime,
                              double log_p, Side side) {
  const bool is_small = log_p < LOG_HALF;
  const Side from = is_small ? side : other_side(side);
  const DistTail *tail = &c->view[from].tail;
  const double p = is_small ? exp(log_p) : -expm1(log_p);
  if (p < tail->mass || p == 0)
    return facing(from) *
           dist_tail_quantile(tail, is_small ? log_p : p, is_small);
  return component_quantile(c, runtime, p, from, false);
}

/* Adding zero turns a negative zero positive. */
double component_quantile(const Component *c, const Runtime *runtime, double p,
                          Side side, bool as_log) {
  if (as_log)
    return 0.0 + quantile_of_log(c, runtime, p, side);
  double x;
  component_quantiles(c, runtime, &p, 1, side, &x);
  return x;
}

void component_quantiles(const Component *c, const Runtime *runtime,
                         const double *p, Index count, Side side, double *out) {
  invert_view(&c->view[side], runtime, p, count, out);
  for (Index k = 0; k < count; k++) {
    out[k] = isnan(p[k]) ? p[k] : 0.0 + quantile_given(c, side, p[k], out[k]);
    pause_now_and_then(runtime, k);
  }
}
