/* The parts of reading input that R would do slowly or not at all. */
#include "fit/clean.h"
#include "glue/glue.h"

static bool is_bare_doubles(SEXP value) {
  return TYPEOF(value) == REALSXP && !Rf_isObject(value) && !Rf_isArray(value);
}

static bool is_clean_curve(const double *x, const double *y, R_xlen_t n) {
  bool clean = n > 0 && isfinite(x[0]) && isfinite(x[n - 1]) && isfinite(y[0]);
  for (R_xlen_t i = 1; i < n; i++)
    clean &= (x[i - 1] < x[i]) & (fabs(y[i]) <= DBL_MAX);
  return clean;
}

/* Whether these are finite doubles that rise strictly in x: one curve if
 * `start` is NULL, else curves laid end to end. */
static SEXP C_is_clean(SEXP x, SEXP y, SEXP start) {
  bool clean = is_bare_doubles(x) && is_bare_doubles(y) &&
               XLENGTH(x) == XLENGTH(y) && XLENGTH(x) <= INT_MAX;
  if (clean && start == R_NilValue)
    return Rf_ScalarLogical(is_clean_curve(REAL_RO(x), REAL_RO(y), XLENGTH(x)));
  const int *offset = clean ? offsets_of(start, XLENGTH(x)) : NULL;
  for (R_xlen_t j = 0; offset && clean && j + 1 < XLENGTH(start); j++)
    clean = is_clean_curve(REAL_RO(x) + offset[j], REAL_RO(y) + offset[j],
                           offset[j + 1] - offset[j]);
  return Rf_ScalarLogical(clean && offset);
}

static const char *CLEANED[] = {"x",   "y",     "dy",       "d2y", "start",
                                "row", "first", "disorder", ""};
enum { X, Y, DY, D2Y, START, ROW, FIRST, DISORDER };

static int *add_integers(SEXP result, int field, R_xlen_t length) {
  return INTEGER(SET_VECTOR_ELT(result, field, Rf_allocVector(INTSXP, length)));
}

/* Asked for afresh after each allocation, which may move a wrapper's data. */
static const double *column_of(SEXP points, int field) {
  return doubles_of(list_element(points, CLEANED[field]),
                    Rf_xlength(list_element(points, "x")));
}

static Rows complete_rows(SEXP points, SEXP result) {
  SEXP start = list_element(points, "start");
  const R_xlen_t total = Rf_xlength(list_element(points, "x"));
  if (!offsets_of(start, total) || !column_of(points, X) ||
      !column_of(points, Y))
    fail("The points handed to the cleaner are malformed.");
  const Rows rows = {XLENGTH(start) - 1,
                     (int *)R_alloc((size_t)XLENGTH(start), sizeof(int)),
                     add_integers(result, ROW, total)};
  keep_complete(column_of(points, X), column_of(points, Y), INTEGER_RO(start),
                rows);
  return rows;
}

static void sort_points(SEXP points, Rows rows) {
  Ranked *scratch =
      (Ranked *)R_alloc(2 * (size_t)longest_of(rows), sizeof *scratch);
  sort_curves(column_of(points, X), rows, scratch);
}

static double *add_doubles(SEXP result, int field, R_xlen_t length) {
  return REAL(SET_VECTOR_ELT(result, field, new_result(REALSXP, length)));
}

static void merge_points(SEXP points, Rows rows, bool merges, SEXP result) {
  if (!merges)
    keep_ends_of_runs(column_of(points, X), rows);
  int *first = add_integers(result, FIRST, rows.start[rows.curves] + (Index)1);
  int *start = add_integers(result, START, rows.curves + 1);
  const Index runs =
      find_runs(column_of(points, X), rows, merges, first, start);
  double *knot = add_doubles(result, X, runs);
  const double *x = column_of(points, X);
  for (Index k = 0; k < runs; k++)
    knot[k] = x[rows.row[first[k]]];
  for (int field = Y; field <= D2Y; field++)
    if (column_of(points, field)) {
      double *mean = add_doubles(result, field, runs);
      average_runs(column_of(points, field), rows.row, first, runs, mean);
    }
}

/* Returns the columns and `start` with gaps dropped, x sorted and ties
 * averaged, unless they are `jumps`; and `row` and `first` of fit/clean.h,
 * which count from 0 and may have spare room. Points that should be `ordered`
 * and are not give only `disorder`, the position of the first offender. */
static SEXP C_clean_points(SEXP points, SEXP ordered, SEXP jumps) {
  SEXP result = PROTECT(Rf_mkNamed(VECSXP, CLEANED));
  const Rows rows = complete_rows(points, result);
  const Index disorder = first_disorder(column_of(points, X), rows);
  if (disorder >= 0 && is_true(ordered)) {
    *add_integers(result, DISORDER, 1) = (int)disorder + 1;
  } else {
    if (disorder >= 0)
      sort_points(points, rows);
    merge_points(points, rows, !is_true(jumps), result);
  }
  UNPROTECT(1);
  return result;
}

/* Decodes bit64's integers without that package. One that no double equals
 * becomes infinite, which no integer64 can be. */
static SEXP C_read_integer64(SEXP value) {
  const R_xlen_t n = XLENGTH(value);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  const double *bits = REAL_RO(value);
  double *out = REAL(result);
  for (R_xlen_t i = 0; i < n; i++) {
    int64_t whole;
    memcpy(&whole, bits + i, sizeof whole);
    const double nearest = (double)whole;
    const bool is_exact = nearest < 0x1p63 && (int64_t)nearest == whole;
    out[i] = whole == INT64_MIN ? NA_REAL : is_exact ? nearest : INFINITY;
  }
  UNPROTECT(1);
  return result;
}

const Entry INPUT_ENTRIES[] = {ENTRY(C_is_clean, 3),
                               ENTRY(C_clean_points, 3),
                               ENTRY(C_read_integer64, 1),
                               {0}};
