/* What the steps of the smoother hand to one another. They work on x mapped to
 * [0, 1], y mapped to about [-1, 1], and weights of mean 1. */
#ifndef MQSI_SMOOTH_STEPS_H
#define MQSI_SMOOTH_STEPS_H

#include "base/lanes_portable.h"
#include "methods/smooth/smooth.h"
#include "numeric/kernel_givens.h"

/* The usable points, and their maps. */
typedef struct {
  Points points;
  Index count;
  Range x, y;
  double y_centre, y_unit, mean_weight;
} Scatter;

static inline double weight_at(const Points *p, Index i) {
  return p->weight ? p->weight[i] : 1;
}

static inline bool is_usable(const Points *p, Index i) {
  return !isnan(p->x[i]) && !isnan(p->y[i]) && weight_at(p, i) > 0;
}

static inline double share_of(Range range, double x) {
  return (x - range.low) / (range.high - range.low);
}

static inline double greville_point(CubicBasis basis, Index j) {
  return (inner_knot(basis, j, 0) + inner_knot(basis, j, 1) +
          inner_knot(basis, j, 2)) /
         3;
}

/* The points of each piece of the finest basis, as a triangle in the powers of
 * the fraction of that piece. No later step reads the points. */
typedef struct {
  Index pieces;
  double breaks[MOST_PIECES + 1];
  Row triangle[MOST_PIECES][ROW_WIDTH];
  double count, squares;
  double mean_precision; /* what the weights were divided by */
} Cells;

/* The same sum of squares, in the B-splines of a basis as fine or coarser. */
typedef struct {
  Index pieces;
  double breaks[MOST_PIECES + 1];
  Row triangle[TRIANGLE_ROWS];
  double count, squares;
} Design;

static inline CubicBasis basis_of(const Design *design) {
  return (CubicBasis){design->pieces, design->breaks};
}

/* Doubles of scratch a point. */
enum { PLACING_DOUBLES = 4 };
void place_cells(const Scatter *data, Cells *cells, double *scratch);

/* `variance` is NULL, or relative variances at the breaks. */
void fill_cells(const Scatter *data, const double *variance,
                const Runtime *runtime, Cells *cells);

void design_from_cells(const Cells *cells, Index pieces, Design *design);

/* The rows of P; `lag` is as in penalised.h. */
typedef struct {
  Index rows, lag;
  Row row[MOST_COEFS - 2];
  double log_prior; /* with the log determinant of the rows */
} Penalty;

/* Each of the axes that penalty.c lists has two: on the curvature, and on its
 * change. Penalty 0 is the usual one of a smoothing spline. */
enum { AXES = 26, PENALTIES = 2 * AXES };
void build_penalty(CubicBasis basis, int which, Penalty *penalty);

/* Of the coefficients, before the shape is imposed. */
typedef struct {
  double mean[MOST_COEFS];
  double se[MOST_COEFS]; /* of the curve, at the Greville points */
  Banded covariance;     /* as wide as it is long; the caller provides it */
  double noise_variance, df, residual_df;
} Posterior;

/* The noise variance is taken to be `least_variance` or more. */
void average_fits(const Design *design, double least_variance, Backend backend,
                  Posterior *posterior);
void fit_with_df(const Design *design, double df, double least_variance,
                 Posterior *posterior);

size_t projection_doubles(Index coefs);

/* The coefficients that obey the restriction and are nearest to the posterior
 * mean. Returns their squared distance, settles the direction of
 * ORDER_MONOTONE, and spoils the covariance. */
double project(CubicBasis basis, const Posterior *posterior,
               Restriction *restriction, double *scratch, double *coef);

#endif
