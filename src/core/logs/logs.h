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

/* A problem as the user stated it, and its points on log scales. */
typedef struct {
  Problem stated;
  LogPoints points;
} LoggedProblem;

/* The doubles that move_to_logs() needs for the derivatives. */
size_t log_derivative_doubles(const Problem *problem);

/* Restates a problem on log scales, and returns the original. The logs go to
 * `log_x` and `log_y`; an axis that stays as it is has NULL. An exponential
 * tail is exponential in the user's units, so this also sets its rate and the
 * derivatives that join it. The status of each curve goes to its outcome. */
LoggedProblem move_to_logs(Problem *problem, double *log_x, double *log_y,
                           double *derivatives, const Runtime *runtime);

/* Converts the knots that a method returned, at u and v, to the user's x and y.
 * `start` has their offsets. Knots at the data come back exactly. */
void return_from_logs(const LoggedProblem *logged, const Runtime *runtime,
                      const int *start, const double *u, const double *v,
                      double *x, double *y);

#endif
