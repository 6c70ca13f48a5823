/* The derivatives of the polynomial through a stencil of neighbouring points,
 * from its Newton form. The divided differences start from the secants, so the
 * values are not needed. Include a lanes_*.h file first. */
#ifndef MQSI_KERNEL_STENCIL_H
#define MQSI_KERNEL_STENCIL_H

#include "fit/estimate.h"

typedef struct {
  /* Handles knots that lie in the middle of their stencils. The first stencil
   * starts at `gap` and `secant`. `count` is a multiple of WIDEST_LANES. */
  void (*centred)(const double *gap, const double *secant, Index count,
                  double *slope, double *curvature);
} StencilKernels;

DECLARE_KERNELS(StencilKernels, stencil_kernels)

/* The stencil of one knot. Lengths are divided by `unit`, a nearby gap, so that
 * their sixth powers neither overflow nor underflow. */
typedef struct {
  int pieces;
  Lanes unit;
  Lanes difference[STENCIL - 1]; /* divided differences from the first point */
  Lanes distance[STENCIL];       /* from each point to the knot */
} Newton;

KERNEL void divide_differences(int pieces, const Lanes *gap,
                               Lanes *difference) {
  Lanes span[STENCIL - 1];
  UNROLLED
  for (int k = 0; k < pieces; k++)
    span[k] = gap[k];
  UNROLLED
  for (int order = 1; order < pieces; order++) {
    UNROLLED
    for (int k = pieces - 1; k >= order; k--) {
      span[k] += gap[k - order];
      difference[k] = (difference[k] - difference[k - 1]) / span[k];
    }
  }
}

KERNEL void distances_to(int centre, int pieces, const Lanes *gap,
                         Lanes *distance) {
  distance[centre] = lanes_of(0);
  UNROLLED
  for (int k = centre - 1; k >= 0; k--)
    distance[k] = distance[k + 1] + gap[k];
  UNROLLED
  for (int k = centre; k < pieces; k++)
    distance[k + 1] = distance[k] - gap[k];
}

/* The knot is point `centre` of the stencil, whose first piece is at `gap` and
 * `secant`. */
KERNEL Newton newton_form(const double *gap, const double *secant, int pieces,
                          int centre) {
  Newton form = {.pieces = pieces,
                 .unit = lanes_load(gap + min_index(centre, pieces - 1))};
  Lanes length[STENCIL - 1] = {form.unit};
  UNROLLED
  for (int k = 0; k < pieces; k++) {
    length[k] = lanes_load(gap + k) / form.unit;
    form.difference[k] = lanes_load(secant + k);
  }
  divide_differences(pieces, length, form.difference);
  distances_to(centre, pieces, length, form.distance);
  return form;
}

KERNEL void newton_derivatives(const Newton *form, double *slope,
                               double *curvature) {
  Lanes value = lanes_of(0), first = value, second = value;
  UNROLLED
  for (int k = form->pieces; k >= 0; k--) {
    second = second * form->distance[k] + 2.0 * first;
    first = first * form->distance[k] + value;
    if (k > 0)
      value = value * form->distance[k] + form->difference[k - 1];
  }
  lanes_store(slope, first);
  lanes_store(curvature, second / form->unit);
}

INLINES_ALL KERNEL void stencil_batch(const double *gap, const double *secant,
                                      Index count, double *slope,
                                      double *curvature) {
  for (Index j = 0; j < count; j += LANES) {
    const Newton form =
        newton_form(gap + j, secant + j, STENCIL - 1, STENCIL / 2);
    newton_derivatives(&form, slope + j, curvature + j);
  }
}

#ifdef KERNEL_TABLE
const StencilKernels KERNEL_TABLE(stencil_kernels) = {stencil_batch};
#endif

#endif
