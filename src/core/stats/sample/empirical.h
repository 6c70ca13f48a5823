/* The sample's own CDF: a check on the smooth fit, and the last resort. */
#ifndef MQSI_SAMPLE_EMPIRICAL_H
#define MQSI_SAMPLE_EMPIRICAL_H

#include "stats/sample/knots.h"

/* Whether the knots, as place_knots() leaves them, are no farther from the
 * cells than chance allows. */
bool fits_cells(const Reading *reading, const SampleCdf *cdf);

/* Like place_knots(), but at quantiles of the cells. */
void place_quantiles(const Reading *reading, const double *ends,
                     SampleCdf *cdf);

#endif
