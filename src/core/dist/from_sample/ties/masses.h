/* Point masses: values that repeat more than either rounding or copying would
 * make them. Rounding gives a value about the count of its rival on the grid.
 * Copying, as in a resample or in repeated measures, adds one more repeat with
 * the chance q that the values around it show, so r repeats have the chance
 * q^(r - 1). */
#ifndef MQSI_SAMPLE_MASSES_H
#define MQSI_SAMPLE_MASSES_H

#include "dist/from_sample/ties/rounding.h"

typedef struct {
  int n;
  double x[MOST_MASSES], share[MOST_MASSES];
} Masses;

/* Whether the caller has named x as a mass. */
bool is_stated_mass(const Sample *sample, double x);

/* Moves the masses out of the tallies. It follows find_grids(). */
void take_masses(const Sample *sample, const Coarsening *rounding,
                 Tallies *tallies, Masses *masses);

#endif
