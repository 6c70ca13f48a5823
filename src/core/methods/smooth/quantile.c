/* Quantiles of sorted values, for centiles and for the limits from draws. */
#include "methods/smooth/smooth.h"

/* A quantile is averaged over this many standard errors of the logit of its
 * probability on each side, but over no more than WIDEST_WINDOW. */
static const double WINDOW_ERRORS = 4, WIDEST_WINDOW = 1;
enum { WINDOW_STEPS = 8 };

/* One side of the window counts for at most this many times the other, so that
 * it cannot be pulled by outliers, or off a value that many share. */
static const double MOST_SKEW = 3;

double plain_quantile(const double *sorted, Index count, double p) {
  const double last = (double)(count - 1);
  const double place = clamp(p * (last + 4.0 / 3) - 2.0 / 3, 0, last);
  const Index i = (Index)place;
  const double u = place - (double)i;
  if (u == 0 || sorted[i] == sorted[i + 1])
    return sorted[i];
  const double value = (1 - u) * sorted[i] + u * sorted[i + 1];
  return isnan(value) ? sorted[i + (p > 0.5)] : value; /* between infinities */
}

double smooth_quantile(const double *sorted, Index count, double p) {
  const double window =
      lesser(WINDOW_ERRORS / sqrt((double)count * p * (1 - p)), WIDEST_WINDOW);
  const double centre = plain_quantile(sorted, count, p);
  double shift = 0;
  for (int k = 1; k < WINDOW_STEPS; k++) {
    const double ratio = exp(window * k / WINDOW_STEPS);
    const double below =
        centre - plain_quantile(sorted, count, p / (p + (1 - p) * ratio));
    const double above =
        plain_quantile(sorted, count, p / (p + (1 - p) / ratio)) - centre;
    shift +=
        (double)(WINDOW_STEPS - k) / (WINDOW_STEPS * WINDOW_STEPS) *
        (lesser(above, MOST_SKEW * below) - lesser(below, MOST_SKEW * above));
  }
  return isfinite(shift) ? centre + shift : centre;
}
