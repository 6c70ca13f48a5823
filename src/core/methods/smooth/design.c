/* Steps 1 and 2: the knots, and the data reduced to a banded triangle. */
#include "base/sort.h"
#include "methods/smooth/steps.h"

/* Gaps below this share of the interquartile range are ties even among most of
 * the points; knots closer than the least tie would drown the penalties in
 * rounding errors. */
static const double TIE_SHARE = 2e-8, LEAST_TIE = 1e-12;

/* A gap d counts as d / (d + t), where t is the mean gap over a third of the
 * points, on whichever side they are denser. That is nearly a count of the
 * distinct x, even in a heavy tail, but it fades as two become replicates. */
static void rank_softly(const double *x, Index count, double *rank) {
  const Index reach = count / 3 + 1;
  const double spread = x[count - 1 - count / 4] - x[count / 4];
  const double tie = greater(TIE_SHARE * spread, LEAST_TIE);
  rank[0] = 0;
  for (Index i = 1; i < count; i++) {
    const double *left = x + max_index(i - reach, 0);
    const double *right = x + min_index(i - 1, count - 1 - reach);
    const double span = lesser(left[reach] - *left, right[reach] - *right);
    const double gap = x[i] - x[i - 1];
    rank[i] = rank[i - 1] + gap / (gap + span / (double)reach + tie);
  }
}

/* The sort works in the first half of its scratch and needs the second only
 * after it has read the values, so they can lie there. */
static const double *sorted_shares(const Scatter *data, double *scratch) {
  _Static_assert(2 * sizeof(Ranked) <= PLACING_DOUBLES * sizeof(double),
                 "the sort fits");
  double *x = scratch + (PLACING_DOUBLES - 1) * data->count;
  bool is_sorted = true;
  for (Index i = 0, k = 0; i < data->points.n; i++)
    if (is_usable(&data->points, i)) {
      x[k] = share_of(data->x, data->points.x[i]);
      is_sorted &= k == 0 || x[k - 1] <= x[k];
      k++;
    }
  if (!is_sorted)
    sort_doubles(x, data->count, (Ranked *)(void *)scratch);
  return x;
}

/* Evenly spaced in the mean of x and its rank, so that both the crowded and the
 * empty parts of the axis get knots. */
void place_cells(const Scatter *data, Cells *cells, double *scratch) {
  const double *x = sorted_shares(data, scratch);
  double *rank = scratch;
  rank_softly(x, data->count, rank);
  const double total = rank[data->count - 1];
  for (Index j = 1, i = 0; j < cells->pieces; j++) {
    const double wanted = 2.0 * (double)j / (double)cells->pieces;
    while (x[i + 1] + rank[i + 1] / total < wanted)
      i++;
    const Range gap = {x[i] + rank[i] / total, x[i + 1] + rank[i + 1] / total};
    cells->breaks[j] = x[i] + share_of(gap, wanted) * (x[i + 1] - x[i]);
  }
  cells->breaks[0] = 0;
  cells->breaks[cells->pieces] = 1;
}

/* The number of pieces is a power of two, so the search needs no branch. */
static Index cell_of(const Cells *cells, double x) {
  Index cell = 0;
  for (Index step = cells->pieces / 2; step > 0; step /= 2)
    cell += cells->breaks[cell + step] <= x ? step : 0;
  return cell;
}

static void divide_weights(Cells *cells, double divisor) {
  for (Index j = 0; j < cells->pieces; j++)
    for (int k = 0; k < ROW_WIDTH; k++)
      cells->triangle[j][k].weight /= divisor;
  cells->squares /= divisor;
  cells->mean_precision = divisor;
}

void fill_cells(const Scatter *data, const double *variance,
                const Runtime *runtime, Cells *cells) {
  const Points *p = &data->points;
  for (Index j = 0; j < cells->pieces; j++)
    clear_triangle(cells->triangle[j], ROW_WIDTH);
  double squares = 0, total = 0;
  for (Index i = 0; i < p->n; i++) {
    pause_now_and_then(runtime, i);
    if (!is_usable(p, i))
      continue;
    const double x = share_of(data->x, p->x[i]);
    const Index j = cell_of(cells, x);
    const double u =
        share_of((Range){cells->breaks[j], cells->breaks[j + 1]}, x);
    double weight = weight_at(p, i) / data->mean_weight;
    if (variance)
      weight /= (1 - u) * variance[j] + u * variance[j + 1];
    total += weight;
    squares += rotate_in(cells->triangle[j],
                         (Row){weight,
                               {1, u, u * u, u * u * u},
                               (p->y[i] - data->y_centre) / data->y_unit});
  }
  cells->count = (double)data->count;
  cells->squares = squares;
  divide_weights(cells, total / cells->count);
}

/* Adds a cell's rows, with each power of its fraction written in B-splines. */
static void add_cell(const Cells *cells, Index cell, Index piece, Design *d) {
  const double start = cells->breaks[cell];
  const double width = cells->breaks[cell + 1] - start;
  Row row[ROW_WIDTH];
  const Row *own = cells->triangle[cell];
  double factor = 1, basis[CUBIC_ORDER];
  for (int power = 0; power < CUBIC_ORDER; factor *= width / ++power) {
    basis_values(basis_of(d), piece, start - d->breaks[piece], power, basis);
    row[power] = (Row){own[power].weight, {0}, own[power].target};
    for (int k = 0; k <= power; k++)
      for (int m = 0; m < CUBIC_ORDER; m++)
        row[k].entry[m] += own[k].entry[power - k] * factor * basis[m];
  }
  for (int k = 0; k < ROW_WIDTH; k++)
    d->squares += rotate_in(d->triangle + piece, row[k]);
}

void design_from_cells(const Cells *cells, Index pieces, Design *design) {
  const Index stride = cells->pieces / pieces;
  design->pieces = pieces;
  design->count = cells->count;
  design->squares = cells->squares;
  for (Index j = 0; j <= pieces; j++)
    design->breaks[j] = cells->breaks[j * stride];
  clear_triangle(design->triangle, TRIANGLE_ROWS);
  for (Index cell = 0; cell < cells->pieces; cell++)
    add_cell(cells, cell, cell / stride, design);
}
