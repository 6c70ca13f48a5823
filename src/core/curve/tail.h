/* The curve beyond an end knot, as its extrapolation rule defines it. */
#ifndef MQSI_TAIL_H
#define MQSI_TAIL_H

#include "curve/curve.h"

/* y + slope d + curvature d^2 / 2 at distance d from x. */
typedef struct {
  bool is_defined;
  double x, y;
  Wide slope, curvature;
} Tail;

Tail tail_of(const Curve *curve, Side side);

/* These give NA where the tail is not defined, and limits at infinity. */
double tail_at(const Tail *tail, double x, int deriv);
double tail_area(const Tail *tail, double a, double b);

/* The nearest point on the tail's side at which it reaches the level, or NA. */
double tail_inverse(const Tail *tail, Side side, double level);

#endif
