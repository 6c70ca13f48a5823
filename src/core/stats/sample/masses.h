/* Point masses: values that repeat more than rounding or heaping explains. */
#ifndef MQSI_SAMPLE_MASSES_H
#define MQSI_SAMPLE_MASSES_H

#include "stats/sample/heaps.h"

enum { MOST_MASSES = 64 };

typedef struct {
  int n;
  double x[MOST_MASSES], share[MOST_MASSES];
} Masses;

/* Moves them out of the tallies, which keep two values at least, or none. */
void take_masses(const Sample *sample, const Peaks *heaps, bool are_copies,
                 Tallies *tallies, Masses *masses);

#endif
