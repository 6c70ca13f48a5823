/* Tails that are lines or parabolas on log scales: exponentials, power laws and
 * the like. At a distance d in u, v has risen by slope d + curvature d^2 / 2.
 */
#include "base/elementary.h"
#include "fit/mesh.h"
#include "logs/piece.h"
#include "numeric/quadrature.h"

/* A distance at which every term has reached its limit. */
static const double ENDLESS = 0x1p100;

/* The same tail on its log scales, where logs start from zero. */
static Tail on_logs(const Tail *tail) {
  const Logs *logs = &tail->curve->logs;
  return (Tail){true, logs->of_x ? 0 : tail->x, logs->of_y ? 0 : tail->y,
                .slope = tail->slope, .curvature = tail->curvature};
}

static double x_of_u(const Tail *tail, double u) {
  return tail->curve->logs.of_x && !isnan(u) ? times_exp(tail->x, u) : u;
}

/* slope d + curvature d^2 / 2 */
typedef struct {
  double slope, curvature;
} Parabola;

static double rise_of(Parabola p, double d) {
  return (p.slope + p.curvature * d / 2) * d;
}

static double slope_at(Parabola p, double d) {
  return p.slope + p.curvature * d;
}

/* The units of a Parabola. Logs need none, and a plain x takes about the
 * distance over which y changes by a factor of e. */
static Units tail_units(const Tail *tail) {
  const Logs *logs = &tail->curve->logs;
  const Index pace = max_index(
      tail->slope.significand != 0 ? tail->slope.exponent : -LARGEST_EXPONENT,
      tail->curvature.significand != 0 ? tail->curvature.exponent / 2
                                       : -LARGEST_EXPONENT);
  return make_units(logs->of_x ? 0
                               : -(int)clamp((double)pace, -LARGEST_EXPONENT,
                                             LARGEST_EXPONENT),
                    logs->of_y ? 0 : logs->units.y_exponent);
}

static Parabola parabola_of(const Tail *tail) {
  const Units units = tail_units(tail);
  Wide slope = tail->slope, curvature = tail->curvature;
  slope.exponent += units.x_exponent - units.y_exponent;
  curvature.exponent += 2 * units.x_exponent - units.y_exponent;
  return (Parabola){narrow(slope), narrow(curvature)};
}

static double distance_between(const Tail *tail, double from, double to) {
  const Logs *logs = &tail->curve->logs;
  if (logs->of_x && from == 0)
    return ENDLESS;
  const double d = logs->of_x ? monotone_log_ratio(to, from)
                              : (to - from) * tail_units(tail).per_x;
  return clamp(d, -ENDLESS, ENDLESS);
}

static double log_tail_at(const Tail *tail, double x, int deriv) {
  const Logs *logs = &tail->curve->logs;
  if (logs->of_x && x < 0)
    return not_available();
  if (deriv == 0) {
    const Tail g = on_logs(tail);
    const double v =
        tail_at(&g, logs->of_x ? monotone_log_ratio(x, tail->x) : x, 0);
    return logs->of_y ? times_exp(tail->y, v) : v;
  }
  /* y / x^deriv is one exponential, which has a limit where its parts have
   * none. */
  const Parabola p = parabola_of(tail);
  const double d = distance_between(tail, tail->x, x);
  const Units units = tail_units(tail);
  const Wide g[HIGHEST_LOG_DERIV + 1] = {
      [1] = widen(slope_at(p, d), units.y_exponent - units.x_exponent),
      [2] = tail->curvature};
  Parabola size = logs->of_y ? p : (Parabola){0, 0};
  size.slope -= logs->of_x ? deriv : 0;
  return narrow(wide_times(chain_rule(logs, g, deriv, tail->x, tail->y),
                           monotone_exp(rise_of(size, d)))) +
         0.0;
}

static double log_tail_inverse(const Tail *tail, Side side, double level) {
  const Tail g = on_logs(tail);
  if (!tail->curve->logs.of_y)
    return x_of_u(tail, tail_inverse(&g, side, level));
  return level < 0
             ? not_available()
             : x_of_u(tail, tail_inverse(&g, side,
                                         monotone_log_ratio(level, tail->y)));
}

/* The u at which a derivative turns. A line on log scales has no such point. */
static int derivative_turns(const Tail *tail, int deriv, double *u) {
  const Parabola p = parabola_of(tail);
  if (p.curvature == 0)
    return 0;
  double slope[MOST_TAIL_TURNS];
  const int count =
      log_tail_zeros(&tail->curve->logs, p.curvature, deriv + 1, slope);
  for (int k = 0; k < count; k++)
    u[p.curvature > 0 ? k : count - 1 - k] =
        on_logs(tail).x +
        (slope[k] - p.slope) / p.curvature / tail_units(tail).per_x;
  return count;
}

static int log_tail_turns(const Tail *tail, int deriv, double *x) {
  const Tail g = on_logs(tail);
  const int count =
      deriv == 0 ? tail_turns(&g, 0, x) : derivative_turns(tail, deriv, x);
  for (int k = 0; k < count; k++)
    x[k] = x_of_u(tail, x[k]);
  return count;
}

/* y dx/du is a constant times (height + rise of `factor`) exp(rise of
 * `exponent`). */
typedef struct {
  double height;
  Parabola factor, exponent;
} TailDensity;

/* A power within this of -1 is -1, whose area has no limit. */
static const double POWER_ROUNDING = 0x1p-40;

static TailDensity density_of(const Tail *tail) {
  const Logs *logs = &tail->curve->logs;
  const Parabola p = parabola_of(tail);
  if (!logs->of_y)
    return (TailDensity){tail->y * logs->units.per_y, p, {1, 0}};
  const double power = fabs(p.slope + 1) < POWER_ROUNDING ? 0 : p.slope + 1;
  return (TailDensity){1, {0, 0}, {logs->of_x ? power : p.slope, p.curvature}};
}

static double density_at(const void *context, double d) {
  const TailDensity *w = context;
  return times_exp(w->height + rise_of(w->factor, d), rise_of(w->exponent, d));
}

/* Once the exponent has fallen by this, the rest is below rounding. */
static const double FADED = 60;

/* Over `length` from `start`, going the `way` in which the exponent falls. It
 * falls by about 2 across each panel, so that each converges to rounding. */
static Wide fading_area(TailDensity whole, double start, double way,
                        double length) {
  const TailDensity w = {
      whole.height + rise_of(whole.factor, start),
      {way * slope_at(whole.factor, start), whole.factor.curvature},
      {way * slope_at(whole.exponent, start), whole.exponent.curvature}};
  double sum = 0;
  for (double d = 0; d < length && fabs(rise_of(w.exponent, d)) < FADED;) {
    const double pace =
        fabs(slope_at(w.exponent, d)) + sqrt(fabs(w.exponent.curvature));
    const double panel = lesser(2 / pace, length - d);
    sum += panel * quadrature_mean(&GAUSS_10, density_at, &w, d, panel);
    d += 2 / pace;
  }
  return wide_times(widen(sum, 0),
                    monotone_exp(rise_of(whole.exponent, start)));
}

/* Over an interval in which the exponent does not turn. */
static Wide one_way_area(TailDensity w, double from, double to, double length) {
  return slope_at(w.exponent, from / 2 + to / 2) > 0
             ? fading_area(w, to, -1, length)
             : fading_area(w, from, 1, length);
}

static bool is_endless(const TailDensity *w, double d) {
  return fabs(d) == ENDLESS && rise_of(w->exponent, d) >= 0;
}

static double log_tail_area(const Tail *tail, double a, double b) {
  const Logs *logs = &tail->curve->logs;
  if (logs->of_x && a < 0)
    return not_available();
  const TailDensity w = density_of(tail);
  const double from = distance_between(tail, tail->x, a),
               to = distance_between(tail, tail->x, b);
  if (is_endless(&w, from) || is_endless(&w, to))
    return copysign(INFINITY, w.height + rise_of(w.factor, to));
  const double turn = -w.exponent.slope / w.exponent.curvature;
  const Wide area =
      from < turn && turn < to
          ? wide_plus(one_way_area(w, from, turn, turn - from),
                      one_way_area(w, turn, to, to - turn))
          : one_way_area(w, from, to, distance_between(tail, a, b));
  const Wide x_unit =
      logs->of_x ? widen(tail->x, 0) : widen(1, tail_units(tail).x_exponent);
  return narrow(
      wide_times(wide_times(area, x_unit),
                 widen(logs->of_y ? tail->y : logs->units.y_unit, 0)));
}

/* Logs carry more rounding than their differences show. A bend that it could
 * explain is none, or an exact power law would have a tail that turns. */
static bool bends_by_rounding(const Curve *g, Side side, const Tail *tail) {
  const Index i = end_piece(g, side);
  const Wide change =
      wide_times(tail->curvature, widen(g->x[i + 1] - g->x[i], 0));
  return fabs(narrow(change)) < DATA_ERROR * fabs(narrow(tail->slope));
}

Tail log_tail(const Curve *curve, Side side) {
  static const TailLaw LAW = {log_tail_at, log_tail_area, log_tail_inverse,
                              log_tail_turns};
  Curve g = curve_on_logs(curve);
  double bounds[2];
  for (Side end = LEFT; curve->bounds && end <= RIGHT; end++) {
    const double bound = curve->bounds[end];
    bounds[end] = curve->logs.of_y
                      ? monotone_log_ratio(greater(bound, 0), curve->y[0])
                      : bound;
    g.bounds = bounds;
  }
  Tail tail = tail_of(&g, side);
  if (bends_by_rounding(&g, side, &tail))
    tail.curvature = (Wide){0, 0};
  tail.x = curve->x[end_knot(curve, side)];
  tail.y = curve->y[end_knot(curve, side)];
  tail.curve = curve;
  if (tail.slope.significand != 0 || tail.curvature.significand != 0)
    tail.law = &LAW;
  return tail;
}
