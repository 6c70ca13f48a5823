#include "stats/distribution.h"

#include "curve/locate.h"
#include "query/queries.h"
#include "query/roots.h"

#include <Rmath.h>

static const double LOG_HALF = -M_LN2;

/* The standard laws, of which only the left tail is used. */
static double law_probability(Law law, double z, bool as_log) {
  if (law == LAW_EXPONENTIAL)
    return as_log ? z : exp(z);
  return (law == LAW_NORMAL ? pnorm : pcauchy)(z, 0, 1, true, as_log);
}

static double law_log_density(Law law, double z) {
  if (law == LAW_CAUCHY) /* dcauchy() overflows in z^2 */
    return -2 * (M_LN_SQRT_PI + log(hypot(1, z)));
  return law == LAW_NORMAL ? dnorm(z, 0, 1, true) : z;
}

/* Before R 4.3, qnorm() has as few as five digits this far out. */
static double polish_normal_quantile(double z, double log_p) {
  for (int step = 0; step < 3 && log_p < -700 && log_p > -1e300; step++)
    z += (pnorm(z, 0, 1, true, true) - log_p) / (z + 1 / z);
  return z;
}

static double law_quantile(Law law, double p, bool as_log) {
  if (law == LAW_EXPONENTIAL)
    return as_log ? p : log(p);
  if (law == LAW_CAUCHY)
    return qcauchy(p, 0, 1, true, as_log);
  const double z = qnorm(p, 0, 1, true, as_log);
  return as_log ? polish_normal_quantile(z, p) : z;
}

/* A standard law, shifted and stretched to meet the curve's first knot in
 * probability and in density. A bound of the support has no mass beyond it. */
typedef struct {
  Law law;
  double x, mass, z;
  Wide stretch;
} LawTail;

static LawTail tail_beyond(const View *view) {
  const Curve *curve = view->curve;
  LawTail tail = {view->law, curve->x[0], curve->y[0], 0, {0.5, 1}};
  if (tail.mass > 0) {
    tail.z = greater(law_quantile(tail.law, tail.mass, false), -DBL_MAX);
    const double bits = law_log_density(tail.law, tail.z) / M_LN2;
    const Units units = curve->units;
    tail.stretch =
        wide_over(widen(exp2(bits - trunc(bits)), (int)bits),
                  widen(curve->slope[0], units.y_exponent - units.x_exponent));
  }
  return tail;
}

static double standardise(const LawTail *tail, double x) {
  if (tail->mass == 0 || isinf(x))
    return -INFINITY;
  return tail->z +
         narrow(wide_over(wide_difference(x, tail->x), tail->stretch));
}

static double tail_log_density(const LawTail *tail, double x) {
  return law_log_density(tail->law, standardise(tail, x)) -
         (log(tail->stretch.significand) + tail->stretch.exponent * M_LN2);
}

static double tail_probability(const LawTail *tail, double x, bool as_log) {
  return lesser(law_probability(tail->law, standardise(tail, x), as_log),
                as_log ? log(tail->mass) : tail->mass);
}

static double tail_quantile(const LawTail *tail, double p, bool as_log) {
  if (tail->mass == 0)
    return tail->x;
  const double z = law_quantile(tail->law, p, as_log);
  const double reach = lesser(z - tail->z, 0) * tail->stretch.significand;
  return tail->x + narrow((Wide){reach, tail->stretch.exponent});
}

static Side other(Side side) { return side == LEFT ? RIGHT : LEFT; }

typedef struct {
  const Distribution *distribution;
  LawTail tail[2];
  Runtime runtime;
} Context;

static Context context_of(const Distribution *d, const Runtime *runtime) {
  return (Context){
      d, {tail_beyond(&d->view[LEFT]), tail_beyond(&d->view[RIGHT])}, *runtime};
}

/* The side whose tail holds x, or -1. */
static int tail_holding(const Context *c, double x) {
  return x < c->tail[LEFT].x ? LEFT : -x < c->tail[RIGHT].x ? RIGHT : -1;
}

void densities(const Distribution *d, const Runtime *runtime, const double *x,
               Index count, bool as_log, double *out) {
  const Context c = context_of(d, runtime);
  answer_queries(d->view[LEFT].spline, runtime, answer_values, CHEAP_GRAIN,
                 (Queries){count, x, .deriv = 1}, out);
  for (Index k = 0; k < count; k++) {
    const int side = tail_holding(&c, x[k]);
    if (side >= 0) {
      const double log_density =
          tail_log_density(&c.tail[side], d->view[side].facing * x[k]);
      out[k] = as_log ? log_density : exp(log_density);
    } else if (as_log && !isnan(x[k])) {
      out[k] = log(out[k]);
    }
    pause_now_and_then(runtime, k);
  }
}

/* Between the outer knots. Seen from the right, a point mass is not yet passed
 * at its own position. */
static double inner_probability(const Context *c, Side side, double x) {
  const View *view = &c->distribution->view[side];
  const Curve *curve = view->curve;
  const double at = view->facing * x;
  if (side == RIGHT) {
    const Index i =
        at < curve->x[curve->n - 1] ? locate(curve, at) : curve->n - 1;
    if (curve->x[i] == at && i > 0 && curve->x[i - 1] == at)
      return curve->y[i - 1];
  }
  return curve_value(curve, c->runtime.backend, at, 0);
}

static double probability(const Context *c, Side side, double x, bool as_log) {
  const int holder = tail_holding(c, x);
  if (holder >= 0) {
    const double at = c->distribution->view[holder].facing * x;
    if (holder == (int)side)
      return tail_probability(&c->tail[holder], at, as_log);
    const double rest = tail_probability(&c->tail[holder], at, false);
    const Curve *own = c->distribution->view[side].curve;
    return as_log ? log1p(-rest) : greater(1 - rest, own->y[own->n - 1]);
  }
  const double p = inner_probability(c, side, x);
  if (!as_log)
    return p;
  return p < 0.99 ? log(p) : log1p(-inner_probability(c, other(side), x));
}

void probabilities(const Distribution *d, const Runtime *runtime,
                   const double *x, Index count, Side side, bool as_log,
                   double *out) {
  const Context c = context_of(d, runtime);
  const bool is_plain = side == LEFT && !as_log;
  if (is_plain)
    answer_queries(d->view[LEFT].spline, runtime, answer_values, CHEAP_GRAIN,
                   (Queries){count, x, .deriv = 0}, out);
  for (Index k = 0; k < count; k++) {
    if (isnan(x[k]))
      out[k] = not_available();
    else if (!is_plain || tail_holding(&c, x[k]) >= 0)
      out[k] = probability(&c, side, x[k], as_log);
    pause_now_and_then(runtime, k);
  }
}

static void invert_view(const View *view, const Runtime *runtime,
                        const double *level, Index count, double *out) {
  const int trend = RISES;
  answer_queries(view->spline, runtime, answer_inverses, CHEAP_GRAIN / 4,
                 (Queries){count, level, .trends = &trend}, out);
}

/* Seen from the right, the least x of a flat is its far end. */
static double inner_quantile(const Context *c, Side side, double p,
                             double inverse) {
  const View *view = &c->distribution->view[side];
  if (side == LEFT)
    return inverse;
  const Index i = bisect(view->curve->y, 0, view->curve->n - 1, p);
  return -(view->curve->y[i] == p ? view->curve->x[i] : inverse);
}

static double quantile_of_log(const Context *c, Side side, double log_p) {
  const bool is_small = log_p < LOG_HALF;
  const Side from = is_small ? side : other(side);
  const View *view = &c->distribution->view[from];
  const double p = is_small ? exp(log_p) : -expm1(log_p);
  const LawTail *near = &c->tail[from], *far = &c->tail[other(from)];
  if (p < near->mass || p == 0)
    return view->facing * tail_quantile(near, is_small ? log_p : p, is_small);
  if (p > view->curve->y[view->curve->n - 1])
    return -view->facing * tail_quantile(far, 1 - p, false);
  double inverse;
  invert_view(view, &c->runtime, &p, 1, &inverse);
  return inner_quantile(c, from, p, inverse);
}

static double quantile(const Context *c, Side side, double p, double inverse) {
  const View *view = &c->distribution->view[side];
  if (p < c->tail[side].mass)
    return view->facing * tail_quantile(&c->tail[side], p, false);
  if (p > view->curve->y[view->curve->n - 1] || p == 1)
    return -view->facing * tail_quantile(&c->tail[other(side)], 1 - p, false);
  return inner_quantile(c, side, p, inverse);
}

void quantiles(const Distribution *d, const Runtime *runtime, const double *p,
               Index count, Side side, bool as_log, double *out) {
  const Context c = context_of(d, runtime);
  if (!as_log)
    invert_view(&d->view[side], runtime, p, count, out);
  for (Index k = 0; k < count; k++) {
    if (isnan(p[k]))
      out[k] = not_available();
    else
      out[k] = 0.0 + (as_log ? quantile_of_log(&c, side, p[k])
                             : quantile(&c, side, p[k], out[k]));
    pause_now_and_then(runtime, k);
  }
}
