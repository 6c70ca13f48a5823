/* Finding the piece that holds a point. */
#ifndef MQSI_LOCATE_H
#define MQSI_LOCATE_H

#include "curve/curve.h"

/* The last index in [low, high] whose entry, times `sign`, is at most `key`;
 * `low` if there is none. It has no branch to mispredict. */
static inline Index bisect_signed(const double *sorted, double sign, Index low,
                                  Index high, double key) {
  for (Index count = high - low + 1; count > 1;) {
    const Index half = count / 2;
    low = sign * sorted[low + half] <= key ? low + half : low;
    count -= half;
  }
  return low;
}

static inline Index bisect(const double *sorted, Index low, Index high,
                           double key) {
  return bisect_signed(sorted, 1, low, high, key);
}

/* bisect_signed() over [0, last] for many keys, each times `sign` too. */
void bisect_many(const double *sorted, double sign, Index last,
                 const double *key, Index count, Index *found);

/* Whether x lies in a piece; each includes its left knot only. */
static inline bool is_inside(const Curve *curve, double x) {
  return x >= curve->x[0] && x < curve->x[curve->n - 1];
}

/* The guide table cuts the range of x into equal cells. A point in cell c lies
 * in a piece from guide[c] to guide[c + 1], so most points need two comparisons
 * and a crowded cell needs a bisection. */
typedef struct {
  double origin, cells_per_x;
} Grid;

static inline Grid grid_of(const Curve *curve) {
  return (Grid){curve->x[0], curve->cells_per_x};
}

/* Never decreasing in x, which is all that the table relies on. */
static inline Index cell_of(Grid grid, double x) {
  return (Index)((x - grid.origin) * grid.cells_per_x);
}

/* The steps stop short of the last knot, because x is below it. */
static inline Index locate_in_cell(const double *knots, const int32_t *cell,
                                   double x) {
  Index piece = cell[0];
  if (cell[1] - piece > 2)
    return bisect(knots, piece, cell[1], x);
  piece += x >= knots[piece + 1];
  return piece + (x >= knots[piece + 1]);
}

/* For x from the first knot to the last, which goes with the last piece. */
static inline Index locate(const Curve *curve, double x) {
  if (!curve->guide || !is_inside(curve, x))
    return bisect(curve->x, 0, curve->n - 2, x);
  return locate_in_cell(curve->x, curve->guide + cell_of(grid_of(curve), x), x);
}

/* Whether its tables are large enough to be worth prefetching. */
static inline bool outgrows_cache(const Curve *curve) {
  return curve->n >= 16384;
}

/* The middle stage of kernel_locate.h. Each x, in the given cell, gets a piece
 * at most LAST_STEPS before its own, and with that many knots after it. Without
 * a guide there is one cell. */
enum { LAST_STEPS = 2 };
void approach_pieces(const Curve *curve, const double *x, const int32_t *cell,
                     Index count, Index *piece);

double guide_density(const Curve *curve);

/* Fills GUIDE_PER_KNOT * n entries. */
void build_guide(const Curve *curve, int32_t *guide);

#endif
