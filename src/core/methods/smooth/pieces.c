/* From coefficients to cubic pieces that are each monotone. The
 * evaluator keeps such a piece between its ends and in order, so the shape and
 * the bounds then hold for the doubles that are returned. */
#include "fit/method.h"
#include "methods/smooth/steps.h"

/* A turn within this share of a piece from a knot is moved onto the knot. A
 * narrower piece would have more rounding error in its curvature than the move
 * causes. */
static const double NEAR_KNOT = 1e-5;

/* A tangent is followed for at most this many times the range of x, and on a
 * log scale at most to this logarithm. */
static const double FARTHEST_BOUND = 1e6, LARGEST_LOG = 700;

/* The running maximum of sign * values, from the given side. */
static void run_from(Side side, double sign, double *values, Index count) {
  for (Index k = 1; k < count; k++) {
    const Index j = side == LEFT ? k : count - 1 - k;
    const double before = values[side == LEFT ? j - 1 : j + 1];
    values[j] = sign * greater(sign * values[j], sign * before);
  }
}

/* Changes nothing that is in order already. If the truth rises, it is above the
 * lower limit at any earlier x and below the upper at any later one, so a band
 * gets narrower. */
void impose_order(double *values, Index count, const Restriction *r, int lean) {
  const Order order = r->order != ORDER_NONE || r->bend == 0 ? r->order
                      : r->bend > 0                          ? ORDER_TROUGH
                                                             : ORDER_PEAK;
  if (order == ORDER_INCREASING || order == ORDER_DECREASING) {
    const bool from_left = (order == ORDER_INCREASING) == (lean <= 0);
    run_from(from_left ? LEFT : RIGHT, lean <= 0 ? 1 : -1, values, count);
  } else if (order != ORDER_NONE) {
    const double sign = order == ORDER_PEAK ? 1 : -1;
    Index turn = 0;
    for (Index j = 1; j < count; j++)
      turn = sign * values[j] > sign * values[turn] ? j : turn;
    run_from(LEFT, sign, values, turn);
    run_from(RIGHT, sign, values + turn, count - turn);
  }
  for (Index j = 0; j < count; j++)
    values[j] = clamp(values[j], r->bounds.low, r->bounds.high);
}

/* A piece in powers of its fraction. Differences of the coefficients are used,
 * so that equal ones give an exactly level piece. */
static void expand_piece(CubicBasis basis, const double *coef, Index piece,
                         double *power) {
  const double *c = coef + piece;
  const double rise[] = {0, c[1] - c[0], c[2] - c[0], c[3] - c[0]};
  const double width = basis.breaks[piece + 1] - basis.breaks[piece];
  double factor = 1, values[CUBIC_ORDER];
  for (int k = 0; k < CUBIC_ORDER; factor *= width / ++k) {
    basis_values(basis, piece, 0, k, values);
    for (int j = 0; j < CUBIC_ORDER; j++)
      values[j] *= factor;
    power[k] = (k == 0 ? c[0] : 0) + dot4(values, rise);
  }
}

/* The roots of the piece's slope, in order; NaN or infinite if it has none. */
static Range turns_of(const double *power) {
  const double unit = fabs(power[1]) + fabs(power[2]) + fabs(power[3]);
  const double a = 3 * (power[3] / unit), b = power[2] / unit,
               c = power[1] / unit;
  const double q = -(b + copysign(sqrt(b * b - a * c), b));
  return (Range){lesser(q / a, c / q), greater(q / a, c / q)};
}

static bool changes_direction(const double *c) {
  return opposed(c[1] - c[0], c[2] - c[1]) ||
         opposed(c[2] - c[1], c[3] - c[2]) || opposed(c[1] - c[0], c[3] - c[2]);
}

/* A knot whose x rounds to that of the one before it replaces that one. */
static void add_knot(CubicBasis basis, Index piece, const double *power,
                     double fraction, Range x_range, MonotoneKnots *knots) {
  const double width = basis.breaks[piece + 1] - basis.breaks[piece];
  const bool is_last = fraction == 1;
  const double x = x_range.low + (basis.breaks[piece] + fraction * width) *
                                     (x_range.high - x_range.low);
  const double place = is_last ? x_range.high : lesser(x, x_range.high);
  if (knots->count > 0 && place == knots->x[knots->count - 1] &&
      place == x_range.low)
    return;
  knots->count -= knots->count > 0 && place == knots->x[knots->count - 1];
  const Tangent at = cubic_at(power, fraction);
  knots->x[knots->count] = place;
  knots->y[knots->count] = at.value;
  knots->rise[knots->count++] = at.slope / width;
}

/* The breaks and the turns, on the model scale. */
static void cut_at_turns(CubicBasis basis, const double *c, Range x_range,
                         MonotoneKnots *knots) {
  double power[CUBIC_ORDER] = {0};
  knots->count = 0;
  for (Index piece = 0; piece < basis.pieces; piece++) {
    expand_piece(basis, c, piece, power);
    add_knot(basis, piece, power, 0, x_range, knots);
    const Range turns = turns_of(power);
    double before = 0;
    for (int k = 0; k < 2 && changes_direction(c + piece); k++) {
      const double turn = k == 0 ? turns.low : turns.high;
      if (turn > before + NEAR_KNOT && turn < 1 - NEAR_KNOT)
        add_knot(basis, piece, power, before = turn, x_range, knots);
    }
  }
  add_knot(basis, basis.pieces - 1, power, 1, x_range, knots);
  knots->y[knots->count - 1] = c[basis_size(basis) - 1]; /* without rounding */
}

static void set_knot(MonotoneKnots *knots, Index i, double x, double y,
                     double rise) {
  knots->x[i] = x;
  knots->y[i] = y;
  knots->rise[i] = rise;
}

static void make_room(MonotoneKnots *knots, Index i) {
  for (Index k = knots->count++; k > i; k--)
    set_knot(knots, k, knots->x[k - 1], knots->y[k - 1], knots->rise[k - 1]);
}

/* Puts a knot exactly on a fixed point, which the spline misses by rounding.
 * An inner knot that is very near is moved there, and knots that are level with
 * it move too, so that they stay in order. */
static void pin(MonotoneKnots *knots, double x, double y, Tangent own) {
  const double *at = knots->x;
  const Index last = knots->count - 1;
  Index i = 1;
  while (i < last && at[i] < x)
    i++;
  const double fraction = share_of((Range){at[i - 1], at[i]}, x);
  if (fraction <= (i > 1 ? NEAR_KNOT : 0))
    i--;
  else if (fraction < 1 - (i < last ? NEAR_KNOT : 0))
    make_room(knots, i);
  set_knot(knots, i, x, y, own.slope);
  const double near = 2 * fabs(own.value - y) + 16 * DBL_EPSILON * fabs(y);
  for (Index way = -1; way <= 1; way += 2)
    for (Index k = i + way;
         k >= 0 && k < knots->count && fabs(knots->y[k] - y) <= near; k += way)
      knots->y[k] = y;
}

/* Adds a knot where the tangent at one end meets the bound that it heads for.
 */
static bool extend(MonotoneKnots *knots, Side side, double span, Range bounds,
                   bool is_logged) {
  const Index end = side == LEFT ? 0 : knots->count - 1;
  const double x = knots->x[end], y = knots->y[end], rise = knots->rise[end];
  const double slope = outward(side) * rise;
  const double bound = slope > 0 ? bounds.high : bounds.low;
  const double room =
      (is_logged ? LARGEST_LOG : DBL_MAX / 4) - outward(side) * x;
  const double needed = (bound - y) / slope;
  const double distance = lesser(needed, lesser(FARTHEST_BOUND, room / span));
  const double secant = y - knots->y[side == LEFT ? 1 : end - 1];
  if (isinf(bound) || !same_sign(slope, secant) || !(distance > NEAR_KNOT))
    return false;
  const Index i = side == LEFT ? 0 : knots->count;
  make_room(knots, i);
  set_knot(knots, i, x + outward(side) * distance * span,
           distance < needed ? y + distance * slope : bound, rise);
  return true;
}

/* exp() would not give the ends of the range or the fixed points back exactly.
 */
static double from_log(double value, Range range, const double *fixed,
                       Index count) {
  for (Index k = -2; k < count; k++) {
    const double known = k == -2 ? range.low : k == -1 ? range.high : fixed[k];
    if (value == on_model_scale(known, true))
      return known;
  }
  return clamp(exp(value), DBL_MIN, DBL_MAX);
}

static void leave_logs(const Frame *frame, MonotoneKnots *knots) {
  const Restriction *r = &frame->restriction;
  const Index count = knots->count;
  knots->count = 0;
  for (Index i = 0; i < count; i++) {
    double x = knots->x[i], y = knots->y[i];
    const bool is_beyond = (i == 0 && knots->is_extended[LEFT]) ||
                           (i == count - 1 && knots->is_extended[RIGHT]);
    if (frame->logs.x)
      x = is_beyond ? exp(x)
                    : clamp(from_log(x, frame->x_range, r->fixed_x, r->fixed),
                            frame->x_range.low, frame->x_range.high);
    if (frame->logs.y)
      y = clamp(from_log(y, r->bounds, r->fixed_y, r->fixed), r->bounds.low,
                r->bounds.high);
    if (knots->count == 0 || x > knots->x[knots->count - 1])
      set_knot(knots, knots->count++, x, y, knots->rise[i]);
  }
}

Restriction restriction_on_model_scale(Restriction r, LogScales logs) {
  r.bounds = range_on_model_scale(r.bounds, logs.y);
  for (Index k = 0; k < r.fixed; k++) {
    r.fixed_x[k] = on_model_scale(r.fixed_x[k], logs.x);
    r.fixed_y[k] = on_model_scale(r.fixed_y[k], logs.y);
  }
  return r;
}

void monotone_knots(const Frame *frame, const double *coef,
                    MonotoneKnots *knots) {
  const Restriction r =
      restriction_on_model_scale(frame->restriction, frame->logs);
  const Range x = range_on_model_scale(frame->x_range, frame->logs.x);
  double c[MOST_COEFS];
  memcpy(c, coef, (size_t)basis_size(frame->basis) * sizeof *c);
  impose_order(c, basis_size(frame->basis), &r, 0);
  cut_at_turns(frame->basis, c, x, knots);
  impose_order(knots->y, knots->count, &r, 0);
  for (Index k = 0; k < r.fixed && knots->count > 1; k++) {
    const double share = share_of(x, r.fixed_x[k]);
    const Probe slope = probe_at(frame->basis, share, 1);
    pin(knots, r.fixed_x[k], r.fixed_y[k],
        (Tangent){spline_at(frame->basis, c, share), probed(&slope, c)});
  }
  const double span = x.high - x.low;
  for (Side side = LEFT; side <= RIGHT; side++)
    knots->is_extended[side] =
        frame->runs_to_bounds && knots->count > 1 &&
        extend(knots, side, span, r.bounds, frame->logs.x);
  const double stretch = (knots->x[knots->count - 1] - knots->x[0]) / span;
  for (Index i = 0; i < knots->count; i++)
    knots->rise[i] *= stretch;
  if (frame->logs.x || frame->logs.y)
    leave_logs(frame, knots);
}

typedef struct {
  const double *rise;
} Settings;

/* The spline's own slopes, cut where rounding has put them outside the region
 * in which a cubic is monotone: the box of three times the secant, or the
 * ellipse of Fritsch and Carlson (1980) that reaches four times. */
static Status take_slopes(Job job) {
  const Settings *settings = job.settings;
  const Mesh *mesh = &job.mesh;
  const double *x = job.data.x, *rise = settings->rise + job.data.first_knot;
  const double range = (x[mesh->n - 1] - x[0]) * job.units.per_x;
  double *slope = job.out.slope;
  for (Index i = 0; i < mesh->n; i++)
    slope[i] = admissible_slope(mesh, i, rise[i] * job.units.per_y / range);
  for (Index i = 0; i + 1 < mesh->n; i++) {
    const double secant = mesh->secant[i];
    const double a = slope[i] / secant, b = slope[i + 1] / secant;
    if (greater(a, b) > 3 && a + b - sqrt(a * b) > 3) {
      slope[i] = a > 3 ? 3 * secant : slope[i];
      slope[i + 1] = b > 3 ? 3 * secant : slope[i + 1];
    }
  }
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index end = knot_from(mesh, side, 0);
    const double rate = slope[end] / (job.data.y[end] * job.units.per_y);
    if (job.rule[side] == RULE_EXPONENTIAL)
      job.rate[side] = isfinite(rate) ? rate : 0;
  }
  return STATUS_OK;
}

static const Setting SETTINGS[] = {{SETTING(rise), .kind = SETTING_PER_KNOT},
                                   {0}};

const Method SMOOTH_METHODS[] = {
    {"smooth pieces", take_slopes, &CUBIC_FORM, WITH_SETTINGS(SETTINGS)}, {0}};
