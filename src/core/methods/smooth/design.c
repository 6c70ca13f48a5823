/* Steps 1 and 2: the knots, and the data reduced to a banded triangle. */
#include "base/sort.h"
#include "methods/smooth/steps.h"

/* Gaps below this share of the interquartile range always count as ties. So do
 * gaps below LEAST_TIE, since knots that close would drown the penalties in
 * rounding errors. */
static const double TIE_SHARE = 2e-8, LEAST_TIE = 1e-12;

/* A fixed point enters as an observation with this many times the mean weight,
 * which conditions the posterior on it. The projection then makes it exact. */
static const double FIXED_WEIGHT = 1e8;

Scatter survey(Points points, const Restriction *restriction,
               bool has_repeats) {
  Range x = {INFINITY, -INFINITY}, y = x;
  double count = 0, heaviest = 0, total = 0;
  for (Index i = 0; i < points.n; i++)
    if (is_usable(&points, i)) {
      count += has_repeats ? weight_at(&points, i) : 1;
      x = widened(x, points.x[i]);
      y = widened(y, points.y[i]);
      heaviest = greater(heaviest, weight_at(&points, i));
    }
  for (Index k = 0; k < restriction->fixed; k++) {
    x = widened(x, restriction->fixed_x[k]);
    y = widened(y, restriction->fixed_y[k]);
  }
  const bool is_weighted = points.weight && !has_repeats;
  for (Index i = 0; i < points.n && is_weighted; i++)
    total += is_usable(&points, i) ? points.weight[i] / heaviest : 0;
  const double y_unit = y.high / 2 - y.low / 2;
  return (Scatter){.points = points,
                   .restriction = restriction,
                   .has_repeats = has_repeats,
                   .count = count,
                   .x = x,
                   .y = y,
                   .y_centre = y.low + y_unit,
                   .y_unit = y_unit,
                   .mean_weight = is_weighted ? heaviest * (total / count) : 1};
}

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

/* The number of rows that a point stands for when the knots are placed. */
static Index copies_of(const Scatter *data, Index i) {
  if (!is_usable(&data->points, i))
    return 0;
  if (!data->has_repeats)
    return 1;
  return (Index)ceil(weight_at(&data->points, i) *
                     lesser(MOST_REPEATS / data->count, 1));
}

static Index count_rows(const Scatter *data) {
  Index count = data->has_repeats ? 0 : (Index)data->count;
  for (Index i = 0; i < data->points.n && data->has_repeats; i++)
    count += copies_of(data, i);
  return count + data->restriction->fixed;
}

/* The sort works in the first half of its scratch and needs the second only
 * after it has read the values, so they can lie there. */
static const double *sorted_shares(const Scatter *data, Index count,
                                   double *scratch) {
  _Static_assert(2 * sizeof(Ranked) <= PLACING_DOUBLES * sizeof(double),
                 "the sort fits");
  double *x = scratch + (PLACING_DOUBLES - 1) * count;
  Index k = 0;
  for (; k < data->restriction->fixed; k++)
    x[k] = share_of(data->x, data->restriction->fixed_x[k]);
  bool is_sorted = true;
  for (Index i = 0; i < data->points.n; i++)
    for (Index left = copies_of(data, i); left > 0; left--, k++) {
      x[k] = share_of(data->x, data->points.x[i]);
      is_sorted &= k == 0 || x[k - 1] <= x[k];
    }
  if (!is_sorted)
    sort_doubles(x, count, (Ranked *)(void *)scratch);
  return x;
}

/* The knots are evenly spaced in the mean of x and its rank, so that both the
 * crowded and the empty parts of the axis get knots. */
void place_cells(const Scatter *data, Cells *cells, double *scratch) {
  const Index count = count_rows(data);
  const double *x = sorted_shares(data, count, scratch);
  double *rank = scratch;
  rank_softly(x, count, rank);
  const double total = rank[count - 1];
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

/* Divides `weight` by the relative variance at x, if one is given, and returns
 * the rise in the least sum of squares. */
static inline double add_point(const Scatter *data, const double *variance,
                               double x, double y, double *weight,
                               Cells *cells) {
  const double share = share_of(data->x, x);
  const Index j = cell_of(cells, share);
  const double u =
      share_of((Range){cells->breaks[j], cells->breaks[j + 1]}, share);
  if (variance)
    *weight /= (1 - u) * variance[j] + u * variance[j + 1];
  return rotate_in(
      cells->triangle[j],
      (Row){*weight, {1, u, u * u, u * u * u}, scaled_value(data, y)});
}

INLINES_ALL void fill_cells(const Scatter *data, const Runtime *runtime,
                            Cells *cells) {
  const Points *p = &data->points;
  for (Index j = 0; j < cells->pieces; j++)
    clear_triangle(cells->triangle[j], ROW_WIDTH);
  double squares = 0, total = 0;
  for (Index i = 0; i < p->n; i++) {
    pause_now_and_then(runtime, i);
    if (!is_usable(p, i))
      continue;
    double weight = weight_at(p, i) / data->mean_weight;
    squares +=
        add_point(data, data->variance, p->x[i], p->y[i], &weight, cells);
    total += weight;
  }
  cells->squares = squares;
  divide_weights(cells, total / data->count);
  const Restriction *r = data->restriction;
  double weight = FIXED_WEIGHT;
  for (Index k = 0; k < r->fixed; k++)
    cells->squares +=
        add_point(data, NULL, r->fixed_x[k], r->fixed_y[k], &weight, cells);
  cells->count = data->count + (double)r->fixed;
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

double fit_ridge(const Design *design, double ridge, Row *triangle) {
  clear_triangle(triangle, TRIANGLE_ROWS);
  for (Index j = 0; j < TRIANGLE_ROWS; j++)
    triangle[j].weight += ridge;
  double squares = design->squares;
  for (Index j = 0; j < basis_size(basis_of(design)); j++)
    squares += rotate_in(triangle + j, design->triangle[j]);
  return squares;
}

/* Knot insertion: a coefficient of the finer basis is the blossom of the spline
 * at its three inner knots. */
void refine(CubicBasis from, CubicBasis to, double *coef) {
  if (from.pieces == to.pieces)
    return;
  double old[MOST_COEFS], p[CUBIC_ORDER];
  memcpy(old, coef, (size_t)basis_size(from) * sizeof *old);
  for (Index j = 0; j < basis_size(to); j++) {
    const Index piece = basis_piece(from, inner_knot(to, j, 1));
    const double a = inner_knot(to, j, 0) - from.breaks[piece],
                 b = inner_knot(to, j, 1) - from.breaks[piece],
                 c = inner_knot(to, j, 2) - from.breaks[piece];
    cubic_powers(from, old, piece, p);
    coef[j] = p[0] + p[1] * (a + b + c) / 3 +
              p[2] * (a * b + b * c + c * a) / 3 + p[3] * a * b * c;
  }
}
