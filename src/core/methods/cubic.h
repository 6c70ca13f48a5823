/* The cubic spline, for methods that build on it. */
#ifndef MQSI_CUBIC_H
#define MQSI_CUBIC_H

#include "fit/job.h"

enum { SPLINE_ARRAYS = 3 }; /* of scratch */

Status fit_natural_spline(Job job, bool monotone);

#endif
