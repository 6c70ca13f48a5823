/* The piecewise form that every fitter produces and everything else reads. */
#ifndef MQSI_CURVE_H
#define MQSI_CURVE_H

#include "base/numbers.h"
#include "base/runtime.h"
#include "numeric/bernstein.h"

typedef struct Form Form; /* see form.h */

/* What the fitter guarantees of each piece, and the evaluator then enforces
 * against rounding. */
typedef enum { SHAPE_FREE, SHAPE_MONOTONE, SHAPE_NONNEGATIVE } Shape;

typedef enum {
  RULE_LINEAR,
  RULE_CONSTANT,
  RULE_QUADRATIC,
  RULE_NA,
  RULE_ERROR,
  RULE_EXPONENTIAL,
  RULE_PERIODIC, /* on both sides or neither */
  RULE_VALUE     /* a number of the user's */
} Rule;

/* What is known of a knot, and of the piece after it. */
enum {
  KNOT_HIDDEN = 1, /* a method added it for itself */
  PIECE_CONVEX = 2,
  PIECE_CONCAVE = 4,
  PIECE_EXCUSED = 8 /* it must bend, or on bins turn, more than the data */
};

typedef enum { LEFT, RIGHT } Side;

static inline Side other_side(Side side) { return side == LEFT ? RIGHT : LEFT; }

/* The sign of a step away from the middle. */
static inline double outward(Side side) { return side == LEFT ? -1 : 1; }

/* Derivatives are held for x / 2^x_exponent and y / 2^y_exponent, the "scaled"
 * units. Powers of two keep the scaling exact. */
typedef struct {
  int x_exponent, y_exponent;
  double per_x, per_y, y_unit;
} Units;

static inline Units make_units(int x_exponent, int y_exponent) {
  return (Units){x_exponent, y_exponent, power_of_two(-x_exponent),
                 power_of_two(-y_exponent), power_of_two(y_exponent)};
}

typedef struct {
  int order;
  Index count; /* of coefficients; there are count + order knots */
  const double *knots, *coef;
} Basis;

/* All that a value needs from one piece, in one cache line: its scaled end
 * values and the terms that form.h describes. */
typedef struct {
  double y0, y1, term[6];
} Record;

/* The pieces of a curve that was fitted on log scales. Only logs/ reads them.
 */
typedef struct {
  const Form *form; /* NULL for any other curve */
  bool of_x, of_y;
  Units units;
  const double *x, *y, *slope, *curvature;
  const unsigned char *flags;
} Logs;

typedef struct {
  const Form *form;
  Shape shape;
  Rule rule[2];
  Units units;
  Index n; /* knots; x never falls, and repeats at a jump or a corner */
  const double *x, *y, *average;   /* in the user's units */
  const double *slope, *curvature; /* scaled */
  const double *left_weight, *right_weight;
  const unsigned char *flags; /* may be NULL */
  const double *rate; /* of exponential tails, by scaled x: left, then right */
  const double *beyond; /* the left and right number of RULE_VALUE */
  const double *bounds; /* NULL, or the least and the greatest value on bins */
  Basis basis;
  Logs logs;
  /* Tables that only make things faster; each may be NULL. */
  const Record *records;
  const int32_t *guide;
  double cells_per_x; /* of the guide */
  const double *areas;
} Curve;

/* Curves laid end to end in the arrays of `all`. */
typedef struct {
  Curve all;
  Index count;
  const int *start;     /* count + 1 offsets */
  const int *exponents; /* of x and of y, for each curve */
  const int *is_signed; /* NULL, or the curves that SHAPE_NONNEGATIVE skips */
} Spline;

/* Entries that each knot takes in the tables. */
enum { GUIDE_PER_KNOT = 2, AREAS_PER_KNOT = 2 };

Curve curve_at(const Spline *spline, Index which);

/* Whether the knots are in order and the pieces cannot overflow. */
bool curve_is_sound(const Curve *curve);

/* Whether all `count` values, times `scale`, are below a limit in magnitude. */
bool values_are_below(const double *values, Index count, double scale,
                      double limit);

/* Signed, so that formulas hold from either end of a piece. */
static inline double scaled_gap(const Curve *curve, Index near, Index far) {
  return (curve->x[far] - curve->x[near]) * curve->units.per_x;
}

/* A jump or a corner is a piece that has none. */
static inline bool has_width(const Curve *curve, Index piece) {
  return curve->x[piece] < curve->x[piece + 1];
}

static inline bool has_rule(const Rule *rules, Rule rule) {
  return rules[LEFT] == rule || rules[RIGHT] == rule;
}

static inline double scaled_y(const Curve *curve, Index knot) {
  return curve->y[knot] * curve->units.per_y;
}

static inline Index end_knot(const Curve *curve, Side side) {
  return side == LEFT ? 0 : curve->n - 1;
}

/* On bins, a hidden end leads into an open bin. Otherwise it continues the
 * curve beyond its data. */
static inline double end_of_data(const Curve *curve, Side side) {
  const Index knot = end_knot(curve, side);
  if (curve->n < 2 || !curve->flags || !(curve->flags[knot] & KNOT_HIDDEN))
    return curve->x[knot];
  return curve->average ? outward(side) * INFINITY
                        : curve->x[side == LEFT ? 1 : knot - 1];
}

static inline Index end_piece(const Curve *curve, Side side) {
  return side == LEFT ? 0 : curve->n - 2;
}

/* Whether an end knot is alone in its segment, and so stands for a constant. */
static inline bool ends_alone(const Curve *curve, Side side) {
  return curve->n == 1 || !has_width(curve, end_piece(curve, side));
}

#endif
