/* Lists of intervals that may overlap, as censored observations do. */
#ifndef MQSI_SAMPLE_INTERVALS_H
#define MQSI_SAMPLE_INTERVALS_H

#include "dist/from_sample/ties/ties.h"

typedef struct {
  Interval *at;
  Index n;
} IntervalList;

/* The list must have room. */
static inline void add_interval(IntervalList *list, double low, double high,
                                double count) {
  list->at[list->n++] = (Interval){low, high, count};
}

size_t interval_scratch_bytes(Index n);

/* Sorts by the lower and then the upper end, and adds up equal intervals. */
void merge_intervals(IntervalList *list, void *scratch);

#endif
