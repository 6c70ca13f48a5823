/* The smoothest log of a curve that has the totals of some adjacent bins. */
#ifndef MQSI_BINS_LOG_SPLINE_H
#define MQSI_BINS_LOG_SPLINE_H

#include "stats/bins/spans.h"
#include "stats/pspline.h"

typedef struct {
  double start, share; /* of its span */
  /* power[k][j] is the coefficient of t^k in its j-th B-spline. */
  double power[PSPLINE_ORDER][PSPLINE_ORDER];
  double penalty[PSPLINE_ORDER];
} Cell;

/* The demand that a span keep its total. */
typedef struct {
  Span span;
  Index first_cell;
  double log_mean, multiplier;
  double excess;    /* the log of the curve's total over the span's */
  double *gradient; /* of the excess, by the span's coefficients */
} Demand;

typedef struct {
  Index demands, cells;
  Demand *demand;
  Cell *cell;
  double *coef, *step;
  Banded system;
  double rate[2]; /* as Table.rate */
} LogSpline;

/* The scratch for so many bins and cells, with `widest` cells in one bin. */
size_t log_spline_doubles(Index bins, Index cells, int widest);

/* For the bins from `first` to before `end`, none of which is empty. */
LogSpline lay_out_log_spline(const Table *table, Index first, Index end,
                             double *scratch);

Status solve_log_spline(const LogSpline *spline);

/* The log on one cell, as a cubic in the share t of the cell. */
typedef struct {
  double c[PSPLINE_ORDER];
} Cubic;

static inline Cubic log_on_cell(const LogSpline *spline, Index cell) {
  Cubic cubic;
  for (int k = 0; k < PSPLINE_ORDER; k++)
    cubic.c[k] =
        pspline_combine(spline->cell[cell].power[k], spline->coef + cell);
  return cubic;
}

static inline double cubic_value(const Cubic *p, double t) {
  return p->c[0] + t * (p->c[1] + t * (p->c[2] + t * p->c[3]));
}

static inline double cubic_slope(const Cubic *p, double t) {
  return p->c[1] + t * (2 * p->c[2] + 3 * t * p->c[3]);
}

static inline Joint taper_on_cell(const Span *span, const Cell *cell,
                                  double t) {
  const double place = cell->start + t * cell->share;
  return taper_at(span, place, 1 - place);
}

#endif
