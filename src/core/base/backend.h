/* Back ends. A hot loop is written once, in a kernel_*.h file, over a type
 * `Lanes`; each file in backends/ compiles them all for one set of lanes. */
#ifndef MQSI_BACKEND_H
#define MQSI_BACKEND_H

#include "base/index.h"

#include <stdint.h>

/* Slowest first. A processor that runs one runs those before it. */
typedef enum { BACKEND_PORTABLE, BACKEND_SIMD128, BACKEND_AVX2 } Backend;

#if defined(__GNUC__) && __SIZEOF_POINTER__ == 8 &&                            \
    (defined(__x86_64__) || (defined(__aarch64__) && defined(__ARM_NEON) &&    \
                             !defined(__ARM_BIG_ENDIAN)))
#define HAS_SIMD128_BACKEND
#define SIMD128_KERNELS(family) family##_simd128
#else
#define SIMD128_KERNELS(family) family##_portable
#endif

/* GCC cannot align 32-byte vectors on the stack of Windows. */
#if defined(HAS_SIMD128_BACKEND) && defined(__x86_64__) && !defined(_WIN32) && \
    !defined(__CYGWIN__)
#define HAS_AVX2_BACKEND
#define AVX2_KERNELS(family) family##_avx2
#else
#define AVX2_KERNELS(family) SIMD128_KERNELS(family)
#endif

/* Declares family(backend), which gives that back end's table of a family of
 * kernels. The family's kernel_*.h file defines the table, as
 * KERNEL_TABLE(family), where a back end includes it. */
#define DECLARE_KERNELS(Table, family)                                         \
  extern const Table family##_portable, family##_simd128, family##_avx2;       \
  static inline const Table *family(Backend backend) {                         \
    static const Table *const TABLES[] = {                                     \
        &family##_portable, &SIMD128_KERNELS(family), &AVX2_KERNELS(family)};  \
    return TABLES[backend];                                                    \
  }

/* Of those that this build and processor have. */
static inline Backend fastest_backend(void) {
#if defined(HAS_SIMD128_BACKEND) && defined(__x86_64__)
  if (!__builtin_cpu_supports("avx") || !__builtin_cpu_supports("fma"))
    return BACKEND_PORTABLE;
#endif
#ifdef HAS_AVX2_BACKEND
  if (__builtin_cpu_supports("avx2"))
    return BACKEND_AVX2;
#endif
#ifdef HAS_SIMD128_BACKEND
  return BACKEND_SIMD128;
#else
  return BACKEND_PORTABLE;
#endif
}

/* Before a short loop over vectors, so that they stay in registers. */
#if defined(__clang__)
#define UNROLLED _Pragma("unroll 8")
#elif defined(__GNUC__) && __GNUC__ >= 8
#define UNROLLED _Pragma("GCC unroll 8")
#else
#define UNROLLED
#endif

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#define SELDOM(condition) __builtin_expect(!!(condition), 0)
#else
#define PREFETCH(address) ((void)(address))
#define SELDOM(condition) (condition)
#endif

/* Its position; some bit must be set. */
static inline int lowest_bit(uint64_t bits) {
#ifdef __GNUC__
  return __builtin_ctzll(bits);
#else
  return bits & 1 ? 0 : 1 + lowest_bit(bits >> 1);
#endif
}

enum { WIDEST_LANES = 4, BATCH_SIZE = 128 };

/* Fewer elements than a vector holds go to plain C. */
static inline Backend backend_for(Backend backend, Index count) {
  return count < WIDEST_LANES ? BACKEND_PORTABLE : backend;
}

static inline Index round_up_to_lanes(Index count) {
  return (count + WIDEST_LANES - 1) / WIDEST_LANES * WIDEST_LANES;
}

#endif
