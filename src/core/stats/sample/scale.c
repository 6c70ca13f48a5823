#include "stats/sample/scale.h"

#include "base/elementary.h"

static double root_one_plus_square(double z) {
  return fabs(z) > 1e150 ? fabs(z) : sqrt(1 + z * z);
}

static double arc_sinh(double z) {
  return copysign(steady_log(fabs(z) + root_one_plus_square(z)), z);
}

static double plain_sinh(double t) {
  const double grown = steady_exp(fabs(t));
  return copysign(grown - 1 / grown, t) / 2;
}

double to_scale(const Scale *s, double x) {
  if (s->centres == 0)
    return (x - s->centre[0]) / s->width;
  double t = 0;
  for (int k = 0; k < s->centres; k++)
    t += arc_sinh((x - s->centre[k]) / s->width);
  return t;
}

Stretch stretch_at(const Scale *s, double x) {
  double slope = s->centres == 0, bend = 0;
  for (int k = 0; k < s->centres; k++) {
    const double z = (x - s->centre[k]) / s->width;
    const double own = 1 / root_one_plus_square(z);
    slope += own;
    bend -= z * own * own * own;
  }
  return (Stretch){slope / s->width, bend / slope / s->width};
}

/* With two centres, the difference of the two sinh() is known, and so then is
 * that of their arguments. */
double from_scale(const Scale *s, double t) {
  if (s->centres < 2)
    return s->centre[0] + s->width * (s->centres ? plain_sinh(t) : t);
  const double apart = (s->centre[1] - s->centre[0]) / s->width;
  const double half =
      arc_sinh(apart / 2 / root_one_plus_square(plain_sinh(t / 2)));
  return t < 0 ? s->centre[0] + s->width * plain_sinh(t / 2 + half)
               : s->centre[1] + s->width * plain_sinh(t / 2 - half);
}
