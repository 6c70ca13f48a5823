/* The first knots of a sample's CDF, in the caller's unit. */
#ifndef MQSI_SAMPLE_SEEDS_H
#define MQSI_SAMPLE_SEEDS_H

#include "stats/sample/mixture.h"
#include "stats/sample/reading.h"

enum { FREE_SEEDS = 192, MOST_SEEDS = FREE_SEEDS + MOST_MASSES + 2 };

/* Distinct and in order. */
typedef struct {
  int n;
  double x[MOST_SEEDS];
} Seeds;

/* From the reading's unit to the caller's, within the support and the doubles.
 */
double unscaled(const Reading *reading, double scaled);

void add_seed(Seeds *seeds, double x);

/* The masses and the bounds; without a bound, the `ends`, unless NULL. */
Seeds fixed_seeds(const Reading *reading, const double *ends);

/* Enough of the models' breaks that no feature lies unseen between two. */
void seed_mixture(const Reading *reading, const Mixture *mixture, Seeds *seeds);

#endif
