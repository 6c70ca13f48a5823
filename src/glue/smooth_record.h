/* The record that a fit keeps of each smooth, as docs/format.md describes it.
 * It may have been saved, so every reader checks what it reads. */
#ifndef MQSI_SMOOTH_RECORD_H
#define MQSI_SMOOTH_RECORD_H

#include "glue/glue.h"
#include "methods/smooth/smooth.h"

/* Signals an mqsi_error unless the condition holds. */
void demand_of_record(bool condition);

Range range_in(SEXP list, const char *name);
const NoiseFamily *family_in(SEXP list);

/* `log` is NULL or two logicals. */
LogScales logs_of(SEXP log);

/* These two are in the user's units. */
Restriction restriction_in(SEXP list);
Frame frame_in(SEXP record, LogScales logs);

/* On the model scale. A record without a curve has no pieces. */
void read_smooth(SEXP record, LogScales logs, Smooth *smooth);

/* The `covariates` and the `subject` of `count` rows. `least_subject` is 0 if a
 * row may have none. */
LinearTerms terms_in(SEXP rows, Index count, Index subjects, int least_subject);
Effects effects_in(SEXP record, const Smooth *smooth, LinearTerms terms);

/* The record of one of the curves of a finished task. */
SEXP new_record(const Smoothing *task, Index curve,
                const SmoothOptions *options);

SEXP new_doubles(const double *values, Index count);

/* The entry points of smooth_limits.c, which smooth.c lists. */
SEXP C_smooth_band(SEXP fit, SEXP cache, SEXP which, SEXP record, SEXP asked);
SEXP C_derivative_band(SEXP record, SEXP log, SEXP nodes, SEXP asked);
SEXP C_smooth_noise(SEXP record, SEXP log, SEXP at);
SEXP C_row_quantiles(SEXP values, SEXP p);

#endif
