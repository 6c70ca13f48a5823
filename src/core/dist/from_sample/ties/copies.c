#include "dist/from_sample/ties/copies.h"

/* Kish's size if a value's copies count as one row, divided by that size if
 * they count separately. */
static double share_without_copies(const Tallies *t) {
  double together = 0, apart = 0;
  for (const Tally *own = t->at; own < t->at + t->n; own++) {
    const double square = own->weight * own->weight;
    together += square / (own->is_lump ? own->repeats : 1);
    apart += square / own->repeats;
  }
  return apart / together;
}

/* The variance of the cells' counts divided by that of Poisson counts. The
 * square root of each cell's density, whose variance is 1 / (4 width), is
 * compared with the mean of those beside it. The mean absolute difference is
 * used, because a sharp peak affects it little, and it is lowered by two
 * standard errors. The result is capped, because a few cells cannot tell noise
 * from shape. */
static double overdispersion(const Tallies *t, const Interval *cell) {
  const double scale = t->size / t->total;
  double sum = 0, cells = 0;
  for (Index i = 2; i + 2 < t->n; i++) {
    double root[3], width[3];
    if (!is_clear_of_lumps(t, i))
      continue;
    cells++;
    for (int k = 0; k < 3; k++) {
      width[k] = gap_after(t, i + k - 2) + gap_after(t, i + k - 1);
      root[k] = sqrt(scale * cell[i + k - 1].count / width[k]);
    }
    sum += fabs(root[1] - (root[0] + root[2]) / 2) /
           sqrt((1 / width[1] + (1 / width[0] + 1 / width[2]) / 4) / 4);
  }
  const double deviation = ROOT_TWO_PI / 2 * sum / (cells + 2 * sqrt(cells));
  return cells > CELLS_PER_DISPERSION
             ? median(1, deviation * deviation, cells / CELLS_PER_DISPERSION)
             : 1;
}

double share_of_originals(const Tallies *t, const Interval *cell,
                          double share_rounded) {
  const double off_grid = share_without_copies(t);
  const double on_grid = greater(1 / overdispersion(t, cell), off_grid);
  return off_grid * pow(on_grid / off_grid, share_rounded);
}
