/* The adaptive and steady estimates, and a way to make them monotone that is
 * continuous in the data, as they are. docs/curves.md describes them. These
 * functions read only the job's mesh and runtime, and need no scratch. */
#ifndef MQSI_ADAPTIVE_H
#define MQSI_ADAPTIVE_H

#include "fit/job.h"

/* A data point affects only the results within this many knots. */
enum { ADAPTIVE_REACH = 10 };

/* The estimates are finite. The slope is zero next to a flat piece and at a
 * turning point, and never has the opposite sign to the data. */
void adaptive_estimates(const Job *job, Derivatives out);
void steady_estimates(const Job *job, Derivatives out);

/* Adjusts finite estimates so that every piece is monotone. `out` must not
 * share its arrays with `estimates`. */
void confine_estimates(const Job *job, Derivatives estimates, Derivatives out);

#endif
