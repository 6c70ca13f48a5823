/* What the smoother sees of a sample: counts in cells that do not overlap. */
#ifndef MQSI_SAMPLE_CELLS_H
#define MQSI_SAMPLE_CELLS_H

#include "stats/sample/heaps.h"

/* A rounded value or a bin; an exact value has no width. */
typedef struct {
  double low, high, count;
} Cell;

/* Cells in order, each with a positive count. */
typedef struct {
  const Cell *at;
  Index n;
  double size; /* the sum of the counts */
  double bound[2];
  bool is_open[2]; /* whether the outer cell runs on to the bound */
  const Heaps *heaps;
} Cells;

static inline double cell_middle(Cell cell) {
  return cell.low + (cell.high - cell.low) / 2;
}

/* Linear between the middles of the cells, so it is continuous in the counts.
 */
double cell_quantile(const Cells *cells, double share);

Cells slice_cells(const Cells *cells, Index first, Index count);

typedef struct {
  double mean, variance;
} Moments;

Moments moments_of(const Cells *cells);

/* Where a sample lies. */
typedef struct {
  double end[2]; /* of the outer cells */
  double middle, spread;
  double reach[2]; /* the longest tail that the sample could suggest */
} Extent;

Extent extent_of(const Cells *cells);

/* A function's value and slope at one place. */
typedef struct {
  double value, slope;
} Local;

static inline double outward(Side side) { return side == LEFT ? -1 : 1; }

#endif
