/* Converts the user's points to gaps and secants in scaled units. */
#ifndef MQSI_MESH_H
#define MQSI_MESH_H

#include "fit/method.h"

/* Chooses the exponent of a unit for n finite values. Returns false if no
 * single unit represents them all exactly, or if their range overflows. */
bool choose_y_exponent(const double *y, Index n, int *exponent);

/* Chooses the units of a whole curve, and finds whether an x is repeated. */
Status choose_units(Job *job, bool *repeats);

/* Sets the job's rounding and mesh from its data, taking two arrays of its
 * scratch. The units and the mesh's length must be set. */
Status build_mesh(Job *job, const Method *method);

/* Bounds the error that the rounding of the data causes in `count` secants,
 * starting from `first`. Quantities count as tied if these errors could explain
 * their difference. Each bound is at least `least` times the size of its
 * secant. */
void secant_errors(const Job *job, Index first, Index count, double least,
                   double *error);

/* Values for `least`. The first covers the arithmetic alone. The second is for
 * rules that can afford more: data from which an offset was subtracted still
 * have the rounding errors of the larger numbers. */
static const double ARITHMETIC_ERROR = 0x1p-48, DATA_ERROR = 0x1p-34;

/* The sum of the wider error bounds of the secants within `reach` of a knot. */
double error_around(const Job *job, Index knot, int reach);

#endif
