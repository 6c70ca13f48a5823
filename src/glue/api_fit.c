/* mqsi_fit(): what mqsifun() and fit.c do for one curve, with no call to R, so
 * that it may run on any thread. */
#include <limits.h>
#include <stdlib.h>

#include "glue/api.h"
#include "logs/logs.h"

extern const Method MQSI_METHODS[];

/* In the order of the header's constants. */
static const char *const ESTIMATES[][2] = {{"facet", "convex facet"},
                                           {"smooth", "convex smooth"},
                                           {"adaptive", "convex adaptive"},
                                           {"steady", "convex steady"}};
static const Rule RULES[] = {RULE_LINEAR,   RULE_CONSTANT, RULE_QUADRATIC,
                             RULE_NA,       RULE_ERROR,    RULE_EXPONENTIAL,
                             RULE_PERIODIC, RULE_VALUE};

static bool are_valid(const mqsi_options *options) {
  const int *rule = options->extrapolate;
  for (Side side = LEFT; side <= RIGHT; side++)
    if (rule[side] < 0 || rule[side] > MQSI_EXTRAPOLATE_VALUE ||
        options->rate_points[side] < 2 ||
        (rule[side] == MQSI_EXTRAPOLATE_VALUE &&
         isnan(options->beyond[side])) ||
        (rule[side] == MQSI_EXTRAPOLATE_PERIODIC &&
         (rule[LEFT] != rule[RIGHT] || options->log_x)))
      return false;
  return options->estimate >= 0 && options->estimate <= MQSI_ESTIMATE_STEADY;
}

static mqsi_status check_points(const double *x, const double *y, size_t n,
                                const mqsi_options *options) {
  const size_t most_repeats = options->jumps ? 2 : 1;
  for (size_t i = 0; i < n; i++) {
    const double dy = options->dy ? options->dy[i] : NAN;
    const double d2y = options->d2y ? options->d2y[i] : NAN;
    if (!isfinite(x[i]) || !isfinite(y[i]) || isinf(dy) || isinf(d2y))
      return MQSI_NOT_FINITE;
    if ((i > 0 && x[i] < x[i - 1]) ||
        (i >= most_repeats && x[i] == x[i - most_repeats]))
      return MQSI_NOT_INCREASING;
    if ((options->log_x && x[i] <= 0) || (options->log_y && y[i] <= 0))
      return MQSI_NO_LOG;
    /* The curvature on a log scale depends on the slope. */
    if ((options->log_x || options->log_y) && isnan(dy) && !isnan(d2y))
      return MQSI_BAD_OPTION;
  }
  return MQSI_OK;
}

static const Method *method_of(const mqsi_options *options) {
  const char *name = ESTIMATES[options->estimate][options->convex != 0];
  const Method *method = MQSI_METHODS;
  while (strcmp(method->name, name) != 0)
    method++;
  return method;
}

static mqsi_status public_status(Status status) {
  switch (status) {
  case STATUS_OK:
    return MQSI_OK;
  case STATUS_NOT_PERIODIC:
  case STATUS_GIVEN_NOT_PERIODIC:
    return MQSI_NOT_PERIODIC;
  case STATUS_NO_LEFT_RATE:
  case STATUS_NO_RIGHT_RATE:
    return MQSI_NO_RATE;
  default:
    return MQSI_OVERFLOW;
  }
}

/* The memory of a fit, which is freed together. */
typedef struct {
  void *settings;
  double *logs, *knots, *scratch, *unlogged;
} FitMemory;

static double *new_doubles(size_t count, size_t arrays) {
  const size_t size = arrays * sizeof(double);
  return count <= SIZE_MAX / size ? malloc(count * size) : NULL;
}

static mqsi_status run_method(Problem *problem, const Runtime *runtime,
                              FitMemory *space) {
  const Method *method = problem->method;
  problem->settings = space->settings = calloc(1, method->settings_size);
  if (!space->settings)
    return MQSI_NO_MEMORY;
  const Index room = place_curves(problem);
  space->knots = new_doubles(knot_doubles(method, room), 1);
  space->scratch = new_doubles(scratch_doubles(problem, runtime), 1);
  if (!space->knots || !space->scratch)
    return MQSI_NO_MEMORY;
  problem->knots = lay_out_knots(method, room, space->knots);
  fit_curves(problem, runtime, space->scratch);
  const mqsi_status status = public_status(problem->outcome->status);
  return status == MQSI_OK && problem->outcome->count > INT_MAX
             ? MQSI_BAD_LENGTH
             : status;
}

/* On the scales of the fit. */
static Curve fitted_curve(const Problem *problem) {
  double *const *array = problem->knots.array;
  return (Curve){.form = problem->method->form,
                 .shape = SHAPE_MONOTONE,
                 .rule = {problem->rule[LEFT], problem->rule[RIGHT]},
                 .n = array[ARRAY_X] ? problem->outcome->count
                                     : problem->start[1],
                 .x = array[ARRAY_X] ? array[ARRAY_X] : problem->x,
                 .y = array[ARRAY_Y] ? array[ARRAY_Y] : problem->y,
                 .slope = array[ARRAY_SLOPE],
                 .curvature = array[ARRAY_CURVATURE],
                 .flags = problem->knots.flags};
}

/* `memory` has room for two arrays. */
static void leave_logs(Curve *curve, const LoggedProblem *logged,
                       const Runtime *runtime, double *memory) {
  const double *u = curve->x, *v = curve->y;
  double *x = memory, *y = memory + curve->n;
  return_from_logs(logged, runtime, (const int[]){0, (int)curve->n}, u, v, x,
                   y);
  curve->x = x;
  curve->y = y;
  wrap_in_logs(curve, logged->points.x ? u : NULL, logged->points.y ? v : NULL);
}

static mqsi_status fit_problem(Problem problem, const mqsi_options *options,
                               FitMemory *space, mqsi_curve **curve) {
  const Runtime runtime = {.threads = 1, .backend = fastest_backend()};
  LoggedProblem logged = {.stated = problem};
  mqsi_status status = MQSI_OK;
  if (options->log_x || options->log_y) {
    const size_t n = (size_t)problem.start[1];
    double *logs = space->logs =
        new_doubles(2 * n + log_derivative_doubles(&problem), 1);
    if (!logs)
      return MQSI_NO_MEMORY;
    logged =
        move_to_logs(&problem, options->log_x ? logs : NULL,
                     options->log_y ? logs + n : NULL, logs + 2 * n, &runtime);
    status = public_status(problem.outcome->status);
  }
  if (status == MQSI_OK)
    status = run_method(&problem, &runtime, space);
  if (status != MQSI_OK)
    return status;
  Curve all = fitted_curve(&problem);
  all.rate = logged.stated.rates;
  all.beyond = options->beyond;
  if (space->logs) {
    space->unlogged = new_doubles((size_t)all.n, 2);
    if (!space->unlogged)
      return MQSI_NO_MEMORY;
    leave_logs(&all, &logged, &runtime, space->unlogged);
  }
  const Spline spline = {all, 1, (const int[]){0, (int)all.n},
                         problem.exponents, NULL};
  const Curve whole = curve_at(&spline, 0);
  return curve_is_sound(&whole)
             ? new_handle(&spline, 0, problem.method->form->highest_deriv,
                          curve)
             : MQSI_OVERFLOW;
}

/* A later mqsi_options is longer, and `options_size` will then tell which of
 * its members the caller has. */
mqsi_status fit_arrays(const double *x, const double *y, size_t n,
                       const mqsi_options *options, size_t options_size,
                       mqsi_curve **curve) {
  (void)options_size;
  if (n == 0 || n > INT_MAX)
    return MQSI_BAD_LENGTH;
  if (!x || !y || !curve)
    return MQSI_NULL_ARGUMENT;
  mqsi_status status =
      are_valid(options) ? check_points(x, y, n, options) : MQSI_BAD_OPTION;
  if (status != MQSI_OK)
    return status;
  Outcome outcome;
  int exponents[2] = {0, 0};
  double rates[2] = {0, 0};
  Problem problem = {
      .count = 1,
      .start = (const int[]){0, (int)n},
      .x = x,
      .y = y,
      .dy = options->dy,
      .d2y = options->d2y,
      .rule = {RULES[options->extrapolate[LEFT]],
               RULES[options->extrapolate[RIGHT]]},
      .rate_points = {options->rate_points[LEFT], options->rate_points[RIGHT]},
      .method = method_of(options),
      .outcome = &outcome,
      .exponents = exponents};
  problem.rates = has_rule(problem.rule, RULE_EXPONENTIAL) ? rates : NULL;
  FitMemory space = {NULL, NULL, NULL, NULL, NULL};
  status = fit_problem(problem, options, &space, curve);
  free(space.settings);
  free(space.logs);
  free(space.knots);
  free(space.scratch);
  free(space.unlogged);
  return status;
}
