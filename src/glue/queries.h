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

/* Signals an error for a point that a curve refuses; see query/refusals.h. If
 * `paired`, point j is for curve j alone. `at` may be NULL. */
void refuse_points(const Opened *opened, const char *argument, const double *at,
                   R_xlen_t count, bool paired);

/* The error for element k of an argument, which is beyond the curve's `knots`.
 */
RAISES void fail_outside(const char *argument, R_xlen_t k, double value,
                         const double *knots, Index count);

int read_deriv(SEXP deriv, int highest);

#endif
