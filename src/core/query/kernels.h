/* The hot loops of queries. Where a `count` of queries comes with their pieces,
 * it is a multiple of WIDEST_LANES and at most BATCH_SIZE.
 *
 * A `run` answers queries while they stay in one piece, and returns how many
 * that was. It may spoil a few answers beyond those, but none beyond `count`.
 */
#ifndef MQSI_QUERY_KERNELS_H
#define MQSI_QUERY_KERNELS_H

#include "curve/record.h"

/* A batch of points, with the first knot for each that is in no piece. */
typedef struct {
  double x[BATCH_SIZE];
  Index piece[BATCH_SIZE];
  uint64_t outside[BATCH_SIZE / 64]; /* a bit for each of those */
} Located;

typedef struct {
  /* The curve must have a piece with some width. */
  void (*pieces)(const Curve *curve, const double *x, Index count,
                 Located *found);
} LocateKernels;

typedef struct {
  void (*values)(const Curve *curve, const Batch *batch, double *out);
  double (*value)(const Curve *curve, const Record *record, double offset,
                  double width);
  /* Needs a table of power series. */
  Index (*run)(const Curve *curve, Index piece, const double *x, Index count,
               double *out);
} ValueKernels;

/* For a form that names its expansion, wherever records do not answer. */
typedef struct {
  void (*derivatives)(const Curve *curve, const Index *piece, const double *x,
                      Index count, int deriv, double *out);
  Index (*run)(const Curve *curve, Index piece, const double *x, Index count,
               int deriv, double *out);
} DerivativeKernels;

typedef struct {
  /* The fraction of each polynomial piece at which it reaches its scaled
   * level, or NaN where Newton's method did not settle. */
  void (*solve)(const Batch *batch, double *fraction);
} SolveKernels;

DECLARE_KERNELS(LocateKernels, locate_kernels)
DECLARE_KERNELS(ValueKernels, value_kernels)
DECLARE_KERNELS(DerivativeKernels, derivative_kernels)
DECLARE_KERNELS(SolveKernels, solve_kernels)

#endif
