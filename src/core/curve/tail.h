/* The curve beyond an end knot, as its extrapolation rule defines it. */
#ifndef MQSI_TAIL_H
#define MQSI_TAIL_H

#include "curve/curve.h"

/* At distance d from x: y exp(rate d) if there is a rate, and otherwise
 * y + slope d + curvature d^2 / 2. A periodic curve has no tails. */
typedef struct {
  bool is_defined;
  double x, y;
  Wide slope, curvature, rate;
} Tail;

Tail tail_of(const Curve *curve, Side side);

/* These give NA where the tail is not defined, and limits at infinity. */
double tail_at(const Tail *tail, double x, int deriv);
double tail_area(const Tail *tail, double a, double b);

/* The nearest point on the tail's side at which it reaches the level, or NA. */
double tail_inverse(const Tail *tail, Side side, double level);

static inline bool is_periodic(const Curve *curve) {
  return curve->rule[LEFT] == RULE_PERIODIC && curve->n > 1;
}

/* The point inside a periodic curve that is whole periods from a finite x. */
double wrap_position(const Curve *curve, double x);

#endif
