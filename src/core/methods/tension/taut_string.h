#ifndef MQSI_TAUT_STRING_H
#define MQSI_TAUT_STRING_H

#include "methods/tension/complementarity.h"

/* Marks the slopes that are zero, in O(n), barring ties and rounding. Every
 * state must be HELD or FREE. */
void guess_zero_slopes(const Complementarity *problem);

#endif
