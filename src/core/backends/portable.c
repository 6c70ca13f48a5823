#include "base/lanes_portable.h"

#define KERNEL_TABLE(family) family##_portable
#include "backends/kernels.h"
