/* Each demand is that the log of a total be right, which is nearly linear in
 * the coefficients however wrong it is. An augmented Lagrangian keeps the
 * system banded and positive definite. */
#include "stats/bins/log_system.h"

#include "base/elementary.h"
#include "stats/bins/quartic.h"

enum { MOMENTS = 2 * PSPLINE_ORDER - 1 };

static double node_of(int part, int parts, int k) {
  return (part + GAUSS_NODE[k]) / parts;
}

static double highest_log(const LogSpline *spline, const Demand *demand) {
  const int parts = demand->span.parts;
  double highest = -INFINITY;
  for (int i = 0; i < demand->span.cells; i++) {
    const Cubic cubic = log_on_cell(spline, demand->first_cell + i);
    for (int part = 0; part < parts; part++)
      for (int k = 0; k < GAUSS_NODES; k++)
        highest =
            greater(highest, cubic_value(&cubic, node_of(part, parts, k)));
  }
  return highest;
}

/* The integrals of t^k times the curve over exp(shift), on one cell. */
static void take_moments(const LogSpline *spline, const Span *span, Index i,
                         double shift, double *moment) {
  const Cell *cell = &spline->cell[i];
  const Cubic cubic = log_on_cell(spline, i);
  memset(moment, 0, MOMENTS * sizeof *moment);
  for (int part = 0; part < span->parts; part++)
    for (int k = 0; k < GAUSS_NODES; k++) {
      const double t = node_of(part, span->parts, k);
      double term = GAUSS_WEIGHT[k] * cell->share / span->parts *
                    taper_on_cell(span, cell, t).y *
                    steady_exp(cubic_value(&cubic, t) - shift);
      for (int power = 0; power < MOMENTS; power++, term *= t)
        moment[power] += term;
    }
}

/* Adds `weight` times the integrals of the products of a cell's B-splines. */
static void add_curvature(const LogSpline *spline, Index i,
                          const double *moment, double weight) {
  const Cell *cell = &spline->cell[i];
  for (int a = 0; a < PSPLINE_ORDER; a++) {
    const double own[] = {cell->power[0][a], cell->power[1][a],
                          cell->power[2][a], cell->power[3][a]};
    for (int k = 0; k < PSPLINE_ORDER; k++) {
      const double factor = weight * pspline_combine(own, moment + k);
      for (int b = a; b < PSPLINE_ORDER; b++)
        *banded_at(spline->system, i + a, i + b) += factor * cell->power[k][b];
    }
  }
}

/* Adds a row to the least squares: `weight` on its step, against `force`. */
static void add_row(const LogSpline *spline, Index first, int count,
                    const double *row, double weight, double force) {
  banded_add_square(spline->system, first, count, row, weight);
  for (int j = 0; j < count; j++)
    spline->step[first + j] -= force * row[j];
}

/* Returns the excess, and the moments of a curve whose total is one. */
static double weigh_span(const LogSpline *spline, const Demand *demand,
                         double moment[][MOMENTS]) {
  const double shift = highest_log(spline, demand);
  double total = 0;
  for (int i = 0; i < demand->span.cells; i++) {
    take_moments(spline, &demand->span, demand->first_cell + i, shift,
                 moment[i]);
    total += moment[i][0];
  }
  for (int i = 0; i < demand->span.cells; i++)
    for (int k = 0; k < MOMENTS; k++)
      moment[i][k] *= 1 / total;
  return (shift - demand->log_mean) + steady_log(total);
}

double excess_of(const LogSpline *spline, const Demand *demand) {
  double moment[MOST_CELLS][MOMENTS];
  return weigh_span(spline, demand, moment);
}

static void add_demand(const LogSpline *spline, Demand *demand, StepKind kind) {
  const double pull = kind == STEP_SETTLING ? 0 : demand->multiplier;
  const double bend = kind == STEP_NEWTON ? pull : greater(pull, 0);
  const int cells = demand->span.cells, size = cells + PSPLINE_ORDER - 1;
  double moment[MOST_CELLS][MOMENTS];
  demand->excess = weigh_span(spline, demand, moment);
  memset(demand->gradient, 0, (size_t)size * sizeof(double));
  for (int i = 0; i < cells; i++) {
    const Cell *cell = &spline->cell[demand->first_cell + i];
    for (int k = 0; k < PSPLINE_ORDER; k++)
      for (int j = 0; j < PSPLINE_ORDER; j++)
        demand->gradient[i + j] += moment[i][k] * cell->power[k][j];
    add_curvature(spline, demand->first_cell + i, moment[i], bend);
  }
  add_row(spline, demand->first_cell, size, demand->gradient, STIFFNESS - bend,
          pull + STIFFNESS * demand->excess);
}

static void penalise(const LogSpline *spline, Index i, const double *row,
                     double weight, StepKind kind) {
  if (weight > 0)
    add_row(spline, i, PSPLINE_ORDER, row, weight,
            kind == STEP_SETTLING
                ? 0
                : weight * pspline_combine(row, spline->coef + i));
}

/* Fewer than three bins do not determine a parabola: two get a line, and one a
 * constant, unless it is open. */
static void add_penalty(const LogSpline *spline, const Demand *demand,
                        StepKind kind) {
  const Span *span = &demand->span;
  const bool is_open =
      span->border[LEFT] == BORDER_OPEN || span->border[RIGHT] == BORDER_OPEN;
  for (int k = 0; k < span->cells; k++) {
    const Index i = demand->first_cell + k;
    const Cell *cell = &spline->cell[i];
    penalise(spline, i, cell->penalty, 1, kind);
    penalise(spline, i, cell->power[2], spline->demands < 3 ? 1 : span->tension,
             kind);
    penalise(spline, i, cell->power[1], spline->demands < 2 && !is_open, kind);
  }
}

/* How far the log must fall outwards at an end, over the end bin's width. */
typedef struct {
  double fall;
  bool is_exact; /* or else only the least */
} EndRule;

/* An open bin must decay, a tail must be met smoothly, and falling bins must
 * not end with a rise. */
static EndRule end_rule(const LogSpline *spline, Side side) {
  const Demand *end = &spline->demand[side == LEFT ? 0 : spline->demands - 1];
  const Border border = end->span.border[side];
  if (border == BORDER_OPEN)
    return spline->demands == 1 ? (EndRule){DECAY_LENGTHS, true}
                                : (EndRule){2, false};
  const double fall =
      (side == LEFT ? 1 : -1) * spline->rate[side] * end->span.width;
  /* After a steeper fall there is nothing left to meet. */
  if (border == BORDER_END && !isnan(fall))
    return (EndRule){median(-DECAY_LENGTHS, fall, DECAY_LENGTHS), true};
  const bool falls = border == BORDER_END && spline->demands > 2 &&
                     end->log_mean < end[side == LEFT ? 1 : -1].log_mean - 1e-8;
  return (EndRule){falls ? 0 : -INFINITY, false};
}

static void hold_end(const LogSpline *spline, Side side) {
  const Index i = side == LEFT ? 0 : spline->cells - 1;
  const Cell *cell = &spline->cell[i];
  double outward[PSPLINE_ORDER];
  for (int j = 0; j < PSPLINE_ORDER; j++)
    outward[j] = side == LEFT ? -cell->power[1][j]
                              : cell->power[1][j] + 2 * cell->power[2][j] +
                                    3 * cell->power[3][j];
  const EndRule rule = end_rule(spline, side);
  const double breach =
      pspline_combine(outward, spline->coef + i) + rule.fall * cell->share;
  if (breach > 0 || rule.is_exact)
    add_row(spline, i, PSPLINE_ORDER, outward, STIFFNESS, STIFFNESS * breach);
}

static bool is_positive_definite(Banded factors) {
  bool positive = true;
  for (Index j = 0; j < factors.n; j++)
    positive &= *banded_at(factors, j, j) > 0;
  return positive;
}

bool find_step(const LogSpline *spline, StepKind kind, double damping) {
  banded_clear(spline->system);
  for (Index j = 0; j < spline->system.n; j++) {
    *banded_at(spline->system, j, j) = damping;
    spline->step[j] = 0;
  }
  for (Index i = 0; i < spline->demands; i++) {
    add_penalty(spline, &spline->demand[i], kind);
    add_demand(spline, &spline->demand[i], kind);
  }
  hold_end(spline, LEFT);
  hold_end(spline, RIGHT);
  if (!banded_factor(spline->system) || !is_positive_definite(spline->system))
    return false;
  banded_solve(spline->system, spline->step);
  return true;
}
