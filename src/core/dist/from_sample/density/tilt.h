/* On a skewed scale, a tail that few values support can carry the mean far from
 * the sample's. Multiplying the density by exp(tilt x) is the least change, in
 * the sense of Kullback and Leibler, that brings it back within its error. */
#ifndef MQSI_SAMPLE_TILT_H
#define MQSI_SAMPLE_TILT_H

#include "dist/from_sample/density/mixture.h"

/* `cdf` follows the mixture, with the probability since the knot before in
 * `below`. Sets the mixture's tilt, and returns whether it needs one. */
bool tilt_to_mean(const Cdf *cdf, const SampleParts *parts, Mixture *mixture);

#endif
