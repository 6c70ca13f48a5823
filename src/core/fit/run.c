/* Prepares one job and runs the method on it. */
#include "fit/run.h"

#include "fit/ends.h"
#include "fit/mesh.h"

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

/* These values make a single point a constant. They also fill the last weights,
 * which belong to no piece. */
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
  const Index first = job->data.first_knot, last = first + job->data.n - 1;
  double *to = *scaled = take_array(job);
  for (Index i = 0; i < job->mesh.n; i++) {
    to[i] = given ? narrow((Wide){given[first + data_piece(job, i)], exponent})
                  : NAN;
    if (isinf(to[i]))
      return STATUS_SLOPE_OVERFLOW;
  }
  if (job->pad == 0 || !given)
    return STATUS_OK;
  const double at_last = narrow((Wide){given[last], exponent});
  if (isinf(at_last))
    return STATUS_SLOPE_OVERFLOW;
  return join_given(job, at_last, to) ? STATUS_OK : STATUS_GIVEN_NOT_PERIODIC;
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

Status run_job(const Problem *problem, Job *job, Knots knots, OwnKnots *own) {
  const Method *method = problem->method;
  direct_results(job, knots, own);
  fill_last_knot(&job->data, &knots, job->mesh.n - 1);
  Status status = build_mesh(job, method);
  if (status != STATUS_OK || (job->mesh.n == 1 && !method->reads_secants))
    return status;
  status = prepare_given(problem, job);
  return status == STATUS_OK ? method->fit(*job) : status;
}

Index find_knot(const Job *job, Index knot) {
  for (Index i = 0; job->own && i <= knot; i++)
    knot += job->own->flags[i] & KNOT_HIDDEN;
  return knot;
}

/* The two ends already agree, or nearly so. The smaller slope is safe for the
 * pieces on both sides. */
void join_ends(const Job *job, const Knots *knots, Index last) {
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
