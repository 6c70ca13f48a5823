/* What the rules "periodic" and "exponential" ask of a fit. */
#ifndef MQSI_ENDS_H
#define MQSI_ENDS_H

#include "fit/job.h"

/* Whether the first and last y agree to rounding. */
bool ends_meet(const Data *data);

/* Makes the derivatives given at the two ends of a periodic curve one, in an
 * array over its mesh. Returns false if they differ. */
bool join_given(const Job *job, double at_last_knot, double *given);

/* The least-squares slope of log |y| against scaled x, over the `points` at one
 * end, or all if there are fewer. NaN unless they share a sign. */
double end_rate(const Data *data, Units units, Side side, Index points);

/* Sets the rate of each exponential tail and, unless the user gave one there,
 * the derivatives that join it smoothly. */
Status start_tails(const Job *job);

#endif
