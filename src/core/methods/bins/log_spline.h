/* The logarithm of the curve on some adjacent bins. It is the cubic spline g
 * that minimises
 *
 *     sum over cells of width^5 integral of g'''^2
 *
 * subject to log(integral of exp(g) over each bin) = log(its total). The power
 * of the width makes the penalty dimensionless. The problem is then as well
 * conditioned on uneven bins as on equal ones, and a power law is penalised
 * little on bins that grow geometrically. */
#ifndef MQSI_BINS_LOG_SPLINE_H
#define MQSI_BINS_LOG_SPLINE_H

#include "methods/bins/log_cells.h"
#include "numeric/bspline.h"
#include "numeric/newton.h"

typedef struct {
  double start, share; /* of its bin */
  /* power[k][j] is the coefficient of t^k in its j-th B-spline. */
  double power[CUBIC_ORDER][CUBIC_ORDER];
  double penalty[CUBIC_ORDER];
} Cell;

/* The constraint that one bin keeps its total. */
typedef struct {
  DividedBin bin;
  Index first_cell;
  double log_mean, multiplier;
  double violation; /* log(the curve's total / the bin's total) */
  double *gradient; /* of the violation, by the bin's coefficients */
} Constraint;

typedef struct {
  Index constraints, cells;
  Constraint *constraint;
  Cell *cell;
  NewtonSystem system;
  const BinEnd *end; /* of the whole table */
} LogSpline;

/* The size of the scratch, if no bin has more than `widest` cells. */
size_t log_spline_doubles(Index bins, Index cells, int widest);

/* Sets up the bins from `first` to `end` - 1, none of which may be empty. */
LogSpline lay_out_log_spline(const Bins *bins, Index first, Index end,
                             double *scratch);

Status solve_log_spline(const LogSpline *spline);

/* The log of the curve on one cell, in powers of the fraction t of that
 * cell. */
typedef struct {
  double power[CUBIC_ORDER];
} CellLog;

static inline CellLog log_on_cell(const LogSpline *spline, Index cell) {
  CellLog g;
  for (int k = 0; k < CUBIC_ORDER; k++)
    g.power[k] = dot4(spline->cell[cell].power[k], spline->system.coef + cell);
  return g;
}

static inline Tangent taper_on_cell(const DividedBin *bin, const Cell *cell,
                                    double t) {
  return bin->border[LEFT] == BORDER_EMPTY || bin->border[RIGHT] == BORDER_EMPTY
             ? taper_at(bin, cell->start + t * cell->share)
             : (Tangent){1, 0};
}

#endif
