/* The vocabulary of the kernels with four lanes. GCC and clang supply the
 * arithmetic and comparison operators. */
#ifndef MQSI_LANES_AVX2_H
#define MQSI_LANES_AVX2_H

#include <immintrin.h>

#include "curve/curve.h"

enum { LANES = 4 };
typedef __m256d Lanes;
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
KERNEL Lanes lanes_if(Mask mask, Lanes yes, Lanes no) {
  return _mm256_blendv_pd(no, yes, (Lanes)mask);
}
KERNEL int lanes_bits(Mask mask) { return _mm256_movemask_pd((Lanes)mask); }

/* Transposes two neighbouring doubles from each of four places. */
KERNEL void transpose_pair(const double *a, const double *b, const double *c,
                           const double *d, Lanes *first, Lanes *second) {
  const Lanes ac = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(a)),
                                        _mm_loadu_pd(c), 1);
  const Lanes bd = _mm256_insertf128_pd(_mm256_castpd128_pd256(_mm_loadu_pd(b)),
                                        _mm_loadu_pd(d), 1);
  *first = _mm256_unpacklo_pd(ac, bd);
  *second = _mm256_unpackhi_pd(ac, bd);
}

KERNEL void lanes_load_knots(const double *x, const Index *piece, Lanes *x0,
                             Lanes *x1) {
  transpose_pair(x + piece[0], x + piece[1], x + piece[2], x + piece[3], x0,
                 x1);
}

KERNEL void lanes_load_records(const Record *records, const Index *slot,
                               Lanes *y0, Lanes *y1, Lanes *term) {
  const Record *a = records + slot[0], *b = records + slot[1];
  const Record *c = records + slot[2], *d = records + slot[3];
  transpose_pair(&a->y0, &b->y0, &c->y0, &d->y0, y0, y1);
  transpose_pair(a->term, b->term, c->term, d->term, term, term + 1);
  transpose_pair(a->term + 2, b->term + 2, c->term + 2, d->term + 2, term + 2,
                 term + 3);
  transpose_pair(a->term + 4, b->term + 4, c->term + 4, d->term + 4, term + 4,
                 term + 5);
}

/* Adding zero stops a compiler from fusing the product with a later sum. */
FMA_KERNEL Lanes lanes_product(Lanes a, Lanes b) {
  return _mm256_fmadd_pd(a, b, _mm256_setzero_pd());
}

FMA_KERNEL Lanes lanes_product_error(Lanes a, Lanes b, Lanes product) {
  return _mm256_fmsub_pd(a, b, product);
}

#endif
