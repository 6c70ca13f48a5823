/* One penalised fit per vector lane. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_PENALISED_H
#define MQSI_KERNEL_PENALISED_H

#include "methods/smooth/penalised.h"
#include "numeric/kernel_givens.h"

KERNEL Row repeat_row(const double *row, Lanes factor) {
  return (Row){
      lanes_of(row[0]) * factor,
      {lanes_of(row[1]), lanes_of(row[2]), lanes_of(row[3]), lanes_of(row[4])},
      lanes_of(row[5])};
}

typedef struct {
  Lanes lambda, squares; /* the least penalised sum of squares */
  Row triangle[TRIANGLE_ROWS];
} PenalisedFit;

/* Completes fits whose lambdas are set. Each rotation waits for a division in
 * the one before it, so several fits take turns. */
KERNEL INLINES_ALL void penalise(const Penalised *p, PenalisedFit *fits,
                                 int count) {
  for (PenalisedFit *f = fits; f < fits + count; f++) {
    clear_triangle(f->triangle, p->size + ROW_WIDTH - 1);
    f->squares = lanes_of(p->squares);
  }
  for (Index column = 0, j = 0; column < p->size; column++) {
    for (; j < p->size - 2 && j - p->lag <= column; j++)
      for (PenalisedFit *f = fits; f < fits + count; f++)
        f->squares +=
            rotate_in(f->triangle + column,
                      repeat_row(p->penalty + ROW_DOUBLES * j, f->lambda));
    for (PenalisedFit *f = fits; f < fits + count; f++)
      f->squares +=
          rotate_in(f->triangle + column,
                    repeat_row(p->data + ROW_DOUBLES * column, lanes_of(1)));
  }
}

#ifdef KERNEL_TABLE

/* The weights lie between 1e-22 and 1e90, so three make a finite product. */
KERNEL void multiply_weights(const Row *triangle, Index size, Wide *product) {
  for (int k = 0; k < LANES; k++)
    product[k] = (Wide){1, 0};
  for (Index j = 0; j < size; j += 3) {
    Lanes some = triangle[j].weight;
    for (Index i = j + 1; i < min_index(j + 3, size); i++)
      some *= triangle[i].weight;
    double factor[LANES];
    lanes_store(factor, some);
    for (int k = 0; k < LANES; k++)
      product[k] =
          widen(product[k].significand * factor[k], product[k].exponent);
  }
}

KERNEL void solve_penalised(const Penalised *problem, const double *lambda,
                            int count, double *squares, Wide *determinant) {
  PenalisedFit fits[FITS_AT_ONCE];
  for (int first = 0; first < count; first += FITS_AT_ONCE * LANES) {
    for (int k = 0; k < FITS_AT_ONCE; k++)
      fits[k].lambda = lanes_load(lambda + first + k * LANES);
    penalise(problem, fits, FITS_AT_ONCE);
    for (int k = 0; k < FITS_AT_ONCE; k++) {
      lanes_store(squares + first + k * LANES, fits[k].squares);
      multiply_weights(fits[k].triangle, problem->size,
                       determinant + first + k * LANES);
    }
  }
}

const PenalisedKernels KERNEL_TABLE(penalised_kernels) = {solve_penalised};

#endif
#endif
