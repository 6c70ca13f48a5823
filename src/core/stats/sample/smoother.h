/* The penalised fit, averaged over the weight of its penalty. */
#ifndef MQSI_SAMPLE_SMOOTHER_H
#define MQSI_SAMPLE_SMOOTHER_H

#include "stats/sample/likelihood.h"

typedef struct {
  Likelihood likelihood;
  double penalty[MOST_PIECES][PSPLINE_ORDER];
  double precision[MOST_PIECES];
  double information[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
  double factors[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
  int steps; /* of Newton's method, over the whole ladder */
} Smoother;

/* A fit's score is its log likelihood less this for each degree of freedom. */
static const double FREEDOM_COST = 2;

/* Requires the likelihood to be set. Returns the score, or -Inf if no fit was
 * found. */
double smooth_cells(Smoother *s, const Cells *scaled, double *coef);

#endif
