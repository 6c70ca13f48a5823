/* Knots close enough for a quintic CDF to follow a mixture's density. */
#ifndef MQSI_SAMPLE_KNOTS_H
#define MQSI_SAMPLE_KNOTS_H

#include "stats/sample/seeds.h"

/* Sets x and the mixture's density and slope, and leaves in `below` the
 * probability since the knot before. Each mass has one knot and room for
 * another. `ends`, unless NULL, are knots too on an unbounded side. */
void place_knots(const Reading *reading, const Mixture *mixture,
                 const double *ends, SampleCdf *cdf);

#endif
