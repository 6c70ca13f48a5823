/* What weights mean, and the effective sample size that they give.
 *
 * Frequency weights count observations, so the size is their sum. Sampling
 * weights w are relative, and the size is Kish's, sum(w)^2 / sum(w^2). */
#ifndef MQSI_SAMPLE_WEIGHTS_H
#define MQSI_SAMPLE_WEIGHTS_H

#include "dist/from_sample/ties/tally.h"

/* Sets the weight type, the size and the repeats of the tallies of a sample.
 * `distinct` is the number of different observations among its rows. */
void interpret_weights(const Sample *sample, Index distinct, Tallies *tallies);

/* Whether a row may stand for several observations, so that repeats must be
 * counted from the weights. */
static inline bool rows_are_totals(const Sample *sample, WeightType type) {
  return type == FREQUENCY_WEIGHTS || sample->subjects > 0;
}

/* Sets the repeats of each tally to its share of the size. */
void count_repeats_by_weight(Tallies *tallies);

/* The sample size behind a frequency table. `total` is the sum of its weights
 * divided by the heaviest. */
double table_size(const Sample *sample, double heaviest, double total);

#endif
