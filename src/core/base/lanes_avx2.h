/* The vocabulary of the kernels with four lanes. GCC and clang supply the
 * arithmetic and comparison operators. */
#ifndef MQSI_LANES_AVX2_H
#define MQSI_LANES_AVX2_H

#include <immintrin.h>

#include "base/backend.h"
#include "base/numbers.h"

enum { LANES = 4, ALL_LANES = (1 << LANES) - 1 };
typedef double Lanes __attribute__((vector_size(32)));
typedef int64_t Mask __attribute__((vector_size(32)));

/* Fitting is compiled without FMA so that it rounds, and so decides, exactly as
 * the portable code does. */
#define KERNEL static inline __attribute__((target("avx2")))
#define FMA_KERNEL static inline __attribute__((target("avx2,fma")))

KERNEL Lanes lanes_of(double value) { return _mm256_set1_pd(value); }
KERNEL Lanes lanes_load(const double *from) { return _mm256_loadu_pd(from); }
KERNEL void lanes_store(double *to, Lanes value) {
  _mm256_storeu_pd(to, value);
}
KERNEL double lanes_first(Lanes value) { return value[0]; }
KERNEL Lanes lanes_min(Lanes a, Lanes b) { return _mm256_min_pd(a, b); }
KERNEL Lanes lanes_max(Lanes a, Lanes b) { return _mm256_max_pd(a, b); }
KERNEL Lanes lanes_abs(Lanes a) { return _mm256_andnot_pd(lanes_of(-0.0), a); }
KERNEL Lanes lanes_sqrt(Lanes a) { return _mm256_sqrt_pd(a); }
KERNEL Lanes lanes_if(Mask mask, Lanes yes, Lanes no) {
  return _mm256_blendv_pd(no, yes, (Lanes)mask);
}
KERNEL int lanes_bits(Mask mask) { return _mm256_movemask_pd((Lanes)mask); }

KERNEL void lanes_store_truncated(int32_t *to, Lanes value) {
  _mm_storeu_si128((void *)to, _mm256_cvttpd_epi32(value));
}

/* A lane in which a mask holds is -1. */
KERNEL void lanes_count(Index *tally, Mask a, Mask b) {
  const __m256i before = _mm256_loadu_si256((const void *)tally);
  _mm256_storeu_si256((void *)tally, (__m256i)((Mask)before - a - b));
}

KERNEL void lanes_gather_pair(const double *from, const Index *index,
                              Index stride, Lanes *first, Lanes *second) {
  const Lanes even = _mm256_insertf128_pd(
      _mm256_castpd128_pd256(_mm_loadu_pd(from + stride * index[0])),
      _mm_loadu_pd(from + stride * index[2]), 1);
  const Lanes odd = _mm256_insertf128_pd(
      _mm256_castpd128_pd256(_mm_loadu_pd(from + stride * index[1])),
      _mm_loadu_pd(from + stride * index[3]), 1);
  *first = _mm256_unpacklo_pd(even, odd);
  *second = _mm256_unpackhi_pd(even, odd);
}

FMA_KERNEL Lanes lanes_fma(Lanes a, Lanes b, Lanes c) {
  return _mm256_fmadd_pd(a, b, c);
}

/* Adding zero stops a compiler from fusing the product with a later sum. */
FMA_KERNEL Lanes lanes_product(Lanes a, Lanes b) {
  return _mm256_fmadd_pd(a, b, _mm256_setzero_pd());
}

FMA_KERNEL Lanes lanes_product_error(Lanes a, Lanes b, Lanes product) {
  return _mm256_fmsub_pd(a, b, product);
}

#endif
