/* A piece, or one of its derivatives, cut at its turning points. Each stretch
 * between them is monotone, and so crosses a level at most once. */
#ifndef MQSI_OUTLINE_H
#define MQSI_OUTLINE_H

#include "query/solve.h"

/* The piece's two ends with its turning points between them. Values are in the
 * user's units, and derivatives in scaled ones. Those closer than `noise`
 * cannot be told apart, for the rounding of the data. */
typedef struct {
  int count;
  Point point[HIGHEST_ORDER + 1];
  double noise;
} Outline;

void outline_piece(const Curve *curve, Index piece, int deriv,
                   Outline *outline);

/* In the outline's units. */
double outline_value(const Curve *curve, Index piece, double x, int deriv);

/* The same as `noise` for the value at a knot, if that is near the level. */
double knot_noise(const Curve *curve, Index piece, double level);

enum { FALLS = -1, STAYS_LEVEL = 0, RISES = 1, TURNS = 2 };

/* One of the above, judged on the curve and not only on its knots. */
int curve_trend(const Curve *curve, const Runtime *runtime);

#endif
