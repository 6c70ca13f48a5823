/* Where a curve that may turn, or one of its derivatives, meets a level. */
#ifndef MQSI_ROOTS_H
#define MQSI_ROOTS_H

#include "query/outline.h"

/* Counts the solutions from the first knot to the last, and writes the first
 * `capacity` of them in order. A flat at the level gives its two ends. */
Index curve_roots(const Curve *curve, const Runtime *runtime, double level,
                  int deriv, double *roots, Index capacity);

/* The least and the greatest value that a curve has reached by each piece,
 * counting the pieces from one side. */
typedef struct {
  double low, high;
} Extremes;

void find_extremes(const Curve *curve, const Runtime *runtime, Side from,
                   Extremes *extremes);

/* The solution nearest that side, in O(log n); NA if the knots enclose none. */
double outermost_root(const Curve *curve, const Extremes *extremes, Side from,
                      double level);

#endif
