/* The hot loops of queries: kernel_value.h and kernel_solve.h. */
#ifndef MQSI_QUERY_KERNELS_H
#define MQSI_QUERY_KERNELS_H

#include "curve/record.h"

typedef struct {
  bool (*all_inside)(const Curve *curve, const double *x, Index count);
  void (*values)(const Curve *curve, const Batch *batch, double *out);
  double (*value)(const Curve *curve, const Record *record, double offset,
                  double width);
  /* Evaluates queries while they stay in one polynomial piece, and returns how
   * many that was. Needs the curve's records. */
  Index (*run)(const Curve *curve, Index piece, const double *query,
               Index count, double *out);
} ValueKernels;

typedef struct {
  /* The fraction of each polynomial piece at which it reaches its scaled
   * level, or NaN where Newton's method did not settle. */
  void (*solve)(const Batch *batch, double *fraction);
} SolveKernels;

DECLARE_KERNELS(ValueKernels, value_kernels)
DECLARE_KERNELS(SolveKernels, solve_kernels)

#endif
