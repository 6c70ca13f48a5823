/* Between a vector of distributions, in which each member has a saved form of
 * its own, and the one form for them all that fits and queries use. Also pools,
 * and format 1. */
#include <limits.h>

#include "glue/dist.h"

/* Whether a list holds saved fields, as all did up to format 2, or members. */
static bool is_form(SEXP x) {
  if (TYPEOF(x) != VECSXP || XLENGTH(x) == 0)
    return false;
  const int type = TYPEOF(VECTOR_ELT(x, 0));
  return (type == INTSXP || type == REALSXP) &&
         VECTOR_ELT(x, 0) == list_element(x, "format");
}

static SEXP C_is_form(SEXP x) { return Rf_ScalarLogical(is_form(x)); }

/* Format 1 has no offsets, and holds one distribution. */
static SEXP C_count_distributions(SEXP x) {
  if (!is_form(x))
    return Rf_ScalarInteger(Rf_length(x));
  const int offsets = Rf_length(list_element(x, "first"));
  return Rf_ScalarInteger(offsets > 0 ? offsets - 1 : 1);
}

/* The saved form within a member's lists of one. data.table fills gaps with
 * NULL or NA, which give R_NilValue. */
static SEXP form_in(SEXP element) {
  while (TYPEOF(element) == VECSXP && XLENGTH(element) == 1)
    element = VECTOR_ELT(element, 0);
  if (element == R_NilValue ||
      (TYPEOF(element) == LGLSXP && Rf_asLogical(element) == NA_LOGICAL))
    return R_NilValue;
  if (!is_current_form(element))
    call_package("refuse_form", element, NULL);
  return element;
}

static Family open_member(SEXP form) {
  static const int NO_PARTS[] = {0, 0};
  const Family member =
      form == R_NilValue ? (Family){1, NO_PARTS, NULL} : open_family(form);
  if (member.count != 1)
    call_package("refuse_form", R_NilValue, NULL);
  return member;
}

static void allow_interrupt(Index member) {
  enum { MEMBERS_BETWEEN_CHECKS = 1 << 14 };
  if ((member + 1) % MEMBERS_BETWEEN_CHECKS == 0)
    R_CheckUserInterrupt();
}

static SEXP C_member_forms(SEXP members) {
  SEXP forms = PROTECT(Rf_allocVector(VECSXP, XLENGTH(members)));
  for (Index j = 0; j < XLENGTH(members); j++)
    SET_VECTOR_ELT(forms, j, form_in(VECTOR_ELT(members, j)));
  UNPROTECT(1);
  return forms;
}

/* Some tools bind vectors without asking their class, so unlike members can
 * meet in one. */
static void check_kind(SEXP form, SEXP labels) {
  enum { AS_IDENTICAL = 16 }; /* the flags of identical()'s defaults */
  if (!R_compute_identical(list_element(form, "axis"),
                           list_element(labels, "axis"), AS_IDENTICAL) ||
      is_true(list_element(form, "discrete")) !=
          is_true(list_element(labels, "discrete")))
    call_package("check_alike", form, labels);
}

/* Adds a member's parts, unless they would have no weight. */
static int append_parts(const Family *member, double weight, Part *parts,
                        int filled) {
  for (Index k = 0; k < member->first[1]; k++) {
    parts[filled] = member->parts[k];
    parts[filled].weight *= weight;
    filled += parts[filled].weight != 0;
  }
  return filled;
}

/* One form for all the members. With `start`, those from each offset up to the
 * next become a pool, in which their `weights` sum to one. */
static SEXP C_join_distributions(SEXP members, SEXP labels, SEXP start,
                                 SEXP weights) {
  const Index total = XLENGTH(members);
  Family *opened = borrow(total, sizeof *opened);
  Index room = 0;
  for (Index j = 0; j < total; j++) {
    SEXP form = form_in(VECTOR_ELT(members, j));
    opened[j] = open_member(form);
    if (opened[j].first[1] > 0)
      check_kind(form, labels);
    room += opened[j].first[1];
    allow_interrupt(j);
  }
  if (room > INT_MAX)
    fail("The distributions have more parts than one object can hold.");
  const int *offset = offsets_of(start, total);
  const double *weight = doubles_of(weights, total);
  const Index count = offset ? XLENGTH(start) - 1 : total;
  Part *parts = borrow(room, sizeof *parts);
  int *first = borrow(count + 1, sizeof *first), filled = first[0] = 0;
  for (Index k = 0, j = 0; k < count; k++) {
    for (; j < (offset ? offset[k + 1] : k + 1); j++)
      filled = append_parts(opened + j, weight ? weight[j] : 1, parts, filled);
    first[k + 1] = filled;
  }
  return save_family(&(Family){count, first, parts}, labels);
}

static SEXP in_list_of_one(SEXP value) {
  PROTECT(value);
  SEXP list = PROTECT(Rf_allocVector(VECSXP, 1));
  SET_VECTOR_ELT(list, 0, value);
  Rf_setAttrib(list, R_ClassSymbol, Rf_getAttrib(value, R_ClassSymbol));
  UNPROTECT(2);
  return list;
}

/* One distribution is a vector of length one. So is its element, which is what
 * data.table's `:=` assigns. */
static SEXP C_new_member(SEXP form) {
  return in_list_of_one(in_list_of_one(form));
}

/* A list with each chosen distribution of a form by itself. */
static SEXP C_split_distributions(SEXP form, SEXP which, SEXP labels) {
  const Family all = open_family(form);
  SEXP members = PROTECT(Rf_allocVector(VECSXP, XLENGTH(which)));
  for (Index k = 0; k < XLENGTH(which); k++) {
    const int j = INTEGER_ELT(which, k);
    if (j < 1 || j > all.count)
      continue;
    const int first[] = {0, all.first[j] - all.first[j - 1]};
    const Family one = {1, first, all.parts + all.first[j - 1]};
    SET_VECTOR_ELT(members, k, C_new_member(save_family(&one, labels)));
    allow_interrupt(k);
  }
  UNPROTECT(1);
  return members;
}

/* Format 1 listed the quantiles, or the points that it took from a sample. */
static const Rbyte *mark_listed(const Cdf *cdf, SEXP knots) {
  const Index count = Rf_xlength(knots);
  const double *listed = doubles_of(knots, count);
  Rbyte *given = borrow(cdf->n, 1);
  mark_given(cdf, listed, listed ? count : 0, given);
  return given;
}

/* Format 1 held the CDF as a fit, and a mirror image that follows from it. */
static SEXP C_upgrade_distribution(SEXP old, SEXP fit, SEXP cache,
                                   SEXP labels) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const Curve curve = opened->only;
  if (curve.form != &QUINTIC_FORM || curve.n < 2)
    fail("`dist` is damaged: it does not describe a distribution.");
  const Index last = curve.n - 1;
  Cdf cdf = lay_out_cdf(borrow(CDF_ARRAYS * curve.n, sizeof(double)), curve.n);
  for (Index i = 0; i <= last; i++) {
    cdf.x[i] = curve.x[i];
    cdf.below[i] = curve.y[i];
    cdf.above[i] = 1 - curve.y[i];
    cdf.density[i] = curve.slope[i];
    cdf.slope[i] = curve.curvature[i];
  }
  UNPROTECT(1);
  cdf.n = curve.n;
  cdf.units = curve.units;
  cdf.support[LEFT] = cdf.below[0] == 0 ? cdf.x[0] : -INFINITY;
  cdf.support[RIGHT] = cdf.above[last] == 0 ? cdf.x[last] : INFINITY;
  Part part = {cdf, .weight = 1,
               .sample_size = Rf_asReal(list_element(old, "sample_size")),
               .given = mark_listed(&cdf, list_element(old, "knots"))};
  infer_nothing(&part);
  read_tail_families(list_element(old, "tails"), 0, part.family);
  return save_family(&(Family){1, (const int[]){0, 1}, &part}, labels);
}

static SEXP C_check_distribution(SEXP dist) {
  const Family family = open_family(dist);
  for (Index k = 0; k < family.first[family.count]; k++)
    check_part(family.parts + k);
  return R_NilValue;
}

const Entry DIST_GATHER_ENTRIES[] = {ENTRY(C_is_form, 1),
                                     ENTRY(C_count_distributions, 1),
                                     ENTRY(C_member_forms, 1),
                                     ENTRY(C_new_member, 1),
                                     ENTRY(C_join_distributions, 4),
                                     ENTRY(C_split_distributions, 3),
                                     ENTRY(C_upgrade_distribution, 4),
                                     ENTRY(C_check_distribution, 1),
                                     {0}};
