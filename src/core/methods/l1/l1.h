/* What the L1 splines of Yu et al. share. */
#ifndef MQSI_L1_H
#define MQSI_L1_H

#include "fit/mesh.h"

/* Equation 2: the slope of the chord between a knot's neighbours. */
static inline double chord_slope(const Mesh *mesh, Index knot) {
  const double before = secant_before(mesh, knot);
  if (knot == 0 || knot == mesh->n - 1)
    return before;
  const double *gap = mesh->gap + knot - 1;
  return before + (mesh->secant[knot] - before) * (gap[1] / (gap[0] + gap[1]));
}

/* The sign of the change from secant[0] to secant[1]. A change within their
 * rounding errors counts as zero, so that straight stretches stay straight. */
static inline int bend_between(const double *secant, const double *error) {
  const double change = secant[1] - secant[0];
  return fabs(change) <= error[0] + error[1] ? 0 : sign_of(change);
}

/* Restores the end slopes that an exponential tail prescribes. L1 splines take
 * no other given slopes. */
static inline void keep_given_ends(const Job *job) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index knot = knot_from(&job->mesh, side, 0);
    if (is_given(job->given.slope, knot))
      job->out.slope[knot] = job->given.slope[knot];
  }
}

#endif
