#include "numeric/quadrature.h"

/* A function that crosses all the doubles takes a few hundred halvings. One
 * that needs more is only rounding error. */
enum { MOST_HALVINGS = 1000 };

/* An end this many times the mean is a spike, which Gauss's nodes could miss.
 */
static const double SPIKE = 64;

typedef struct {
  Function f;
  const void *context;
  double noise;
  int halvings;
} Adaptive;

static double gauss_mean(const Adaptive *a, double from, double to) {
  return quadrature_mean(&GAUSS_10, a->f, a->context, from, to - from);
}

static double refined_mean(Adaptive *a, Point from, Point to, double coarse) {
  const double x = from.x + (to.x - from.x) / 2;
  const double left = gauss_mean(a, from.x, x), right = gauss_mean(a, x, to.x);
  const double fine = left / 2 + right / 2,
               size = fabs(left) / 2 + fabs(right) / 2;
  const bool is_unsure =
      fabs(fine - coarse) > 0x1p-36 * size + a->noise ||
      greater(fabs(from.y), fabs(to.y)) > SPIKE * size + a->noise;
  if (!is_unsure || a->halvings++ >= MOST_HALVINGS)
    return fine;
  const Point middle = {x, a->f(a->context, x)};
  const double first = refined_mean(a, from, middle, left);
  return first / 2 + refined_mean(a, middle, to, right) / 2;
}

double adaptive_mean(Function f, const void *context, double length,
                     double noise) {
  Adaptive a = {f, context, noise, 0};
  return refined_mean(&a, (Point){0, f(context, 0)},
                      (Point){length, f(context, length)},
                      gauss_mean(&a, 0, length));
}
