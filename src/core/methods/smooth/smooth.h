/* The smoother: penalised splines on 26 stretched x axes are averaged by their
 * marginal likelihood, and the nearest curve of the wanted shape is taken.
 * docs/smoothing.md states the method; the files cite its steps by number. */
#ifndef MQSI_SMOOTH_H
#define MQSI_SMOOTH_H

#include "base/runtime.h"
#include "methods/smooth/penalised.h"
#include "numeric/bspline.h"

typedef enum {
  ORDER_NONE,
  ORDER_INCREASING,
  ORDER_DECREASING,
  ORDER_PEAK,
  ORDER_TROUGH,
  ORDER_MONOTONE /* whichever direction fits better */
} Order;

/* What is known of the true curve. */
typedef struct {
  Order order;
  int bend; /* 1 if convex, -1 if concave, else 0 */
  Range bounds;
} Restriction;

typedef enum { FAMILY_GAUSSIAN, FAMILY_BINOMIAL, FAMILY_POISSON } NoiseFamily;

typedef struct {
  Restriction restriction;
  NoiseFamily family;
  bool are_counts; /* so that the dispersion is at least 1 */
  double df;       /* 0 lets the data decide */
} SmoothOptions;

/* In any order. A point with a NaN or a weight of zero is skipped. */
typedef struct {
  Index n;
  const double *x, *y, *weight; /* NULL weights are all 1 */
} Points;

/* A cubic spline on x mapped to [0, 1], and a second with the same breaks that
 * is its standard error. Both are in the units of y. */
typedef struct {
  Index pieces; /* 0 with under three points, or a single x */
  double breaks[MOST_PIECES + 1], coef[MOST_COEFS], se[MOST_COEFS];
  Range x_range, y_range;
  Order order;
  double count, mean_weight; /* of the points used */
  double df, residual_df;
  /* Of a point of mean weight; for counts, over the root of their variance. */
  double sigma;
  double misfit; /* the squared distance to the shape, in standard errors */
} Smooth;

size_t smooth_doubles(Index points, const SmoothOptions *options);

void smooth_points(Points points, const SmoothOptions *options,
                   const Runtime *runtime, double *scratch, Smooth *result);

/* Knots between which a spline is monotone, in the user's units. `rise` is the
 * slope times the range of x, which unlike the slope cannot overflow. */
enum { MOST_MONOTONE_KNOTS = 3 * MOST_PIECES + 1 };
typedef struct {
  Index count;
  double x[MOST_MONOTONE_KNOTS], y[MOST_MONOTONE_KNOTS],
      rise[MOST_MONOTONE_KNOTS];
} MonotoneKnots;

/* Of the spline with these coefficients, once they are put in the order and the
 * bounds of the restriction. `lean` is -1 for a lower limit of a band, 1 for an
 * upper and 0 for a fit. */
void monotone_knots(CubicBasis basis, const double *coef, Range x_range,
                    Restriction restriction, int lean, MonotoneKnots *knots);

#endif
