/* Extremes, and the length above a level. Both go through the stretches of an
 * interval on which the curve is monotone, so they are exact and take O(n). */
#ifndef MQSI_STRETCHES_H
#define MQSI_STRETCHES_H

#include "curve/curve.h"

typedef struct {
  Point lowest, highest;
} ExtremePoints;

/* Both give NA unless a <= b and the curve is defined from a to b. */

/* The first of each. The value that a curve approaches at a jump or at infinity
 * counts. */
ExtremePoints curve_extremes(const Curve *curve, const Runtime *runtime,
                             double a, double b);

/* The length over which the curve is at or above the level. */
double length_above(const Curve *curve, const Runtime *runtime, double level,
                    double a, double b);

#endif
