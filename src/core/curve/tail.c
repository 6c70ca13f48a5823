#include "curve/tail.h"

#include "base/elementary.h"
#include "curve/form.h"

static Wide end_derivative(const Curve *curve, Side side, int deriv) {
  const Wide raw = piece_derivative(curve, end_piece(curve, side),
                                    curve->x[end_knot(curve, side)], deriv);
  return widen(raw.significand, raw.exponent);
}

/* Whether a derivative is only the rounding error of the end piece's rise. A
 * natural end must extend as a line, not as a parabola of either sign. */
static bool is_noise(const Curve *curve, Side side, Wide derivative,
                     int deriv) {
  const Index i = end_piece(curve, side);
  const Wide width = widen(curve->x[i + 1] - curve->x[i], 0);
  for (int k = 0; k < deriv; k++)
    derivative = wide_times(derivative, width);
  derivative.exponent += 46 - curve->units.y_exponent;
  return fabs(narrow(derivative)) <
         fabs(scaled_y(curve, i + 1) - scaled_y(curve, i));
}

static bool heads_for_bound(const Curve *curve, Side side, Wide slope) {
  const bool rises = outward(side) * slope.significand > 0;
  return curve->bounds && isfinite(curve->bounds[rises ? RIGHT : LEFT]);
}

Tail tail_of(const Curve *curve, Side side) {
  const Rule rule = curve->rule[side];
  const Index knot = end_knot(curve, side);
  Tail tail = {.is_defined =
                   rule != RULE_NA && rule != RULE_ERROR && !is_periodic(curve),
               .x = curve->x[knot],
               .y = rule == RULE_VALUE ? curve->beyond[side] : curve->y[knot]};
  if (ends_alone(curve, side))
    return tail;
  const bool follows_curve = rule == RULE_LINEAR || rule == RULE_QUADRATIC;
  if (follows_curve && curve->form->tail)
    return curve->form->tail(curve, side);
  if (follows_curve)
    tail.slope = end_derivative(curve, side, 1);
  if (rule == RULE_LINEAR && heads_for_bound(curve, side, tail.slope))
    tail.slope = (Wide){0, 0};
  if (rule == RULE_QUADRATIC) {
    const Wide curvature = end_derivative(curve, side, 2);
    if (!is_noise(curve, side, curvature, 2))
      tail.curvature = curvature;
  }
  if (rule == RULE_EXPONENTIAL)
    tail.rate = widen(curve->rate[side], -curve->units.x_exponent);
  return tail;
}

static bool is_exponential(const Tail *tail) {
  return tail->rate.significand != 0;
}

static Wide exponential_at(const Tail *tail, Wide distance, int deriv) {
  Wide value = wide_times(widen(tail->y, 0),
                          wide_exp(narrow(wide_times(tail->rate, distance))));
  for (int k = 0; k < deriv; k++)
    value = wide_times(value, tail->rate);
  return value;
}

static Wide tail_wide(const Tail *tail, Wide distance, int deriv) {
  if (is_exponential(tail))
    return exponential_at(tail, distance, deriv);
  if (deriv >= 2)
    return deriv == 2 ? tail->curvature : (Wide){0, 0};
  Wide change = wide_times(tail->curvature, distance);
  if (deriv == 1)
    return wide_plus(tail->slope, change);
  change.exponent--;
  return wide_plus(widen(tail->y, 0),
                   wide_times(wide_plus(tail->slope, change), distance));
}

/* So far out that any term with a non-zero coefficient overflows. */
static Wide distance_to(const Tail *tail, double x) {
  return isinf(x) ? (Wide){copysign(0.5, x), 1 << 20}
                  : wide_difference(x, tail->x);
}

double tail_at(const Tail *tail, double x, int deriv) {
  if (!tail->is_defined)
    return not_available();
  if (tail->law)
    return tail->law->at(tail, x, deriv);
  return narrow(tail_wide(tail, distance_to(tail, x), deriv)) + 0.0;
}

/* From the taller end, so that nothing cancels. */
static double exponential_area(const Tail *tail, double a, double b) {
  const Wide pace = {fabs(tail->rate.significand), tail->rate.exponent};
  const Wide tallest = exponential_at(
      tail, distance_to(tail, tail->rate.significand > 0 ? b : a), 0);
  if (isinf(a) || isinf(b))
    return narrow(wide_over(tallest, pace));
  const Wide length = wide_difference(b, a);
  const double decay = narrow(wide_times(pace, length));
  return narrow(
      wide_times(tallest, decay < DBL_EPSILON
                              ? length
                              : wide_over(widen(-expm1(-decay), 0), pace)));
}

double tail_area(const Tail *tail, double a, double b) {
  if (!tail->is_defined)
    return not_available();
  if (a == b)
    return 0;
  if (tail->law)
    return tail->law->area(tail, a, b);
  if (is_exponential(tail))
    return exponential_area(tail, a, b);
  if (isinf(a) || isinf(b)) {
    const double limit = tail_at(tail, isinf(a) ? a : b, 0);
    return limit == 0 ? 0 : copysign(INFINITY, limit);
  }
  const Wide length = wide_difference(b, a);
  const Wide half = {length.significand, length.exponent - 1};
  const Wide middle = tail_wide(tail, wide_plus(distance_to(tail, a), half), 0);
  const Wide sixth = wide_times(wide_times(half, half), widen(1.0 / 6, 0));
  return narrow(wide_times(
      wide_plus(middle, wide_times(tail->curvature, sixth)), length));
}

static Wide wide_root(Wide a) {
  const int odd = a.exponent & 1;
  return widen(sqrt(a.significand * (1 + odd)), (a.exponent - odd) / 2);
}

static double exponential_inverse(const Tail *tail, double outward,
                                  double level) {
  if (!same_sign(level, tail->y))
    return not_available();
  const Wide distance =
      wide_over(widen(log_ratio(level, tail->y), 0), tail->rate);
  return opposed(distance.significand, outward)
             ? not_available()
             : narrow(wide_plus(widen(tail->x, 0), distance));
}

/* Where a parabola that starts away from a level has turned and reaches it with
 * the slope `arrival`. This form of the quadratic formula does not cancel. */
static double past_the_turn(const Tail *tail, double way, Wide arrival) {
  if (!same_sign(tail->curvature.significand, way * arrival.significand))
    return not_available();
  const Wide change = wide_plus(
      arrival, (Wide){-tail->slope.significand, tail->slope.exponent});
  return narrow(
      wide_plus(widen(tail->x, 0), wide_over(change, tail->curvature)));
}

double tail_inverse(const Tail *tail, Side side, double level) {
  if (tail->law)
    return tail->law->inverse(tail, side, level);
  const double way = outward(side);
  if (isinf(level) || (level == 0 && is_exponential(tail)))
    return tail_at(tail, way * INFINITY, 0) == level ? way * INFINITY
                                                     : not_available();
  if (is_exponential(tail))
    return exponential_inverse(tail, way, level);
  /* d = 2 rise / (slope +- sqrt(slope^2 + 2 curvature rise)) */
  Wide twice_rise = wide_difference(level, tail->y);
  twice_rise.exponent++;
  const Wide square = wide_plus(wide_times(tail->slope, tail->slope),
                                wide_times(tail->curvature, twice_rise));
  if (!tail->is_defined || square.significand < 0)
    return not_available();
  Wide root = wide_root(square);
  root.significand *= way * sign_of(twice_rise.significand);
  if (opposed(tail->slope.significand, root.significand))
    return past_the_turn(tail, way, root);
  const Wide bottom = wide_plus(tail->slope, root);
  if (!same_sign(bottom.significand, root.significand))
    return not_available();
  return narrow(wide_plus(widen(tail->x, 0), wide_over(twice_rise, bottom)));
}

int tail_turns(const Tail *tail, int deriv, double *x) {
  if (tail->law)
    return tail->law->turns(tail, deriv, x);
  if (deriv > 0 || tail->curvature.significand == 0)
    return 0;
  x[0] = tail->x - narrow(wide_over(tail->slope, tail->curvature));
  return 1;
}

/* Remainders are exact, and x less the first knot could overflow. */
double wrap_position(const Curve *curve, double x) {
  const double first = curve->x[0], last = curve->x[curve->n - 1],
               period = last - first;
  const double own = fmod(x, period), origin = fmod(first, period);
  const double phase =
      (own < 0 ? own + period : own) - (origin < 0 ? origin + period : origin);
  const double position = phase < 0 ? last + phase : first + phase;
  return position >= first && position < last ? position : first;
}

Laps wrap_interval(const Curve *curve, double a, double b) {
  const double period = curve->x[curve->n - 1] - curve->x[0];
  const double from = wrap_position(curve, a), to = wrap_position(curve, b);
  const double seams =
      round(((b / 4 - a / 4) - (to / 4 - from / 4)) / period * 4);
  return (Laps){from, seams < 1 ? greater(from, to) : to, seams};
}
