#include "stats/sample/reading.h"

#include "base/numbers.h"
#include "stats/sample/rounding.h"
#include "stats/sample/size.h"

enum { SPARE_CELLS = 8 };

size_t reading_scratch_bytes(Index n) {
  return (size_t)n * sizeof(Tally) + tally_scratch_bytes(n) +
         SPARE_CELLS * sizeof(Cell);
}

/* A unit near the spread of the data, which leaves room above the largest. */
static int unit_exponent(double spread, double low, double high) {
  const double largest = greater(fabs(low), fabs(high));
  int own, top;
  frexp(spread > 0 && isfinite(spread) ? spread : largest, &own);
  frexp(largest, &top);
  return own > top - 960 ? own : top - 960;
}

/* One or two cells would let the density shrink to a point. */
static void divide_few_cells(Cells *cells, Cell *cell) {
  if (cells->n > 2 || cell[0].low == cell[0].high)
    return;
  for (Index i = 4 * cells->n - 1; i >= 0; i--) {
    const Cell whole = cell[i / 4];
    const double step = (whole.high - whole.low) / 4, part = (double)(i % 4);
    cell[i] = (Cell){whole.low + part * step, whole.low + (part + 1) * step,
                     whole.count / 4};
  }
  cells->n *= 4;
}

/* An outer cell stops at the bound. If a mass there has taken the cell next to
 * it, it covers that too, since a hole would be false. */
static void meet_bounds(Cells *cells, Cell *cell, const bool *is_mass) {
  Cell *first = cell, *last = cell + cells->n - 1;
  const double below = is_mass[LEFT] ? 0.6 * (first->high - first->low) : 0;
  const double above = is_mass[RIGHT] ? 0.6 * (last->high - last->low) : 0;
  if (first->low - below < cells->bound[LEFT])
    first->low = cells->bound[LEFT];
  if (last->high + above > cells->bound[RIGHT])
    last->high = cells->bound[RIGHT];
}

static void finish_cells(Reading *r, Cell *cell, const bool *is_mass) {
  for (Side side = LEFT; side <= RIGHT; side++)
    r->cells.bound[side] = ldexp(r->support[side], -r->exponent);
  r->cells.at = cell;
  r->cells.heaps = &r->heaps;
  if (r->cells.n > 0) {
    meet_bounds(&r->cells, cell, is_mass);
    divide_few_cells(&r->cells, cell);
  }
}

/* A mass on an outermost value is a bound. A count's cell reaches past it. */
static void narrow_support(Reading *r, const double *range, double half,
                           bool *is_mass) {
  const Masses *m = &r->masses;
  for (Side side = LEFT; side <= RIGHT; side++) {
    is_mass[side] = m->n && m->x[side == LEFT ? 0 : m->n - 1] == range[side];
    if (is_mass[side])
      r->support[side] = range[side];
    r->support[side] += outward(side) * half;
  }
}

static void change_unit(Reading *r, Tallies *t) {
  for (Index i = 0; i < t->n; i++)
    t->at[i].value = ldexp(t->at[i].value, -r->exponent);
  for (int k = 0; k < r->heaps.n; k++)
    r->heaps.x[k] = ldexp(r->heaps.x[k], -r->exponent);
}

/* `half` is half the width of every cell, or zero if ties are to tell. */
static void fill_cells(const Tallies *t, Worth worth, double half, Cell *cell,
                       Cells *cells) {
  for (Index i = 0; i < t->n; i++) {
    const double x = t->at[i].value;
    cell[i] = worth.are_copies || half > 0 ? (Cell){x - half, x + half, 0}
                                           : rounding_cell(t, i);
    cell[i].count = t->at[i].weight / t->total * worth.size;
    cells->size += cell[i].count;
  }
  cells->n = t->n;
}

/* Whole numbers that start at zero are counts, and none is negative. */
static Sample bound_counts(Sample sample, double least, Reading *r) {
  if (sample.is_discrete && least == 0 && isinf(sample.support[LEFT]))
    r->support[LEFT] = sample.support[LEFT] = 0;
  return sample;
}

static bool read_values(const Sample *given, void *scratch, Reading *r) {
  Cell *cell = (Cell *)((Tally *)scratch + given->n);
  Tallies t = tally_sample(given, scratch, cell);
  if (t.n == 0)
    return false;
  const double range[] = {t.at[0].value, t.at[t.n - 1].value};
  const Sample bounded = bound_counts(*given, range[0], r), *sample = &bounded;
  const double half = sample->is_discrete ? 0.5 : 0;
  const Worth worth = sample_worth(sample, &t);
  Peaks heaps = {0};
  bool is_mass[2];
  r->exponent = unit_exponent(
      tally_quantile(&t, 0.75) - tally_quantile(&t, 0.25), range[0], range[1]);
  if (!sample->is_discrete)
    find_heaps(&t, &heaps, &r->heaps);
  take_masses(sample, &heaps, worth.are_copies, &t, &r->masses);
  narrow_support(r, range, half, is_mass);
  change_unit(r, &t);
  fill_cells(&t, worth, ldexp(half, -r->exponent), cell, &r->cells);
  finish_cells(r, cell, is_mass);
  return true;
}

/* An open bin stands for twice its neighbour wherever a width is needed. */
static Cell bin_cell(const Sample *sample, Index i, int exponent) {
  const double *x = sample->x + i;
  Cell bin = {ldexp(x[0], -exponent), ldexp(x[1], -exponent), 0};
  if (isinf(x[0]))
    bin.low = 3 * bin.high - 2 * ldexp(x[2], -exponent);
  if (isinf(x[1]))
    bin.high = 3 * bin.low - 2 * ldexp(x[-1], -exponent);
  return bin;
}

static bool read_bins(const Sample *sample, Cell *cell, Reading *r) {
  const double *x = sample->x, *weight = sample->weight;
  const Index n = sample->n, first = isinf(x[0]) ? 1 : 0;
  const Index last = isinf(x[n]) ? n - 1 : n;
  double heaviest = 0, total = 0;
  for (Index i = 0; i < n; i++)
    heaviest = greater(weight[i], heaviest);
  if (heaviest == 0 || first >= last)
    return false;
  for (Index i = 0; i < n; i++)
    total += weight[i] / heaviest;
  r->cells.size = table_size(sample, heaviest, total);
  r->exponent = unit_exponent(x[first + 1] - x[first], x[first], x[last]);
  for (Index i = 0; i < n; i++) {
    if (weight[i] / heaviest < 0x1p-44)
      continue;
    cell[r->cells.n] = bin_cell(sample, i, r->exponent);
    cell[r->cells.n++].count = weight[i] / heaviest / total * r->cells.size;
    r->cells.is_open[LEFT] |= i < first;
    r->cells.is_open[RIGHT] |= i >= last;
  }
  finish_cells(r, cell, (const bool[]){false, false});
  return true;
}

bool read_sample(const Sample *sample, void *scratch, Reading *reading) {
  *reading =
      (Reading){.support = {sample->support[LEFT], sample->support[RIGHT]}};
  return sample->is_binned ? read_bins(sample, scratch, reading)
                           : read_values(sample, scratch, reading);
}
