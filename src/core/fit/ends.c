#include "fit/ends.h"

#include "base/elementary.h"

/* The tolerance is relative to all the values, since a computed sin(2 pi) is
 * not exactly zero. */
static bool agree(double a, double b, double scale) {
  return fabs(a - b) <= 0x1p-40 * scale;
}

bool ends_meet(const Data *data) {
  double largest = 0;
  for (Index i = 0; i < data->n; i++)
    largest = greater(largest, fabs(data->y[i]));
  return agree(data->y[0], data->y[data->n - 1], largest);
}

bool join_given(const Job *job, double at_last_knot, double *given) {
  const Index period = job->data.n - 1;
  const double first = given[job->pad];
  double steepest = 0;
  for (Index i = 0; i + 1 < job->mesh.n; i++)
    steepest = greater(steepest, fabs(job->mesh.secant[i]));
  for (Index i = job->pad % period; isnan(first) && i < job->mesh.n;
       i += period)
    given[i] = at_last_knot;
  return isunordered(first, at_last_knot) ||
         agree(first, at_last_knot, steepest + fabs(at_last_knot));
}

/* x is divided by its range, so that no square overflows. */
double end_rate(const Data *data, Units units, Side side, Index points) {
  const Index n = min_index(points, data->n);
  if (n < 2)
    return 0;
  const Index first = side == LEFT ? 0 : data->n - n;
  const double *x = data->x + first, *y = data->y + first;
  const double span = x[n - 1] - x[0];
  double centre = 0, covariance = 0, variance = 0;
  for (Index i = 0; i < n; i++)
    centre += (x[i] - x[0]) / span / (double)n;
  for (Index i = 0; i < n; i++) {
    if (!same_sign(y[0], y[i]))
      return NAN;
    const double offset = (x[i] - x[0]) / span - centre;
    covariance += offset * log_ratio(y[i], y[0]);
    variance += offset * offset;
  }
  return covariance / variance / (span * units.per_x);
}

Status start_tails(const Job *job) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (job->rule[side] != RULE_EXPONENTIAL)
      continue;
    const double rate = job->rate[side] =
        end_rate(&job->data, job->units, side, job->rate_points[side]);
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
