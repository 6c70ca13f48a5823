/* The input and output of a method. A method chooses the derivatives at the
 * knots and, for a rational spline, the weights. Everything is in the scaled
 * units of curve/curve.h unless it says otherwise. */
#ifndef MQSI_JOB_H
#define MQSI_JOB_H

#include "curve/curve.h"

/* n >= 2 knots, and the n - 1 gaps and secants between them. */
typedef struct {
  Index n;
  const double *gap, *secant;
} Mesh;

typedef struct {
  double *slope, *curvature;
} Derivatives;

typedef struct {
  double slope, curvature;
} Estimate;

/* One value for all pieces (step 0), or one value per piece (step 1). */
typedef struct {
  const double *values;
  Index step;
} Parameter;

/* The points of one curve, or of one of its segments, in the user's units. */
typedef struct {
  Index n;
  const double *x, *y;
  Index curve, first_knot; /* its number and offset among many curves */
  Index first_piece; /* within its curve, not counting jumps and corners */
} Data;

/* Bounds on the relative rounding error of x and of y. */
typedef struct {
  double x, y;
} Rounding;

/* The output of a method that adds knots. It must return the knots of the mesh
 * in order, and flag any others as KNOT_HIDDEN. These arrays and the job's
 * other results have the length that Method.room asked for. */
typedef struct {
  Index count;
  double *x, *y, *average; /* in the user's units */
  unsigned char *flags;
  bool is_signed; /* exempts the curve from SHAPE_NONNEGATIVE */
} OwnKnots;

typedef struct {
  Mesh mesh;
  Units units;
  Data data;
  Rounding rounding;
  Index pad; /* knots that a periodic mesh has before the first data point */
  Rule rule[2];
  const Index *rate_points; /* that estimate each exponential tail's rate */
  Derivatives given; /* by the user: NULL if none are, else NaN where absent */
  const void *settings; /* the method's own */
  Runtime runtime;
  double *scratch;
  Derivatives out;
  double *left_weight, *right_weight;
  double *kept; /* the share of each estimate that the repair kept */
  double *rate; /* as Curve.rate; a method that reads secants sets it itself */
  OwnKnots *own;
} Job;

/* The piece of the data that corresponds to a piece of a possibly periodic
 * mesh. */
static inline Index data_piece(const Job *job, Index piece) {
  const Index pieces = job->data.n - 1;
  return job->pad == 0 ? piece : (piece + job->pad * (pieces - 1)) % pieces;
}

/* Takes one of the scratch arrays, of n doubles, that the method asked for. */
static inline double *take_array(Job *job) {
  double *array = job->scratch;
  job->scratch += job->mesh.n;
  return array;
}

static inline Derivatives take_derivatives(Job *job) {
  double *slope = take_array(job);
  return (Derivatives){slope, take_array(job)};
}

static inline Estimate estimate_at(Derivatives from, Index knot) {
  return (Estimate){from.slope[knot], from.curvature[knot]};
}

static inline void set_estimate(Derivatives to, Index knot, Estimate estimate) {
  double *slope = to.slope, *curvature = to.curvature;
  slope[knot] = estimate.slope;
  curvature[knot] = estimate.curvature;
}

static inline bool is_given(const double *given, Index knot) {
  return given && !isnan(given[knot]);
}

/* Shifts a setting for the pieces of a whole curve to the job's first piece. */
static inline Parameter job_parameter(const Job *job, Parameter parameter) {
  return (Parameter){parameter.values + job->data.first_piece * parameter.step,
                     parameter.step};
}

static inline double parameter_at(Parameter parameter, Index piece) {
  return parameter.values[piece * parameter.step];
}

/* At an end, the one secant counts for both sides. */
static inline double secant_before(const Mesh *mesh, Index knot) {
  return mesh->secant[knot > 0 ? knot - 1 : 0];
}

static inline double secant_after(const Mesh *mesh, Index knot) {
  return mesh->secant[knot < mesh->n - 1 ? knot : knot - 1];
}

/* Whether the data are flat or turn here, so that a monotone fit has zero
 * slope. */
static inline bool is_stationary(const Mesh *mesh, Index knot) {
  return !same_sign(secant_before(mesh, knot), secant_after(mesh, knot));
}

/* Returns the slope if its sign suits a monotone fit here, or else zero. */
static inline double admissible_slope(const Mesh *mesh, Index knot,
                                      double slope) {
  return same_sign(slope, secant_after(mesh, knot)) &&
                 !is_stationary(mesh, knot)
             ? slope
             : 0;
}

static inline double kept_share(double start, double end) {
  return start == end ? 1 : start == 0 ? 0 : fabs(end / start);
}

/* These two count inwards from an end, so that one formula serves both ends. */
static inline Index knot_from(const Mesh *mesh, Side side, Index count) {
  return side == LEFT ? count : mesh->n - 1 - count;
}

static inline Index piece_from(const Mesh *mesh, Side side, Index count) {
  return side == LEFT ? count : mesh->n - 2 - count;
}

#endif
