/* Slices. Along one axis a surface is a quintic Hermite curve, so its value and
 * two derivatives at each grid line describe that curve exactly. */
#include "curve/locate.h"
#include "fit/mesh.h"
#include "surface/surface.h"

static Wide slice_derivative(const Surface *surface, Slice slice, Index knot,
                             int deriv) {
  double at[] = {slice.at, slice.at};
  int order[] = {0, 0};
  at[slice.along] = surface->axis[slice.along].x[knot];
  order[slice.along] = deriv;
  return surface_derivative(surface, at, order);
}

Slice find_slice(const Surface *surface, int along, double at) {
  Slice slice = {.along = along, .at = at};
  for (Index i = 0; i < surface->axis[along].n; i++) {
    if (isnan(slice_derivative(surface, slice, i, 0).significand))
      continue;
    if (slice.count == 0)
      slice.first = i;
    slice.has_hole |= i > slice.first + slice.count;
    slice.count = i - slice.first + 1;
  }
  return slice;
}

/* The least and the greatest rise of the edges that a piece lies between. On a
 * grid line there is only one. A linear extension may go either way. */
static Range edge_rises(const Surface *surface, Slice slice, Index piece) {
  const Curve *across = surface->axis + !slice.along;
  if (is_beyond(across, slice.at) && surface->rule == RULE_LINEAR)
    return (Range){-INFINITY, INFINITY};
  const Index stride[] = {NODE_SIZE, NODE_SIZE * surface->axis[AXIS_X].n};
  const Index line = locate(across, slice.at);
  const Index edges[] = {line + (slice.at >= across->x[line + 1]),
                         line + (slice.at > across->x[line])};
  Range rises = {INFINITY, -INFINITY};
  for (int k = 0; k < 2; k++) {
    const double *z = surface->nodes + piece * stride[slice.along] +
                      edges[k] * stride[!slice.along];
    rises.low = lesser(z[stride[slice.along]] - *z, rises.low);
    rises.high = greater(z[stride[slice.along]] - *z, rises.high);
  }
  return rises;
}

/* Rounding may put two nearly equal values out of order, and the curve would
 * then have no inverse. Returns whether every piece is monotone. */
static bool keep_order(const Surface *surface, Slice slice, double *y) {
  bool is_monotone = true;
  for (Index i = 0; i + 1 < slice.count; i++) {
    const Range rises = edge_rises(surface, slice, slice.first + i);
    if (rises.low >= 0)
      y[i + 1] = greater(y[i + 1], y[i]);
    if (rises.high <= 0)
      y[i + 1] = lesser(y[i + 1], y[i]);
    is_monotone &= rises.low >= 0 || rises.high <= 0;
  }
  return is_monotone;
}

/* A lone knot has no derivatives, and stands for a constant. */
static double scaled_derivative(const Surface *surface, Slice slice, Index i,
                                int deriv, Units units) {
  if (slice.count == 1)
    return 0;
  Wide result = slice_derivative(surface, slice, slice.first + i, deriv);
  result.exponent += deriv * units.x_exponent - units.y_exponent;
  return narrow(result);
}

Status fill_slice(const Surface *surface, Slice slice, SliceKnots knots,
                  bool *is_monotone) {
  for (Index i = 0; i < slice.count; i++) {
    knots.x[i] = surface->axis[slice.along].x[slice.first + i];
    knots.y[i] = narrow(slice_derivative(surface, slice, slice.first + i, 0));
    if (!isfinite(knots.y[i]))
      return STATUS_Y_OVERFLOW;
  }
  *is_monotone &= keep_order(surface, slice, knots.y);
  Job job = {.data = {.n = slice.count, .x = knots.x, .y = knots.y}};
  bool repeats;
  const Status status = choose_units(&job, &repeats);
  if (status != STATUS_OK)
    return status;
  knots.exponents[0] = job.units.x_exponent;
  knots.exponents[1] = job.units.y_exponent;
  for (Index i = 0; i < slice.count; i++)
    set_estimate(
        knots.derivatives, i,
        (Estimate){scaled_derivative(surface, slice, i, 1, job.units),
                   scaled_derivative(surface, slice, i, 2, job.units)});
  return STATUS_OK;
}
