#include "base/backend.h"

#ifdef HAS_AVX2_BACKEND
#include "base/lanes_avx2.h"

#define KERNEL_TABLE(family) family##_avx2
#include "backends/kernels.h"
#endif
