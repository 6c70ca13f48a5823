/* The tridiagonal system that makes a cubic or rational spline C2. */
#ifndef MQSI_SLOPE_SYSTEM_H
#define MQSI_SLOPE_SYSTEM_H

#include "fit/job.h"

/* An end condition: own * (end slope) + next * (next slope) = value. */
typedef struct {
  double own, next, value;
} EndRow;

/* Solves for the slopes, keeping any that are given at inner knots. `left` and
 * `right` are the inner weights of the pieces, which are 3 for a cubic. Takes
 * three arrays of scratch. */
Status solve_slopes(Job job, Parameter left, Parameter right,
                    const EndRow *ends);

#endif
