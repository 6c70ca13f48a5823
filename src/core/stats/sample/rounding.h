/* The stretch that a rounded value stands for. */
#ifndef MQSI_SAMPLE_ROUNDING_H
#define MQSI_SAMPLE_ROUNDING_H

#include "stats/sample/cells.h"

/* Without its count. It has no width unless ties show rounding near value i. */
Cell rounding_cell(const Tallies *tallies, Index i);

#endif
