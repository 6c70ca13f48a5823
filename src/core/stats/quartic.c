#include "stats/quartic.h"

#include "base/numbers.h"

enum { HALVINGS = 6 };

/* A polynomial lies within its coefficients, and halving tightens them. */
static bool is_enclosed(Quartic q, double low, double high, int halvings) {
  bool inside[5];
  for (int k = 0; k < 5; k++)
    inside[k] = q.b[k] >= low && q.b[k] <= high;
  const bool all_inside = inside[1] && inside[2] && inside[3];
  if (!inside[0] || !inside[4] || all_inside || halvings == 0)
    return inside[0] && inside[4] && all_inside;
  Quartic left;
  for (int level = 0; level < 5; level++) {
    left.b[level] = q.b[0];
    for (int k = 0; k + level < 4; k++)
      q.b[k] = (q.b[k] + q.b[k + 1]) / 2;
  }
  return is_enclosed(left, low, high, halvings - 1) &&
         is_enclosed(q, low, high, halvings - 1);
}

bool stays_between(Quartic quartic, double low, double high) {
  return is_enclosed(quartic, low, high, HALVINGS);
}

static double cubic_at(const double *c, double t) {
  const double s = 1 - t;
  return s * s * (s * c[0] + 3 * t * c[1]) + t * t * (3 * s * c[2] + t * c[3]);
}

/* The slope is a cubic, so its signs at the ends and at its own two turning
 * points tell all. */
bool has_turn(Quartic quartic, int sign) {
  double c[4];
  for (int k = 0; k < 4; k++)
    c[k] = sign * (quartic.b[k + 1] - quartic.b[k]);
  const double first = c[1] - c[0], second = c[2] - 2 * c[1] + c[0];
  const double third = c[3] - 3 * (c[2] - c[1]) - c[0];
  const double root = sqrt(greater(second * second - first * third, 0));
  const double sum = -(second + copysign(root, second));
  const double a = median(0, sum == 0 ? 0 : first / sum, 1);
  const double b = median(0, third == 0 ? 0 : sum / third, 1);
  const double slope[] = {c[0], cubic_at(c, lesser(a, b)),
                          cubic_at(c, greater(a, b)), c[3]};
  bool has_risen = false;
  for (int k = 0; k < 4; k++) {
    if (has_risen && slope[k] < -NEGLIGIBLE_CHANGE)
      return true;
    has_risen |= slope[k] > NEGLIGIBLE_CHANGE;
  }
  return false;
}
