/* What the steps of keep_convexity() share. An end's excess is the distance of
 * its slope from the piece's secant. A dip is a piece that slows and then
 * speeds up, and a shoulder the short part by which its steep end slows. A
 * hinge is a knot that is itself an inflection. */
#ifndef MQSI_CONVEX_STEPS_H
#define MQSI_CONVEX_STEPS_H

#include "fit/mesh.h"
#include "methods/mqsi/convex/convex.h"

/* The steps, in order. Each may use the scratch that it is given. */
void plan_bends(const Convex *convex);
void choose_slopes(const Convex *convex, double *scratch);
void choose_continuous_slopes(const Convex *convex, double *scratch);
void choose_curvatures(const Convex *convex, double *scratch);

/* For both choices of slopes: that of a knot that is not free, and that of an
 * end whose piece is curved, given the `slope` at the piece's other end. */
double fixed_slope(const Convex *convex, Index knot);
double end_slope(const Convex *convex, const double *slope, Side side);

/* Whether a knot's given slope lies between its secants, so that it can stay.
 */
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

/* The piece slows down and then speeds up, so it might turn in between. */
static inline bool dips(const Convex *c, Index piece) {
  return inflects(c->bend[piece]) &&
         c->bend[piece].start * c->mesh.secant[piece] < 0;
}

/* A dip with no bend at its ends is monotone while their slopes are within 15/7
 * of its secant. Those that are chosen stay within DIP_SLOPE; one that is
 * forced past SHOULDER_SLOPE, which round data cannot hit, gets a knot. */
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

/* A curved piece whose one excess is this share of the other needs no hidden
 * knot if that end does not bend, whatever the other end does. */
static const double MILD_SHARE = 0.7;

/* The planned sign of the second derivative at one end of a piece. */
static inline double sign_at(const Convex *c, Index piece, Side side) {
  return side == LEFT ? c->bend[piece].start : c->bend[piece].end;
}

/* An end's excess is how far its slope is from the secant, counted positive the
 * way that the bend at that end would take it. This is the sign to count by. */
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

/* An inner knot with a bend, whose slope the data do not fix. */
static inline bool is_free(const Convex *c, Index knot) {
  return c->bend[knot].is_free;
}

/* Any less would be lost to rounding. */
static inline double least_excess(const Convex *c, Index piece) {
  return c->blur[piece] / 4;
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

/* A step that gives each knot a number, from those of the step before. */
typedef struct {
  const Convex *convex;
  const double *from;
  double *to;
} Pass;

#endif
