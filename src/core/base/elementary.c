#include "base/elementary.h"

/* The first has 32 bits, so that its multiples are exact. */
static const double LOG_TWO_HIGH = 0x1.62e42feep-1,
                    LOG_TWO_LOW = 0x1.a39ef35793c76p-33;
static const double ROOT_TWO = 1.4142135623730951;

/* With a / b within a factor of sqrt(2) of 1, the series of 2 atanh(s). */
static double log_of_close(double a, double b) {
  const double s = (a - b) / (a + b), square = s * s;
  double sum = 0;
  for (int k = 23; k >= 3; k -= 2)
    sum = (sum + 2.0 / k) * square;
  return 2 * s + s * sum;
}

double log_ratio(double a, double b) {
  const Wide top = widen(fabs(a), 0), bottom = widen(fabs(b), 0);
  const int shift = (top.significand > ROOT_TWO * bottom.significand) -
                    (bottom.significand > ROOT_TWO * top.significand);
  const double octaves = top.exponent - bottom.exponent + shift;
  const double rest =
      log_of_close(top.significand * power_of_two(-shift), bottom.significand);
  return octaves * LOG_TWO_HIGH + (rest + octaves * LOG_TWO_LOW);
}

Wide wide_exp(double x) {
  /* Far beyond the range of any product of a few doubles. */
  x = median(-0x1p19, x, 0x1p19);
  const double octaves = floor(x / LOG_TWO_HIGH + 0.5);
  const double rest = (x - octaves * LOG_TWO_HIGH) - octaves * LOG_TWO_LOW;
  double sum = 0;
  for (int k = 14; k >= 1; k--)
    sum = (1 + sum) * (rest * (1.0 / k));
  return widen(1 + sum, (int)octaves);
}
