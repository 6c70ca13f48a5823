/* A sample taken apart into point masses, heaps and cells. */
#ifndef MQSI_SAMPLE_READING_H
#define MQSI_SAMPLE_READING_H

#include "stats/sample/cells.h"
#include "stats/sample/masses.h"

/* The cells and heaps take 2^exponent as their unit. */
typedef struct {
  Cells cells;
  int exponent;
  double support[2]; /* narrowed to a mass on an outermost value */
  Masses masses;
  Heaps heaps;
} Reading;

size_t reading_scratch_bytes(Index n);

/* False if nothing has a positive weight. The cells live in `scratch`. */
bool read_sample(const Sample *sample, void *scratch, Reading *reading);

#endif
