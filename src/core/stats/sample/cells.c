#include "stats/sample/cells.h"

#include "base/numbers.h"

double cell_quantile(const Cells *cells, double share) {
  const Cell *cell = cells->at;
  double left = share * cells->size - cell[0].count / 2;
  for (Index i = 0; left > 0 && i + 1 < cells->n; i++) {
    const double step = (cell[i].count + cell[i + 1].count) / 2;
    const double from = cell_middle(cell[i]), to = cell_middle(cell[i + 1]);
    if (left <= step)
      return from + left / step * (to - from);
    left -= step;
  }
  return cell_middle(cell[left > 0 ? cells->n - 1 : 0]);
}

Cells slice_cells(const Cells *cells, Index first, Index count) {
  Cells part = *cells;
  part.at += first;
  part.n = count;
  part.size = 0;
  for (Index i = 0; i < count; i++)
    part.size += part.at[i].count;
  part.is_open[LEFT] &= first == 0;
  part.is_open[RIGHT] &= first + count == cells->n;
  return part;
}

Moments moments_of(const Cells *cells) {
  Moments m = {0, 0};
  for (Index i = 0; i < cells->n; i++)
    m.mean += cells->at[i].count / cells->size * cell_middle(cells->at[i]);
  for (Index i = 0; i < cells->n; i++) {
    const Cell cell = cells->at[i];
    const double off = cell_middle(cell) - m.mean, width = cell.high - cell.low;
    m.variance += cell.count / cells->size * (off * off + width * width / 12);
  }
  return m;
}

Extent extent_of(const Cells *cells) {
  Extent e = {.end = {cells->at[0].low, cells->at[cells->n - 1].high},
              .middle = cell_quantile(cells, 0.5)};
  e.spread = (cell_quantile(cells, 0.75) - cell_quantile(cells, 0.25)) / 1.349;
  e.spread = greater(e.spread, 1e-60 * (e.end[RIGHT] - e.end[LEFT]));
  for (int side = LEFT; side <= RIGHT; side++)
    e.reach[side] =
        greater(fabs(e.end[side] - e.middle), e.spread * (1 + 8 / cells->size));
  return e;
}
