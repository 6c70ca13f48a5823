#include "base/backend.h"

/* GCC misaligns the stack for AVX on Windows. */
#if defined(__x86_64__) && defined(__GNUC__) && !defined(_WIN32)

#include "base/lanes_avx2.h"

#include "fit/kernel_search.h"
#include "methods/mqsi/kernel_facet.h"
#include "query/kernel_solve.h"
#include "query/kernel_value.h"

const Backend *fastest_backend(void) {
  static const Backend backend = {"avx2",      all_inside,  batch_values,
                                  one_value,   run_values,  solve_batch,
                                  facet_batch, sharp_search};
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
    return &backend;
  return portable_backend();
}

#else

const Backend *fastest_backend(void) { return portable_backend(); }

#endif
