/* The tables that speed up a spline, for all its curves at once. */
#ifndef MQSI_TABLES_H
#define MQSI_TABLES_H

#include "curve/curve.h"

/* Each array has an entry, or the stated number of entries, for each knot. */
void build_guides(const Spline *spline, const Runtime *runtime, int32_t *guide);
void build_records(const Spline *spline, const Runtime *runtime,
                   Record *records);
void build_areas(const Spline *spline, const Runtime *runtime, double *areas);

#endif
