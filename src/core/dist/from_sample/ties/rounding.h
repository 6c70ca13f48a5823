/* Decides whether ties come from rounding, and finds the intervals that they
 * then stand for. In each layer, a value stands for the interval halfway to the
 * neighbouring members. */
#ifndef MQSI_SAMPLE_ROUNDING_H
#define MQSI_SAMPLE_ROUNDING_H

#include "dist/from_sample/ties/layers.h"

typedef struct {
  double resolution;     /* the one step of every value, or NaN to infer them */
  TieEvidence *evidence; /* scratch, of layer_scratch_bytes() */
  /* The probability that the ties as a whole come from rounding. The width of
   * every inferred interval is multiplied by it. */
  double share_rounded;
  double bound[2];    /* of the intervals */
  bool is_rounded_up; /* whether a value is the top of its interval, not the
                         middle */
} Coarsening;

/* Sets `share_rounded`, and each repeated value's `on_grid` and neighbour
 * counts. */
void find_grids(const Tallies *t, Coarsening *r);

/* The finest and the coarsest step that a tenth of the sample was rounded to;
 * zero if there is none. */
typedef struct {
  double finest, coarsest;
} GridSteps;

/* Gives each value a cell that does not overlap the next, and shares the weight
 * of each rounded value among the cells that its interval covers. Call
 * find_grids() first. */
GridSteps spread_ties(const Tallies *t, const Coarsening *r, Interval *cell);

#endif
