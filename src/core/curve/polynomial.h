/* What the forms share whose pieces are polynomials of degree five at most. */
#ifndef MQSI_POLYNOMIAL_H
#define MQSI_POLYNOMIAL_H

#include "curve/form.h"

/* The terms that a line lacks. Each `excess` is an end's first derivative less
 * the chord's, and each `bend` its second derivative. */
static inline void set_cubic_terms(double *c, double excess0, double excess1) {
  c[2] = -2 * excess0 - excess1;
  c[3] = excess0 + excess1;
}

static inline void set_quintic_terms(double *c, double excess0, double excess1,
                                     double bend0, double bend1) {
  c[2] = bend0 / 2;
  c[3] = -6 * excess0 - 4 * excess1 - 1.5 * bend0 + 0.5 * bend1;
  c[4] = 8 * excess0 + 7 * excess1 + 1.5 * bend0 - bend1;
  c[5] = -3 * (excess0 + excess1) - 0.5 * (bend0 - bend1);
}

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

/* The answers of form.h, for any form that has `expand`. */
Wide polynomial_derivative(const Curve *curve, Index piece, double x,
                           int deriv);
void polynomial_derivatives(const Curve *curve, const Index *piece,
                            const double *x, Index count, int deriv,
                            double *out);
double polynomial_mean(const Curve *curve, Index piece, double a, double b);
int polynomial_signs(const Curve *curve, Index piece, int deriv, double *coef);

#define POLYNOMIAL_ANSWERS                                                     \
  .highest_deriv = 5, .limit = POLYNOMIAL_LIMIT,                               \
  .derivative = polynomial_derivative, .derivatives = polynomial_derivatives,  \
  .signs = polynomial_signs

#endif
