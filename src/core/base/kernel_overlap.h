/* For a pass that does not mind meeting an element twice: its last vector
 * overlaps the one before it. Include a lanes_*.h file first, and choose the
 * back end with backend_for(). */
#ifndef MQSI_KERNEL_OVERLAP_H
#define MQSI_KERNEL_OVERLAP_H

#include "base/backend.h"

KERNEL Index vector_start(Index j, Index count) {
  return min_index(j, count - LANES);
}

#endif
