/* The logarithmic method divides each non-empty bin into cells, which are the
 * intervals of its cubic spline. A bin normally has two. Next to a narrower
 * bin, the cells start at half that bin's width, and grow by half their
 * distance from it. */
#ifndef MQSI_BINS_LOG_CELLS_H
#define MQSI_BINS_LOG_CELLS_H

#include "methods/bins/bins.h"

enum { MOST_CELLS = 48, MOST_PARTS = 16 }; /* per bin, and per cell */

/* What lies past one edge of a bin. */
typedef enum { BORDER_BIN, BORDER_EMPTY, BORDER_END } Border;

typedef struct {
  double edge[2], width, mean;
  Border border[2];
  double end_cell[2]; /* each outer cell's rough fraction of the bin */
  double tension;     /* the weight of the log's second derivative */
  int cells;
  int parts; /* the most quartic pieces that a cell may need */
} DividedBin;

DividedBin divide_bin(const Bins *bins, Index bin);

/* Where a cell starts, as a fraction of the bin. */
double cell_start(const DividedBin *bin, int cell);

/* The number of quartic pieces needed to match, to six digits, an exponential
 * whose log changes by `rise`. The threshold is not 0.5, because data in round
 * numbers could fall exactly on that. */
static inline int parts_for(double rise, int most) {
  const double rise_of_part = 0.53;
  return (int)lesser(1 + rise / rise_of_part, most);
}

/* A factor that takes the curve smoothly to zero next to an empty bin,
 * evaluated at the fraction t of this bin. It is u^2 (6 - 8 u + 3 u^2), where u
 * is the fraction of the bin measured from the empty neighbour. */
Tangent taper_at(const DividedBin *bin, double t);

#endif
