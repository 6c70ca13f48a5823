/* Smooths measured quantiles x against their normal scores z. The cubic spline
 * x(z) minimises
 *
 *     sum of w (x - x(z))^2 + lambda * integral of ((log x'(z))'')^2,
 *
 * where 1 / w is the variance of a sample quantile, p (1 - p) / density^2. The
 * penalty keeps x(z) rising, has no unit, and is zero for a normal or shifted
 * log-normal distribution. It is taken on the slopes between the spline's
 * coefficients. The errors of neighbouring quantiles go together, so the
 * residuals cannot choose lambda, and it is fixed. */
#ifndef MQSI_MEASURED_H
#define MQSI_MEASURED_H

#include "dist/from_quantiles/steps.h"

/* Writes all `count` quantiles. Those on a bound are unchanged, and so are all
 * of them if they are too few to smooth. `adjust` multiplies the width of the
 * smoothing. This calls Rmath, so it must run on the main thread. */
void smooth_quantiles(const Quantiles *quantiles, double adjust, double *out);

#endif
