/* Newton's method for minimising the penalty subject to the totals. Each
 * constraint is on the log of a total, which is nearly linear in the
 * coefficients even far from the solution. An augmented Lagrangian keeps the
 * system banded and positive definite. */
#include "methods/bins/log_spline.h"
#include "numeric/quadrature.h"

/* The weight of a squared constraint, relative to a penalty of order one. */
static const double CONSTRAINT_WEIGHT = 1e7;

typedef enum {
  STEP_NEWTON,  /* with all of the constraints' own curvature */
  STEP_CONVEX,  /* with the part of it that cannot make the system indefinite */
  STEP_FEASIBLE /* the least change that meets the constraints */
} StepKind;

enum { MOMENTS = 2 * CUBIC_ORDER - 1 };

static double part_node(int part, int parts, int k) {
  return (part + node_of(&GAUSS_3, k)) / parts;
}

static double highest_log(const LogSpline *spline,
                          const Constraint *constraint) {
  const int parts = constraint->bin.parts;
  double highest = -INFINITY;
  for (int i = 0; i < constraint->bin.cells; i++) {
    const CellLog cubic = log_on_cell(spline, constraint->first_cell + i);
    for (int part = 0; part < parts; part++)
      for (int k = 0; k < GAUSS_3.count; k++)
        highest = greater(
            highest, cubic_at(cubic.power, part_node(part, parts, k)).value);
  }
  return highest;
}

/* The integrals over one cell of t^k times the curve, divided by exp(shift). */
static void take_moments(const LogSpline *spline, const DividedBin *bin,
                         Index i, double shift, double *moment) {
  const Cell *cell = &spline->cell[i];
  const CellLog cubic = log_on_cell(spline, i);
  memset(moment, 0, MOMENTS * sizeof *moment);
  for (int part = 0; part < bin->parts; part++)
    for (int k = 0; k < GAUSS_3.count; k++) {
      const double t = part_node(part, bin->parts, k);
      double term = weight_of_node(&GAUSS_3, k) * cell->share / bin->parts *
                    taper_on_cell(bin, cell, t).value *
                    exp(cubic_at(cubic.power, t).value - shift);
      for (int power = 0; power < MOMENTS; power++, term *= t)
        moment[power] += term;
    }
}

/* Adds `weight` times the integrals of the products of a cell's B-splines. */
static void add_curvature(const LogSpline *spline, Index i,
                          const double *moment, double weight) {
  const Cell *cell = &spline->cell[i];
  for (int a = 0; a < CUBIC_ORDER; a++) {
    const double own[] = {cell->power[0][a], cell->power[1][a],
                          cell->power[2][a], cell->power[3][a]};
    for (int k = 0; k < CUBIC_ORDER; k++) {
      const double factor = weight * dot4(own, moment + k);
      for (int b = a; b < CUBIC_ORDER; b++)
        *banded_at(spline->system.hessian, i + a, i + b) +=
            factor * cell->power[k][b];
    }
  }
}

/* Returns the constraint's violation, and sets the moments of the curve scaled
 * to a total of one. */
static double integrate_bin(const LogSpline *spline,
                            const Constraint *constraint,
                            double moment[][MOMENTS]) {
  const double shift = highest_log(spline, constraint);
  double total = 0;
  for (int i = 0; i < constraint->bin.cells; i++) {
    take_moments(spline, &constraint->bin, constraint->first_cell + i, shift,
                 moment[i]);
    total += moment[i][0];
  }
  for (int i = 0; i < constraint->bin.cells; i++)
    for (int k = 0; k < MOMENTS; k++)
      moment[i][k] *= 1 / total;
  // cppcheck-suppress invalidFunctionArg ; a bin has at least one cell
  return (shift - constraint->log_mean) + log(total);
}

static double violation_of(const LogSpline *spline,
                           const Constraint *constraint) {
  double moment[MOST_CELLS][MOMENTS];
  return integrate_bin(spline, constraint, moment);
}

static void add_constraint(const LogSpline *spline, Constraint *constraint,
                           StepKind kind) {
  const double multiplier = kind == STEP_FEASIBLE ? 0 : constraint->multiplier;
  const double bend = kind == STEP_NEWTON ? multiplier : greater(multiplier, 0);
  const int cells = constraint->bin.cells, size = cells + CUBIC_ORDER - 1;
  double moment[MOST_CELLS][MOMENTS];
  constraint->violation = integrate_bin(spline, constraint, moment);
  memset(constraint->gradient, 0, (size_t)size * sizeof(double));
  for (int i = 0; i < cells; i++) {
    const Cell *cell = &spline->cell[constraint->first_cell + i];
    for (int k = 0; k < CUBIC_ORDER; k++)
      for (int j = 0; j < CUBIC_ORDER; j++)
        constraint->gradient[i + j] += moment[i][k] * cell->power[k][j];
    add_curvature(spline, constraint->first_cell + i, moment[i], bend);
  }
  add_newton_row(&spline->system, constraint->first_cell, size,
                 constraint->gradient, CONSTRAINT_WEIGHT - bend,
                 multiplier + CONSTRAINT_WEIGHT * constraint->violation);
}

static void penalise(const LogSpline *spline, Index i, const double *row,
                     double weight, StepKind kind) {
  if (weight > 0)
    add_newton_row(&spline->system, i, CUBIC_ORDER, row, weight,
                   kind == STEP_FEASIBLE
                       ? 0
                       : weight * dot4(row, spline->system.coef + i));
}

/* The third derivative penalty leaves a parabola free, which fewer than three
 * bins cannot determine. So lower derivatives are penalised too: the log tends
 * to a line on two bins, and to a constant on one. */
static void add_penalty(const LogSpline *spline, const Constraint *constraint,
                        StepKind kind) {
  const DividedBin *bin = &constraint->bin;
  for (int k = 0; k < bin->cells; k++) {
    const Index i = constraint->first_cell + k;
    const Cell *cell = &spline->cell[i];
    penalise(spline, i, cell->penalty, 1, kind);
    penalise(spline, i, cell->power[2],
             spline->constraints < 3 ? 1 : bin->tension, kind);
    penalise(spline, i, cell->power[1], spline->constraints < 2, kind);
  }
}

/* Heavily penalises the distance of the log, or of its slope, from a target at
 * an outer edge. */
static void constrain_end(const LogSpline *spline, Index cell,
                          const double *row, double target) {
  const double residual = dot4(row, spline->system.coef + cell) - target;
  add_newton_row(&spline->system, cell, CUBIC_ORDER, row, CONSTRAINT_WEIGHT,
                 CONSTRAINT_WEIGHT * residual);
}

/* The largest fall of the log across a bin that an end may ask for. After a
 * larger one, the curve is in effect zero. */
static const double STEEPEST_END = 64;

/* At a tail, the slope of the log must match the tail's rate. At an open bin,
 * the height must match too. At a free end, the curve must not turn upwards if
 * the bins are falling. */
static void impose_end(const LogSpline *spline, Side side) {
  const Constraint *last =
      spline->constraint + (side == LEFT ? 0 : spline->constraints - 1);
  const BinEnd *end = spline->end + side;
  const Index i = side == LEFT ? 0 : spline->cells - 1;
  const Cell *cell = &spline->cell[i];
  const double rounding = 1e-8;
  double value[CUBIC_ORDER], rise[CUBIC_ORDER]; /* outwards, across the cell */
  if (last->bin.border[side] != BORDER_END)
    return;
  for (int j = 0; j < CUBIC_ORDER; j++) {
    const double power[] = {cell->power[0][j], cell->power[1][j],
                            cell->power[2][j], cell->power[3][j]};
    const Tangent at = cubic_at(power, side == RIGHT);
    value[j] = at.value;
    rise[j] = outward(side) * at.slope;
  }
  if (end->kind == END_OPEN)
    constrain_end(spline, i, value,
                  greater(log(end->at.value), last->log_mean - STEEPEST_END));
  if (end->kind != END_FREE)
    constrain_end(spline, i, rise,
                  cell->share *
                      clamp(outward(side) * end->rate * last->bin.width,
                            -STEEPEST_END, STEEPEST_END));
  else if (spline->constraints > 2 &&
           last->log_mean < last[side == LEFT ? 1 : -1].log_mean - rounding &&
           dot4(rise, spline->system.coef + i) > 0)
    constrain_end(spline, i, rise, 0);
}

/* Computes the step, and each constraint's violation and gradient. `damping` is
 * added to the diagonal. Returns false if the system is not positive
 * definite. */
static bool find_step(const LogSpline *spline, StepKind kind, double damping) {
  banded_clear(spline->system.hessian);
  for (Index j = 0; j < spline->system.hessian.n; j++) {
    *banded_at(spline->system.hessian, j, j) = damping;
    spline->system.step[j] = 0;
  }
  for (Index i = 0; i < spline->constraints; i++) {
    add_penalty(spline, &spline->constraint[i], kind);
    add_constraint(spline, &spline->constraint[i], kind);
  }
  impose_end(spline, LEFT);
  impose_end(spline, RIGHT);
  return !isnan(solve_newton_system(&spline->system));
}

/* Real data take fewer than ten steps. But the problem is not convex, and on
 * extreme data the steps can wander. So after SMOOTHING_STEPS, they stop
 * reducing the penalty and only meet the totals. */
enum { SMOOTHING_STEPS = 50, MOST_STEPS = 250 };

/* Convergence is quadratic, so the error left is far less than the last step.
 */
static const double TOLERANCE = 1e-6;

/* How far a log total may exceed its linear prediction in one step. */
static const double MOST_MODEL_ERROR = 2;

/* A step's size is the largest change of a coefficient, or the mean violation
 * if that is larger. Coefficients this far from zero stand for negligible
 * heights, so their changes count for less. */
static const double FAR_LOG = 64;

static double step_size(const LogSpline *spline) {
  double size = 0;
  for (Index i = 0; i < spline->constraints; i++)
    size += fabs(spline->constraint[i].violation) / (double)spline->constraints;
  for (Index j = 0; j < spline->system.hessian.n; j++)
    size = greater(fabs(spline->system.step[j]) /
                       (1 + fabs(spline->system.coef[j]) / FAR_LOG),
                   size);
  return size;
}

static double predicted_violation(const LogSpline *spline,
                                  const Constraint *constraint, double length) {
  double change = 0;
  for (int j = 0; j < constraint->bin.cells + CUBIC_ORDER - 1; j++)
    change += constraint->gradient[j] *
              spline->system.step[constraint->first_cell + j];
  return constraint->violation + length * change;
}

static bool follows_linear_model(const LogSpline *spline, double length) {
  for (Index i = 0; i < spline->constraints; i++) {
    const Constraint *constraint = &spline->constraint[i];
    if (violation_of(spline, constraint) -
            predicted_violation(spline, constraint, length) >
        MOST_MODEL_ERROR)
      return false;
  }
  return true;
}

typedef struct {
  const LogSpline *spline;
  int attempts;
  double size, damping; /* of the last step */
} LogSearch;

static bool find_best_step(const LogSearch *s) {
  if (s->attempts >= SMOOTHING_STEPS)
    return find_step(s->spline, STEP_FEASIBLE, 1 + s->damping);
  return (s->size < 1 && find_step(s->spline, STEP_NEWTON, s->damping)) ||
         find_step(s->spline, STEP_CONVEX, s->damping);
}

/* Levenberg's damping, raised until the system is positive definite. */
static double find_damped_step(void *context) {
  const double least_damping = 1e-3;
  LogSearch *s = context;
  for (; !find_best_step(s); s->attempts++) {
    if (s->attempts >= MOST_STEPS)
      return NAN;
    s->damping = greater(16 * s->damping, least_damping);
  }
  s->attempts++;
  s->damping /= 4;
  return s->size = step_size(s->spline);
}

/* The first step starts from a constant and fits the means of the log to the
 * logs of the means, so it is always taken in full. An accepted step also
 * updates the multipliers. */
static bool accept_step(void *context, double length) {
  const LogSearch *s = context;
  const LogSpline *spline = s->spline;
  if (s->attempts > 1 && length * s->size > 1 &&
      !follows_linear_model(spline, length))
    return false;
  for (Constraint *d = spline->constraint;
       d < spline->constraint + spline->constraints; d++)
    d->multiplier +=
        length * CONSTRAINT_WEIGHT * predicted_violation(spline, d, 1);
  return true;
}

Status solve_log_spline(const LogSpline *spline) {
  const NewtonProblem problem = {find_damped_step, accept_step, TOLERANCE,
                                 MOST_STEPS};
  const NewtonSystem *system = &spline->system;
  for (Index j = 0; j < system->hessian.n; j++)
    system->coef[j] = spline->constraint->log_mean;
  if (run_newton(system, &problem, &(LogSearch){spline, 0, INFINITY, 0}) !=
      NEWTON_CONVERGED)
    return STATUS_NO_CONVERGENCE;
  for (Index j = 0; j < system->hessian.n; j++)
    system->coef[j] += system->step[j];
  return STATUS_OK;
}
