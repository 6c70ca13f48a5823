/* Fits a distribution to each group of quantiles or of a sample. The R side has
 * checked the arguments' meaning, and put the groups end to end.
 *
 * A fit cannot tell its number of knots beforehand, so a batch of groups is
 * fitted into slots with room to spare, and then packed. */
#include "dist/from_quantiles/measured.h"
#include "dist/from_sample/sample.h"
#include "glue/dist.h"

typedef struct {
  Index count, longest;
  const int *start;
  const double *x, *p;    /* `p` is NULL for samples */
  const double *subjects; /* of each survival curve, or NULL */
  Sample kind;            /* the options, and the columns of all the groups */
  SEXP names;
} Groups;

typedef struct {
  Steps steps;
  Cdf cdf;
  CdfOutcome outcome;
  double inferred[INFERRED_FIELDS];
} Slot;

typedef struct {
  const Groups *groups;
  Index first, size;
  Slot *slots;
  char *scratch;
  size_t per_thread;
  Runtime runtime; /* for one fit */
} Batching;

static double number_in(SEXP data, const char *name, double otherwise) {
  const double *value = doubles_of(list_element(data, name), 1);
  return value ? *value : otherwise;
}

static void read_sample_options(SEXP data, Sample *kind) {
  static const char *const TYPES[] = {"auto", "frequency", "sampling", NULL};
  SEXP masses = list_element(data, "masses");
  const double *own_tails = doubles_of(list_element(data, "own_tails"), 2);
  for (Side side = LEFT; side <= RIGHT; side++)
    kind->ends_at_data[side] = own_tails && own_tails[side] != 0;
  kind->weight_type = (WeightType)max_index(
      choice_of(list_element(data, "weight_type"), 0, TYPES), AUTO_WEIGHTS);
  kind->resolution = number_in(data, "resolution", NAN);
  kind->adjust = number_in(data, "adjust", 1);
  kind->states_masses = masses != R_NilValue;
  kind->masses = doubles_of(masses, Rf_xlength(masses));
  kind->mass_count = kind->masses ? Rf_xlength(masses) : 0;
}

static void read_sample_columns(SEXP data, Index rows, Sample *all) {
  SEXP censored = list_element(data, "censored");
  all->weight = doubles_of(list_element(data, "weights"), rows);
  all->low = doubles_of(list_element(censored, "low"), rows);
  all->high = doubles_of(list_element(censored, "high"), rows);
  all->entry = doubles_of(list_element(censored, "entry"), rows);
  all->at_risk = doubles_of(list_element(censored, "at_risk"), rows);
  all->survival = doubles_of(list_element(censored, "survival"), rows);
  if (all->low && !all->high)
    fail("The data handed to the fitter are malformed.");
}

static Groups groups_of(SEXP data, SEXP labels) {
  SEXP x = list_element(data, "x"), start = list_element(data, "start");
  const bool is_binned = is_true(list_element(data, "binned"));
  const Index total = Rf_xlength(x) - is_binned;
  const double *support = doubles_of(list_element(data, "support"), 2);
  Groups g = {Rf_xlength(start) - 1,
              0,
              offsets_of(start, total),
              doubles_of(x, total + is_binned),
              doubles_of(list_element(data, "p"), total),
              doubles_of(list_element(data, "subjects"), Rf_xlength(start) - 1),
              .names = list_element(labels, "names")};
  if (!g.start || !g.x || !support)
    fail("The data handed to the fitter are malformed.");
  // cppcheck-suppress nullPointerRedundantCheck ; fail() does not return
  g.kind = (Sample){.support = {support[LEFT], support[RIGHT]},
                    .is_binned = is_binned,
                    .is_discrete = is_true(list_element(data, "discrete"))};
  read_sample_columns(data, total, &g.kind);
  read_sample_options(data, &g.kind);
  for (Index j = 0; j < g.count; j++)
    g.longest = max_index(g.longest, g.start[j + 1] - g.start[j]);
  g.kind.n = g.longest;
  return g;
}

static Batching prepare_batches(const Groups *g, const Runtime *runtime) {
  const int threads = runtime->threads;
  enum { KNOTS_IN_BATCH = 1 << 16 };
  const Index steps = g->p ? most_steps(g->longest, g->kind.is_discrete) : 0;
  const Index knots = g->p ? most_knots(steps) : MOST_SAMPLE_KNOTS;
  const Index size =
      min_index(max_index(KNOTS_IN_BATCH / knots, threads), g->count);
  const Index doubles = STEP_ARRAYS * steps + CDF_ARRAYS * knots;
  const size_t bytes = g->p ? cdf_scratch_doubles(steps) * sizeof(double)
                            : sample_scratch_bytes(&g->kind);
  const Index lines = (Index)(bytes / 64 + 1);
  const Batching b = {g,
                      0,
                      size,
                      borrow(size, sizeof(Slot)),
                      borrow(lines * threads, 64),
                      (size_t)lines * 64,
                      g->count == 1 ? *runtime : nested_runtime(runtime)};
  double *memory = borrow(size * doubles, sizeof *memory);
  for (Slot *slot = b.slots; slot < b.slots + size; slot++, memory += doubles) {
    slot->steps = (Steps){
        0, memory, memory + steps, memory + 2 * steps, memory + 3 * steps, 0};
    slot->cdf = lay_out_cdf(memory + STEP_ARRAYS * steps, knots);
  }
  return b;
}

static Quantiles quantiles_of(const Groups *g, Index j) {
  return (Quantiles){g->start[j + 1] - g->start[j],
                     g->x + g->start[j],
                     g->p + g->start[j],
                     {g->kind.support[LEFT], g->kind.support[RIGHT]},
                     g->kind.is_discrete};
}

static Sample sample_of(const Groups *g, Index j) {
  Sample s = g->kind;
  const double **column[] = {&s.x,     &s.weight,  &s.low,     &s.high,
                             &s.entry, &s.at_risk, &s.survival};
  s.n = g->start[j + 1] - g->start[j];
  s.x = g->x;
  s.subjects = g->subjects ? g->subjects[j] : 0;
  for (size_t k = 0; k < sizeof column / sizeof *column; k++)
    if (*column[k])
      *column[k] += g->start[j];
  return s;
}

/* The part of the work that needs the main thread. */
static CdfOutcome prepare_slot(const Groups *g, Index j, Slot *slot) {
  if (g->start[j + 1] == g->start[j])
    return CDF_IS_EMPTY;
  if (!g->p)
    return CDF_FITTED;
  const Quantiles quantiles = quantiles_of(g, j);
  return find_steps(&quantiles, &slot->steps) ? CDF_FITTED : CDF_HAS_NO_SCALE;
}

static CdfOutcome fit_slot(const Groups *g, Index j, const Runtime *runtime,
                           void *scratch, Slot *slot) {
  for (int k = 0; k < INFERRED_FIELDS; k++)
    slot->inferred[k] = not_available();
  if (g->p)
    return cdf_from_steps(&slot->steps, runtime, scratch, &slot->cdf);
  Sample sample = sample_of(g, j);
  sample.runtime = runtime;
  return cdf_from_sample(&sample, scratch, &slot->cdf, slot->inferred);
}

static void fit_slots(void *context, Index begin, Index end, int thread) {
  const Batching *b = context;
  void *scratch = b->scratch + (size_t)thread * b->per_thread;
  for (Index k = begin; k < end; k++)
    if (b->slots[k].outcome == CDF_FITTED)
      b->slots[k].outcome =
          fit_slot(b->groups, b->first + k, &b->runtime, scratch, b->slots + k);
}

static void refuse(const Groups *g, Index j, CdfOutcome outcome) {
  const char *cause =
      outcome == CDF_HAS_NO_SCALE
          ? "`x` must have at least two quantiles, at different `p`"
          : "The distribution overflows double precision: the gaps in `x` or "
            "`p` span too many orders of magnitude";
  if (j < Rf_xlength(g->names))
    fail("%s (in \"%.200s\").", cause,
         Rf_translateChar(STRING_ELT(g->names, j)));
  if (g->count > 1)
    fail("%s (in column %.0f).", cause, (double)j + 1);
  fail("%s.", cause);
}

/* Moves the fits of a batch out of their slots, and adds them to the parts. */
static void pack_batch(const Batching *b, Index size, Part *parts, int *first) {
  const Groups *g = b->groups;
  Index knots = 0;
  for (Index k = 0; k < size; k++) {
    if (b->slots[k].outcome > CDF_IS_EMPTY)
      refuse(g, b->first + k, b->slots[k].outcome);
    knots += b->slots[k].outcome == CDF_FITTED ? b->slots[k].cdf.n : 0;
  }
  double *memory = borrow(CDF_ARRAYS * knots, sizeof *memory);
  Rbyte *given = borrow(knots, 1);
  for (Index k = 0, j = b->first; k < size; k++, j++) {
    first[j + 1] = first[j] + (b->slots[k].outcome == CDF_FITTED);
    if (first[j + 1] == first[j])
      continue;
    const Cdf *cdf = &b->slots[k].cdf;
    const Index quantiles = g->p ? g->start[j + 1] - g->start[j] : 0;
    parts[first[j]] =
        (Part){lay_out_cdf(memory, cdf->n), .weight = 1, .given = given};
    copy_cdf(cdf, &parts[first[j]].cdf);
    memcpy(parts[first[j]].inferred, b->slots[k].inferred,
           sizeof parts->inferred);
    mark_given(cdf, g->x + g->start[j], quantiles, given);
    for (Side side = LEFT; side <= RIGHT && !g->p; side++)
      given[side == LEFT ? 0 : cdf->n - 1] =
          g->kind.ends_at_data[side] ? 0 : FITTED_TAIL;
    memory += CDF_ARRAYS * cdf->n;
    given += cdf->n;
  }
}

/* The default leaves the tail to the fit. A hazard stays level after the last
 * event, and that is an exponential tail. */
static void set_tails(SEXP tails, Part *part) {
  const bool is_censored = !isnan(part->inferred[INFERRED_EVENTS]) &&
                           isnan(part->inferred[INFERRED_EFFECTIVE_SIZE]);
  read_tail_families(tails, 0, part->family);
  if (is_censored && part->family[RIGHT] == FAMILY_NORMAL)
    part->family[RIGHT] = FAMILY_EXPONENTIAL;
}

static SEXP C_fit_distributions(SEXP data, SEXP tails, SEXP labels) {
  const Groups g = groups_of(data, labels);
  const double work = g.p ? 100.0 * g.start[g.count] : 1e5 * (double)g.count;
  const Runtime runtime = current_runtime(g.count > 1 ? work : 0);
  const double *sizes = doubles_of(list_element(data, "size"), g.count);
  const double *known =
      doubles_of(list_element(data, "inferred"), g.count * INFERRED_FIELDS);
  Batching b = prepare_batches(&g, &runtime);
  Part *parts = borrow(g.count, sizeof *parts);
  int *first = borrow(g.count + 1, sizeof *first);
  for (first[0] = 0; b.first < g.count; b.first += b.size) {
    const Index size = min_index(b.size, g.count - b.first);
    for (Index k = 0; k < size; k++)
      b.slots[k].outcome = prepare_slot(&g, b.first + k, b.slots + k);
    run_chunks(&runtime, size, g.p ? 1 + 256 / (g.longest + 1) : 1, fit_slots,
               &b);
    pack_batch(&b, size, parts, first);
    take_pause(&runtime, 0);
  }
  for (Index j = 0; j < g.count; j++)
    if (first[j + 1] > first[j]) {
      parts[first[j]].sample_size = sizes ? sizes[j] : NA_REAL;
      for (int k = 0; known && k < INFERRED_FIELDS; k++)
        if (!isnan(known[j * INFERRED_FIELDS + k]))
          parts[first[j]].inferred[k] = known[j * INFERRED_FIELDS + k];
      set_tails(tails, parts + first[j]);
    }
  return save_family(&(Family){g.count, first, parts}, labels);
}

/* The position of the first quantile that the next in its group lies below by
 * more than rounding, or zero. */
static SEXP C_first_crossing(SEXP data) {
  const Groups g = groups_of(data, R_NilValue);
  for (Index j = 0; j < g.count; j++) {
    const Index first = g.start[j];
    const Index found = first_crossing(g.x + first, g.start[j + 1] - first);
    if (found >= 0)
      return Rf_ScalarReal((double)(first + found + 1));
  }
  return Rf_ScalarReal(0);
}

static SEXP C_smooth_quantiles(SEXP data) {
  const Groups g = groups_of(data, R_NilValue);
  const Runtime runtime = current_runtime(0);
  if (!g.p)
    fail("The data handed to the fitter are malformed.");
  SEXP result = PROTECT(new_result(REALSXP, g.start[g.count]));
  for (Index j = 0; j < g.count; j++) {
    const Quantiles quantiles = quantiles_of(&g, j);
    smooth_quantiles(&quantiles, g.kind.adjust, REAL(result) + g.start[j]);
    if (j % 256 == 255)
      take_pause(&runtime, 0);
  }
  UNPROTECT(1);
  return result;
}

const Entry DIST_FIT_ENTRIES[] = {ENTRY(C_fit_distributions, 3),
                                  ENTRY(C_first_crossing, 1),
                                  ENTRY(C_smooth_quantiles, 1),
                                  {0}};
