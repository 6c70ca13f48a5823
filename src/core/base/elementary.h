/* Logarithms and exponentials from + - * / alone, within two units in the last
 * place. The C library's differ in that place from one processor to another. */
#ifndef MQSI_ELEMENTARY_H
#define MQSI_ELEMENTARY_H

#include "base/numbers.h"

/* log(a / b) for finite a and b of one sign. It is accurate however near or far
 * the two are, and a power of two that scales both changes no bit. */
double log_ratio(double a, double b);

/* exp(x), which for any x but NaN neither overflows nor underflows. */
Wide wide_exp(double x);

static inline double steady_exp(double x) { return narrow(wide_exp(x)); }

/* The same two within four units, and never out of order: the first rises with
 * a and falls with b, and the second rises with x, from one double to the next.
 * The logarithm takes a >= 0, infinity included, and finite b > 0. */
double monotone_log_ratio(double a, double b);
Wide monotone_exp(double x);

/* a exp(x), for finite a. */
double times_exp(double a, double x);

#endif
