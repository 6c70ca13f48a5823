/* Adjusts slopes near an inflection. There, a smooth function's slope does not
 * lie between the two secants, and forcing it to would make the fit only
 * second-order accurate. */
#ifndef MQSI_CONVEX_INFLECTIONS_H
#define MQSI_CONVEX_INFLECTIONS_H

#include "methods/mqsi/convex/steps.h"

/* Moves the `safe` slopes, which lie between their secants, back towards their
 * estimates. */
void relax_inflections(const Convex *convex, const double *safe,
                       double *relaxed);

/* Moves an inflection to the next piece where the estimates put it there. */
void move_inflections(const Convex *convex, double *slope);

#endif
