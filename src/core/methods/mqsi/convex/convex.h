/* Fits whose second derivative changes sign only where the data's second
 * differences do. docs/curves.md explains the construction.
 *
 * keep_convexity() turns any estimates into derivatives with which each piece
 * can bend as the data do, and stay monotone. Some pieces can only do so in
 * parts; parts_of_piece() gives the knots between those. */
#ifndef MQSI_CONVEX_H
#define MQSI_CONVEX_H

#include "fit/job.h"

/* Signs of the second derivative, at a knot and on the piece after it. A piece
 * with `start` and `end` zero is straight, and one where they differ inflects
 * once. An `excused` piece may bend more than the data do, or jump with them.
 */
typedef struct {
  signed char knot, start, end;
  bool excused;
  bool is_free; /* the knot is an inner one with a bend, and no fixed slope */
  unsigned char hidden; /* knots inside the piece: 0, 1 or 2 */
} Bend;

/* Reads the job's data, units, rounding, padding, runtime and given slopes. */
typedef struct {
  const Job *job;
  Mesh mesh;          /* the job's */
  double most_excess; /* of continuous.c; 0 for the rules of slopes.c instead */
  Derivatives at;     /* finite estimates, which become the result */
  Bend *bend;         /* n of them, to be written */
  double *blur;       /* likewise: how far rounding may move each secant */
} Convex;

/* Beyond this many knots, estimates have no effect. Straight stretches can. */
enum { CONVEX_REACH = 32 };

/* Takes 2 n doubles of scratch. Returns the number of hidden knots, which is
 * at most 1.5 n, as only every other piece can be a dip and have two. */
Index keep_convexity(const Convex *convex, double *scratch);

/* Positions and values are in the user's units, and the rest is scaled. */
typedef struct {
  double x, y;
  Estimate at;
} Knot;

/* A piece in `count` parts, with both its own ends among the knots. */
typedef struct {
  int count;
  Knot knot[4];
  double gap[3], secant[3];
  Bend bend[3]; /* of each part */
} Parts;

/* After keep_convexity(). */
Parts parts_of_piece(const Convex *convex, Index piece);

/* The flags of the knot that starts one of a piece's parts. */
unsigned char flags_of_part(const Parts *parts, int part);

/* A method's `room` for write_convex_knots(). */
Index convex_room(const Data *data, const void *settings);

/* For a curve with values whose `at` is the job's `out`: spreads that and
 * `kept` over the data's knots and the hidden ones, and fills Job.own. */
void write_convex_knots(const Convex *convex, Index hidden);

#endif
