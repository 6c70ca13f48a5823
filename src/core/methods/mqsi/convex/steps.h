/* What the steps of keep_convexity() share. They use these terms:
 *
 *   excess    the distance of an end's slope from its piece's secant,
 *             positive on the side that the planned bend requires
 *   curved    a piece that is convex throughout, or concave throughout
 *   dip       a piece that flattens and then steepens again
 *   shoulder  a short part in which the steep end of a dip flattens
 *   hinge     a knot at which the curve has an inflection */
#ifndef MQSI_CONVEX_STEPS_H
#define MQSI_CONVEX_STEPS_H

#include "fit/mesh.h"
#include "methods/mqsi/convex/convex.h"

/* The steps, in order. Each may use the scratch that it is given. */
void plan_bends(const Convex *convex);
void choose_slopes(const Convex *convex, double *scratch);
void choose_continuous_slopes(const Convex *convex, double *scratch);
void choose_curvatures(const Convex *convex, double *scratch);

/* Both ways of choosing slopes use these. The first is the slope at a knot that
 * is not free. The second is the slope at an end of the data whose piece is
 * curved, given the `slope` at the other end of that piece. */
double fixed_slope(const Convex *convex, Index knot);
double end_slope(const Convex *convex, const double *slope, Side side);

/* Whether the user gave a slope at the knot that lies between its secants, and
 * so can be kept. */
bool is_given_between(const Convex *convex, Index knot);

static inline bool is_continuous(const Convex *c) { return c->most_excess > 0; }

/* The user's x and y at the two ends of a piece. */
static inline const double *x_of(const Convex *c, Index piece) {
  return c->job->data.x + data_piece(c->job, piece);
}

static inline const double *y_of(const Convex *c, Index piece) {
  return c->job->data.y + data_piece(c->job, piece);
}

static inline bool is_straight(Bend bend) { return bend.start == 0; }
static inline bool inflects(Bend bend) { return bend.start != bend.end; }

static inline bool is_curved(Bend bend) {
  return !is_straight(bend) && !inflects(bend);
}

/* Only a dip could lose monotonicity between two slopes of the right sign. */
static inline bool dips(const Convex *c, Index piece) {
  return inflects(c->bend[piece]) &&
         c->bend[piece].start * c->mesh.secant[piece] < 0;
}

/* With zero curvature at its ends, a dip is monotone if their slopes are at
 * most 15/7 times its secant. Slopes that can be chosen are kept within
 * DIP_SLOPE times the secant. One that is forced beyond SHOULDER_SLOPE gets a
 * shoulder. That threshold is sqrt(17) / 2, which is irrational so that data in
 * round numbers cannot fall on it. */
static const double DIP_SLOPE = 2, SHOULDER_SLOPE = 2.0615528128088303;

static inline bool needs_shoulder(const Convex *c, const double *slope,
                                  Index piece, Side side) {
  return fabs(slope[piece + side]) >
         SHOULDER_SLOPE * fabs(c->mesh.secant[piece]);
}

static inline bool has_shoulder(const Convex *c, const double *slope,
                                Index piece) {
  return dips(c, piece) && (needs_shoulder(c, slope, piece, LEFT) ||
                            needs_shoulder(c, slope, piece, RIGHT));
}

/* If the excess at one end of a curved piece is this fraction of the other, and
 * the curvature there is zero, the piece needs no hidden knot, whatever the
 * curvature at its other end. */
static const double NO_SPLIT_RATIO = 0.7;

/* The planned sign of the second derivative at one end of a piece. */
static inline double sign_at(const Convex *c, Index piece, Side side) {
  return side == LEFT ? c->bend[piece].start : c->bend[piece].end;
}

/* The sign that turns (slope - secant) into the excess at one end. */
static inline double excess_sign(const Convex *c, Index piece, Side side) {
  return outward(side) * sign_at(c, piece, side);
}

static inline double excess_of(const Convex *c, Index piece, Side side,
                               double slope) {
  return excess_sign(c, piece, side) * (slope - c->mesh.secant[piece]);
}

static inline double excess_at(const Convex *c, const double *slope,
                               Index piece, Side side) {
  return excess_of(c, piece, side, slope[piece + side]);
}

static inline double slope_with(const Convex *c, Index piece, Side side,
                                double excess) {
  return c->mesh.secant[piece] + excess_sign(c, piece, side) * excess;
}

static inline bool is_end(const Convex *c, Index knot) {
  return knot == 0 || knot == c->mesh.n - 1;
}

/* A knot is free if it is an inner one with a planned bend, and its slope is
 * not fixed by a turning point or by a straight piece beside it. */
static inline bool is_free(const Convex *c, Index knot) {
  return c->bend[knot].is_free;
}

/* A smaller excess would be lost to rounding. */
static inline double least_excess(const Convex *c, Index piece) {
  return c->secant_error[piece] / 4;
}

static inline double within_dip(double slope, double secant) {
  return median(0, DIP_SLOPE * secant, slope);
}

static inline double within_dips(const Convex *c, Index knot, double slope) {
  UNROLLED
  for (Index piece = knot - 1; piece <= knot; piece++)
    slope = dips(c, piece) ? within_dip(slope, c->mesh.secant[piece]) : slope;
  return slope;
}

/* The context of a pass that computes one number per knot from those of the
 * previous pass. */
typedef struct {
  const Convex *convex;
  const double *from;
  double *to;
} Pass;

#endif
