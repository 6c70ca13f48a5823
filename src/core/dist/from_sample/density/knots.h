/* The knots of a quintic CDF that follows a mixture's density, or its hazard.
 * It starts from a few and halves each piece until the two densities agree. */
#ifndef MQSI_SAMPLE_KNOTS_H
#define MQSI_SAMPLE_KNOTS_H

#include "dist/from_sample/density/mixture.h"

/* `ends` are where the knots must end; infinite if they follow the tail. Each
 * mass gets one knot. `below` is left with the integral since the knot before,
 * and `above` is not set. */
void follow_mixture(const SampleParts *parts, const Mixture *mixture,
                    const double *ends, Cdf *cdf);

#endif
