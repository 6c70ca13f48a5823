/* A CDF between its outer knots: a monotone quintic spline (Lux et al. 2023)
 * with a given probability, density and slope of the density at each knot. */
#ifndef MQSI_CDF_H
#define MQSI_CDF_H

#include "curve/curve.h"

/* An x is repeated at a point mass, and where the density jumps. */
typedef struct {
  Index n;
  double *x;
  double *below, *above;   /* they sum to one, and the smaller is exact */
  double *density, *slope; /* scaled */
  Units units;
  double support[2]; /* a tail leads to a bound that is not a knot */
} Cdf;

enum { CDF_ARRAYS = 5 };

/* With room for `capacity` knots in CDF_ARRAYS times as many doubles. */
Cdf lay_out_cdf(double *memory, Index capacity);

/* The arrays of `to` must have room. */
void copy_cdf(const Cdf *from, Cdf *to);

void copy_knot(const Cdf *cdf, Index from, Index to);

/* Marks the knots that are among `count` values, which are in order. */
void mark_given(const Cdf *cdf, const double *x, Index count,
                unsigned char *given);

/* It has no tables, and is constant beyond its knots. */
Curve curve_of_cdf(const Cdf *cdf);

/* Whether the numbers describe a distribution, and cannot overflow. */
bool cdf_is_sound(const Cdf *cdf);

typedef enum {
  CDF_FITTED,
  CDF_IS_EMPTY,
  CDF_HAS_NO_SCALE,
  CDF_OVERFLOWS
} CdfOutcome;

/* Repairs any piece whose density is not positive, and checks the result. */
CdfOutcome finish_cdf(Cdf *cdf);

#endif
