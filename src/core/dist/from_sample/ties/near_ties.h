/* Merges values that are meant to be equal but were computed or stored slightly
 * differently. Left apart, they would give the density narrow spikes. */
#ifndef MQSI_SAMPLE_NEAR_TIES_H
#define MQSI_SAMPLE_NEAR_TIES_H

#include "dist/from_sample/ties/tally.h"

/* Makes one tally of each such set, at its most frequent value, or on a bound
 * of the `support` if it includes one. */
void merge_near_ties(Tallies *tallies, const double *support);

#endif
