#ifndef MQSI_GLUE_QUERIES_H
#define MQSI_GLUE_QUERIES_H

#include "glue/glue.h"
#include "query/queries.h"

/* A vector, or for many curves a matrix. */
SEXP answer_all(const Opened *opened, const Runtime *runtime, Answer answer,
                Index grain, Queries queries);

/* For `count` queries a curve, each `cost` times as dear as a value, and setup
 * worth `extra` more. Refuses a request that is too large. */
Runtime runtime_for(const Opened *opened, R_xlen_t count, double cost,
                    Index extra);

/* Enforces the rule "error" on points or, if `are_levels`, on values of y. Also
 * refuses a point that has no log. If `paired`, point j is for curve j alone.
 */
void refuse_outside(const Opened *opened, const char *argument,
                    const double *at, R_xlen_t count, bool are_levels,
                    bool paired);

int read_deriv(SEXP deriv, int highest);

#endif
