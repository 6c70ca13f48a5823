/* Estimates the density at each quantile. Point masses and intervals with no
 * probability have been removed, so each piece is a bin whose secant is its
 * mean density.
 *
 * Most quantile functions are nearly polynomial in the normal score z, and near
 * a bound so is the log of the distance from it. A polynomial through seven
 * quantiles on the right scale is then very accurate, but it magnifies noise.
 * So estimates on three scales are averaged with a cautious estimate from two
 * secants. The cautious one has weight 1, and each of the others has
 *
 *     (error of a straight line / 4 / its own error)^4.
 *
 * Each error is that of predicting a nearby quantile that is left out. */
#ifndef MQSI_DENSITY_H
#define MQSI_DENSITY_H

#include "fit/method.h"

/* In scaled units. */
typedef struct {
  Mesh mesh;
  const double *score; /* normal; infinite on a bound that holds no mass */
  double mass;         /* of the normal distribution that the scores refer to */
  double *density, *slope;
} KnotDensities;

/* Scratch, in arrays as long as the knots. */
enum { DENSITY_SCRATCH_ARRAYS = 14 };

/* On a bound, the density is left at its bin's mean. */
void estimate_density(const KnotDensities *knots, const Runtime *runtime,
                      double *scratch);

#endif
