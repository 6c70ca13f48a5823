/* A fit's cache: its checked form and the tables built so far.
 *
 * They are ordinary R vectors in one list, the holder. The closure's `cache` is
 * an external pointer with no address, which protects a weak reference to the
 * holder. R saves such a reference as empty and empties it before it frees the
 * value, so nothing is saved, leaked or followed after it is gone. */
#include "curve/tables.h"
#include "glue/glue.h"
#include "glue/saved.h"

enum {
  HELD_SOURCE, /* the closure's `fit` */
  HELD_FIT,    /* its current form, which is often the same */
  HELD_OPENED,
  HELD_GUIDES,
  HELD_RECORDS,
  HELD_AREAS,
  HELD_TRENDS,
  HELD_LEFT_EXTREMES,
  HELD_RIGHT_EXTREMES,
  HELD
};

enum { CACHE_LINE = 64 };

static void *aligned(SEXP raw) {
  Rbyte *memory = RAW(raw);
  return memory + (CACHE_LINE - (uintptr_t)memory % CACHE_LINE) % CACHE_LINE;
}

static void *hold(SEXP holder, int slot, size_t bytes) {
  return aligned(SET_VECTOR_ELT(
      holder, slot, new_result(RAWSXP, (R_xlen_t)(bytes + CACHE_LINE))));
}

/* A cache's tag is one of these two empty vectors, which are saved alike. Any
 * other tag is from a file, or from an earlier load of this library, whose
 * holder points into code that may be gone. */
static SEXP unused_mark, used_mark;

void prepare_caches(void) {
  R_PreserveObject(unused_mark = Rf_allocVector(RAWSXP, 0));
  R_PreserveObject(used_mark = Rf_allocVector(RAWSXP, 0));
}

/* R copies a fit that is held here before it changes it, so a changed fit is
 * always a different object. */
static Opened *attach(const Opened *unpacked, SEXP source, SEXP cache) {
  SEXP holder = PROTECT(Rf_allocVector(VECSXP, HELD));
  MARK_NOT_MUTABLE(SET_VECTOR_ELT(holder, HELD_SOURCE, source));
  MARK_NOT_MUTABLE(SET_VECTOR_ELT(holder, HELD_FIT, unpacked->fit));
  Opened *opened = hold(holder, HELD_OPENED, sizeof *opened);
  *opened = *unpacked;
  opened->holder = holder;
  /* R copies a value that is referenced, so the holder goes in fresh. */
  R_SetExternalPtrProtected(cache,
                            R_MakeWeakRef(cache, holder, R_NilValue, FALSE));
  R_SetExternalPtrTag(cache, used_mark);
  UNPROTECT(1);
  return opened;
}

/* NULL unless the cache still has a holder, and it is for this fit. */
static Opened *attached(SEXP fit, SEXP cache) {
  if (R_ExternalPtrTag(cache) != used_mark)
    return NULL;
  SEXP holder = R_WeakRefValue(R_ExternalPtrProtected(cache));
  if (holder == R_NilValue || (VECTOR_ELT(holder, HELD_SOURCE) != fit &&
                               VECTOR_ELT(holder, HELD_FIT) != fit))
    return NULL;
  return aligned(VECTOR_ELT(holder, HELD_OPENED));
}

/* The newest cache and the fit whose numbers it checked, so that a first use at
 * once need not check them again. They are compared, and never followed. */
static const void *newest_cache, *newest_fit;

static SEXP C_new_cache(SEXP fit) {
  Opened unpacked;
  unpack_fit(PROTECT(current_form(fit)), &unpacked);
  if (!spline_is_sound(&unpacked.spline))
    fail("The curve overflows double precision: the data, derivatives or "
         "parameters span too many orders of magnitude.");
  SEXP empty =
      PROTECT(R_MakeWeakRef(R_NilValue, R_NilValue, R_NilValue, FALSE));
  SEXP cache = R_MakeExternalPtr(NULL, unused_mark, empty);
  MARK_NOT_MUTABLE(fit);
  newest_cache = cache;
  newest_fit = fit;
  UNPROTECT(2);
  return cache;
}

/* A weak reference keeps a dead fit through one more garbage collection, which
 * costs more than a small fit does. So a first glance attaches nothing. */
Opened *glance_at_fit(SEXP fit, SEXP cache, Opened *spare) {
  if (TYPEOF(cache) != EXTPTRSXP)
    fail("This fit is damaged: its `cache` is missing or malformed.");
  Opened *opened = attached(fit, cache);
  if (opened)
    return opened;
  unpack_fit(PROTECT(current_form(fit)), spare);
  const bool is_first_use =
      R_ExternalPtrTag(cache) == unused_mark && spare->fit == fit;
  if (!(is_first_use && cache == newest_cache && fit == newest_fit) &&
      !spline_is_sound(&spare->spline))
    fail("This fit is damaged: its numbers are out of order or not finite.");
  if (is_first_use)
    R_SetExternalPtrTag(cache, used_mark);
  else
    spare = attach(spare, fit, cache);
  UNPROTECT(1);
  return spare;
}

Opened *keep_open(Opened *opened, SEXP cache) {
  return opened->holder != R_NilValue ? opened
                                      : attach(opened, opened->fit, cache);
}

Opened *open_fit(SEXP fit, SEXP cache) {
  Opened spare;
  return keep_open(glance_at_fit(fit, cache, &spare), cache);
}

static SEXP C_check_fit(SEXP fit, SEXP cache) {
  return open_fit(fit, cache)->fit;
}

static size_t knot_count(const Opened *opened) {
  return (size_t)opened->spline.start[opened->spline.count];
}

/* A table costs about as much for a knot as it saves on a few queries. */
static bool is_worth_a_table(const Opened *opened) {
  return opened->holder != R_NilValue &&
         opened->queries >= FEWEST_QUERIES_FOR_TABLES &&
         4 * opened->queries * (double)opened->spline.count >=
             (double)knot_count(opened);
}

/* A table is published only once it is whole, as an interrupt may come first.
 */
static void refresh(Opened *opened) {
  opened->only = curve_at(&opened->spline, 0);
}

static void ensure_guides(Opened *opened, const Runtime *runtime) {
  if (opened->spline.all.guide)
    return;
  int32_t *guide = hold(opened->holder, HELD_GUIDES,
                        GUIDE_PER_KNOT * knot_count(opened) * sizeof *guide);
  build_guides(&opened->spline, runtime, guide);
  opened->spline.all.guide = guide;
  refresh(opened);
}

static void ensure_records(Opened *opened, const Runtime *runtime) {
  Curve *all = &opened->spline.all;
  if (all->records || !has_records(all))
    return;
  Record *records =
      hold(opened->holder, HELD_RECORDS, knot_count(opened) * sizeof *records);
  build_records(&opened->spline, runtime, records);
  all->records = records;
  refresh(opened);
}

void expect_queries(Opened *opened, R_xlen_t count, bool of_values) {
  const Curve *all = &opened->spline.all;
  if (all->guide && (all->records || !of_values || !has_records(all)))
    return;
  opened->queries += (double)count;
  if (!is_worth_a_table(opened))
    return;
  const Runtime runtime = current_runtime((double)knot_count(opened));
  ensure_guides(opened, &runtime);
  if (of_values)
    ensure_records(opened, &runtime);
}

void ensure_areas(Opened *opened, const Runtime *runtime) {
  if (opened->spline.all.areas)
    return;
  double *areas = hold(opened->holder, HELD_AREAS,
                       AREAS_PER_KNOT * knot_count(opened) * sizeof *areas);
  build_areas(&opened->spline, runtime, areas);
  opened->spline.all.areas = areas;
  refresh(opened);
}

void ensure_trends(Opened *opened, const Runtime *runtime) {
  if (opened->trends)
    return;
  const Spline *spline = &opened->spline;
  int *trends =
      hold(opened->holder, HELD_TRENDS, (size_t)spline->count * sizeof *trends);
  for (Index j = 0; j < spline->count; j++) {
    const Curve curve = curve_at(spline, j);
    trends[j] = curve_trend(&curve, runtime);
  }
  opened->trends = trends;
}

const Extremes *ensure_extremes(Opened *opened, const Runtime *runtime,
                                Side from) {
  if (opened->extremes[from])
    return opened->extremes[from];
  const Spline *spline = &opened->spline;
  Extremes *extremes = hold(
      opened->holder, from == LEFT ? HELD_LEFT_EXTREMES : HELD_RIGHT_EXTREMES,
      knot_count(opened) * sizeof *extremes);
  for (Index j = 0; j < spline->count; j++) {
    const Curve curve = curve_at(spline, j);
    if (opened->trends[j] == TURNS)
      find_extremes(&curve, runtime, from, extremes + spline->start[j]);
  }
  return opened->extremes[from] = extremes;
}

const Entry CACHE_ENTRIES[] = {
    ENTRY(C_new_cache, 1), ENTRY(C_check_fit, 2), {0}};
