/* How many independent values a weighted or copied sample is worth. */
#ifndef MQSI_SAMPLE_SIZE_H
#define MQSI_SAMPLE_SIZE_H

#include "stats/sample/tally.h"

typedef struct {
  double size;
  /* Whether values repeat although they lie on no grid, as in a resample. */
  bool are_copies;
} Worth;

/* Where the weights count repeats, sets those of the tallies. */
Worth sample_worth(const Sample *sample, Tallies *tallies);

/* The size of a table whose weights, over the heaviest, sum to `total`. */
double table_size(const Sample *sample, double heaviest, double total);

#endif
