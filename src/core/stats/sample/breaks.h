/* Where the pieces of a log density meet. */
#ifndef MQSI_SAMPLE_BREAKS_H
#define MQSI_SAMPLE_BREAKS_H

#include "stats/sample/cells.h"
#include "stats/sample/scale.h"

enum { MOST_PIECES = 160 };

/* `cells` are on the scale, and so are their bounds, which are finite and
 * become the outer breaks. Returns the number of pieces. */
int place_breaks(const Cells *cells, const Scale *scale, double *breaks);

#endif
