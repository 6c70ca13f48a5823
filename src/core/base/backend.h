/* Back ends. A hot loop is written once, in a kernel_*.h file, over a type
 * `Lanes`; each file in backends/ compiles them all for one set of lanes. */
#ifndef MQSI_BACKEND_H
#define MQSI_BACKEND_H

#include "base/index.h"

/* Slowest first. */
typedef enum { BACKEND_PORTABLE, BACKEND_AVX2 } Backend;

/* GCC misaligns the stack for AVX on Windows. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)
#define HAS_AVX2_BACKEND
#define AVX2_KERNELS(family) family##_avx2
#else
#define AVX2_KERNELS(family) family##_portable
#endif

/* Declares family(backend), which gives that back end's table of a family of
 * kernels. The family's kernel_*.h file defines the table, as
 * KERNEL_TABLE(family), where a back end includes it. */
#define DECLARE_KERNELS(Table, family)                                         \
  extern const Table family##_portable, family##_avx2;                         \
  static inline const Table *family(Backend backend) {                         \
    return backend == BACKEND_AVX2 ? &AVX2_KERNELS(family)                     \
                                   : &family##_portable;                       \
  }

/* Of those that this build and processor have. */
static inline Backend fastest_backend(void) {
#ifdef HAS_AVX2_BACKEND
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return BACKEND_AVX2;
#endif
  return BACKEND_PORTABLE;
}

enum { WIDEST_LANES = 4, BATCH_SIZE = 128 };

static inline Index round_up_to_lanes(Index count) {
  return (count + WIDEST_LANES - 1) / WIDEST_LANES * WIDEST_LANES;
}

#endif
