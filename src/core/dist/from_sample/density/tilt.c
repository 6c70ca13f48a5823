#include "dist/from_sample/density/tilt.h"

#include "numeric/root.h"

typedef struct {
  const Cdf *cdf;
  int exponent;
  double target;
} TiltSearch;

/* How far the mean of the tilted pieces lies above the target. The centre of
 * mass of each piece is estimated from the densities at its ends. */
static double excess_of_mean(const void *context, double tilt) {
  const TiltSearch *s = context;
  const Cdf *cdf = s->cdf;
  double total = 0, sum = 0;
  for (Index i = 1; i < cdf->n; i++) {
    if (cdf->below[i] == 0)
      continue;
    const double from = ldexp(cdf->x[i - 1], -s->exponent);
    const double width = ldexp(cdf->x[i], -s->exponent) - from;
    const double lean =
        width * (cdf->density[i] - cdf->density[i - 1]) / 12 / cdf->below[i];
    const double off =
        from - s->target + width * (0.5 + clamp(lean, -0.4, 0.4));
    const double share = cdf->below[i] * exp(tilt * off);
    total += share;
    sum += share * off;
  }
  return sum / total;
}

bool tilt_to_mean(const Cdf *cdf, const SampleParts *parts, Mixture *mixture) {
  TiltSearch search = {cdf, parts->exponent, parts->mean};
  const double excess = excess_of_mean(&search, 0);
  if (!(fabs(excess) > parts->mean_error))
    return false;
  const Side raised = excess > 0 ? LEFT : RIGHT;
  search.target += copysign(parts->mean_error, excess);
  const double end = cdf->x[raised == LEFT ? 0 : cdf->n - 1];
  const double most =
      MOST_LOG_TILT / (ldexp(end, -parts->exponent) - search.target);
  const Point none = {0, excess_of_mean(&search, 0)},
              full = {most, excess_of_mean(&search, most)};
  mixture->centre = search.target;
  mixture->tilt = !opposed(none.y, full.y) ? most
                  : most > 0 ? find_zero(excess_of_mean, &search, none, full)
                             : find_zero(excess_of_mean, &search, full, none);
  return true;
}
