/* The saved form of a surface: a list with these fields, in this order.
 * docs/surfaces.md says what each means. */
#ifndef MQSI_GLUE_SURFACE_H
#define MQSI_GLUE_SURFACE_H

#include "glue/glue.h"
#include "surface/surface.h"

typedef enum {
  SURFACE_FORMAT,
  SURFACE_ESTIMATE,
  SURFACE_EXTRAPOLATE,
  SURFACE_X,
  SURFACE_Y,
  SURFACE_X_SCALE,
  SURFACE_Y_SCALE,
  SURFACE_EXPONENT,
  SURFACE_NODES,
  SURFACE_MODEL,
  SURFACE_FIELDS
} SurfaceField;

/* A saved form that has only its format. */
SEXP new_saved_surface(void);

/* Signals an mqsi_error if the surface is damaged. The result points into
 * `saved`, and has no guide. */
Surface open_surface(SEXP saved, SEXP cache);

/* Adds guides that last until the .Call() returns, if `count` queries repay
 * them. */
void expect_surface_queries(Surface *surface, double count);

/* What the user calls an axis, or z if `which` is 2. */
const char *surface_label(SEXP saved, int which);

#endif
