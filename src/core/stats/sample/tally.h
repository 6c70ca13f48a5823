/* The distinct values of a sample, in order, in linear time. */
#ifndef MQSI_SAMPLE_TALLY_H
#define MQSI_SAMPLE_TALLY_H

#include "stats/sample.h"

/* Values that differ only by rounding are one tally. In a large sample, a lump
 * is the mean of a few close neighbours, which were not worth sorting. */
typedef struct {
  double value, weight;
  double repeats; /* how often the value occurs */
  bool is_lump;
} Tally;

typedef struct {
  Tally *at;
  Index n;
  /* The weights are the caller's over `heaviest`, so that no sum overflows. */
  double heaviest, total, squares;
  Index rows; /* how many values were kept */
} Tallies;

size_t tally_scratch_bytes(Index n);

/* Leaves out values of next to no weight. `room` has a place for every value.
 */
Tallies tally_sample(const Sample *sample, Tally *room, void *scratch);

/* The least value with more than `share` of the weight at or below it. */
double tally_quantile(const Tallies *tallies, double share);

static inline double gap_after(const Tallies *tallies, Index i) {
  return tallies->at[i + 1].value - tallies->at[i].value;
}

#endif
