/* Turns a censored sample into a life table: its events, each at a point or in
 * an interval, and the number known to be at risk at every time.
 *
 * A row is at risk from its entry to the lower end of its interval. Exact
 * values are checked for rounding and point masses as a plain sample is. In a
 * follow-up study, tied times are taken as rounded up, so that the fit agrees
 * with the Kaplan-Meier curve at those times. */
#ifndef MQSI_SAMPLE_LIFE_TABLE_H
#define MQSI_SAMPLE_LIFE_TABLE_H

#include "dist/from_sample/ties/censoring.h"
#include "dist/from_sample/ties/observations.h"

/* The most events, or guide points, that a life table may have. */
Index most_events(const Sample *sample);

size_t life_table_scratch_bytes(const Sample *sample);

/* As split_values(), but false if there is no event after the origin, or if all
 * values are left-censored. The support of `parts` becomes the range over which
 * the hazard is fitted. The share of a point mass is its step of the cumulative
 * hazard. */
bool split_censored(const Sample *sample, const Censoring *censoring,
                    void *scratch, SampleParts *parts);

#endif
