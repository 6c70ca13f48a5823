#include "stats/sample/empirical.h"

#include "base/numbers.h"

/* A heap stands for values around it, so the fit may miss by all of one. */
static double allowed_distance(const Cells *cells) {
  double largest = 0;
  for (Index i = 0; cells->heaps->n > 0 && i < cells->n; i++)
    largest = greater(cells->at[i].count / cells->size, largest);
  return 0.01 + 1.7 / sqrt(cells->size) + largest;
}

/* Kolmogorov's distance, with the knots' cells on whichever side is nearer. */
bool fits_cells(const Reading *r, const SampleCdf *cdf) {
  const Cells *cells = &r->cells;
  const double allowed = allowed_distance(cells);
  double total = 0, below = 0, least = 0, most = 0;
  Index ended = 0, begun = 0;
  for (int k = 0; k < cdf->n; k++)
    total += cdf->below[k];
  for (int k = 0; k < cdf->n; k++) {
    const double x = ldexp(cdf->x[k], -r->exponent);
    for (;
         ended < cells->n - cells->is_open[RIGHT] && cells->at[ended].high < x;
         ended++)
      least += cells->at[ended].count / cells->size;
    for (; begun < cells->n &&
           (cells->at[begun].low <= x || begun < cells->is_open[LEFT]);
         begun++)
      most += cells->at[begun].count / cells->size;
    below += cdf->below[k] / total;
    if (!(below > least - allowed && below < most + allowed))
      return false;
  }
  return true;
}

/* The inverse of cell_quantile(), continued in a line to `limit` on each side.
 */
static double share_below(const Cells *cells, const double *limit, double x) {
  double from = limit[LEFT], below = 0, before = 0;
  for (Index i = 0; x > from && i <= cells->n; i++) {
    const double count = i < cells->n ? cells->at[i].count : 0;
    const double to = i < cells->n ? cell_middle(cells->at[i]) : limit[RIGHT];
    const double part = x >= to ? 1 : (x - from) / (to - from);
    below += part * (before + count) / 2;
    before = count;
    from = to;
  }
  return below / cells->size;
}

static void seed_quantiles(const Reading *r, double *limit, Seeds *seeds) {
  const Cells *cells = &r->cells;
  const int pieces = (int)lesser(
      lesser(1 + sqrt(cells->size), (double)cells->n), FREE_SEEDS - 3);
  for (int k = 0; k <= pieces; k++)
    add_seed(seeds, unscaled(r, cell_quantile(cells, (double)k / pieces)));
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Cell *outer = cells->at + (side == LEFT ? 0 : cells->n - 1);
    const double end = side == LEFT ? outer->low : outer->high;
    const double next = cell_middle(outer[side == LEFT ? 1 : -1]);
    limit[side] =
        median(cells->bound[LEFT], 2 * end - next, cells->bound[RIGHT]);
    add_seed(seeds, unscaled(r, limit[side]));
  }
}

static double mean_density(const Reading *r, const SampleCdf *cdf, int k) {
  if (k == 0 || k == cdf->n)
    return 0;
  return cdf->below[k] /
         (ldexp(cdf->x[k], -r->exponent) - ldexp(cdf->x[k - 1], -r->exponent));
}

/* The harmonic mean of two pieces' densities keeps both monotone. */
void place_quantiles(const Reading *r, const double *ends, SampleCdf *cdf) {
  Seeds seeds = fixed_seeds(r, ends);
  double limit[2], passed = 0;
  seed_quantiles(r, limit, &seeds);
  cdf->n = seeds.n;
  for (int k = 0; k < seeds.n; k++) {
    const double x = ldexp(cdf->x[k] = seeds.x[k], -r->exponent);
    const double below =
        k + 1 == seeds.n ? 1 : share_below(&r->cells, limit, x);
    cdf->below[k] = k > 0 ? greater(below - passed, 0) : 0;
    passed += cdf->below[k];
  }
  for (int k = 0; k < seeds.n; k++) {
    const double before = mean_density(r, cdf, k),
                 after = mean_density(r, cdf, k + 1);
    const double mean =
        before > 0 && after > 0 ? 2 / (1 / before + 1 / after) : 0;
    cdf->density[k] = lesser(mean, 1e300);
    cdf->slope[k] = 0;
  }
}
