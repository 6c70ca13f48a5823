/* Local estimates of the derivatives at a knot. */
#ifndef MQSI_ESTIMATE_H
#define MQSI_ESTIMATE_H

#include "fit/job.h"

/* Of the quadratic through a knot and its neighbours; at an end, through the
 * three nearest points. */
double three_point_slope(const Mesh *mesh, Index knot);

/* three_point_slope(), or zero where a monotone fit could not have it. */
double arithmetic_slope(const Mesh *mesh, Index knot);

/* The weighted harmonic mean of the two secants; zero if they disagree. */
double harmonic_slope(const Mesh *mesh, Index knot, double weight_before,
                      double weight_after);

enum { STENCIL = 7 };

/* Of the polynomial through the seven nearest points. `miss`, unless NULL, is
 * how far the polynomial through the other six passes from the knot. */
Estimate stencil_estimate(const Mesh *mesh, Index knot, double *miss);

/* The same at every knot, into job.out. */
void stencil_estimates(Job job);

#endif
