#include "base/elementary.h"

#include "base/backend.h"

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

/* Rounding keeps order, so a formula is monotone if each of its steps is. Here
 * every term is positive and rises with t. There are 18 terms, in three chains
 * that overlap. */
static inline double positive_series(const double *c, double t) {
  const double square = t * t, cube = square * t;
  double sum[] = {c[15], c[16], c[17]};
  UNROLLED
  for (int k = 12; k >= 0; k -= 3) {
    sum[0] = sum[0] * cube + c[k];
    sum[1] = sum[1] * cube + c[k + 1];
    sum[2] = sum[2] * cube + c[k + 2];
  }
  return sum[0] + (sum[1] * t + sum[2] * square);
}

/* For a >= b. Whole octaves leave a ratio in [1, 2), whose log is 2 atanh(s)
 * with s = (a - b) / (a + b). Written with `a` only once, s is monotone. */
static double log_of_growth(double a, double b) {
  static const double ATANH[] = {
      1,        1.0 / 3,  1.0 / 5,  1.0 / 7,  1.0 / 9,  1.0 / 11,
      1.0 / 13, 1.0 / 15, 1.0 / 17, 1.0 / 19, 1.0 / 21, 1.0 / 23,
      1.0 / 25, 1.0 / 27, 1.0 / 29, 1.0 / 31, 1.0 / 33, 1.0 / 35};
  const double log_two = LOG_TWO_HIGH + LOG_TWO_LOW;
  const Wide top = widen(a, 0), bottom = widen(b, 0);
  const int borrow = top.significand < bottom.significand;
  const double octaves = top.exponent - bottom.exponent - borrow;
  const double excess = top.significand * (1 + borrow) - bottom.significand;
  const double s = 1 / (1 + 2 * bottom.significand / excess);
  return lesser(octaves * log_two + 2 * s * positive_series(ATANH, s * s),
                (octaves + 1) * log_two);
}

double monotone_log_ratio(double a, double b) {
  if (a == 0 || isinf(a))
    return a == 0 ? -INFINITY : a;
  return a >= b ? log_of_growth(a, b) : -log_of_growth(b, a);
}

/* With a significand from 1 to 2. */
static inline Wide exp_by_octaves(double x) {
  static const double EXP[] = {1,
                               1,
                               1.0 / 2,
                               1.0 / 6,
                               1.0 / 24,
                               1.0 / 120,
                               1.0 / 720,
                               1.0 / 5040,
                               1.0 / 40320,
                               1.0 / 362880,
                               1.0 / 3628800,
                               1.0 / 39916800,
                               1.0 / 479001600,
                               1.0 / 6227020800,
                               1.0 / 87178291200,
                               1.0 / 1307674368000,
                               1.0 / 20922789888000,
                               1.0 / 355687428096000};
  x = clamp(x, -0x1p19, 0x1p19);
  const double octaves = floor(x * (1 / (LOG_TWO_HIGH + LOG_TWO_LOW)));
  const double rest = (x - octaves * LOG_TWO_HIGH) - octaves * LOG_TWO_LOW;
  return (Wide){lesser(positive_series(EXP, greater(rest, 0)), 2),
                (int)octaves};
}

Wide monotone_exp(double x) {
  const Wide power = exp_by_octaves(x);
  return widen(power.significand, power.exponent);
}

double times_exp(double a, double x) {
  const Wide factor = widen(a, 0), power = exp_by_octaves(x);
  return narrow((Wide){factor.significand * power.significand,
                       factor.exponent + power.exponent});
}
