/* The knots of a quintic CDF. */
#ifndef MQSI_CDF_H
#define MQSI_CDF_H

#include "curve/curve.h"
#include "stats/sample.h"

/* An x is repeated at a point mass, and where the density jumps. */
typedef struct {
  Index n;
  double *x;
  double *below, *above;   /* they sum to one; the lesser keeps its digits */
  double *density, *slope; /* scaled */
  Units units;
  double support[2]; /* a tail leads to a bound that is not a knot */
} Cdf;

enum { CDF_ARRAYS = 5 };

/* With room for `capacity` knots in CDF_ARRAYS times as many doubles. */
Cdf lay_out_cdf(double *memory, Index capacity);

/* Into the arrays of `to`, which have room. */
void copy_cdf(const Cdf *from, Cdf *to);

/* Marks the knots that are among `count` values, which are in order. */
void mark_given(const Cdf *cdf, const double *x, Index count,
                unsigned char *given);

/* It has no tables, and is constant beyond its knots. */
Curve curve_of_cdf(const Cdf *cdf);

/* Whether the numbers describe a distribution, and cannot overflow. */
bool cdf_is_sound(const Cdf *cdf);

/* Mends any piece whose density is not positive; returns cdf_is_sound(). */
bool finish_cdf(Cdf *cdf);

/* Fills a CDF that has room. False if it overflows. */
bool cdf_from_sample(const SampleCdf *sample, Cdf *cdf);

#endif
