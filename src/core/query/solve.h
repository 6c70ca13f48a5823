/* The bracketing solver behind inverses and roots. */
#ifndef MQSI_SOLVE_H
#define MQSI_SOLVE_H

#include "curve/curve.h"

typedef struct {
  double x, y;
} Point;

typedef double (*Function)(const void *context, double x);

/* The double nearest a zero between two points whose y have opposite signs. It
 * needs no derivative and takes at most 200 steps. */
double find_zero(Function f, const void *context, Point low, Point high);

/* Where a piece reaches a level that lies strictly between two of its points.
 */
double find_level(const Curve *curve, Index piece, Point low, Point high,
                  double level);

#endif
