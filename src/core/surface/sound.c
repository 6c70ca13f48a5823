/* The checks of a surface's numbers. NaN passes no comparison. */
#include "surface/surface.h"

/* Leaves room for a patch's sum of 36 terms, each with a weight below 64. */
static const double LARGEST_SCALED = 0x1p1010;

bool axis_is_sound(const Curve *axis) {
  bool is_sound = isfinite(axis->x[axis->n - 1] - axis->x[0]);
  for (Index i = 1; i < axis->n; i++)
    is_sound &= axis->x[i - 1] < axis->x[i];
  return is_sound;
}

static bool scales_match(const Curve *axis, const double *scale) {
  const double *x = axis->x;
  bool match = true;
  for (Index i = 0; i < axis->n; i++)
    match &= scale[i] == greater(x[i] - x[max_index(i - 1, 0)],
                                 x[min_index(i + 1, axis->n - 1)] - x[i]);
  return match;
}

bool surface_is_sound(const Surface *surface) {
  bool is_sound = true;
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++)
    is_sound &= axis_is_sound(surface->axis + axis) &&
                scales_match(surface->axis + axis, surface->scale[axis]);
  double low = 0, high = 0;
  for (Index k = 0; k < node_count(surface); k++) {
    const double *node = surface->nodes + NODE_SIZE * k;
    low = lesser(node[0], low);
    high = greater(node[0], high);
    for (int m = 1; m < NODE_SIZE; m++)
      is_sound &= fabs(node[m]) < LARGEST_SCALED;
  }
  return is_sound &&
         (high - low) * power_of_two(-surface->exponent) < LARGEST_SCALED;
}
