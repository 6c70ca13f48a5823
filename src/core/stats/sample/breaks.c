/* The penalty sets the smoothness, so the breaks only have to be close enough:
 * even over the sample, closer where it crowds, and widening gradually. */
#include "stats/sample/breaks.h"

#include "base/elementary.h"

static const double MOST_WIDENING = 2.7182818;

static int wanted_pieces(const Cells *cells) {
  const double by_size = 11.3 * steady_exp(steady_log(cells->size) / 5);
  return (int)median(12, lesser(by_size, 3 * (double)cells->n + 6), 96);
}

/* Even steps in the sum of the share of the range and the share of the sample,
 * which is linear between the middles of the cells. */
static void place_inner(const Cells *cells, int pieces, double *breaks) {
  const Cell *cell = cells->at;
  const double low = cell[0].low, high = cell[cells->n - 1].high;
  const double per_length = 0.6 * pieces / (high - low);
  const double per_count = 0.4 * pieces / cells->size;
  double from = low, level = 0, passed = 0;
  int k = 1;
  for (Index i = 0; i <= cells->n; i++) {
    const double count = i < cells->n ? cell[i].count : 0;
    const double to = i < cells->n ? cell_middle(cell[i]) : high;
    const double next =
        (to - low) * per_length + (passed + count / 2) * per_count;
    for (; k < pieces && k <= next; k++)
      breaks[k] = from + (to - from) * (k - level) / (next - level);
    passed += count;
    from = to;
    level = next;
  }
  for (; k < pieces; k++)
    breaks[k] = high;
  breaks[0] = low;
  breaks[pieces] = high;
}

/* Pieces as wide as the gaps between heaps cannot follow them. */
static bool is_too_narrow(const Cells *cells, const Scale *scale, double low,
                          double high, double least) {
  if (high - low < least)
    return true;
  if (cells->heaps->n == 0)
    return false;
  const double from = from_scale(scale, low), to = from_scale(scale, high);
  return to - from < 0.97 * heap_spacing(cells->heaps, from / 2 + to / 2);
}

static int drop_crowded(const Cells *cells, const Scale *scale, int pieces,
                        double *breaks) {
  const double end = breaks[pieces], least = 1e-5 * (end - breaks[0]);
  int kept = 0;
  for (int k = 1; k < pieces; k++)
    if (!is_too_narrow(cells, scale, breaks[kept], breaks[k], least) &&
        !is_too_narrow(cells, scale, breaks[k], end, least))
      breaks[++kept] = breaks[k];
  breaks[++kept] = end;
  return kept;
}

static int insert(double *breaks, int pieces, int at, double value) {
  memmove(breaks + at + 1, breaks + at,
          (size_t)(pieces + 1 - at) * sizeof *breaks);
  breaks[at] = value;
  return pieces + 1;
}

/* A bound close to the outer break takes its place. */
static int extend(const double *bound, int pieces, double *breaks) {
  if (breaks[0] - bound[LEFT] > 0.37 * (breaks[1] - breaks[0]))
    pieces = insert(breaks, pieces, 0, bound[LEFT]);
  if (bound[RIGHT] - breaks[pieces] >
      0.37 * (breaks[pieces] - breaks[pieces - 1]))
    pieces++;
  breaks[0] = bound[LEFT];
  breaks[pieces] = bound[RIGHT];
  return pieces;
}

/* Halves, all at once, the pieces that are much wider than a neighbour. */
static int halve_wide(int pieces, double *breaks) {
  double after = INFINITY;
  for (int k = pieces - 1; k >= 0 && pieces < MOST_PIECES; k--) {
    const double width = breaks[k + 1] - breaks[k];
    const double before = k > 0 ? breaks[k] - breaks[k - 1] : INFINITY;
    if (width > MOST_WIDENING * lesser(before, after))
      pieces = insert(breaks, pieces, k + 1, breaks[k] + width / 2);
    after = width;
  }
  return pieces;
}

int place_breaks(const Cells *cells, const Scale *scale, double *breaks) {
  int pieces = wanted_pieces(cells), before = 0;
  place_inner(cells, pieces, breaks);
  pieces = drop_crowded(cells, scale, pieces, breaks);
  pieces = extend(cells->bound, pieces, breaks);
  while (pieces > before)
    pieces = halve_wide(before = pieces, breaks);
  return pieces;
}
