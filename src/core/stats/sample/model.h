/* One fit of a sample: a log density on a scale, with its tails. */
#ifndef MQSI_SAMPLE_MODEL_H
#define MQSI_SAMPLE_MODEL_H

#include "stats/sample/breaks.h"
#include "stats/sample/candidates.h"
#include "stats/sample/pair.h"

typedef struct {
  Candidate candidate;
  Extent extent;
  double score;  /* less the candidate's cost; -Inf if no fit was found */
  double weight; /* in the mixture */
  /* The log density in t: a pair, or a cubic in the offset from each break. */
  bool is_pair;
  Pair pair;
  int pieces;
  double breaks[MOST_PIECES + 1], cubic[MOST_PIECES][4];
  /* Below `knee` it falls ever more slowly, at a pace set by `freedom`. */
  double knee, freedom;
  double log_total;
} Model;

/* As it was fitted, and with the softer tails that are used. */
Local fitted_level(const Model *model, double t);
Local soften_level(const Model *model, Local level);

/* The density is zero from here outwards. */
double model_limit(const Model *model, Side side);

Local model_density(const Model *model, double x);

#endif
