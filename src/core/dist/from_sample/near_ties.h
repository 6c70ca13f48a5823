/* Values that stand for one, but were computed or stored a little differently.
 * Left apart, they would make a needle or a comb of the density. */
#ifndef MQSI_SAMPLE_NEAR_TIES_H
#define MQSI_SAMPLE_NEAR_TIES_H

#include "dist/from_sample/tally.h"

/* Makes one tally of each such set. One that touches a bound of the `support`
 * lies on it. */
void merge_near_ties(Tallies *tallies, const double *support);

#endif
