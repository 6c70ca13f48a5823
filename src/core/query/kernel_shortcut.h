/* The value of a power series in a quarter of the operations, wherever that
 * provably gives the bits of polynomial_value(). Include a lanes_*.h file
 * first. docs/speed.md derives the bound. */
#ifndef MQSI_KERNEL_SHORTCUT_H
#define MQSI_KERNEL_SHORTCUT_H

#include "query/kernel_value.h"

/* The line y0 + c1 t is taken as an exact pair, and the rest by plain Horner.
 * The value is sure where both ends of its error interval round alike. */
FMA_KERNEL Mask try_shortcut(const Piece *piece, Lanes t, Lanes *value) {
  const Lanes *c = piece->term;
  const Lanes line = lanes_fma(c[0], t, piece->y0);
  const Lanes lost = lanes_fma(c[0], t, piece->y0 - line);
  const Lanes square = t * t;
  const Lanes rest =
      lanes_fma(lanes_fma(lanes_fma(c[4], t, c[3]), t, c[2]), t, c[1]);
  const Lanes error = piece->term[ERROR_TERM], reach = square + 0x1p-10;
  const Lanes above = lanes_fma(square, rest, lanes_fma(error, reach, lost));
  const Lanes below = lanes_fma(square, rest, lanes_fma(-error, reach, lost));
  *value = line + above;
  return *value == line + below;
}

#endif
