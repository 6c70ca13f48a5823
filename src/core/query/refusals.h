/* The queries that a curve refuses. R turns a refusal into an error, and the C
 * interface turns it into NA and a status. */
#ifndef MQSI_REFUSALS_H
#define MQSI_REFUSALS_H

#include "query/outline.h"

typedef enum {
  REFUSAL_NONE,
  REFUSAL_NO_LOG, /* a negative x on a tail that needs its log */
  REFUSAL_OUTSIDE /* beyond an end whose rule is "error" */
} Refusal;

/* Only the rules that continue along a log scale need the log of x. */
static inline bool needs_log_of_x(const Curve *curve) {
  return curve->logs.of_x && (curve->rule[LEFT] == RULE_LINEAR ||
                              curve->rule[LEFT] == RULE_QUADRATIC);
}

/* The same for all the curves of a spline, as they share their rules. */
static inline bool may_refuse_x(const Curve *curve) {
  return needs_log_of_x(curve) || has_rule(curve->rule, RULE_ERROR);
}

/* `knots` is the curve's x or y, and `direction` is -1 if they decrease. */
static inline Refusal refusal_beyond(const Curve *curve, const double *knots,
                                     double direction, double at) {
  for (Side side = LEFT; side <= RIGHT && curve->n > 0; side++) {
    const double away = outward(side) * direction;
    if (curve->rule[side] == RULE_ERROR &&
        away * at > away * knots[end_knot(curve, side)])
      return REFUSAL_OUTSIDE;
  }
  return REFUSAL_NONE;
}

static inline Refusal refusal_of_x(const Curve *curve, double x) {
  return x < 0 && needs_log_of_x(curve) ? REFUSAL_NO_LOG
                                        : refusal_beyond(curve, curve->x, 1, x);
}

/* `found` is the inverse of the level. A curve that turns has no ends in y, so
 * it refuses a level that it never reaches. */
static inline Refusal refusal_of_level(const Curve *curve, int trend,
                                       double level, double found) {
  if (trend != TURNS)
    return refusal_beyond(curve, curve->y, trend == FALLS ? -1 : 1, level);
  return has_rule(curve->rule, RULE_ERROR) && isnan(found) && !isnan(level)
             ? REFUSAL_OUTSIDE
             : REFUSAL_NONE;
}

#endif
