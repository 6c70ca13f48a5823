/* The conditions that the extrapolation rules "periodic" and "exponential" put
 * on the ends of a fit. */
#ifndef MQSI_ENDS_H
#define MQSI_ENDS_H

#include "fit/job.h"

/* Whether the first and last y agree to rounding. */
bool ends_meet(const Data *data);

/* On a periodic curve, uses a derivative that was given at either end for both.
 * `given` has one entry per knot of the mesh. Returns false if the two ends
 * were given different values. */
bool join_given(const Job *job, double at_last_knot, double *given);

/* The least-squares slope of log |y| against scaled x, over the last `points`
 * on one side, or over all if there are fewer. It is NaN unless their y share a
 * sign. */
double end_rate(const Data *data, Units units, Side side, Index points);

/* Sets the rate of each exponential tail. Also sets the end derivatives that
 * join the tail smoothly, unless the user gave a derivative there. */
Status start_tails(const Job *job);

#endif
