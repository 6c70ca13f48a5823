/* What the passes that choose a convex fit's slopes share. */
#ifndef MQSI_CONVEX_SLOPES_H
#define MQSI_CONVEX_SLOPES_H

#include "methods/mqsi/convex/steps.h"

/* Near an inflection, a smooth function's slope is not between its secants.
 * This takes `safe` slopes, which are, back towards their estimates. */
void free_inflections(const Convex *convex, const double *safe, double *freed);

/* Moves an inflection to the next piece where the estimates put it there. */
void move_inflections(const Convex *convex, double *slope);

static inline bool is_end(const Convex *c, Index knot) {
  return knot == 0 || knot == c->mesh.n - 1;
}

/* An inner knot with a bend, whose slope the data do not fix. */
static inline bool is_free(const Convex *c, Index knot) {
  return !is_end(c, knot) && c->bend[knot].knot != 0 &&
         !is_straight(c->bend[knot - 1]) && !is_straight(c->bend[knot]) &&
         !is_stationary(&c->mesh, knot);
}

/* Any less would be lost to rounding. */
static inline double least_excess(const Convex *c, Index piece) {
  return secant_blur(c, piece) / 4;
}

static inline double within_dip(double slope, double secant) {
  return median(0, DIP_SLOPE * secant, slope);
}

static inline double within_dips(const Convex *c, Index knot, double slope) {
  for (Index piece = knot - 1; piece <= knot; piece++)
    slope = dips(c, piece) ? within_dip(slope, c->mesh.secant[piece]) : slope;
  return slope;
}

#endif
