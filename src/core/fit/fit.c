#include "fit/fit.h"

#include "fit/mesh.h"
#include "fit/search.h"
#include "methods/l1/l1.h"

static const Method METHODS[] = {
    {"facet", fit_facet, 2, .quintic = true, .repairs = true},
    {"smooth", fit_smooth, 5, .quintic = true, .repairs = true},
    {"stencil", fit_stencil, 0, .quintic = true},
    {"cdf", fit_cdf, 8, .quintic = true, .repairs = true},
    {"spline", fit_spline, 3, .repairs = true},
    {"hermite", fit_hermite, 3, .repairs = true},
    {"pchip", fit_pchip, 3, .repairs = true},
    {"ratcubic", fit_ratcubic, 0, .rational = true, .repairs = true},
    {"tension", fit_tension, 3, .rational = true},
    {"monotone tension", fit_monotone_tension, 6, .rational = true,
     .repairs = true},
    {"l1 analytic", fit_l1_analytic, 0, .slow = false},
    {"l1 windows", fit_l1_windows, 0, .slow = true},
    {"l1 global", fit_l1_global, PROGRAM_ARRAYS, .slow = true}};

const Method *find_method(const char *name) {
  for (size_t k = 0; k < sizeof METHODS / sizeof *METHODS; k++)
    if (strcmp(METHODS[k].name, name) == 0)
      return &METHODS[k];
  return NULL;
}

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
  return (size_t)n * (size_t)arrays +
         (problem->method->quintic ? search_doubles(n, threads) : 0);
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
             .settings = &problem->settings,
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
                         problem->settings.from_averages,
                         problem->method->quintic};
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
