/* The questions that every form of piece answers. Evaluation, integrals,
 * inverses and roots are written once on top of these. */
#ifndef MQSI_PIECE_H
#define MQSI_PIECE_H

#include "curve/curve.h"

/* A derivative (0: the value) at a point of the piece, in the user's units. */
Wide piece_derivative(const Curve *curve, Index piece, double x, int deriv);

/* The same for many points. Those that follow each other in a piece share the
 * work of expanding it. */
void piece_derivatives(const Curve *curve, const Index *piece, const double *x,
                       Index count, int deriv, double *out);

static inline double piece_value(const Curve *curve, Index piece, double x) {
  return narrow(piece_derivative(curve, piece, x, 0));
}

/* The mean value between a < b, both in the piece. */
double piece_mean(const Curve *curve, Index piece, double a, double b);

/* Bernstein coefficients of a polynomial with the sign of the piece's slope.
 * Returns its degree, which is below HIGHEST_ORDER. */
int piece_slope_signs(const Curve *curve, Index piece, double *coef);

/* The limit at the piece's right knot. Only a B-spline can jump there. */
double piece_end_value(const Curve *curve, Index piece);

#endif
