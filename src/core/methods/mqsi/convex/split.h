/* Splitting a piece so that its second derivative keeps its sign. */
#ifndef MQSI_CONVEX_SPLIT_H
#define MQSI_CONVEX_SPLIT_H

#include "methods/mqsi/convex/steps.h"

static inline Knot end_of_piece(const Convex *c, Index piece, Side side) {
  return (Knot){x_of(c, piece)[side], y_of(c, piece)[side],
                estimate_at(c->at, piece + side)};
}

static inline void take_whole_piece(const Convex *c, Index piece,
                                    Parts *parts) {
  parts->count = 1;
  for (Side side = LEFT; side <= RIGHT; side++)
    parts->knot[side] = end_of_piece(c, piece, side);
  parts->gap[0] = c->mesh.gap[piece];
  parts->secant[0] = c->mesh.secant[piece];
  parts->bend[0] = c->bend[piece];
}

/* Cuts a whole piece into the parts that it needs in exact arithmetic. */
void split_piece(const Convex *convex, Index piece, Parts *parts);

/* The inner Bernstein coefficients of the second derivative keep at least this
 * fraction of their part's mean curvature. Those of the anchor in split.c keep
 * twice as much. */
static const double SLACK = 1.0 / 16;

/* The largest curvature, times the gap, at one end of a curved piece. */
static inline double bend_limit(double own_excess, double other_excess) {
  const double ratio = own_excess / other_excess;
  const double own = (own_excess + other_excess) * ratio;
  const double other = (own_excess + other_excess) / ratio;
  return (1 - SLACK) * (own + lesser(own, other) / 2);
}

/* For a piece with an inflection in a continuous fit: the excess at the far end
 * of the twin (see split.c) that belongs to one side. */
double twin_excess(const Convex *convex, Index piece, Side side);

/* The size of the curvature at one end, times the gap. */
static inline double bend_of(const Convex *c, Index piece, Side side) {
  return fabs(c->at.curvature[piece + side]) * c->mesh.gap[piece];
}

/* The Bernstein coefficients of a second derivative, on a whole piece and on
 * two parts of it that share the middle coefficient. */
typedef struct {
  double c[4];
} Bending;

typedef struct {
  double c[7];
} BendingHalves;

/* The second derivative of a quintic, times its gap. The first slope is p below
 * the secant and the last q above; v0 and v1 are curvatures times the gap. */
static inline Bending bending_of(double p, double q, double v0, double v1) {
  return (Bending){
      {v0, 12 * p - 8 * q - 2 * v0 + v1, 12 * q - 8 * p - 2 * v1 + v0, v1}};
}

static inline BendingHalves halves_of(Bending whole, double t) {
  BendingHalves halves = {{0}};
  subdivide((Bernstein){whole.c, 3}, t, halves.c);
  return halves;
}

#endif
