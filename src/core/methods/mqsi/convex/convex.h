/* Fits whose second derivative changes sign only where the data's second
 * differences do. docs/curves.md explains the construction, and steps.h defines
 * the terms used in this folder.
 *
 * keep_convexity() adjusts any estimates so that each piece can be monotone and
 * bend as the data do. Some pieces must be split into parts for that, and
 * parts_of_piece() gives the hidden knots between the parts. */
#ifndef MQSI_CONVEX_H
#define MQSI_CONVEX_H

#include "fit/job.h"

/* The plan: the signs of the second derivative at a knot, and at the start and
 * end of the piece after it. If both of those are zero the piece is straight,
 * and if they differ it has one inflection. An `excused` piece may bend more
 * than the data do, and may be discontinuous in them. */
typedef struct {
  signed char knot, start, end;
  bool excused;
  bool is_free;         /* see is_free() in steps.h */
  unsigned char hidden; /* knots inside the piece: 0, 1 or 2 */
} Bend;

/* Reads the job's data, units, rounding, padding, runtime and given slopes. */
typedef struct {
  const Job *job;
  Mesh mesh;            /* the job's */
  double most_excess;   /* for continuous.c; 0 selects slopes.c instead */
  Derivatives at;       /* finite estimates, which become the result */
  Bend *bend;           /* n of them, to be written */
  double *secant_error; /* likewise: the rounding error of each secant */
} Convex;

/* An estimate affects only the results within this many knots. A long straight
 * run can have an effect further away. */
enum { CONVEX_REACH = 32 };

/* Needs 2 n doubles of scratch. Returns the number of hidden knots. That is at
 * most 1.5 n, because only a dip can have two, and dips are never adjacent. */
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

/* Call this only after keep_convexity(). */
Parts parts_of_piece(const Convex *convex, Index piece);

/* The flags of the knot that starts one of a piece's parts. */
unsigned char flags_of_part(const Parts *parts, int part);

/* A method's `room` for write_convex_knots(). */
Index convex_room(const Data *data, const void *settings);

/* Writes the finished curve. Moves the derivatives, which must be the job's
 * `out`, and its `kept` to make room for the hidden knots, and fills
 * Job.own. */
void write_convex_knots(const Convex *convex, Index hidden);

#endif
