/* The distinct values of a sample, in order, and its effective size. With
 * sampling weights w that is Kish's, sum(w)^2 / sum(w^2), as in
 * ?svyweight::eff_n. */
#ifndef MQSI_SAMPLE_TALLY_H
#define MQSI_SAMPLE_TALLY_H

#include "dist/from_sample/sample.h"

/* Values that differ only by floating-point rounding are one tally. In a large
 * sample, a lump stands for a few close neighbours, at their mean. */
typedef struct {
  double value, weight;
  double repeats; /* how often the value occurs */
  bool is_lump;
} Tally;

static inline bool is_tied(Tally tally) {
  return !tally.is_lump && tally.repeats > 1;
}

/* The repeats that a weighted count stands for. Halves round up, whatever their
 * last bits. */
static inline double whole_repeats(double count) {
  return greater(floor(count + 0.501), 1);
}

typedef struct {
  Tally *at;
  Index n;
  /* The weights are the caller's over `heaviest`, so that no sum overflows. */
  double heaviest, total, squares;
  Index rows; /* how many values were kept */
  WeightType weight_type;
  double size; /* the effective size, if no tie is a copy */
} Tallies;

/* Lumping leaves at most this many. */
enum { MOST_TALLIES = 16384 };

/* A weight below this share of the heaviest is lost in a sum, and is dropped.
 */
static const double NEGLIGIBLE_WEIGHT = 0x1p-44;

size_t tally_scratch_bytes(Index n);

/* `room` has a place for every tally. */
Tallies tally_sample(const Sample *sample, Tally *room, void *scratch);

/* The sample size behind a table whose weights, over the heaviest, sum to
 * `total`. */
double table_size(const Sample *sample, double heaviest, double total);

/* The least value with more than `share` of the weight at or below it. */
double tally_quantile(const Tallies *tallies, double share);

static inline double gap_after(const Tallies *tallies, Index i) {
  return tallies->at[i + 1].value - tallies->at[i].value;
}

/* Whether no lump lies within two places, so that the gaps are the sample's. */
static inline bool is_clear_of_lumps(const Tallies *tallies, Index i) {
  bool is_clear = true;
  for (Index j = max_index(i - 2, 0); j <= i + 2 && j < tallies->n; j++)
    is_clear &= !tallies->at[j].is_lump;
  return is_clear;
}

/* Zero up to `low`, one from `high`, and straight between. Evidence passes
 * through it where a threshold would make the fit jump. NaN gives zero. */
static inline double ramp(double x, double low, double high) {
  return lesser(greater((x - low) / (high - low), 0), 1);
}

static inline Index clamp_index(Index i, Index low, Index high) {
  return max_index(min_index(i, high), low);
}

#endif
