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

/* The most that an end of a convex or concave piece may bend, times its gap. */
double bend_limit(double own_excess, double other_excess);

/* Bernstein coefficients. Two halves share the middle one. */
typedef struct {
  double c[4];
} Cubic;

typedef struct {
  double c[7];
} Halves;

/* The second derivative of a quintic, times its gap. The first slope is p below
 * the secant and the last q above; v0 and v1 are curvatures times the gap. */
static inline Cubic bending_of(double p, double q, double v0, double v1) {
  return (Cubic){
      {v0, 12 * p - 8 * q - 2 * v0 + v1, 12 * q - 8 * p - 2 * v1 + v0, v1}};
}

/* De Casteljau's subdivision. */
static inline Halves halves_of(Cubic cubic, double t) {
  const double *c = cubic.c;
  const double a = c[0] + t * (c[1] - c[0]), b = c[1] + t * (c[2] - c[1]);
  const double z = c[2] + t * (c[3] - c[2]);
  const double ab = a + t * (b - a), bz = b + t * (z - b);
  return (Halves){{c[0], a, ab, ab + t * (bz - ab), bz, z, c[3]}};
}

#endif
