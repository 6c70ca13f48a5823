/* The density on one piece of a quintic CDF, in the units in which the piece's
 * width and mean are one. */
#ifndef MQSI_QUARTIC_H
#define MQSI_QUARTIC_H

#include <stdbool.h>

/* Bernstein coefficients. */
typedef struct {
  double b[5];
} Quartic;

/* Between two coefficients: as much as the rounding of the data may explain. */
static const double NEGLIGIBLE_CHANGE = 0x1p-17;

static inline Quartic quartic_of(double density0, double slope0,
                                 double density1, double slope1) {
  const double second = density0 + slope0 / 4, fourth = density1 - slope1 / 4;
  return (Quartic){{density0, second,
                    5 - (density0 + second) - (fourth + density1), fourth,
                    density1}};
}

/* Doubt answers no, and so does NaN. */
bool stays_between(Quartic quartic, double low, double high);

/* Whether it somewhere rises and then falls (`sign` 1), or the reverse (-1). */
bool has_turn(Quartic quartic, int sign);

#endif
