/* Step 7: from coefficients to cubic pieces that are each monotone. The
 * evaluator keeps such a piece between its ends and in order, so the shape and
 * the bounds then hold for the doubles that are returned. */
#include "fit/method.h"
#include "methods/smooth/steps.h"

/* A turn within this share of a piece from a knot is moved onto the knot. A
 * narrower piece would have more rounding error in its curvature than the move
 * causes. */
static const double NEAR_KNOT = 1e-5;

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
static void impose_order(double *values, Index count, Restriction r, int lean) {
  const Order order = r.order != ORDER_NONE || r.bend == 0 ? r.order
                      : r.bend > 0                         ? ORDER_TROUGH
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
    values[j] = clamp(values[j], r.bounds.low, r.bounds.high);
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

void monotone_knots(CubicBasis basis, const double *coef, Range x_range,
                    Restriction restriction, int lean, MonotoneKnots *knots) {
  double c[MOST_COEFS], power[CUBIC_ORDER];
  memcpy(c, coef, (size_t)basis_size(basis) * sizeof *c);
  impose_order(c, basis_size(basis), restriction, lean);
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
    if (piece == basis.pieces - 1)
      add_knot(basis, piece, power, 1, x_range, knots);
  }
  impose_order(knots->y, knots->count, restriction, 0);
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
    if (job.rule[side] == RULE_EXPONENTIAL)
      job.rate[side] = slope[end] / (job.data.y[end] * job.units.per_y);
  }
  return STATUS_OK;
}

static const Setting SETTINGS[] = {{SETTING(rise), .kind = SETTING_PER_KNOT},
                                   {0}};

const Method SMOOTH_METHODS[] = {
    {"smooth pieces", take_slopes, &CUBIC_FORM, WITH_SETTINGS(SETTINGS)}, {0}};
