/* Polynomial pieces, from the data at their two knots. */
#ifndef MQSI_HERMITE_H
#define MQSI_HERMITE_H

#include "curve/curve.h"

/* c[0] + c[1] t + ... + c[5] t^5 */
typedef struct {
  double c[6];
} Polynomial;

/* A piece in scaled y, with t running from 0 at knot `near` to 1 at its
 * neighbour `far`, on either side. It is most accurate close to `near`.
 * `bulge`, unless NULL, is how far the end data are from a line's. */
Polynomial expand_piece(const Curve *curve, Index near, Index far,
                        double *bulge);

static inline Polynomial differentiate(Polynomial p, int times) {
  for (int k = 0; k < times; k++)
    p = (Polynomial){
        {p.c[1], 2 * p.c[2], 3 * p.c[3], 4 * p.c[4], 5 * p.c[5], 0}};
  return p;
}

static inline double polynomial_at(const Polynomial *p, double t) {
  const double *c = p->c;
  return c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * (c[4] + t * c[5]))));
}

/* The five Bernstein coefficients of the derivative. */
static inline void slope_coefficients(const Polynomial *p, double *b) {
  const double *c = p->c;
  b[0] = c[1];
  b[1] = c[1] + c[2] / 2;
  b[2] = c[1] + c[2] + c[3] / 2;
  b[3] = c[1] + 1.5 * (c[2] + c[3]) + c[4];
  b[4] = c[1] + 2 * c[2] + 3 * c[3] + 4 * c[4] + 5 * c[5];
}

/* Signed, so that formulas hold from either end of a piece. */
static inline double scaled_gap(const Curve *curve, Index near, Index far) {
  return (curve->x[far] - curve->x[near]) * curve->units.per_x;
}

#endif
