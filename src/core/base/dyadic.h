/* Exact sums and products of doubles. */
#ifndef MQSI_DYADIC_H
#define MQSI_DYADIC_H

#include <stdint.h>

/* sign * (limbs, least significant first) * 2^(32 shift) */
typedef struct {
  int sign, shift, length;
  const uint32_t *limb;
} Dyadic;

/* Results take their limbs from a pool, which the caller sizes. */
typedef struct {
  uint32_t *next;
} Pool;

Dyadic dyadic_of(Pool *pool, double finite);
Dyadic dyadic_times(Pool *pool, Dyadic a, Dyadic b);

/* a + factor b */
Dyadic dyadic_plus(Pool *pool, Dyadic a, double factor, Dyadic b);

#endif
