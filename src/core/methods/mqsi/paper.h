#ifndef MQSI_PAPER_H
#define MQSI_PAPER_H

#include <stdbool.h>

/* Algorithm 2 from step 4 on, for a piece scaled to w = z = 1. u and v are its
 * first and second derivatives at the two ends. */
bool passes_published_check(double u0, double v0, double u1, double v1);

#endif
