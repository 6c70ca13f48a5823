/* A monotone quintic surface on a rectangular grid; see docs/surfaces.md.
 *
 * Each node holds the derivatives of order 0 to 2 in x and 0 to 2 in y. Each
 * cell is the tensor product quintic Hermite patch of its four corners, so any
 * derivatives give a C2 interpolant. The fit chooses ones that keep the shape
 * of the data. */
#ifndef MQSI_SURFACE_H
#define MQSI_SURFACE_H

#include "fit/method.h"

/* Code that treats both axes alike indexes its arrays with these. */
enum { AXIS_X, AXIS_Y };

enum { NODE_ORDERS = 3, NODE_SIZE = NODE_ORDERS * NODE_ORDERS };

/* A node is NODE_SIZE doubles. The first is z, which is NaN if the node is
 * missing. Element a + 3 b is the derivative of z / 2^exponent of order a in x
 * and b in y, times x_scale^a y_scale^b. The scale of a grid line is the wider
 * gap beside it, so the derivatives are of the size of z on any grid. */
typedef struct {
  Curve axis[2]; /* only what locate() reads: n, x and perhaps a guide */
  const double *scale[2];
  const double *nodes; /* x varies fastest */
  int exponent;
  Rule rule; /* linear, constant, NA or error */
} Surface;

static inline Index node_count(const Surface *surface) {
  return surface->axis[AXIS_X].n * surface->axis[AXIS_Y].n;
}

static inline bool is_beyond(const Curve *axis, double at) {
  return at < axis->x[0] || at > axis->x[axis->n - 1];
}

/* ---- Fitting ---- */

/* Each axis has two or more increasing values, and z is finite or NaN. */
typedef struct {
  Index n[2];
  const double *at[2], *z;
  const Method *method; /* fits the grid lines, with its default settings */
  /* Results, as in Surface. */
  double *scale[2], *nodes;
  int exponent;
} SurfaceProblem;

size_t surface_scratch_doubles(const SurfaceProblem *problem,
                               const Runtime *runtime);

/* The range of each axis must be finite. STATUS_Y_OVERFLOW refers to z. */
Status fit_surface(SurfaceProblem *problem, const Runtime *runtime,
                   double *scratch);

/* ---- Checks of a surface that may be damaged ---- */

/* Whether an axis increases and has a finite range. A guide requires this, but
 * nothing else depends on either check to stay within its arrays. */
bool axis_is_sound(const Curve *axis);
bool surface_is_sound(const Surface *surface);

/* ---- Queries ---- */

/* Gives both axes a guide, in guide_length() entries of memory. */
Index guide_length(const Surface *surface);
void guide_surface(Surface *surface, int32_t *memory);

/* Paired points. A coordinate with a step of 0 is the same for all of them. */
typedef struct {
  const double *at[2];
  Index step[2], count;
  int order[2]; /* of the derivative, from 0 to 2 */
} SurfaceQueries;

/* RULE_ERROR gives NA, which the caller must report. `out` may be one of the
 * two coordinate arrays. */
void evaluate_surface(const Surface *surface, const Runtime *runtime,
                      const SurfaceQueries *queries, double *out);

/* The same answer at one point. Its significand is NaN where that is NA. */
Wide surface_derivative(const Surface *surface, const double *at,
                        const int *order);

/* ---- Slices ---- */

/* The curve along one axis at a fixed position on the other. Missing nodes may
 * limit it to some of the knots of that axis. */
typedef struct {
  int along;
  double at;
  Index first, count;
  bool has_hole; /* it is also undefined somewhere among those knots */
} Slice;

Slice find_slice(const Surface *surface, int along, double at);

/* The arrays of a quintic curve, with room for the knots of a slice. */
typedef struct {
  double *x, *y;
  Derivatives derivatives;
  int *exponents;
} SliceKnots;

/* Requires a slice with knots and no hole. Clears `is_monotone` unless every
 * piece is known to be monotone. */
Status fill_slice(const Surface *surface, Slice slice, SliceKnots knots,
                  bool *is_monotone);

#endif
