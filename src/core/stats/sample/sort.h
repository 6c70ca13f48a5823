/* A bucket sort into tallies, which stops at buckets too small to matter. */
#ifndef MQSI_SAMPLE_SORT_H
#define MQSI_SAMPLE_SORT_H

#include "stats/sample/tally.h"

/* A smaller sample is sorted to the end. */
enum { FEWEST_TO_LUMP = 16384 };

typedef struct {
  double value, weight;
} Item;

/* The most values that may be one lump, among `count` from this rank on. */
Index largest_lump(const Tallies *out, Index rank, Index count);

/* Appends the tallies of `count` items, which follow `rank` others. `spare` has
 * room for as many, and both are overwritten. */
void sort_items(Item *item, Item *spare, Index count, Index rank, Tallies *out);

#endif
