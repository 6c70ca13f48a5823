/* The cubic spline, for methods that build on it. */
#ifndef MQSI_CUBIC_H
#define MQSI_CUBIC_H

#include "fit/job.h"

/* Its arrays of scratch, and its reach: an effect at least halves at each knot.
 */
enum { SPLINE_ARRAYS = 3, SPLINE_REACH = 128 };

Status fit_natural_spline(Job job, bool monotone);

#endif
