/* The smooth part of a sample's law: several models, weighed by their scores.
 */
#ifndef MQSI_SAMPLE_MIXTURE_H
#define MQSI_SAMPLE_MIXTURE_H

#include "stats/sample/fit.h"

enum { MOST_GROUPS = 12, GROUP_MODELS = MOST_CANDIDATES + 3, MOST_MODELS = 64 };

typedef struct {
  int n;
  Model model[MOST_MODELS];
  /* The likeliest model of each group of values. */
  int groups, leader[MOST_GROUPS];
} Mixture;

/* `room` has a place for every cell, and for three at least. */
void fit_mixture(const Cells *cells, Smoother *smoother, Cell *room,
                 Mixture *mixture);

/* Its integral is one, but for a little in the far tails. */
Local mixture_density(const Mixture *mixture, double x);

#endif
