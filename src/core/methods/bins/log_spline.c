/* The basis and the penalty, with each cell measured in its own width. */
#include "methods/bins/log_spline.h"

static size_t doubles_for(Index count, size_t size) {
  return ((size_t)count * size + sizeof(double) - 1) / sizeof(double);
}

size_t log_spline_doubles(Index bins, Index cells, int widest) {
  const Index overhang = CUBIC_ORDER - 1;
  return doubles_for(bins, sizeof(Constraint)) +
         doubles_for(cells, sizeof(Cell)) +
         (size_t)((cells + overhang) * (3 + widest + overhang) + cells +
                  overhang * bins);
}

/* The ratio of two cells' widths is capped at this, so that its fifth power is
 * finite. */
static const double WIDEST_RATIO = 0x1p200;

/* The breaks under the B-splines that overlap one cell, in units of that cell's
 * width. */
static CubicBasis around_cell(const double *width, Index cells, Index cell,
                              double *breaks, int *own) {
  const int before = (int)min_index(cell, 2);
  const int after = (int)min_index(cells - cell, 3);
  breaks[before] = 0;
  for (int k = 1; k <= before; k++)
    breaks[before - k] = breaks[before - k + 1] -
                         lesser(width[cell - k] / width[cell], WIDEST_RATIO);
  for (int k = 0; k < after; k++)
    breaks[before + k + 1] =
        breaks[before + k] +
        lesser(width[cell + k] / width[cell], WIDEST_RATIO);
  *own = before;
  return (CubicBasis){before + after, breaks};
}

static bool is_among_equals(const double *width, Index cells, Index cell) {
  bool equal = cell > 2 && cell + 2 < cells;
  for (Index k = cell - 3; equal && k < cell + 2; k++)
    equal = width[k] == width[k + 1];
  return equal;
}

static void set_basis(const LogSpline *spline, const double *width, Index i) {
  static const double FACTORIAL[] = {1, 1, 2, 6};
  Cell *cell = &spline->cell[i];
  if (is_among_equals(width, spline->cells, i)) {
    memcpy(cell->power, cell[-1].power, sizeof cell->power);
    memcpy(cell->penalty, cell[-1].penalty, sizeof cell->penalty);
    return;
  }
  double breaks[6];
  int own;
  const CubicBasis local = around_cell(width, spline->cells, i, breaks, &own);
  for (int k = 0; k < CUBIC_ORDER; k++) {
    basis_values(local, own, 0, k, cell->power[k]);
    for (int j = 0; j < CUBIC_ORDER; j++)
      cell->power[k][j] /= FACTORIAL[k];
  }
  third_derivative_row(local, own, cell->penalty);
}

static void lay_out_cells(const LogSpline *spline, const Constraint *constraint,
                          double *width) {
  double start = 0;
  for (int k = 0; k < constraint->bin.cells; k++) {
    const double end = cell_start(&constraint->bin, k + 1);
    Cell *cell = &spline->cell[constraint->first_cell + k];
    cell->start = start;
    cell->share = end - start;
    width[constraint->first_cell + k] = cell->share * constraint->bin.width;
    start = end;
  }
}

LogSpline lay_out_log_spline(const Bins *bins, Index first, Index end,
                             double *scratch) {
  LogSpline spline = {.constraints = end - first,
                      .constraint = (Constraint *)(void *)scratch,
                      .end = bins->end};
  Index widest = 0;
  for (Index i = 0; i < spline.constraints; i++) {
    const DividedBin bin = divide_bin(bins, first + i);
    spline.constraint[i] =
        (Constraint){bin, spline.cells, .log_mean = log(bin.mean)};
    spline.cells += bin.cells;
    widest = max_index(widest, bin.cells);
  }
  const Index size = spline.cells + CUBIC_ORDER - 1;
  scratch += doubles_for(spline.constraints, sizeof(Constraint));
  spline.cell = (Cell *)(void *)scratch;
  double *coef = scratch + doubles_for(spline.cells, sizeof(Cell));
  const Banded hessian = {size, (int)widest + CUBIC_ORDER - 1, coef + 3 * size};
  spline.system = (NewtonSystem){hessian, coef, coef + size, coef + 2 * size};
  double *gradient = hessian.entry + size * hessian.width;
  double *width = spline.system.step; /* which is not in use yet */
  for (Index i = 0; i < spline.constraints; i++) {
    spline.constraint[i].gradient = gradient;
    gradient += spline.constraint[i].bin.cells + CUBIC_ORDER - 1;
    lay_out_cells(&spline, &spline.constraint[i], width);
  }
  for (Index i = 0; i < spline.cells; i++)
    set_basis(&spline, width, i);
  return spline;
}
