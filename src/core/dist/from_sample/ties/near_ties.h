/* Values that stand for one, but were computed or stored a little differently.
 * Left apart, they would make a needle or a comb of the density. */
#ifndef MQSI_SAMPLE_NEAR_TIES_H
#define MQSI_SAMPLE_NEAR_TIES_H

#include "dist/from_sample/ties/tally.h"

/* Makes one tally of each such set. One that touches a bound of the `support`
 * lies on it. */
void merge_near_ties(Tallies *tallies, const double *support);

/* A blur is a run of values that spans under 1/256 of the gaps on both its
 * sides, and of `unit`. Returns the last value of the longest that starts at
 * `first`, or `first` if none does. */
Index end_of_blur(const Tallies *tallies, Index first, double gap_before,
                  double unit);

/* That unit: about the usual gap between values. Zero unless the sample has
 * more blurs than chance explains. */
double blur_unit(const Tallies *tallies);

#endif
