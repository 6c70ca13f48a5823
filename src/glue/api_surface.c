/* The surfaces of mqsi.h. A handle is a copy of a surface and its guides in one
 * block of memory. Queries write nothing to it, so threads may share it. */
#include <stdlib.h>

#include "glue/api.h"

typedef struct {
  mqsi_surface head;
  Surface surface;
  Backend backend;
  double numbers[]; /* followed by the guides */
} SurfaceHandle;

static const SurfaceHandle *surface_handle_of(const mqsi_surface *surface) {
  return (const SurfaceHandle *)(const void *)surface;
}

static const double *append(double **end, const double *array, Index count) {
  const double *copy = memcpy(*end, array, (size_t)count * sizeof *array);
  *end += count;
  return copy;
}

mqsi_status new_surface_handle(const Surface *source, mqsi_surface **surface) {
  const Index lines = source->axis[AXIS_X].n + source->axis[AXIS_Y].n;
  const Index doubles = NODE_SIZE * node_count(source) + 2 * lines;
  if (!surface_is_sound(source))
    return MQSI_NOT_A_SURFACE;
  SurfaceHandle *handle =
      malloc(sizeof *handle + (size_t)doubles * sizeof(double) +
             (size_t)guide_length(source) * sizeof(int32_t));
  if (!handle)
    return MQSI_NO_MEMORY;
  handle->head.library = &LIBRARY;
  handle->backend = fastest_backend();
  Surface *copy = &handle->surface;
  double *end = handle->numbers;
  *copy = *source;
  copy->nodes = append(&end, source->nodes, NODE_SIZE * node_count(source));
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    const Index n = source->axis[axis].n;
    copy->axis[axis].x = append(&end, source->axis[axis].x, n);
    copy->scale[axis] = append(&end, source->scale[axis], n);
  }
  guide_surface(copy, (int32_t *)(void *)end);
  *surface = &handle->head;
  return MQSI_OK;
}

void free_surface_handle(mqsi_surface *surface) { free(surface); }

mqsi_status surface_handle_range(const mqsi_surface *surface, double *x_range,
                                 double *y_range) {
  double *range[] = {x_range, y_range};
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    const Curve *lines = surface_handle_of(surface)->surface.axis + axis;
    for (Side side = LEFT; side <= RIGHT && range[axis]; side++)
      range[axis][side] = lines->x[end_knot(lines, side)];
  }
  return x_range && y_range ? MQSI_OK : MQSI_NULL_ARGUMENT;
}

static mqsi_status check_queries(const Surface *surface,
                                 const SurfaceQueries *queries) {
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    if (queries->order[axis] < 0 || queries->order[axis] >= NODE_ORDERS)
      return MQSI_BAD_DERIV;
    if (queries->count > 0 && !queries->at[axis])
      return MQSI_NULL_ARGUMENT;
  }
  for (Index k = 0; surface->rule == RULE_ERROR && k < queries->count; k++)
    if (is_beyond(surface->axis + AXIS_X, queries->at[AXIS_X][k]) ||
        is_beyond(surface->axis + AXIS_Y, queries->at[AXIS_Y][k]))
      return MQSI_OUTSIDE;
  return MQSI_OK;
}

mqsi_status surface_handle_derivatives(const mqsi_surface *surface,
                                       const double *x, const double *y,
                                       size_t n, int x_deriv, int y_deriv,
                                       double *out) {
  const SurfaceHandle *handle = surface_handle_of(surface);
  const SurfaceQueries queries = {{x, y}, {1, 1}, (Index)n, {x_deriv, y_deriv}};
  if (n > 0 && !out)
    return MQSI_NULL_ARGUMENT;
  const mqsi_status status = check_queries(&handle->surface, &queries);
  if (status == MQSI_OK || status == MQSI_OUTSIDE)
    evaluate_surface(&handle->surface,
                     &(Runtime){.threads = 1, .backend = handle->backend},
                     &queries, out);
  else
    for (size_t k = 0; k < n; k++)
      out[k] = not_available();
  return status;
}
