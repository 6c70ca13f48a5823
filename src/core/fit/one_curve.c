/* Computes the memory for one curve, and fits it.
 *
 * To fit a periodic curve, the data are repeated beyond both ends for as many
 * knots as can affect the method (Method.reach). The middle of that fit is
 * kept. */
#include "fit/ends.h"
#include "fit/mesh.h"
#include "fit/run.h"

Data data_of(const Problem *problem, Index which) {
  const Index first = problem->start[which];
  return (Data){problem->start[which + 1] - first,
                problem->x + first,
                problem->y + first,
                which,
                first,
                0};
}

static Index pad_of(const Problem *problem, const Data *data) {
  return problem->rule[LEFT] == RULE_PERIODIC && data->n > 1
             ? problem->method->reach
             : 0;
}

static Index room_for(const Problem *problem, const Data *data) {
  const Method *method = problem->method;
  return method->room && data->n > 0 ? method->room(data, problem->settings)
                                     : data->n;
}

Index place_curves(const Problem *problem) {
  Index place = 0;
  for (Index j = 0; j < problem->count; j++) {
    const Data data = data_of(problem, j);
    problem->outcome[j] =
        (Outcome){place, room_for(problem, &data), STATUS_OK, false};
    place += problem->outcome[j].count;
  }
  return place;
}

Size curve_size(const Problem *problem, Index which) {
  const Data data = data_of(problem, which);
  const Index pad = pad_of(problem, &data), n = data.n + 2 * pad;
  const Index periods = pad > 0 ? 1 + 2 * (1 + pad / (data.n - 1)) : 1;
  return (Size){
      n, problem->method->room ? periods * problem->outcome[which].count : n, 1,
      problem->settings};
}

size_t curve_doubles(const Problem *problem, Size size) {
  const Method *method = problem->method;
  const int given = starts_tails(problem)
                        ? 2
                        : (problem->dy != NULL) + (problem->d2y != NULL);
  return (size_t)size.n * (size_t)(2 + given + method->arrays) +
         (method->more_scratch ? method->more_scratch(size) : 0) +
         (problem->rule[LEFT] == RULE_PERIODIC ? knot_doubles(method, size.room)
                                               : 0);
}

static Status fit_period(const Problem *problem, Job job, Knots results,
                         Outcome *outcome) {
  const Size size = curve_size(problem, job.data.curve);
  const Knots padded = lay_out_knots(problem->method, size.room, job.scratch);
  job.scratch += knot_doubles(problem->method, size.room);
  job.pad = pad_of(problem, &job.data);
  job.mesh.n = size.n;
  OwnKnots own;
  const Status status = run_job(problem, &job, padded, &own);
  if (status != STATUS_OK)
    return status;
  const Index first = find_knot(&job, job.pad);
  outcome->count = find_knot(&job, job.pad + job.data.n - 1) - first + 1;
  outcome->is_signed = own.is_signed;
  copy_knots(results, 0, padded, first, outcome->count);
  join_ends(&job, &results, outcome->count - 1);
  return STATUS_OK;
}

Status fit_curve(const Problem *problem, Index which, Runtime runtime,
                 double *scratch) {
  const Data data = data_of(problem, which);
  Job job = {.mesh.n = data.n,
             .data = data,
             .rule = {problem->rule[LEFT], problem->rule[RIGHT]},
             .rate_points = problem->rate_points,
             .settings = problem->settings,
             .runtime = runtime,
             .scratch = scratch,
             .rate = problem->rates ? problem->rates + 2 * which : NULL};
  if (data.n == 0)
    return STATUS_OK;
  bool repeats;
  Status status = choose_units(&job, &repeats);
  if (status != STATUS_OK)
    return status;
  problem->exponents[2 * which] = job.units.x_exponent;
  problem->exponents[2 * which + 1] = job.units.y_exponent;
  const bool is_cyclic = pad_of(problem, &data) > 0;
  if (is_cyclic && !problem->method->reads_secants && !ends_meet(&data))
    return STATUS_NOT_PERIODIC;
  Outcome *outcome = problem->outcome + which;
  const Knots results = knots_from(problem->knots, outcome->place);
  if (repeats)
    return fit_segments(problem, job, results, &outcome->count);
  if (is_cyclic)
    return fit_period(problem, job, results, outcome);
  OwnKnots own;
  status = run_job(problem, &job, results, &own);
  outcome->count = own.count;
  outcome->is_signed = own.is_signed;
  return status;
}
