/* Runs a method over one curve or many. */
#ifndef MQSI_FIT_H
#define MQSI_FIT_H

#include "fit/method.h"

/* Curves laid end to end, each finite and strictly increasing in x. */
typedef struct {
  Index count;
  const int *start;
  const double *x, *y;
  const double *dy, *d2y; /* in the user's units; as Job.given otherwise */
  const Method *method;
  const void *settings;
  /* Results. The arrays that the method does not fill are NULL. */
  int *exponents;
  Derivatives out;
  double *left_weight, *right_weight, *kept;
} Problem;

size_t scratch_doubles(const Problem *problem, const Runtime *runtime);

/* On failure, `culprit` is the first curve that failed. */
Status fit_curves(const Problem *problem, const Runtime *runtime,
                  double *scratch, Index *culprit);

#endif
