/* Rational cubic pieces, of Abbas et al. and of Sarfraz alike. */
#ifndef MQSI_RATIONAL_H
#define MQSI_RATIONAL_H

#include "curve/curve.h"

/* y[near] + sum(top[k] B[k]) / sum(weight[k] B[k]) in scaled y, where
 * B[k] = t^k (1 - t)^(3 - k). The largest weight is between 1 and 2. */
typedef struct {
  double top[4], weight[4];
} Rational;

/* From knot `near` to its neighbour `far`, as expand_piece(). */
Rational expand_rational(const Curve *curve, Index near, Index far);

/* The rise from y[near], or its first or second derivative, for t <= 1/2. */
double rational_at(const Rational *r, double t, int deriv);

/* Its mean over [start, start + length], within [0, 1/2]. */
double rational_mean(const Rational *r, double start, double length);

/* The five Bernstein coefficients of the derivative's numerator. */
void rational_slope_signs(const Rational *r, double *coef);

#endif
