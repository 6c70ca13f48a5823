#include "stats/sample/likelihood.h"

#include "base/elementary.h"

/* Lobatto's rule has nodes at the ends, where Gauss's would miss a spike. */
static const double NODE[] = {0, 0.27639320225002103, 0.72360679774997897, 1};
static const double WEIGHT[] = {1.0 / 12, 5.0 / 12, 5.0 / 12, 1.0 / 12};

static void add_segment(Likelihood *l, int piece, double low, double high,
                        bool is_in_cell) {
  Segment *s = l->segment + l->segments++;
  const double offset = low - l->spline.breaks[piece];
  *s = (Segment){.piece = piece, .is_in_cell = is_in_cell, .placed = 1};
  for (int k = 0; k < SEGMENT_NODES; k++) {
    s->weight[k] = WEIGHT[k] * (high - low);
    pspline_basis(l->spline, piece, offset + NODE[k] * (high - low), 0,
                  s->basis[k]);
  }
}

/* Returns the number of pieces that the stretch touches. */
static int cover(Likelihood *l, double low, double high, bool is_in_cell) {
  const double *breaks = l->spline.breaks;
  const int first = (int)pspline_piece(l->spline, low);
  int piece = first;
  for (; piece < l->spline.pieces && breaks[piece] < high; piece++)
    add_segment(l, piece, greater(low, breaks[piece]),
                lesser(high, breaks[piece + 1]), is_in_cell);
  return piece - first;
}

/* The powers of the points' offsets in a piece stand for all of them. */
static void add_moments(Likelihood *l, int piece, const double *moment) {
  double factorial = 1, basis[PSPLINE_ORDER];
  for (int power = 0; power < PSPLINE_ORDER; factorial *= ++power) {
    pspline_basis(l->spline, piece, 0, power, basis);
    for (int j = 0; j < PSPLINE_ORDER; j++)
      l->at_points[piece + j] += basis[j] * moment[power] / factorial;
  }
}

/* A point's density is in x, so that all scales can be compared. */
static double log_stretch(Cell scaled, Cell plain, const Scale *scale) {
  return steady_log(scaled.high - scaled.low > 1e-6
                        ? (scaled.high - scaled.low) / (plain.high - plain.low)
                        : stretch_at(scale, plain.low).slope);
}

static Cell opened(const Cells *cells, Index i) {
  Cell cell = cells->at[i];
  if (i == 0 && cells->is_open[LEFT])
    cell.low = cells->bound[LEFT];
  if (i == cells->n - 1 && cells->is_open[RIGHT])
    cell.high = cells->bound[RIGHT];
  return cell;
}

static void spread_evenly(Likelihood *l, const Segment *s, double density) {
  for (int k = 0; k < SEGMENT_NODES; k++)
    for (int j = 0; j < PSPLINE_ORDER; j++)
      l->at_points[s->piece + j] += density * s->weight[k] * s->basis[k][j];
}

/* A count says nothing of the shape within its cell, and a fit could shrink to
 * a spike there. So a few values of a closed cell are taken to lie evenly. */
static void add_wide_cell(Likelihood *l, Cell cell, bool is_open,
                          double *covered) {
  const double width = cell.high - cell.low;
  const double even = is_open ? 0 : lesser(cell.count / 4, 4);
  if (cell.low > *covered + 1e-9 * width)
    cover(l, *covered, cell.low, false);
  const int pieces = cover(l, cell.low, cell.high, true);
  for (int k = l->segments - pieces; k < l->segments; k++) {
    l->segment[k].placed = even / cell.count;
    spread_evenly(l, l->segment + k, even / width);
  }
  l->segment[l->segments - 1].count = cell.count - even;
  l->constant += even * steady_log(width);
  l->band = (int)max_index(pieces + PSPLINE_ORDER - 1, l->band);
  *covered = cell.high;
}

void set_likelihood(Likelihood *l, Pspline spline, const Cells *scaled,
                    const Cells *plain, const Scale *scale) {
  const double *breaks = spline.breaks;
  double moment[MOST_PIECES][PSPLINE_ORDER] = {{0}}, covered = breaks[0];
  int piece = 0;
  l->spline = spline;
  l->segments = 0;
  l->band = PSPLINE_ORDER;
  l->constant = 0;
  memset(l->at_points, 0, sizeof l->at_points);
  for (Index i = 0; i < scaled->n; i++) {
    const Cell cell = opened(scaled, i), given = plain->at[i];
    while (piece + 1 < spline.pieces && breaks[piece + 1] <= cell_middle(cell))
      piece++;
    if (cell.high - cell.low > 0.271 * (breaks[piece + 1] - breaks[piece]) &&
        given.high > given.low &&
        l->segments < MOST_SEGMENTS - 2 * MOST_PIECES) {
      add_wide_cell(l, cell,
                    cell.high - cell.low >
                        scaled->at[i].high - scaled->at[i].low,
                    &covered);
      l->constant -= cell.count * steady_log(given.high - given.low);

      continue;
    }

    double term = cell.count;
    for (int power = 0; power < PSPLINE_ORDER; power++) {
      moment[piece][power] += term;
      term *= cell_middle(cell) - breaks[piece];
    }
    l->constant += cell.count * log_stretch(cell, given, scale);
  }
  if (covered < breaks[spline.pieces])
    cover(l, covered, breaks[spline.pieces], false);
  for (piece = 0; piece < spline.pieces; piece++)
    add_moments(l, piece, moment[piece]);
}

/* The expected count of a segment; adds that of each B-spline to `part`. */
static double expect(const Segment *s, const double *coef, double *part,
                     Banded information) {
  double total = 0, square[PSPLINE_ORDER][PSPLINE_ORDER] = {{0}};
  for (int k = 0; k < SEGMENT_NODES; k++) {
    const double *basis = s->basis[k];
    const double level = pspline_combine(basis, coef + s->piece);
    if (level < -60 && !s->is_in_cell)
      continue;
    const double expected = s->weight[k] * steady_exp(greater(level, -600));
    total += expected;
    for (int i = 0; i < PSPLINE_ORDER; i++) {
      part[i] += expected * basis[i];
      for (int j = 0; j < PSPLINE_ORDER; j++)
        square[i][j] += expected * basis[i] * basis[j];
    }
  }
  for (int i = 0; i < PSPLINE_ORDER; i++)
    for (int j = i; j < PSPLINE_ORDER; j++)
      *banded_at(information, s->piece + i, s->piece + j) +=
          s->placed * square[i][j];
  return total;
}

/* The term of the wide cell that starts at segment *at, which it moves to the
 * cell's last. */
static double cell_term(const Likelihood *l, int *at, const double *coef,
                        double *gradient, Banded information) {
  const Segment *s = l->segment + *at;
  const int first = s->piece;
  double part[MOST_COEFFICIENTS], expected = 0;
  memset(part, 0, (size_t)l->band * sizeof *part);
  for (;; s++, ++*at) {
    expected += expect(s, coef, part + s->piece - first, information);
    if (s->count > 0)
      break;
  }
  const int count = s->piece - first + PSPLINE_ORDER;
  for (int j = 0; j < count; j++) {
    part[j] /= expected;
    gradient[first + j] += (s->count - expected) * part[j];
  }
  banded_add_square(information, first, count, part,
                    (1 - s->placed) * expected);
  return s->count * steady_log(expected) - expected;
}

double log_likelihood(const Likelihood *l, const double *coef, double *gradient,
                      Banded information) {
  double sum = l->constant;
  banded_clear(information);
  for (int j = 0; j < pspline_size(l->spline); j++) {
    gradient[j] = l->at_points[j];
    sum += l->at_points[j] * coef[j];
  }
  for (int at = 0; at < l->segments; at++) {
    const Segment *s = l->segment + at;
    if (s->is_in_cell) {
      sum += cell_term(l, &at, coef, gradient, information);
      continue;
    }
    double part[PSPLINE_ORDER] = {0};
    sum -= expect(s, coef, part, information);
    for (int j = 0; j < PSPLINE_ORDER; j++)
      gradient[s->piece + j] -= part[j];
  }
  return sum;
}

/* The cubic through the nodes is read halfway between each two. */
bool hides_peak(const Likelihood *l, const double *coef) {
  static const double HALFWAY[][SEGMENT_NODES] = {
      {0.34861, 0.77951, -0.18402, 0.05590},
      {-0.125, 0.625, 0.625, -0.125},
      {0.05590, -0.18402, 0.77951, 0.34861}};
  for (const Segment *s = l->segment; s < l->segment + l->segments; s++) {
    double level[SEGMENT_NODES], top = -INFINITY, between = -INFINITY;
    for (int k = 0; k < SEGMENT_NODES; k++)
      top = greater(level[k] = pspline_combine(s->basis[k], coef + s->piece),
                    top);
    for (int k = 0; k + 1 < SEGMENT_NODES; k++)
      between = greater(pspline_combine(HALFWAY[k], level), between);
    if (between > top + 1 && between + steady_log(s->weight[1]) > -4)
      return true;
  }
  return false;
}
