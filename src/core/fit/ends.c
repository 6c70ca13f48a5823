#include "fit/ends.h"

#include "base/elementary.h"
#include "fit/mesh.h"

/* sin(2 pi k) is zero only within rounding of the other values. */
static bool agree(double a, double b, double scale) {
  return fabs(a - b) <= 0x1p-40 * scale;
}

bool ends_meet(const Data *data) {
  double largest = 0;
  for (Index i = 0; i < data->n; i++)
    largest = greater(largest, fabs(data->y[i]));
  return agree(data->y[0], data->y[data->n - 1], largest);
}

bool wrap_given(const Job *job, double *given) {
  double *first = given + job->pad, steepest = 0;
  const double last = first[job->data.n - 1];
  for (Index i = 0; i + 1 < job->data.n; i++)
    steepest = greater(steepest, fabs(job->mesh.secant[i]));
  if (isnan(*first))
    *first = last;
  wrap_around(job, given, job->mesh.n);
  return isnan(last) || agree(*first, last, steepest + fabs(last));
}

double end_rate(const Data *data, Units units, Side side) {
  if (data->n < 2)
    return 0;
  const Index piece = side == LEFT ? 0 : data->n - 2;
  const double *x = data->x + piece, *y = data->y + piece;
  if (!same_sign(y[0], y[1]))
    return NAN;
  return log_ratio(y[1], y[0]) / ((x[1] - x[0]) * units.per_x);
}

Status start_tails(const Job *job) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (job->rule[side] != RULE_EXPONENTIAL)
      continue;
    const double rate = job->rate[side] =
        end_rate(&job->data, job->units, side);
    const Index knot = knot_from(&job->mesh, side, 0);
    const double slope = rate * (job->data.y[knot] * job->units.per_y);
    if (isnan(rate))
      return side == LEFT ? STATUS_NO_LEFT_RATE : STATUS_NO_RIGHT_RATE;
    if (isinf(slope))
      return STATUS_SLOPE_OVERFLOW;
    if (is_given(job->given.slope, knot) ||
        is_given(job->given.curvature, knot))
      continue;
    job->given.slope[knot] = slope;
    if (job->out.curvature && isfinite(rate * slope))
      job->given.curvature[knot] = rate * slope;
  }
  return STATUS_OK;
}
