#ifndef MQSI_TAUT_STRING_H
#define MQSI_TAUT_STRING_H

#include "methods/tension/complementarity.h"

/* Marks the slopes that will be zero, in O(n) time. Ties and rounding can make
 * it wrong, so it is only a first guess. Every state must be HELD or FREE. */
void guess_zero_slopes(const Complementarity *problem);

#endif
