/* From the user's points to gaps and secants in scaled units. */
#ifndef MQSI_MESH_H
#define MQSI_MESH_H

#include "fit/job.h"

typedef struct {
  const double *x, *y;
  bool y_holds_secants;
  bool level_near_equals; /* give nearly_equal() values a zero secant */
} Points;

/* Chooses the exponent of a unit for n finite values. Returns false if no one
 * unit holds them all exactly, or if their range overflows. */
bool choose_y_exponent(const double *y, Index n, int *exponent);

/* Sets the job's units and mesh, taking two arrays of its scratch. */
Status build_mesh(Job *job, const Points *points);

#endif
