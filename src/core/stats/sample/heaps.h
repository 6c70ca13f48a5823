/* Heaping: the round numbers that people favour when they report a value. */
#ifndef MQSI_SAMPLE_HEAPS_H
#define MQSI_SAMPLE_HEAPS_H

#include "stats/sample/tally.h"

enum { MOST_HEAPS = 512 };

/* Places among the tallies, in order. */
typedef struct {
  int n;
  Index at[MOST_HEAPS];
} Peaks;

/* The heaps of the coarsest kind, in order. */
typedef struct {
  int n;
  double x[MOST_HEAPS];
} Heaps;

/* `all` gets the heaps of every kind. Both are empty if there is no heaping. */
void find_heaps(const Tallies *tallies, Peaks *all, Heaps *coarsest);

/* The distance between the heaps near x; zero if there are none. */
double heap_spacing(const Heaps *heaps, double x);

/* The repeats of the k-th of `among`, or of all if NULL; zero past the ends. */
double repeats_of(const Tallies *tallies, const Peaks *among, Index k);

#endif
