/* The check of a curve's numbers, which every fit passes before it is read. */
#include "curve/sound.h"

#include "curve/form.h"

static const SoundKernels *kernels_for(Index count) {
  return sound_kernels(backend_for(fastest_backend(), count));
}

bool values_are_below(const double *values, Index count, double scale,
                      double limit) {
  return !values || kernels_for(count)->values(values, count, scale, limit);
}

bool curve_is_sound(const Curve *curve) {
  const Index n = curve->n;
  const double limit = curve->form->limit;
  if (n == 0)
    return true;
  return isfinite(curve->x[n - 1] - curve->x[0]) &&
         values_are_below(curve->y, n, curve->units.per_y, limit) &&
         values_are_below(curve->average, n, curve->units.per_y, limit) &&
         values_are_below(curve->rate, 2, 1, INFINITY) &&
         kernels_for(n - 1)->pieces(curve, limit) &&
         (!curve->form->is_sound || curve->form->is_sound(curve));
}
