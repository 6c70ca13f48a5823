/* Extremes, and the length above a level. Both divide an interval into
 * stretches on which the curve is monotone, so they are exact. */
#ifndef MQSI_STRETCHES_H
#define MQSI_STRETCHES_H

#include "curve/curve.h"

typedef struct {
  Point lowest, highest;
} ExtremePoints;

/* What is known of a block of consecutive pieces. */
typedef struct {
  ExtremePoints extremes;
  double tolerance; /* for a tie with a level, relative to the level */
  bool is_known;
} PieceBlock;

/* A curve, or one of its derivatives, to be asked about intervals. One question
 * takes time in proportion to the pieces in its interval. With `blocks`, which
 * must start as block_count() zeroed entries, later questions reuse the work of
 * earlier ones: extremes then take O(log n), and a length that much for each
 * crossing of the level. The answers are the same either way. */
typedef struct {
  const Curve *curve;
  const Runtime *runtime;
  int deriv;
  PieceBlock *blocks; /* may be NULL */
} Survey;

Index block_count(const Curve *curve);

/* Both functions give NA unless a <= b and the curve is defined from a to b. */

/* The first minimum and the first maximum. A value that is only approached, at
 * a jump or at infinity, counts as reached. */
ExtremePoints curve_extremes(const Survey *survey, double a, double b);

/* The length over which the curve is at or above the level. `deriv` must be 0.
 */
double length_above(const Survey *survey, double level, double a, double b);

#endif
