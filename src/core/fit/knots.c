/* The arrays that hold the results of a fit. */
#include "fit/fit.h"

bool method_fills(const Method *method, KnotArray array) {
  static const unsigned HOLDS[KNOT_ARRAYS] = {
      [ARRAY_SLOPE] = HOLDS_SLOPE,
      [ARRAY_CURVATURE] = HOLDS_CURVATURE,
      [ARRAY_LEFT_WEIGHT] = HOLDS_WEIGHTS,
      [ARRAY_RIGHT_WEIGHT] = HOLDS_WEIGHTS,
      [ARRAY_AVERAGE] = HOLDS_AVERAGE};
  if (array == ARRAY_X || array == ARRAY_Y)
    return method->room != NULL;
  return array == ARRAY_KEPT ? method->repairs
                             : (method->form->holds & HOLDS[array]) != 0;
}

size_t knot_doubles(const Method *method, Index length) {
  size_t doubles = method->room ? (size_t)length / sizeof(double) + 1 : 0;
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    doubles += method_fills(method, k) ? (size_t)length : 0;
  return doubles;
}

Knots lay_out_knots(const Method *method, Index length, double *memory) {
  Knots knots = {{NULL}, NULL};
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    if (method_fills(method, k)) {
      knots.array[k] = memory;
      memory += length;
    }
  if (method->room)
    knots.flags = (unsigned char *)memory;
  return knots;
}

Knots knots_from(Knots knots, Index first) {
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    knots.array[k] = knots.array[k] ? knots.array[k] + first : NULL;
  knots.flags = knots.flags ? knots.flags + first : NULL;
  return knots;
}

void copy_knots(Knots to, Index place, Knots from, Index first, Index count) {
  for (KnotArray k = 0; k < KNOT_ARRAYS && count > 0; k++)
    if (to.array[k])
      memcpy(to.array[k] + place, from.array[k] + first,
             (size_t)count * sizeof(double));
  if (to.flags && count > 0)
    memcpy(to.flags + place, from.flags + first, (size_t)count);
}
