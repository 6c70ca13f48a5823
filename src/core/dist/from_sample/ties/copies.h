/* Ties that rounding does not explain are copies, as in a resample or in
 * repeated measures. They keep their weight, but add nothing to the effective
 * sample size: a quasi-likelihood, whose dispersion is the design effect. */
#ifndef MQSI_SAMPLE_COPIES_H
#define MQSI_SAMPLE_COPIES_H

#include "dist/from_sample/ties/rounding.h"

/* The share of the sample that is not copied. Ties that lie on no grid are all
 * copies. On a grid, copies show as overdispersion of the counts in the cells
 * from spread_ties(). If the evidence of a grid is mixed, the share lies
 * between the two. */
double share_of_originals(const Tallies *t, const Interval *cell,
                          double share_rounded);

#endif
