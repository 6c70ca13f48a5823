/* Runs a method over one curve or many. */
#ifndef MQSI_FIT_H
#define MQSI_FIT_H

#include "fit/method.h"

typedef enum {
  ARRAY_X,
  ARRAY_Y,
  ARRAY_SLOPE,
  ARRAY_CURVATURE,
  ARRAY_LEFT_WEIGHT,
  ARRAY_RIGHT_WEIGHT,
  ARRAY_AVERAGE,
  ARRAY_KEPT,
  KNOT_ARRAYS
} KnotArray;

/* Results with one entry per knot; NULL where the method has none. */
typedef struct {
  double *array[KNOT_ARRAYS];
  unsigned char *flags;
} Knots;

typedef struct {
  Index place, count; /* of the curve's knots among the results */
  Status status;
  bool is_signed;
} Outcome;

/* Curves stored end to end. All values are finite, and each curve is sorted by
 * x. A repeated x is a jump or a corner; see segments.c. */
typedef struct {
  Index count;
  const int *start;
  const double *x, *y;
  const double *dy, *d2y; /* like Job.given, but in the user's units */
  Rule rule[2];
  Index rate_points[2]; /* that estimate the rate of an exponential tail */
  const Method *method;
  const void *settings;
  /* Results. `outcome` has one entry per curve, and the next two have two. */
  Knots knots;
  Outcome *outcome;
  int *exponents;
  double *rates; /* NULL without an exponential tail */
} Problem;

Data data_of(const Problem *problem, Index which);

bool method_fills(const Method *method, KnotArray array);

/* Assigns each curve its offset in the results, and returns their length. */
Index place_curves(const Problem *problem);

/* Results of a given length can be laid out in one block of knot_doubles(). */
size_t knot_doubles(const Method *method, Index length);
Knots lay_out_knots(const Method *method, Index length, double *memory);

Knots knots_from(Knots knots, Index first);

/* Copies only the arrays that `to` has. */
void copy_knots(Knots to, Index place, Knots from, Index first, Index count);

/* These two functions require place_curves() to have run. */
size_t scratch_doubles(const Problem *problem, const Runtime *runtime);
void fit_curves(const Problem *problem, const Runtime *runtime,
                double *scratch);

/* The same steps for one curve. */
Size curve_size(const Problem *problem, Index which);
size_t curve_doubles(const Problem *problem, Size size);
Status fit_curve(const Problem *problem, Index which, Runtime runtime,
                 double *scratch);

#endif
