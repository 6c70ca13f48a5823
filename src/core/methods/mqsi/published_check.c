/* Lux et al., Algorithm 2 (IS_MONOTONE), on the unit piece (w = z = 1), with
 * the signs in steps 14 and 17 corrected. Sufficient, but not necessary. */
#include "methods/mqsi/published_check.h"

#include "base/lanes_portable.h"

#include "fit/kernel_search.h"
#include "fit/mesh.h"

/* a + b, or zero if the rounding of the data could explain the rest. */
static double sum_or_tie(double a, double b) {
  return fabs(a + b) <= AMPLE_DOUBT * fabs(a) ? 0 : a + b;
}

/* Steps 8 to 12. */
static bool passes_with_zero_slope(double u0, double v0, double u1, double v1) {
  const double room = sum_or_tie(4 * u1, -v1);
  if (room < 0)
    return false;
  const double t = 2 * sqrt(u0 * room);
  return sum_or_tie(t + 3 * u0, v0) >= 0 &&
         60 - (24 * u0 + 32 * u1 - 2 * t + 3 * v0 - 5 * v1) >= 0;
}

/* Steps 14 to 21. */
static bool passes_with_slopes(double u0, double v0, double u1, double v1) {
  const double root = sqrt(u0 * u1), t = root * sqrt(root);
  if (2 * root - 3 * (u0 + u1) + 24 <= 0)
    return false;
  const double alpha = (4 * u1 - v1) * sqrt(u0) / t;
  const double gamma = (4 * u0 + v0) * sqrt(u1) / t;
  const double beta = (60 + 3 * (v1 - v0 - 8 * (u0 + u1))) / (2 * root);
  const double bound = beta <= 6 ? -(beta + 2) / 2 : -2 * sqrt(beta - 2);
  return alpha > bound && gamma > bound;
}

bool passes_published_check(double u0, double v0, double u1, double v1) {
  if (u0 < 0 || u1 < 0)
    return false;
  if (u0 < DBL_EPSILON || u1 < DBL_EPSILON)
    return passes_with_zero_slope(u0, v0, u1, v1);
  return passes_with_slopes(u0, v0, u1, v1);
}

/* The published check has no margin for rounding; the sharp one supplies it. */
static Mask passes_both_checks(Lanes u0, Lanes v0, Lanes u1, Lanes v1) {
  return passes_published_check(u0, v0, u1, v1) &&
         passes_sharp_check(u0, v0, u1, v1);
}

bool search_with_published_check(const Window *window) {
  return binary_search(window, passes_both_checks);
}
