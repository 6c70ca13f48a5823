/* The cubic spline, for methods that build on it. */
#ifndef MQSI_CUBIC_H
#define MQSI_CUBIC_H

#include "fit/job.h"

/* The number of scratch arrays that it needs, and the number of knots beyond
 * which a point has no effect in double precision. The effect at least halves
 * at each knot. */
enum { SPLINE_ARRAYS = 3, SPLINE_REACH = 128 };

Status fit_natural_spline(Job job, bool monotone);

#endif
