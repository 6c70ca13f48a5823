/* Questions that need to know where a curve turns. */
#ifndef MQSI_ROOTS_H
#define MQSI_ROOTS_H

#include "curve/curve.h"

enum { FALLS = -1, STAYS_LEVEL = 0, RISES = 1, TURNS = 2 };

/* One of the above, judged on the curve and not only on its knots. */
int curve_trend(const Curve *curve, const Runtime *runtime);

/* Counts the solutions from the first knot to the last, and writes the first
 * `capacity` of them in order. A flat at the level gives its two ends. */
Index curve_roots(const Curve *curve, const Runtime *runtime, double level,
                  double *roots, Index capacity);

#endif
