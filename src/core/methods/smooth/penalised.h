/* The hot loop of the smoother: one penalised fit at many smoothing parameters.
 */
#ifndef MQSI_SMOOTH_PENALISED_H
#define MQSI_SMOOTH_PENALISED_H

#include "base/backend.h"
#include "base/numbers.h"

/* The basis starts with the fewest pieces, and doubles as the data demand. A
 * cubic spline has three more coefficients, and a triangle three rows of
 * padding. */
enum {
  FEWEST_PIECES = 32,
  MOST_PIECES = 256,
  MOST_COEFS = MOST_PIECES + 3,
  TRIANGLE_ROWS = MOST_COEFS + 3
};

/* Rows are those of numeric/kernel_givens.h, with one lane. The data have a
 * triangle of `size` rows. The penalty has two fewer, and its row j starts at
 * column j - lag, or at 0. */
typedef struct {
  Index size, lag;
  const double *data, *penalty;
  double squares; /* of the data's own least squares fit */
} Penalised;

enum { FITS_AT_ONCE = 2, LAMBDA_BATCH = FITS_AT_ONCE * WIDEST_LANES };

typedef struct {
  /* For each of `count` lambdas, a multiple of LAMBDA_BATCH: the least
   * penalised sum of squares, and the determinant of X'WX + lambda P'P. */
  void (*solve)(const Penalised *problem, const double *lambda, int count,
                double *squares, Wide *determinant);
} PenalisedKernels;

DECLARE_KERNELS(PenalisedKernels, penalised_kernels)

#endif
