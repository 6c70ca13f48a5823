/* The mean, the standard deviation and the continuous ranked probability score.
 * Each is NaN if it overflows. */
#ifndef MQSI_MOMENTS_H
#define MQSI_MOMENTS_H

#include "dist/distribution.h"

size_t moment_scratch_doubles(const Distribution *d);

/* The mean of min(X, limit); the limit may be Inf. It is infinite if it
 * includes one Cauchy tail, and NA if it includes two. */
double distribution_mean(const Distribution *d, double limit, double *scratch);
double distribution_sd(const Distribution *d, double *scratch);

/* For each observation; a NaN gives NA. */
void distribution_crps(const Distribution *d, const double *observed,
                       Index count, double *scratch, double *out);

#endif
