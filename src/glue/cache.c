/* A fit's cache: its checked form and the tables built so far.
 *
 * The closure holds an external pointer, which R saves as NULL. The memory
 * behind it is ordinary R vectors, kept alive by a weak reference from that
 * pointer. So nothing is saved, and there is nothing to free or to leak. */
#include "curve/tables.h"
#include "glue/glue.h"
#include "query/roots.h"

enum {
  HELD_FIT,
  HELD_OPENED,
  HELD_GUIDES,
  HELD_RECORDS,
  HELD_AREAS,
  HELD_TRENDS,
  HELD
};

/* Memory aligned to a cache line. */
static void *hold(SEXP holder, int slot, size_t bytes) {
  const size_t line = 64;
  SET_VECTOR_ELT(holder, slot, new_result(RAWSXP, (R_xlen_t)(bytes + line)));
  Rbyte *memory = RAW(VECTOR_ELT(holder, slot));
  return memory + (line - (uintptr_t)memory % line) % line;
}

/* R copies a fit that is held here before it changes it, so a changed fit is
 * always a different object. */
static Opened *attach(const Opened *unpacked, SEXP cache) {
  SEXP holder = PROTECT(Rf_allocVector(VECSXP, HELD));
  SET_VECTOR_ELT(holder, HELD_FIT, unpacked->fit);
  MARK_NOT_MUTABLE(unpacked->fit);
  Opened *opened = hold(holder, HELD_OPENED, sizeof *opened);
  *opened = *unpacked;
  opened->holder = holder;
  /* R copies a value that is referenced, so the holder goes in fresh. */
  R_MakeWeakRef(cache, holder, R_NilValue, FALSE);
  R_SetExternalPtrAddr(cache, opened);
  UNPROTECT(1);
  return opened;
}

/* A new cache holds only a note of the fit that it has checked: that fit's
 * address plus one, which is odd and is never followed. */
static void *note_of(SEXP fit) { return (char *)fit + 1; }

static SEXP C_new_cache(SEXP fit) {
  Opened unpacked;
  unpack_fit(fit, &unpacked);
  if (!spline_is_sound(&unpacked.spline))
    fail("The curve overflows double precision: the data, derivatives or "
         "parameters span too many orders of magnitude.");
  MARK_NOT_MUTABLE(fit);
  return R_MakeExternalPtr(note_of(fit), R_NilValue, R_NilValue);
}

/* A weak reference keeps a dead fit through one more garbage collection, which
 * costs more than a small fit does. So a first glance attaches nothing. */
Opened *glance_at_fit(SEXP fit, SEXP cache, Opened *spare) {
  if (TYPEOF(cache) != EXTPTRSXP)
    fail("This fit is damaged: its `cache` is missing or malformed.");
  void *address = R_ExternalPtrAddr(cache);
  if (address == note_of(fit)) {
    unpack_fit(fit, spare);
    R_ClearExternalPtr(cache);
    return spare;
  }
  Opened *opened = (uintptr_t)address % 2 == 0 ? address : NULL;
  if (opened && opened->fit == fit)
    return opened;
  unpack_fit(fit, spare);
  if (!spline_is_sound(&spare->spline))
    fail("This fit is damaged: its numbers are out of order or not finite.");
  return attach(spare, cache);
}

Opened *keep_open(Opened *opened, SEXP cache) {
  return opened->holder ? opened : attach(opened, cache);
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
  return opened->holder && opened->queries >= FEWEST_QUERIES_FOR_TABLES &&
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

const Entry CACHE_ENTRIES[] = {
    ENTRY(C_new_cache, 1), ENTRY(C_check_fit, 2), {0}};
