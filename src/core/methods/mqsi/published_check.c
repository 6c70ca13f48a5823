/* kernel_published_check.h for one piece. */
#include "base/lanes_portable.h"

#include "methods/mqsi/kernel_published_check.h"

bool passes_published_check(double u0, double v0, double u1, double v1) {
  return passes_algorithm_2(u0, v0, u1, v1);
}
