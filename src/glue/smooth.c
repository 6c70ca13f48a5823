/* Fits smooths, draws curves from their posteriors, and turns either into
 * knots. A "set" is the list of one curve's data on the model scale: `x`, `y`,
 * and perhaps `weights`, `covariates`, `subject` and the number of `subjects`.
 */
#include <stdlib.h>

#include "glue/smooth_record.h"

#include <Rmath.h>
#undef df /* the density of the F distribution */

/* Results are kept in C for this many sets at a time. */
enum { BATCH = 256 };

/* Stratified draws always use this seed, so that limits are reproducible. */
static const uint64_t FIXED_SEED = 1;

static SmoothOptions options_in(SEXP settings) {
  SEXP tau = list_element(settings, "tau");
  const SmoothOptions options = {
      .restriction = restriction_in(settings),
      .family = family_in(settings),
      .are_counts = is_true(list_element(settings, "are_counts")),
      .is_robust = is_true(list_element(settings, "robust")),
      .spread_varies = is_true(list_element(settings, "spread_varies")),
      .df = clamp(Rf_asReal(list_element(settings, "df")), 0, MOST_PIECES),
      .centiles = Rf_xlength(tau),
      .tau = doubles_of(tau, Rf_xlength(tau))};
  demand_of_record(options.centiles == 0 ||
                   (options.tau && options.spread_varies));
  demand_of_record(!options.family->variance ||
                   !(options.is_robust || options.spread_varies));
  return options;
}

static Smoothing task_of(SEXP set, const SmoothOptions *options) {
  const Index n = Rf_xlength(list_element(set, "x"));
  const Points points = {n, doubles_of(list_element(set, "x"), n),
                         doubles_of(list_element(set, "y"), n),
                         doubles_of(list_element(set, "weights"), n)};
  const Index subjects = Rf_xlength(list_element(set, "subjects"));
  const LinearTerms terms = terms_in(set, n, subjects, 1);
  demand_of_record(points.x && points.y);
  demand_of_record(!options->family->variance ||
                   terms.covariates + terms.subjects == 0);
  return (Smoothing){.points = points, .terms = terms};
}

static double *allocate_doubles(size_t count) {
  return (double *)(void *)R_alloc(count, sizeof(double));
}

static void allocate_results(Smoothing *task, const SmoothOptions *options) {
  task->curves = (Smooth *)(void *)R_alloc(
      (size_t)max_index(options->centiles, 1), sizeof(Smooth));
  if (options->is_robust)
    task->robustness = allocate_doubles((size_t)task->points.n + 1);
  task->storage =
      allocate_doubles(effects_doubles(task->points, task->terms, options));
}

/* The scratch is not R's memory, so that it is free at once, however the call
 * ends. */
typedef struct {
  Smoothing *tasks;
  Index count;
  const SmoothOptions *options;
  Runtime runtime, inner;
  double *scratch;
  size_t per_thread;
} SmoothBatch;

static void smooth_range(void *context, Index begin, Index end, int thread) {
  const SmoothBatch *b = context;
  for (Index j = begin; j < end; j++)
    smooth_points(b->tasks + j, b->options, &b->inner,
                  b->scratch + (size_t)thread * b->per_thread);
}

static SEXP smooth_batch(void *data) {
  SmoothBatch *b = data;
  b->scratch =
      new_scratch((size_t)b->runtime.threads * b->per_thread, sizeof(double));
  run_chunks(&b->runtime, b->count, 1, smooth_range, b);
  return R_NilValue;
}

static void give_back(void *data) { free(((SmoothBatch *)data)->scratch); }

static void run_tasks(Smoothing *tasks, Index count,
                      const SmoothOptions *options) {
  SmoothBatch b = {.tasks = tasks,
                   .count = count,
                   .options = options,
                   .runtime = current_runtime(count > 1 ? INFINITY : 0)};
  b.inner = count > 1 ? nested_runtime(&b.runtime) : b.runtime;
  for (Smoothing *task = tasks; task < tasks + count; task++) {
    const size_t own = smooth_doubles(task->points, task->terms, options);
    b.per_thread = own > b.per_thread ? own : b.per_thread;
    allocate_results(task, options);
  }
  R_ExecWithCleanup(smooth_batch, &b, give_back, &b);
}

/* Returns a record for each set, or for each centile of each set in turn. */
static SEXP C_smooth(SEXP sets, SEXP settings) {
  const SmoothOptions options = options_in(settings);
  const Index each = max_index(options.centiles, 1), total = Rf_xlength(sets);
  SEXP result = PROTECT(Rf_allocVector(VECSXP, total * each));
  Smoothing tasks[BATCH];
  for (Index first = 0; first < total; first += BATCH) {
    const void *mark = vmaxget();
    const Index count = min_index(total - first, BATCH);
    for (Index j = 0; j < count; j++)
      tasks[j] = task_of(VECTOR_ELT(sets, first + j), &options);
    run_tasks(tasks, count, &options);
    for (Index k = 0; k < count * each; k++)
      SET_VECTOR_ELT(result, first * each + k,
                     new_record(tasks + k / each, k % each, &options));
    vmaxset(mark);
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}

static double chi_squared_quantile(double p, double df) {
  return Rf_qchisq(p, df, TRUE, FALSE);
}

static uint64_t random_seed(void) {
  GetRNGstate();
  const uint64_t high = (uint64_t)R_unif_index(0x1p32);
  const uint64_t low = (uint64_t)R_unif_index(0x1p32);
  PutRNGstate();
  return high << 32 | low;
}

/* The posterior is not saved: this fits the set again. It returns the `breaks`,
 * and the `coef` of each draw from the given centile, or from the mean. */
static SEXP C_smooth_draws(SEXP set, SEXP settings, SEXP centile, SEXP count,
                           SEXP is_random) {
  const SmoothOptions options = options_in(settings);
  Smoothing task = task_of(set, &options);
  Draws draws = {.count = Rf_asInteger(count),
                 .curve = Rf_asInteger(centile) - (Index)1,
                 .seed = is_true(is_random) ? random_seed() : FIXED_SEED,
                 .is_stratified = !is_true(is_random),
                 .chi_squared_quantile = chi_squared_quantile};
  demand_of_record(draws.count > 0 && draws.curve >= 0 &&
                   draws.curve < max_index(options.centiles, 1));
  draws.coef = allocate_doubles(
      (size_t)(draws.count * most_coefs(task.points, &options)));
  draws.scale = allocate_doubles((size_t)draws.count);
  task.draws = &draws;
  run_tasks(&task, 1, &options);
  const Smooth *fit = task.curves + draws.curve;
  demand_of_record(has_curve(fit));
  SEXP list =
      PROTECT(Rf_mkNamed(VECSXP, (const char *[]){"breaks", "coef", ""}));
  SET_VECTOR_ELT(list, 0, new_doubles(fit->breaks, fit->pieces + 1));
  SET_VECTOR_ELT(
      list, 1,
      new_doubles(draws.coef, draws.count * basis_size(own_basis(fit))));
  UNPROTECT(1);
  return list;
}

static void append(SEXP list, Index total, const MonotoneKnots *knots,
                   int bend) {
  const double *arrays[] = {knots->x, knots->y, knots->rise};
  for (int k = 0; k < 3; k++)
    memcpy(REAL(VECTOR_ELT(list, k)) + total, arrays[k],
           (size_t)knots->count * sizeof(double));
  Rbyte *flags = RAW(VECTOR_ELT(list, 3)) + total;
  memset(flags,
         bend > 0   ? PIECE_CONVEX
         : bend < 0 ? PIECE_CONCAVE
                    : 0,
         (size_t)knots->count);
  flags[0] |= knots->is_extended[LEFT] ? KNOT_HIDDEN : 0;
  flags[knots->count - 1] |= knots->is_extended[RIGHT] ? KNOT_HIDDEN : 0;
}

static void resize(SEXP list, Index length) {
  for (int k = 0; k < 4; k++)
    SET_VECTOR_ELT(list, k, Rf_xlengthgets(VECTOR_ELT(list, k), length));
}

/* The `x`, `y`, `rise` and `flags` at the knots of a record, and the `count` of
 * knots. The `coef` may be those of several curves, whose knots then lie end to
 * end. */
static SEXP C_smooth_knots(SEXP record, SEXP log, SEXP runs_to_bounds) {
  Frame frame = frame_in(record, logs_of(log));
  frame.runs_to_bounds = is_true(runs_to_bounds);
  SEXP coef = list_element(record, "coef");
  const Index size = basis_size(frame.basis);
  const Index curves = frame.basis.pieces > 0 ? Rf_xlength(coef) / size : 0;
  demand_of_record(doubles_of(coef, curves * size));
  SEXP list = PROTECT(Rf_mkNamed(
      VECSXP, (const char *[]){"x", "y", "rise", "flags", "count", ""}));
  for (int k = 0; k < 4; k++)
    SET_VECTOR_ELT(list, k,
                   Rf_allocVector(k < 3 ? REALSXP : RAWSXP, curves * size));
  SET_VECTOR_ELT(list, 4, Rf_allocVector(INTSXP, max_index(curves, 1)));
  int *count = INTEGER(VECTOR_ELT(list, 4));
  Index total = count[0] = 0;
  for (Index j = 0; j < curves; total += count[j++]) {
    MonotoneKnots knots;
    monotone_knots(&frame, REAL_RO(coef) + j * size, &knots);
    if (total + knots.count > XLENGTH(VECTOR_ELT(list, 0)))
      resize(list, 2 * (total + knots.count));
    append(list, total, &knots, frame.restriction.bend);
    count[j] = (int)knots.count;
    R_CheckUserInterrupt();
  }
  resize(list, total);
  UNPROTECT(1);
  return list;
}

const Entry SMOOTH_ENTRIES[] = {
    ENTRY(C_smooth, 2),          ENTRY(C_smooth_draws, 5),
    ENTRY(C_smooth_knots, 3),    ENTRY(C_smooth_band, 5),
    ENTRY(C_derivative_band, 4), ENTRY(C_smooth_noise, 3),
    ENTRY(C_row_quantiles, 2),   {0}};
