/* Prepares the job of one curve, runs the method and collects the results.
 *
 * A periodic curve is fitted with its data repeated beyond both ends, as far as
 * the method can see, and the middle is then cut out. */
#include "fit/ends.h"
#include "fit/fit.h"
#include "fit/mesh.h"

static Data data_of(const Problem *problem, Index which) {
  const Index first = problem->start[which];
  return (Data){problem->start[which + 1] - first, problem->x + first,
                problem->y + first, which, first};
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

static bool starts_tails(const Problem *problem) {
  return problem->rates && !problem->method->reads_secants;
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

static Knots knots_from(Knots knots, Index first) {
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    knots.array[k] = knots.array[k] ? knots.array[k] + first : NULL;
  knots.flags = knots.flags ? knots.flags + first : NULL;
  return knots;
}

static void direct_results(Job *job, Knots knots, OwnKnots *own) {
  double *const *array = knots.array;
  job->out = (Derivatives){array[ARRAY_SLOPE], array[ARRAY_CURVATURE]};
  job->left_weight = array[ARRAY_LEFT_WEIGHT];
  job->right_weight = array[ARRAY_RIGHT_WEIGHT];
  job->kept = array[ARRAY_KEPT];
  *own = (OwnKnots){job->mesh.n,          array[ARRAY_X], array[ARRAY_Y],
                    array[ARRAY_AVERAGE], knots.flags,    false};
  job->own = knots.flags ? own : NULL;
}

/* A lone point is a constant. A last weight has no piece to belong to. */
static void fill_last_knot(const Data *data, const Knots *knots, Index last) {
  const double value[KNOT_ARRAYS] = {[ARRAY_X] = data->x[0],
                                     [ARRAY_Y] = data->y[0],
                                     [ARRAY_LEFT_WEIGHT] = 1,
                                     [ARRAY_RIGHT_WEIGHT] = 1,
                                     [ARRAY_KEPT] = 1};
  for (KnotArray k = 0; k < KNOT_ARRAYS; k++)
    if (knots->array[k])
      knots->array[k][last] = value[k];
  if (knots->flags)
    knots->flags[last] = 0;
}

static Status scale_given(Job *job, const double *given, int order,
                          double **scaled) {
  const int exponent = order * job->units.x_exponent - job->units.y_exponent;
  double *middle = (*scaled = take_array(job)) + job->pad;
  for (Index i = 0; i < job->data.n; i++) {
    middle[i] =
        given ? narrow((Wide){given[job->data.first_knot + i], exponent}) : NAN;
    if (isinf(middle[i]))
      return STATUS_SLOPE_OVERFLOW;
  }
  return job->pad == 0 || wrap_given(job, *scaled) ? STATUS_OK
                                                   : STATUS_GIVEN_NOT_PERIODIC;
}

static Status prepare_given(const Problem *problem, Job *job) {
  const bool has_tails = starts_tails(problem);
  Status status = STATUS_OK;
  if (problem->dy || has_tails)
    status = scale_given(job, problem->dy, 1, &job->given.slope);
  if (status == STATUS_OK && (problem->d2y || has_tails))
    status = scale_given(job, problem->d2y, 2, &job->given.curvature);
  return status == STATUS_OK && has_tails ? start_tails(job) : status;
}

static Status run_method(const Problem *problem, Job *job) {
  const Method *method = problem->method;
  Status status = build_mesh(job, method);
  problem->exponents[2 * job->data.curve] = job->units.x_exponent;
  problem->exponents[2 * job->data.curve + 1] = job->units.y_exponent;
  if (status != STATUS_OK || (job->mesh.n == 1 && !method->reads_secants))
    return status;
  if (job->pad > 0 && !method->reads_secants && !ends_meet(&job->data))
    return STATUS_NOT_PERIODIC;
  status = prepare_given(problem, job);
  return status == STATUS_OK ? method->fit(*job) : status;
}

/* Where a knot of the mesh lies among the results. */
static Index find_knot(const Job *job, Index knot) {
  for (Index i = 0; job->own && i <= knot; i++)
    knot += job->own->flags[i] & KNOT_HIDDEN;
  return knot;
}

/* The two ends agree already, or nearly; the gentler is safe for both. */
static void join_ends(const Job *job, const Knots *knots, Index last) {
  double *const *array = knots->array;
  const double *slope = array[ARRAY_SLOPE];
  const Index gentler = slope && fabs(slope[last]) < fabs(slope[0]) ? last : 0;
  for (KnotArray k = ARRAY_Y; k <= ARRAY_CURVATURE; k++)
    if (array[k])
      array[k][0] = array[k][last] = array[k][gentler];
  if (!job->own)
    return;
  array[ARRAY_X][last] = job->data.x[job->data.n - 1];
  knots->flags[last] = 0;
  if (array[ARRAY_AVERAGE]) {
    array[ARRAY_AVERAGE][last] = 0;
  } else {
    array[ARRAY_Y][0] = job->data.y[0];
    array[ARRAY_Y][last] = job->data.y[job->data.n - 1];
  }
}

static Index cut_out_period(const Job *job, Knots padded, Knots results) {
  const Index first = find_knot(job, job->pad);
  const Index count = find_knot(job, job->pad + job->data.n - 1) - first + 1;
  copy_knots(results, 0, padded, first, count);
  join_ends(job, &results, count - 1);
  return count;
}

Status fit_curve(const Problem *problem, Index which, Runtime runtime,
                 double *scratch) {
  Outcome *outcome = problem->outcome + which;
  const Size size = curve_size(problem, which);
  Job job = {.mesh.n = size.n,
             .data = data_of(problem, which),
             .rule = {problem->rule[LEFT], problem->rule[RIGHT]},
             .settings = problem->settings,
             .runtime = runtime,
             .scratch = scratch,
             .rate = problem->rates ? problem->rates + 2 * which : NULL};
  if (size.n == 0)
    return STATUS_OK;
  const Knots results = knots_from(problem->knots, outcome->place);
  Knots knots = results;
  if ((job.pad = pad_of(problem, &job.data)) > 0) {
    knots = lay_out_knots(problem->method, size.room, scratch);
    job.scratch += knot_doubles(problem->method, size.room);
  }
  OwnKnots own;
  direct_results(&job, knots, &own);
  fill_last_knot(&job.data, &knots, size.n - 1);
  const Status status = run_method(problem, &job);
  outcome->is_signed = own.is_signed;
  if (status == STATUS_OK)
    outcome->count =
        job.pad > 0 ? cut_out_period(&job, knots, results) : own.count;
  return status;
}
