/* The vocabulary of the kernels with one lane: plain C on doubles. */
#ifndef MQSI_LANES_PORTABLE_H
#define MQSI_LANES_PORTABLE_H

#include "base/backend.h"
#include "base/numbers.h"

enum { LANES = 1, ALL_LANES = (1 << LANES) - 1 };
typedef double Lanes;
typedef int Mask;

#define KERNEL static inline
#define FMA_KERNEL static inline

KERNEL Lanes lanes_of(double value) { return value; }
KERNEL Lanes lanes_load(const double *from) { return *from; }
KERNEL void lanes_store(double *to, Lanes value) { *to = value; }
KERNEL double lanes_first(Lanes value) { return value; }
KERNEL Lanes lanes_min(Lanes a, Lanes b) { return lesser(a, b); }
KERNEL Lanes lanes_max(Lanes a, Lanes b) { return greater(a, b); }
KERNEL Lanes lanes_abs(Lanes a) { return fabs(a); }
KERNEL Lanes lanes_sqrt(Lanes a) { return sqrt(a); }
KERNEL Lanes lanes_if(Mask mask, Lanes yes, Lanes no) {
  return mask ? yes : no;
}
KERNEL int lanes_bits(Mask mask) { return mask; }

KERNEL void lanes_store_truncated(int32_t *to, Lanes value) {
  *to = (int32_t)value;
}

/* Adds one to each lane's tally for each mask that holds there. */
KERNEL void lanes_count(Index *tally, Mask a, Mask b) { *tally += a + b; }

/* Two neighbouring doubles for each lane, from `stride` times its index on. */
KERNEL void lanes_gather_pair(const double *from, const Index *index,
                              Index stride, Lanes *first, Lanes *second) {
  *first = from[stride * *index];
  *second = from[stride * *index + 1];
}

/* Very slow on a processor that has no such instruction. */
KERNEL Lanes lanes_fma(Lanes a, Lanes b, Lanes c) { return fma(a, b, c); }

#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(__ARM_FEATURE_FMA) ||  \
    defined(LANES_ASSUME_FMA)

/* Adding zero stops a compiler from fusing the product with a later sum. */
KERNEL Lanes lanes_product(Lanes a, Lanes b) { return fma(a, b, 0.0); }

KERNEL Lanes lanes_product_error(Lanes a, Lanes b, Lanes product) {
  return fma(a, b, -product);
}

#else

KERNEL Lanes lanes_product(Lanes a, Lanes b) { return a * b; }

KERNEL Lanes upper_half(Lanes a) {
  const Lanes spread = a * (0x1p27 + 1);
  return spread - (spread - a);
}

/* Dekker's product. With no fused instruction, nothing can contract it. */
KERNEL Lanes lanes_product_error(Lanes a, Lanes b, Lanes product) {
  const Lanes a_high = upper_half(a), a_low = a - a_high;
  const Lanes b_high = upper_half(b), b_low = b - b_high;
  return a_high * b_high - product + a_high * b_low + a_low * b_high +
         a_low * b_low;
}

#endif

#endif
