/* From the user's points to gaps and secants in scaled units. */
#ifndef MQSI_MESH_H
#define MQSI_MESH_H

#include "fit/method.h"

/* Chooses the exponent of a unit for n finite values. Returns false if no one
 * unit holds them all exactly, or if their range overflows. */
bool choose_y_exponent(const double *y, Index n, int *exponent);

/* Chooses the units of a whole curve, and finds whether an x is repeated. */
Status choose_units(Job *job, bool *repeats);

/* Sets the job's rounding and mesh from its data, taking two arrays of its
 * scratch. The units and the mesh's length must be set. */
Status build_mesh(Job *job, const Method *method);

/* How far the rounding of the data could have moved `count` secants, from
 * `first` on. Quantities are tied when this could explain their difference. No
 * doubt is below the share `least` of its secant. */
void secant_doubts(const Job *job, Index first, Index count, double least,
                   double *doubt);

/* The least for the arithmetic alone, and for a rule that can spare more: data
 * less an offset carry the rounding of larger numbers, and do not show it. */
static const double TIGHT_DOUBT = 0x1p-48, AMPLE_DOUBT = 0x1p-34;

/* The sum of the ample doubts of the pieces within `reach` of a knot. */
double doubt_around(const Job *job, Index knot, int reach);

#endif
