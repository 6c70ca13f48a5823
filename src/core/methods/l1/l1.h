/* What the L1 splines of Yu et al. share. */
#ifndef MQSI_L1_H
#define MQSI_L1_H

#include "fit/method.h"

/* Equation 2: the slope of the chord between a knot's neighbours. */
static inline double chord_slope(const Mesh *mesh, Index knot) {
  const double before = secant_before(mesh, knot);
  if (knot == 0 || knot == mesh->n - 1)
    return before;
  const double *gap = mesh->gap + knot - 1;
  return before + (mesh->secant[knot] - before) * (gap[1] / (gap[0] + gap[1]));
}

#endif
