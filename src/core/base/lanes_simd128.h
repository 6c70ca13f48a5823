/* The vocabulary of the kernels with two lanes: NEON on arm64, and the 128-bit
 * forms of AVX and FMA on x86-64. GCC and clang supply the arithmetic and
 * comparison operators. */
#ifndef MQSI_LANES_SIMD128_H
#define MQSI_LANES_SIMD128_H

#include "base/backend.h"
#include "base/numbers.h"

enum { LANES = 2, ALL_LANES = (1 << LANES) - 1 };
typedef double Lanes __attribute__((vector_size(16)));
typedef int64_t Mask __attribute__((vector_size(16)));

#ifdef __aarch64__

#include <arm_neon.h>

#define KERNEL static inline
#define FMA_KERNEL static inline

KERNEL Lanes lanes_load(const double *from) { return vld1q_f64(from); }
KERNEL void lanes_store(double *to, Lanes value) { vst1q_f64(to, value); }
KERNEL Lanes lanes_if(Mask mask, Lanes yes, Lanes no) {
  return vbslq_f64((uint64x2_t)mask, yes, no);
}
/* NEON's own minimum and maximum differ from lesser() on NaN and on zeros. */
KERNEL Lanes lanes_min(Lanes a, Lanes b) { return lanes_if(a < b, a, b); }
KERNEL Lanes lanes_max(Lanes a, Lanes b) { return lanes_if(a > b, a, b); }
KERNEL Lanes lanes_abs(Lanes a) { return vabsq_f64(a); }
KERNEL Lanes lanes_sqrt(Lanes a) { return vsqrtq_f64(a); }
KERNEL int lanes_bits(Mask mask) {
  return (int)vaddvq_u64((uint64x2_t)(mask & (Mask){1, 2}));
}
KERNEL void lanes_store_truncated(int32_t *to, Lanes value) {
  vst1_s32(to, vmovn_s64(vcvtq_s64_f64(value)));
}
FMA_KERNEL Lanes lanes_fma(Lanes a, Lanes b, Lanes c) {
  return vfmaq_f64(c, a, b);
}

#else

#include <immintrin.h>

/* On Windows GCC cannot align a 32-byte vector on the stack, so it must not
 * make any of its own accord either. tools/windows-vectors.R checks that. */
#ifdef __clang__
#define NARROW_TARGET(name) __attribute__((target(name)))
#else
#define NARROW_TARGET(name)                                                    \
  __attribute__((target(name ",prefer-vector-width=128")))
#endif

#define KERNEL static inline NARROW_TARGET("avx")
#define FMA_KERNEL static inline NARROW_TARGET("avx,fma")

KERNEL Lanes lanes_load(const double *from) { return _mm_loadu_pd(from); }
KERNEL void lanes_store(double *to, Lanes value) { _mm_storeu_pd(to, value); }
KERNEL Lanes lanes_if(Mask mask, Lanes yes, Lanes no) {
  return _mm_blendv_pd(no, yes, (Lanes)mask);
}
KERNEL Lanes lanes_min(Lanes a, Lanes b) { return _mm_min_pd(a, b); }
KERNEL Lanes lanes_max(Lanes a, Lanes b) { return _mm_max_pd(a, b); }
KERNEL Lanes lanes_abs(Lanes a) { return _mm_andnot_pd(_mm_set1_pd(-0.0), a); }
KERNEL Lanes lanes_sqrt(Lanes a) { return _mm_sqrt_pd(a); }
KERNEL int lanes_bits(Mask mask) { return _mm_movemask_pd((Lanes)mask); }
KERNEL void lanes_store_truncated(int32_t *to, Lanes value) {
  const __m128i whole = _mm_cvttpd_epi32(value);
  memcpy(to, &whole, LANES * sizeof *to);
}
FMA_KERNEL Lanes lanes_fma(Lanes a, Lanes b, Lanes c) {
  return _mm_fmadd_pd(a, b, c);
}

#endif

KERNEL Lanes lanes_of(double value) { return (Lanes){value, value}; }
KERNEL double lanes_first(Lanes value) { return value[0]; }

/* A lane in which a mask holds is -1. */
KERNEL void lanes_count(Index *tally, Mask a, Mask b) {
  Mask sum;
  memcpy(&sum, tally, sizeof sum);
  sum -= a + b;
  memcpy(tally, &sum, sizeof sum);
}

KERNEL void lanes_gather_pair(const double *from, const Index *index,
                              Index stride, Lanes *first, Lanes *second) {
  const Lanes a = lanes_load(from + stride * index[0]);
  const Lanes b = lanes_load(from + stride * index[1]);
  *first = (Lanes){a[0], b[0]};
  *second = (Lanes){a[1], b[1]};
}

/* Adding zero stops a compiler from fusing the product with a later sum. */
FMA_KERNEL Lanes lanes_product(Lanes a, Lanes b) {
  return lanes_fma(a, b, lanes_of(0));
}

FMA_KERNEL Lanes lanes_product_error(Lanes a, Lanes b, Lanes product) {
  return lanes_fma(a, b, -product);
}

#endif
