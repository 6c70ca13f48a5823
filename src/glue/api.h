/* What stands behind inst/include/mqsi.h. Unlike the rest of the glue, the
 * functions here never call R, apart from register_library(). */
#ifndef MQSI_GLUE_API_H
#define MQSI_GLUE_API_H

#include "query/roots.h"
#include "surface/surface.h"

#include <mqsi.h>

/* Where a piece lies in x, and the scaled range that its values are kept in. */
typedef struct {
  double start, width, low, high;
} PieceFrame;

/* One curve with all its tables, in one block of memory. Nothing writes to it
 * once it is made, which is why threads may share it. */
typedef struct {
  mqsi_curve head;
  Curve curve;
  const PieceFrame *frames; /* may be NULL */
  Backend backend;
  int highest_deriv, trend;
  const Extremes *extremes[2]; /* from each side, if the curve turns */
} Handle;

static inline const Handle *handle_of(const mqsi_curve *curve) {
  return (const Handle *)(const void *)curve;
}

extern const mqsi_library LIBRARY;
void register_library(void);

/* Copies a curve of a sound spline. */
mqsi_status new_handle(const Spline *spline, Index which, int highest_deriv,
                       mqsi_curve **curve);
void free_handle(mqsi_curve *curve);

mqsi_status fit_arrays(const double *x, const double *y, size_t n,
                       const mqsi_options *options, size_t options_size,
                       mqsi_curve **curve);

mqsi_status handle_range(const mqsi_curve *curve, double *lower, double *upper);
mqsi_status handle_derivatives(const mqsi_curve *curve, const double *x,
                               size_t n, int deriv, double *out);
mqsi_status handle_integrals(const mqsi_curve *curve, const double *lower,
                             const double *upper, size_t n, double *out);
mqsi_status handle_inverses(const mqsi_curve *curve, const double *y, size_t n,
                            int which, double *out);

/* Sets the handle's functions for one value. `frames` has room for one entry
 * per knot if the curve takes them, and is otherwise NULL. */
bool takes_frames(const Curve *curve);
void prepare_values(Handle *handle, PieceFrame *frames);

/* Copies a surface, whose types and lengths must have been checked. */
mqsi_status new_surface_handle(const Surface *source, mqsi_surface **surface);
void free_surface_handle(mqsi_surface *surface);

mqsi_status surface_handle_range(const mqsi_surface *surface, double *x_range,
                                 double *y_range);
mqsi_status surface_handle_derivatives(const mqsi_surface *surface,
                                       const double *x, const double *y,
                                       size_t n, int x_deriv, int y_deriv,
                                       double *out);

#endif
