#include "curve/locate.h"

#ifdef __GNUC__
#define PREFETCH(address) __builtin_prefetch(address)
#else
#define PREFETCH(address) ((void)0)
#endif

/* Below this many knots the tables are in cache already. */
enum { FEWEST_KNOTS_TO_PREFETCH = 8192 };

/* The last knot falls in the last cell but one, at most. */
double guide_density(const Curve *curve) {
  const double cells = (double)(GUIDE_PER_KNOT * curve->n) - 1.5;
  return lesser(cells / (curve->x[curve->n - 1] - curve->x[0]), DBL_MAX);
}

void build_guide(const Curve *curve, int32_t *guide) {
  const Grid grid = {curve->x[0], guide_density(curve)};
  const Index count = GUIDE_PER_KNOT * curve->n;
  memset(guide, 0, (size_t)count * sizeof *guide);
  for (Index i = 0; i + 1 < curve->n; i++)
    guide[cell_of(grid, curve->x[i]) + 1] = (int32_t)i;
  for (Index cell = 1; cell < count; cell++)
    guide[cell] = guide[cell] > guide[cell - 1] ? guide[cell] : guide[cell - 1];
}

static void prefetch_tables(const Curve *curve, Grid grid, const double *x,
                            Index count) {
  for (Index j = 0; j < count; j++)
    PREFETCH(curve->guide + cell_of(grid, x[j]));
  for (Index j = 0; j < count; j++)
    PREFETCH(curve->x + curve->guide[cell_of(grid, x[j])] + 1);
}

void locate_many(const Curve *curve, const double *x, Index count,
                 Index *piece) {
  const double *knots = curve->x;
  const int32_t *guide = curve->guide;
  if (!guide) {
    for (Index j = 0; j < count; j++)
      piece[j] = bisect(knots, 0, curve->n - 2, x[j]);
    return;
  }
  const Grid grid = grid_of(curve);
  const bool is_large = curve->n >= FEWEST_KNOTS_TO_PREFETCH;
  if (is_large)
    prefetch_tables(curve, grid, x, count);
  for (Index j = 0; j < count; j++)
    piece[j] = locate_in_cell(knots, guide + cell_of(grid, x[j]), x[j]);
  if (is_large && curve->records)
    for (Index j = 0; j < count; j++)
      PREFETCH(curve->records + piece[j]);
}
