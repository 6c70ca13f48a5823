/* The steps before and after a fit on log scales. */
#ifndef MQSI_GLUE_LOGS_H
#define MQSI_GLUE_LOGS_H

#include "glue/glue.h"
#include "logs/logs.h"

/* A problem as the user stated it, and its points on log scales. */
typedef struct {
  Problem stated;
  LogPoints points;
} LoggedProblem;

/* Moves the problem to the scales in `axes`, a logical for x and one for y, and
 * saves the logs in the fit. */
LoggedProblem move_to_logs(SEXP fit, SEXP axes, Problem *problem,
                           const Runtime *runtime);

/* After a method has replaced x and y by knots of its own. The vectors that it
 * replaced must still be protected. */
void return_from_logs(SEXP fit, const LoggedProblem *logged,
                      const Runtime *runtime);

#endif
