/* Whether ties come from rounding, and the intervals that they then stand for.
 * Each layer of a value's count stands for the interval halfway to its peers.
 */
#ifndef MQSI_SAMPLE_ROUNDING_H
#define MQSI_SAMPLE_ROUNDING_H

#include "dist/from_sample/ties/layers.h"

/* A rounded value or a bin; an exact value has no width. */
typedef struct {
  double low, high, count;
} Interval;

typedef struct {
  double resolution; /* the one step of every value, or NaN to infer them */
  Spike *spike;      /* scratch, of layer_scratch_bytes() */
  /* How surely the ties as a whole come from rounding, from 0 to 1. It scales
   * every inferred interval. */
  double share_rounded;
  double bound[2];    /* of the intervals */
  bool is_rounded_up; /* whether an interval ends at its value */
} Coarsening;

/* Sets `share_rounded`, and the `on_grid` and rivals of each tied value. */
void find_grids(const Tallies *t, Coarsening *r);

/* The finest and the coarsest step that a tenth of the sample was rounded to;
 * zero if there is none. */
typedef struct {
  double finest, coarsest;
} GridSteps;

/* Shares each layer's weight among the values that its interval covers. Gives
 * each value a cell, which does not overlap the next. It follows find_grids().
 */
GridSteps spread_ties(const Tallies *t, const Coarsening *r, Interval *cell);

#endif
