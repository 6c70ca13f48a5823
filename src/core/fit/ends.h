/* What the rules "periodic" and "exponential" ask of a fit. */
#ifndef MQSI_ENDS_H
#define MQSI_ENDS_H

#include "fit/job.h"

/* Whether the first and last y agree to rounding. */
bool ends_meet(const Data *data);

/* Completes given derivatives that lie in the middle of a padded array. Returns
 * false if those at the two ends differ. */
bool wrap_given(const Job *job, double *given);

/* The rate, by scaled x, of the two points at one end; NaN if they have none.
 */
double end_rate(const Data *data, Units units, Side side);

/* Sets the rate of each exponential tail and, unless the user gave one there,
 * the derivatives that join it smoothly. */
Status start_tails(const Job *job);

#endif
