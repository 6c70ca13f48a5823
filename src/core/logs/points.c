/* Points on their way to log scales, and knots on their way back. */
#include "base/elementary.h"
#include "fit/ends.h"
#include "fit/run.h"
#include "logs/logs.h"

static void log_values(const double *values, Index n, const Runtime *runtime,
                       double *logs) {
  for (Index i = 0; i < n; i++) {
    logs[i] = monotone_log_ratio(values[i], values[0]);
    pause_now_and_then(runtime, i);
  }
}

static bool stay_apart(const double *x, const double *logs, Index n) {
  for (Index i = 1; i < n; i++)
    if (logs[i] == logs[i - 1] && x[i] != x[i - 1])
      return false;
  return true;
}

/* The chain rule: y_u = x y', y_uu = x^2 y'' + y_u, and v' = y' / y,
 * v'' = y'' / y - v'^2. */
static Estimate given_on_logs(const Problem *problem, LogPoints logs, Index i) {
  const double x = problem->x[i], y = logs.y ? problem->y[i] : 1;
  Estimate g = {problem->dy ? problem->dy[i] / y : NAN,
                problem->d2y ? problem->d2y[i] / y : NAN};
  if (logs.x)
    g = (Estimate){x * g.slope, x * (x * g.curvature + g.slope)};
  if (logs.y)
    g.curvature -= g.slope * g.slope;
  return g;
}

/* The same for y exp(rate d), at d = 0. */
static Estimate exponential_on_logs(const Problem *problem, LogPoints logs,
                                    Index i, double rate) {
  const double slope = logs.x ? rate * problem->x[i] : rate, y = problem->y[i];
  return logs.y ? (Estimate){slope, logs.x ? slope : 0}
                : (Estimate){y * slope, y * slope * (slope + 1)};
}

static void set_given(const LogPoints *logs, Index i, Estimate g) {
  logs->dy[i] = g.slope;
  if (logs->d2y)
    logs->d2y[i] = g.curvature;
}

static Status start_tail(const Problem *problem, const Data *data,
                         LogPoints logs, Side side) {
  const Data end = end_segment(data, side);
  const double rate = problem->rates[2 * data->curve + side] =
      end_rate(&end, make_units(0, 0), side, problem->rate_points[side]);
  const Index i = end.first_knot + (side == LEFT ? 0 : end.n - 1);
  if (isnan(rate))
    return side == LEFT ? STATUS_NO_LEFT_RATE : STATUS_NO_RIGHT_RATE;
  if (is_given(logs.dy, i))
    return STATUS_OK;
  const Estimate g = exponential_on_logs(problem, logs, i, rate);
  set_given(&logs, i,
            (Estimate){g.slope, isfinite(g.curvature) ? g.curvature : NAN});
  return STATUS_OK;
}

static Status take_logs(const Problem *problem, Index which,
                        const Runtime *runtime, LogPoints logs) {
  const Data data = data_of(problem, which);
  const Index first = data.first_knot;
  if (logs.y)
    log_values(data.y, data.n, runtime, logs.y + first);
  if (logs.x)
    log_values(data.x, data.n, runtime, logs.x + first);
  if (logs.x && !stay_apart(data.x, logs.x + first, data.n))
    return STATUS_LOGS_MEET;
  for (Index i = first; logs.dy && i < first + data.n; i++)
    set_given(&logs, i, given_on_logs(problem, logs, i));
  Status status = STATUS_OK;
  for (Side side = LEFT; side <= RIGHT && status == STATUS_OK; side++)
    if (problem->rule[side] == RULE_EXPONENTIAL && data.n > 0)
      status = start_tail(problem, &data, logs, side);
  return status;
}

/* Slopes are given or start a tail; curvatures go with them if there are any.
 */
static size_t derivative_arrays(const Problem *problem) {
  return problem->dy || problem->rates
             ? 1 + (size_t)method_fills(problem->method, ARRAY_CURVATURE)
             : 0;
}

size_t log_derivative_doubles(const Problem *problem) {
  return derivative_arrays(problem) * (size_t)problem->start[problem->count];
}

LoggedProblem move_to_logs(Problem *problem, double *log_x, double *log_y,
                           double *derivatives, const Runtime *runtime) {
  const size_t arrays = derivative_arrays(problem);
  const LoggedProblem logged = {
      *problem,
      {log_x, log_y, arrays > 0 ? derivatives : NULL,
       arrays > 1 ? derivatives + problem->start[problem->count] : NULL}};
  for (Index j = 0; j < problem->count; j++) {
    problem->outcome[j].status = take_logs(problem, j, runtime, logged.points);
    pause_now_and_then(runtime, j);
  }
  problem->x = log_x ? log_x : problem->x;
  problem->y = log_y ? log_y : problem->y;
  problem->dy = logged.points.dy;
  problem->d2y = logged.points.d2y;
  problem->rates = NULL;
  return logged;
}

/* The value with a given log. If that is between those of points a and b, so is
 * the value. */
static double value_of_log(const double *values, const double *logs, Index a,
                           Index b, double own) {
  if (own == logs[b] || own == logs[a])
    return values[own == logs[b] ? b : a];
  const double value = times_exp(values[0], own);
  return opposed(logs[a] - own, logs[b] - own)
             ? median(values[a], value, values[b])
             : value;
}

static void undo_logs(const Problem *problem, Index which,
                      const Runtime *runtime, LogPoints logs, Index count,
                      const double *u, const double *v, double *x, double *y) {
  const Data data = data_of(problem, which);
  const double *data_u = logs.x ? logs.x + data.first_knot : data.x;
  for (Index k = 0, next = 0; k < count; k++) {
    while (next + 1 < data.n && data_u[next] < u[k])
      next++;
    const Index before = max_index(next - 1, 0);
    x[k] = logs.x ? value_of_log(data.x, data_u, before, next, u[k]) : u[k];
    y[k] = logs.y ? value_of_log(data.y, logs.y + data.first_knot, before, next,
                                 v[k])
                  : v[k];
    next += next + 1 < data.n && data_u[next] == u[k];
    pause_now_and_then(runtime, k);
  }
}

void return_from_logs(const LoggedProblem *logged, const Runtime *runtime,
                      const int *start, const double *u, const double *v,
                      double *x, double *y) {
  for (Index j = 0; j < logged->stated.count; j++) {
    const Index first = start[j];
    undo_logs(&logged->stated, j, runtime, logged->points, start[j + 1] - first,
              u + first, v + first, x + first, y + first);
    pause_now_and_then(runtime, j);
  }
}
