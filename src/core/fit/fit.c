#include "fit/fit.h"

#include "fit/mesh.h"

static Index longest_curve(const Problem *problem) {
  Index longest = 1;
  for (Index j = 0; j < problem->count; j++)
    longest = max_index(longest, problem->start[j + 1] - problem->start[j]);
  return longest;
}

/* Short curves are dealt out to threads whole; long ones share the threads. */
static bool deals_out_curves(const Problem *problem) {
  return problem->count > 1 && !problem->method->slow &&
         longest_curve(problem) <= 4 * CHEAP_GRAIN;
}

static size_t curve_doubles(const Problem *problem, int threads) {
  const Index n = longest_curve(problem);
  const int arrays = 2 + (problem->dy != NULL) + (problem->d2y != NULL) +
                     problem->method->arrays;
  const Size size = {n, threads, problem->settings};
  return (size_t)n * (size_t)arrays + (problem->method->more_scratch
                                           ? problem->method->more_scratch(size)
                                           : 0);
}

/* The first `count` doubles hold the status of each curve. */
size_t scratch_doubles(const Problem *problem, const Runtime *runtime) {
  return (size_t)problem->count +
         (deals_out_curves(problem)
              ? (size_t)runtime->threads * curve_doubles(problem, 1)
              : curve_doubles(problem, runtime->threads));
}

static double *from(double *array, Index offset) {
  return array ? array + offset : NULL;
}

/* A lone point is a constant. Each last weight has no piece to belong to. */
static void fill_last_knot(const Job *job) {
  const Index last = job->mesh.n - 1;
  job->out.slope[last] = 0;
  if (job->out.curvature)
    job->out.curvature[last] = 0;
  if (job->left_weight)
    job->left_weight[last] = job->right_weight[last] = 1;
  if (job->kept)
    job->kept[last] = 1;
}

static Status scale_given(Job *job, const double *given, Index first, int order,
                          double **scaled) {
  if (!given)
    return STATUS_OK;
  const int exponent = order * job->units.x_exponent - job->units.y_exponent;
  *scaled = take_array(job);
  for (Index i = 0; i < job->mesh.n; i++) {
    (*scaled)[i] = narrow((Wide){given[first + i], exponent});
    if (isinf((*scaled)[i]))
      return STATUS_SLOPE_OVERFLOW;
  }
  return STATUS_OK;
}

static Status fit_curve(const Problem *problem, Index which, Runtime runtime,
                        double *scratch) {
  const Index first = problem->start[which];
  Job job = {.mesh.n = problem->start[which + 1] - first,
             .settings = problem->settings,
             .curve = which,
             .first_knot = first,
             .runtime = runtime,
             .scratch = scratch,
             .out = {from(problem->out.slope, first),
                     from(problem->out.curvature, first)},
             .left_weight = from(problem->left_weight, first),
             .right_weight = from(problem->right_weight, first),
             .kept = from(problem->kept, first)};
  int *exponents = problem->exponents + 2 * which;
  exponents[0] = exponents[1] = 0;
  if (job.mesh.n == 0)
    return STATUS_OK;
  fill_last_knot(&job);
  const Points points = {problem->x + first, problem->y + first,
                         problem->method->reads_secants,
                         problem->method->levels_near_equals};
  Status status = build_mesh(&job, &points);
  exponents[0] = job.units.x_exponent;
  exponents[1] = job.units.y_exponent;
  if (status != STATUS_OK || job.mesh.n == 1)
    return status;
  status = scale_given(&job, problem->dy, first, 1, &job.given.slope);
  if (status == STATUS_OK)
    status = scale_given(&job, problem->d2y, first, 2, &job.given.curvature);
  return status == STATUS_OK ? problem->method->fit(job) : status;
}

typedef struct {
  const Problem *problem;
  Runtime runtime;
  double *status, *scratch;
  size_t per_thread;
} Fitting;

static void fit_range(void *context, Index begin, Index end, int thread) {
  const Fitting *f = context;
  double *scratch = f->scratch + (size_t)thread * f->per_thread;
  for (Index j = begin; j < end; j++)
    f->status[j] = fit_curve(f->problem, j, f->runtime, scratch);
}

/* Turns a curve's progress into progress over all the curves. */
typedef struct {
  const Runtime *outer;
  Index done, count;
} Progress;

static void pause_within_curve(const void *listener, double done) {
  const Progress *p = listener;
  take_pause(p->outer, ((double)p->done + done) / (double)p->count);
}

static void fit_in_turn(Fitting fitting, const Runtime *runtime) {
  Progress progress = {runtime, 0, fitting.problem->count};
  fitting.runtime = (Runtime){runtime->threads, runtime->backend,
                              pause_within_curve, &progress};
  for (; progress.done < progress.count; progress.done++) {
    if (progress.done > 0)
      pause_within_curve(&progress, 0);
    fit_range(&fitting, progress.done, progress.done + 1, 0);
  }
}

Status fit_curves(const Problem *problem, const Runtime *runtime,
                  double *scratch, Index *culprit) {
  Fitting fitting = {problem, nested_runtime(runtime), scratch,
                     scratch + problem->count, curve_doubles(problem, 1)};
  if (deals_out_curves(problem))
    run_chunks(runtime, problem->count,
               max_index(1, 1024 / longest_curve(problem)), fit_range,
               &fitting);
  else
    fit_in_turn(fitting, runtime);
  for (*culprit = 0; *culprit < problem->count; ++*culprit)
    if (fitting.status[*culprit] != STATUS_OK)
      return (Status)fitting.status[*culprit];
  return STATUS_OK;
}
