/* Newton's method for the least penalty subject to the totals. */
#include "stats/bins/log_system.h"

/* Measured tables take under ten steps. The problem is not convex, though, and
 * with wild enough bins the steps can wander; the later ones therefore stop
 * smoothing and only meet the totals. */
enum { SMOOTHING_STEPS = 50, MOST_STEPS = 250 };

/* Convergence is quadratic, so the error left is far less than the last step.
 */
static const double TOLERANCE = 1e-6;

/* How far a log total may stray from its linear model in one step. */
static const double SURPRISE = 2;

/* Logs far from zero are those of heights that hardly matter. */
static double step_size(const LogSpline *spline) {
  double size = 0;
  for (Index i = 0; i < spline->demands; i++)
    size += fabs(spline->demand[i].excess) / (double)spline->demands;
  for (Index j = 0; j < spline->system.n; j++)
    size =
        greater(fabs(spline->step[j]) / (1 + fabs(spline->coef[j]) / 64), size);
  return size;
}

static void move(const LogSpline *spline, double length) {
  for (Index j = 0; j < spline->system.n; j++)
    spline->coef[j] += length * spline->step[j];
}

static double foreseen_excess(const LogSpline *spline, const Demand *demand,
                              double length) {
  double change = 0;
  for (int j = 0; j < demand->span.cells + PSPLINE_ORDER - 1; j++)
    change += demand->gradient[j] * spline->step[demand->first_cell + j];
  return demand->excess + length * change;
}

static bool is_as_foreseen(const LogSpline *spline, double length) {
  for (Index i = 0; i < spline->demands; i++) {
    const Demand *demand = &spline->demand[i];
    if (excess_of(spline, demand) - foreseen_excess(spline, demand, length) >
        SURPRISE)
      return false;
  }
  return true;
}

static void take_step(const LogSpline *spline, double size) {
  double length = 1;
  move(spline, length);
  while (length * size > 1 && !is_as_foreseen(spline, length)) {
    length /= 2;
    move(spline, -length);
  }
  for (Index i = 0; i < spline->demands; i++) {
    Demand *demand = &spline->demand[i];
    demand->multiplier +=
        length * STIFFNESS * foreseen_excess(spline, demand, 1);
  }
}

static bool find_best_step(const LogSpline *spline, int count, double last_size,
                           double damping) {
  if (count >= SMOOTHING_STEPS)
    return find_step(spline, STEP_SETTLING, 1 + damping);
  return (last_size < 1 && find_step(spline, STEP_NEWTON, damping)) ||
         find_step(spline, STEP_CONVEX, damping);
}

/* From a constant, the first step fits the means of the log to the logs of the
 * means, and is taken whole. */
Status solve_log_spline(const LogSpline *spline) {
  for (Index j = 0; j < spline->system.n; j++)
    spline->coef[j] = spline->demand->log_mean;
  double size = INFINITY, damping = 0;
  for (int count = 0; count < MOST_STEPS; count++) {
    if (!find_best_step(spline, count, size, damping)) {
      damping = greater(16 * damping, 1e-3);
      continue;
    }
    size = step_size(spline);
    if (!isfinite(size))
      break;
    take_step(spline, count == 0 ? 0 : size);
    if (size < TOLERANCE)
      return STATUS_OK;
    damping /= 4;
  }
  return STATUS_NO_CONVERGENCE;
}
