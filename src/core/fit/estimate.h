/* Local estimates of the derivatives at a knot. */
#ifndef MQSI_ESTIMATE_H
#define MQSI_ESTIMATE_H

#include "fit/job.h"

/* The slope of the quadratic through a knot and its neighbours or, at an end,
 * through the three nearest points. */
double three_point_slope(const Mesh *mesh, Index knot);

/* three_point_slope(), or zero where a monotone fit could not have it. */
double arithmetic_slope(const Mesh *mesh, Index knot);

/* The weighted harmonic mean of the two secants, or zero unless they share a
 * sign. */
double harmonic_slope(const Mesh *mesh, Index knot, double weight_before,
                      double weight_after);

enum { STENCIL = 7 };

/* The derivatives of the polynomial through the seven nearest points.
 * `residual`, unless NULL, receives the error at the knot of the polynomial
 * through the other six points. */
Estimate stencil_estimate(const Mesh *mesh, Index knot, double *residual);

/* Writes stencil_estimate() for every knot to job.out. */
void stencil_estimates(Job job);

#endif
