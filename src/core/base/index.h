#ifndef MQSI_INDEX_H
#define MQSI_INDEX_H

#include "base/rounding.h"

#include <stddef.h>

typedef ptrdiff_t Index;

static inline Index min_index(Index a, Index b) { return a < b ? a : b; }
static inline Index max_index(Index a, Index b) { return a > b ? a : b; }

#endif
