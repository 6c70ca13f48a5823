/* Counts the distinct values of a sample, in order. */
#ifndef MQSI_SAMPLE_TALLY_H
#define MQSI_SAMPLE_TALLY_H

#include "dist/from_sample/ties/ties.h"

/* One distinct value. In a large sample it may be a lump, which stands for a
 * few close values at their mean. */
typedef struct {
  double value, weight;
  double repeats; /* how often the value occurs */
  bool is_lump;
} Tally;

static inline bool is_tied(Tally tally) {
  return !tally.is_lump && tally.repeats > 1;
}

/* The whole number of repeats that a weighted count stands for. A half rounds
 * up, even if it is a little short because of rounding error. */
static inline double whole_repeats(double count) {
  return greater(floor(count + 0.501), 1);
}

typedef struct {
  Tally *at;
  Index n;
  /* The weights are divided by `heaviest`, so that no sum overflows. */
  double heaviest, total, squares;
  Index rows; /* how many values were kept */
  WeightType weight_type;
  double size; /* the effective sample size, before allowing for copies */
} Tallies;

size_t tally_scratch_bytes(Index n);

/* `room` has space for MOST_TALLIES, or for every row if they are fewer. The
 * size and the weight type are left for interpret_weights(). */
Tallies tally_sample(const Sample *sample, Tally *room, void *scratch);

/* The least value with more than `share` of the weight at or below it. */
double tally_quantile(const Tallies *tallies, double share);

static inline double gap_after(const Tallies *tallies, Index i) {
  return tallies->at[i + 1].value - tallies->at[i].value;
}

/* Whether no lump lies within two places of tally i, so that the gaps around it
 * are those of the data. */
static inline bool is_clear_of_lumps(const Tallies *tallies, Index i) {
  bool is_clear = true;
  for (Index j = max_index(i - 2, 0); j <= i + 2 && j < tallies->n; j++)
    is_clear &= !tallies->at[j].is_lump;
  return is_clear;
}

static inline Index clamp_index(Index i, Index low, Index high) {
  return max_index(min_index(i, high), low);
}

#endif
