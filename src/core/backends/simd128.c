#include "base/backend.h"

#ifdef HAS_SIMD128_BACKEND
#include "base/lanes_simd128.h"

#define KERNEL_TABLE(family) family##_simd128
#include "backends/kernels.h"
#endif
