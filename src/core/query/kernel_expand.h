/* The `expand` of the Hermite forms and of those with means, for a piece a
 * lane. Include a lanes_*.h file first. It must round as they do, operation for
 * operation. */
#ifndef MQSI_KERNEL_EXPAND_H
#define MQSI_KERNEL_EXPAND_H

#include "curve/form.h"

/* A piece for each lane, and the end that it is expanded about. */
typedef struct {
  const Index *piece;
  Mask from_right;
} Viewpoint;

typedef struct {
  Lanes near, far;
} Ends;

typedef struct {
  Lanes c[6];
} Powers;

KERNEL Ends gather_ends(const double *per_knot, Viewpoint view) {
  Lanes left, right;
  lanes_gather_pair(per_knot, view.piece, 1, &left, &right);
  return (Ends){lanes_if(view.from_right, right, left),
                lanes_if(view.from_right, left, right)};
}

KERNEL Powers cubic_powers(Ends excess) {
  return (Powers){
      {[2] = -2.0 * excess.near - excess.far, [3] = excess.near + excess.far}};
}

KERNEL Powers quintic_powers(Ends excess, Ends bend) {
  const Lanes e0 = excess.near, e1 = excess.far, b0 = bend.near, b1 = bend.far;
  return (Powers){{[2] = 0.5 * b0,
                   [3] = -6.0 * e0 - 4.0 * e1 - 1.5 * b0 + 0.5 * b1,
                   [4] = 8.0 * e0 + 7.0 * e1 + 1.5 * b0 - b1,
                   [5] = -3.0 * (e0 + e1) - 0.5 * (b0 - b1)}};
}

KERNEL Powers differentiated(Powers p) {
  return (Powers){
      {p.c[1], 2.0 * p.c[2], 3.0 * p.c[3], 4.0 * p.c[4], 5.0 * p.c[5]}};
}

/* `y` and `gap` are scaled. */
KERNEL Powers expand_hermite(const Curve *curve, Viewpoint view, Ends y,
                             Lanes gap) {
  const Lanes rise = y.far - y.near, secant = rise / gap;
  const Ends slope = gather_ends(curve->slope, view);
  const Ends excess = {
      lanes_if(slope.near == 0.0, -rise, (slope.near - secant) * gap),
      lanes_if(slope.far == 0.0, -rise, (slope.far - secant) * gap)};
  Powers p = cubic_powers(excess);
  if (curve->curvature) {
    const Ends v = gather_ends(curve->curvature, view);
    p = quintic_powers(excess, (Ends){v.near * gap * gap, v.far * gap * gap});
  }
  p.c[0] = y.near;
  p.c[1] = lanes_if(excess.near == 0.0, rise, slope.near * gap);
  return p;
}

KERNEL Powers expand_means(const Curve *curve, Viewpoint view, Ends y,
                           Lanes gap) {
  Lanes mean, next_mean;
  lanes_gather_pair(curve->average, view.piece, 1, &mean, &next_mean);
  mean *= curve->units.per_y;
  const Ends excess = {y.near - mean, y.far - mean};
  Powers total = cubic_powers(excess);
  if (curve->slope) {
    const Ends u = gather_ends(curve->slope, view);
    total = quintic_powers(excess, (Ends){u.near * gap, u.far * gap});
  }
  total.c[1] = y.near;
  return differentiated(total);
}

/* `width` runs from the near knot to the far one. */
KERNEL Powers expand_pieces(const Curve *curve, Viewpoint view, Lanes width) {
  const Ends y = gather_ends(curve->y, view);
  const Ends scaled = {y.near * curve->units.per_y, y.far * curve->units.per_y};
  const Lanes gap = width * curve->units.per_x;
  return curve->form->expansion == EXPANSION_MEANS
             ? expand_means(curve, view, scaled, gap)
             : expand_hermite(curve, view, scaled, gap);
}

#endif
