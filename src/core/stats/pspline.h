/* Cubic B-splines on any rising breaks, and the penalty on their third
 * derivative: the P-splines of Eilers and Marx (1996), for uneven knots. */
#ifndef MQSI_PSPLINE_H
#define MQSI_PSPLINE_H

#include "stats/banded.h"

/* Piece i depends on the PSPLINE_ORDER coefficients from i. */
enum { PSPLINE_ORDER = 4 };

typedef struct {
  Index pieces;
  const double *breaks; /* pieces + 1, strictly rising */
} Pspline;

static inline Index pspline_size(Pspline s) {
  return s.pieces + PSPLINE_ORDER - 1;
}

/* The piece that holds x; the nearer end piece if none does. */
Index pspline_piece(Pspline s, double x);

/* A derivative, 0 to 3, of the piece's four B-splines, at `offset` from its
 * left break. An offset keeps its digits on a narrow piece far from zero. */
void pspline_basis(Pspline s, Index piece, double offset, int deriv,
                   double *basis);

/* `coef` points at the piece's first coefficient. */
static inline double pspline_combine(const double *basis, const double *coef) {
  return (basis[0] * coef[0] + basis[1] * coef[1]) +
         (basis[2] * coef[2] + basis[3] * coef[3]);
}

double pspline_at(Pspline s, const double *coef, Index piece, double offset,
                  int deriv);

/* The row whose product with the piece's coefficients, squared, is the integral
 * of the squared third derivative over the piece. */
void pspline_penalty_row(Pspline s, Index piece, double *row);

#endif
