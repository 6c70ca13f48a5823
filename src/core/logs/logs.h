/* Fits on log scales. With u = log x or x, and v = log y or y, a method fits
 * v = g(u) and knows nothing of the logs. LOG_FORM then shows g to the queries
 * as an ordinary curve through the user's own x and y, so they know nothing
 * either.
 *
 * Each log is of a ratio to the curve's first point, so that no unit matters.
 */
#ifndef MQSI_LOGS_H
#define MQSI_LOGS_H

#include "fit/fit.h"

extern const Form LOG_FORM;

/* Turns a curve that holds the user's x and y, and the derivatives of g, into
 * one of LOG_FORM. An axis without logs has NULL. */
void wrap_in_logs(Curve *curve, const double *log_x, const double *log_y);

/* g itself. */
Curve curve_on_logs(const Curve *curve);

/* The arrays of a problem on its log scales, with an entry a point. NULL where
 * there is nothing to change. */
typedef struct {
  double *x, *y, *dy, *d2y;
} LogPoints;

/* Fills them for one curve. An exponential tail is exponential in the user's
 * units, so this also sets its rate and the derivatives that join it. */
Status take_logs(const Problem *problem, Index which, const Runtime *runtime,
                 LogPoints logs);

/* The user's x and y for the `count` knots, at u and v, that a method returned
 * for one curve. Those of the data come back exactly. */
void undo_logs(const Problem *problem, Index which, const Runtime *runtime,
               LogPoints logs, Index count, const double *u, const double *v,
               double *x, double *y);

#endif
