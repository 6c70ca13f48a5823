/* The curve beyond an end knot, as its extrapolation rule defines it. */
#ifndef MQSI_TAIL_H
#define MQSI_TAIL_H

#include "curve/curve.h"

typedef struct TailLaw TailLaw;

/* At distance d from x: y exp(rate d) if there is a rate, and otherwise
 * y + slope d + curvature d^2 / 2. A periodic curve has no tails. */
typedef struct {
  bool is_defined;
  double x, y;
  Wide slope, curvature, rate;
  const TailLaw *law; /* NULL, unless the curve's form answers instead */
  const Curve *curve;
} Tail;

struct TailLaw {
  double (*at)(const Tail *tail, double x, int deriv);
  double (*area)(const Tail *tail, double a, double b);
  double (*inverse)(const Tail *tail, Side side, double level);
  int (*turns)(const Tail *tail, int deriv, double *x);
};

Tail tail_of(const Curve *curve, Side side);

/* These give NA where the tail is not defined, and limits at infinity. */
double tail_at(const Tail *tail, double x, int deriv);
double tail_area(const Tail *tail, double a, double b);

/* The nearest point on the tail's side at which it reaches the level, or NA. */
double tail_inverse(const Tail *tail, Side side, double level);

/* Writes the points at which a derivative of the tail's formula turns, on both
 * sides of the knot and in order, and returns their number. */
enum { MOST_TAIL_TURNS = 6 };
int tail_turns(const Tail *tail, int deriv, double *x);

static inline bool is_periodic(const Curve *curve) {
  return curve->rule[LEFT] == RULE_PERIODIC && curve->n > 1 &&
         curve->x[0] < curve->x[curve->n - 1];
}

/* The point inside a periodic curve that is whole periods from a finite x. */
double wrap_position(const Curve *curve, double x);

/* A finite interval of a periodic curve, wrapped: it starts at `from`, passes
 * the join of the two ends `seams` times, and stops at `to`. */
typedef struct {
  double from, to, seams;
} Laps;

Laps wrap_interval(const Curve *curve, double a, double b);

#endif
