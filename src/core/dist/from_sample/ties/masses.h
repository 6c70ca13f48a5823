/* Finds point masses: values that repeat more often than rounding or copying
 * can explain. Rounding gives a value about the count of its neighbour on the
 * grid. Copying adds each further repeat with a probability q that is estimated
 * from nearby values, so r repeats have probability q^(r - 1). */
#ifndef MQSI_SAMPLE_MASSES_H
#define MQSI_SAMPLE_MASSES_H

#include "dist/from_sample/ties/rounding.h"

typedef struct {
  int n;
  double x[MOST_MASSES], share[MOST_MASSES];
} Masses;

/* Moves the masses out of the tallies. Call find_grids() first. */
void take_masses(const Sample *sample, const Coarsening *rounding,
                 Tallies *tallies, Masses *masses);

#endif
