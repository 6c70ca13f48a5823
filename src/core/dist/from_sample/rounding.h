/* Which ties come from rounding, and the intervals that they stand for.
 *
 * Draw the count of each value as a spike, and cut all the spikes at one
 * height. Those that are tall enough are peers. If peers lie evenly spaced,
 * that layer of their counts was rounded to the spacing, and each stands for
 * the interval halfway to the next. So the lowest layer shows the finest grid,
 * and higher ones show heaps on fives and tens, or a grid that a few finer
 * values hide. The grid may change along the sample, as it does after a
 * logarithm. Heights are taken over the local trend of the counts.
 *
 * Evenness is the least of four gaps in a row over their mean. Between random
 * values it exceeds e with probability (1 - e)^3. */
#ifndef MQSI_SAMPLE_ROUNDING_H
#define MQSI_SAMPLE_ROUNDING_H

#include "dist/from_sample/tally.h"

/* What the layers of one value show. */
typedef struct {
  double log_count, height; /* the height is the count over the trend */
  double on_grid;           /* from 0 to 1, by its most even layer */
  double rival;     /* the greatest count beside it on a grid, times that */
  double low_rival; /* the same, but for heaps */
  double low_width;
  double step, reach[2]; /* of its latest layer on a grid */
} Spike;

/* A rounded value or a bin; an exact value has no width. */
typedef struct {
  double low, high, count;
} Interval;

typedef struct {
  double resolution; /* the one step of every value, or NaN to infer them */
  Spike *spike;      /* these two have a place for every tally */
  int *peer;
  /* The rest is for spread_ties(). */
  double share_rounded; /* from 0 to 1; it scales every inferred interval */
  double bound[2];
  bool is_rounded_up; /* whether an interval ends at its value */
} Rounding;

size_t rounding_scratch_bytes(Index n);

Rounding rounding_in(void *scratch, Index n, double resolution);

/* Fills the spikes. Returns how surely the ties as a whole come from rounding,
 * from 0 to 1. */
double find_grids(const Tallies *t, const Rounding *r);

/* The finest and the coarsest step that a tenth of the sample was rounded to;
 * zero if there is none. */
typedef struct {
  double finest, coarsest;
} GridSteps;

/* Shares each layer's weight among the values that its interval covers. Gives
 * each value a cell, which does not overlap the next. */
GridSteps spread_ties(const Tallies *t, const Rounding *r, Interval *cell);

/* How many times as much the cells vary as Poisson counts would. Copies on a
 * full grid show only so. */
double overdispersion(const Tallies *t, const Interval *cell);

#endif
