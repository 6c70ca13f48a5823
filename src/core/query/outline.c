#include "query/outline.h"

#include "curve/form.h"

double outline_value(const Curve *curve, Index piece, double x, int deriv) {
  Wide value = piece_derivative(curve, piece, x, deriv);
  if (deriv > 0)
    value.exponent += deriv * curve->units.x_exponent - curve->units.y_exponent;
  return narrow(value);
}

/* The knots on either side of a piece whose rounding can reach it. */
enum { NEARBY = 3 };

/* How far rounding may have moved a piece's width, relative to itself. */
static double width_error(const Curve *curve, Index i) {
  const Index first = max_index(i - NEARBY, 0);
  const double *x = curve->x;
  return rounding_of(x + first, min_index(i + 2 + NEARBY, curve->n) - first) *
         greater(-x[i], x[i + 1]) / (x[i + 1] - x[i]);
}

/* The same for its secant, in scaled units. */
static double secant_error(const Curve *curve, Index i) {
  if (curve->x[i] == curve->x[i + 1])
    return 0;
  const double y0 = scaled_y(curve, i), y1 = scaled_y(curve, i + 1);
  const double size = greater(fabs(y0), fabs(y1));
  return (DBL_EPSILON * size + lesser(width_error(curve, i), 0x1p-16) *
                                   (curve->average ? size : fabs(y1 - y0))) /
         scaled_gap(curve, i, i + 1);
}

/* Slopes depend on the neighbours, but one that dwarfs the piece must not drown
 * its features. Each derivative multiplies an error by about four. */
static double piece_noise(const Curve *curve, Index i, int deriv, double size) {
  double nearby = 0, factor = 8 * scaled_gap(curve, i, i + 1);
  for (Index j = max_index(i - NEARBY, 0);
       j <= min_index(i + NEARBY, curve->n - 2); j++)
    nearby = greater(nearby, secant_error(curve, j));
  for (int k = 0; k < deriv; k++)
    factor *= 4 / scaled_gap(curve, i, i + 1);
  const double own = secant_error(curve, i);
  const double noise = (own + lesser(nearby, 0x1p16 * own)) * factor *
                       (deriv == 0 ? curve->units.y_unit : 1);
  return (noise <= DBL_MAX ? noise : 0) +
         16 * DBL_EPSILON * lesser(size, DBL_MAX);
}

/* The values at the edges of bins are computed; others are data. */
double knot_noise(const Curve *curve, Index piece, double level) {
  const double share =
      curve->average
          ? 64 * DBL_EPSILON + 16 * lesser(width_error(curve, piece), 0x1p-16)
          : 2 * DBL_EPSILON;
  return share * lesser(fabs(level), DBL_MAX);
}

/* A turn that rounding alone could make would give one root twice. */
static void drop_false_turns(Outline *o) {
  const Point end = o->point[o->count - 1];
  int kept = 1;
  for (int k = 1; k + 1 < o->count; k++)
    if (fabs(o->point[k].y - o->point[kept - 1].y) > o->noise)
      o->point[kept++] = o->point[k];
  if (kept > 1 && fabs(o->point[kept - 1].y - end.y) <= o->noise)
    kept--;
  o->point[kept++] = end;
  o->count = kept;
}

void outline_piece(const Curve *curve, Index i, int deriv, Outline *o) {
  const double x0 = curve->x[i], x1 = curve->x[i + 1];
  o->count = 2;
  o->noise = 0;
  o->point[0] = (Point){x0, curve->y[i]};
  o->point[1] = (Point){x1, piece_end_value(curve, i)};
  if (x0 == x1 || (deriv == 0 && curve->shape == SHAPE_MONOTONE))
    return;
  const Form *form = curve->form;
  double coef[HIGHEST_ORDER], turn[HIGHEST_ORDER], size = 0;
  const int turns = sign_changes(
      (Bernstein){coef, form->signs(curve, i, deriv + 1, coef)}, turn);
  o->count = turns + 2;
  o->point[turns + 1] = o->point[1];
  for (int k = 0; k < o->count; k++) {
    Point *point = o->point + k;
    const bool is_turn = k > 0 && k <= turns;
    if (is_turn)
      point->x = lesser(form->position ? form->position(curve, i, turn[k - 1])
                                       : x0 + turn[k - 1] * (x1 - x0),
                        x1);
    if (is_turn || deriv > 0)
      point->y = outline_value(curve, i, point->x, deriv);
    size = greater(size, fabs(point->y));
  }
  o->noise = turns > 0 || deriv > 0 ? piece_noise(curve, i, deriv, size)
                                    : 16 * DBL_EPSILON * lesser(size, DBL_MAX);
  if (form->noise_share)
    o->noise *= form->noise_share(curve, i, deriv);
  drop_false_turns(o);
}

int curve_trend(const Curve *curve, const Runtime *runtime) {
  double lowest = INFINITY, highest = -INFINITY;
  bool rises = false, falls = false;
  for (Index i = 0; i + 1 < curve->n && !(rises && falls); i++) {
    Outline outline;
    outline_piece(curve, i, 0, &outline);
    for (int k = 0; k < outline.count; k++) {
      const double y = outline.point[k].y;
      rises |= y - lowest > outline.noise;
      falls |= highest - y > outline.noise;
      lowest = lesser(lowest, y);
      highest = greater(highest, y);
    }
    pause_now_and_then(runtime, i);
  }
  if (rises && falls)
    return TURNS;
  return curve->n > 1 ? sign_of(curve->y[curve->n - 1] - curve->y[0])
                      : STAYS_LEVEL;
}
