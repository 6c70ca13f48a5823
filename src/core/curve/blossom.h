/* Splines in the B-spline basis (Lux et al., section 3). */
#ifndef MQSI_BSPLINE_H
#define MQSI_BSPLINE_H

#include "curve/curve.h"

/* EVAL_SPLINE: a derivative in scaled y, with respect to the fraction of the
 * piece. */
double bspline_at(const Curve *curve, Index piece, double x, int deriv);

/* The `order` Bernstein coefficients, in scaled y, of the piece over [a, b]. */
void bspline_bernstein(const Curve *curve, Index piece, double a, double b,
                       double *coef);

bool bspline_jumps_after(const Curve *curve, Index piece);

/* FIT_SPLINE in closed form: the n m coefficients of order 2m. Column k of
 * `derivative` holds the k-th derivatives at the n knots, in `units`. */
void hermite_to_bspline(const double *x, Index n, int m,
                        const double *const *derivative, Units units,
                        double *coef);

/* How a polynomial curve is written in B-splines: its order, and how many times
 * each inner knot is repeated. The end knots are repeated `order` times. */
typedef struct {
  int order, multiplicity;
} Layout;

Layout bspline_layout(const Curve *curve);
void curve_to_bspline(const Curve *curve, double *coef);

#endif
