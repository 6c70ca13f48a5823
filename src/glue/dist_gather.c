/* Between a vector of distributions, in which each member has a saved form of
 * its own, and the one form for them all that a fit makes and a summary
 * reads. Also pools, and format 1. */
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

static SEXP in_list_of_one(SEXP value) {
  PROTECT(value);
  SEXP list = PROTECT(Rf_allocVector(VECSXP, 1));
  SET_VECTOR_ELT(list, 0, value);
  Rf_setAttrib(list, R_ClassSymbol, Rf_getAttrib(value, R_ClassSymbol));
  UNPROTECT(2);
  return list;
}

static SEXP first_form(SEXP members) {
  SEXP form = R_NilValue;
  for (Index j = 0; j < XLENGTH(members) && form == R_NilValue; j++)
    form = form_in(VECTOR_ELT(members, j));
  return form;
}

/* `x` is a current form or a list of members. Without the attribute `kind`,
 * which data.table drops, the first member speaks for all. */
static SEXP C_open_members(SEXP x) {
  const char *fields[] = {"axis",  "discrete", "many", "names",
                          "count", "members",  ""};
  const bool is_saved = is_form(x);
  SEXP kind = is_saved ? x : Rf_getAttrib(x, Rf_install("kind"));
  const bool is_many = is_saved ? is_true(list_element(x, "many"))
                                : kind != R_NilValue || XLENGTH(x) != 1;
  if (kind == R_NilValue)
    kind = first_form(x);
  SEXP opened = PROTECT(Rf_mkNamed(VECSXP, fields));
  SET_VECTOR_ELT(opened, 0, list_element(kind, "axis"));
  SET_VECTOR_ELT(opened, 1,
                 Rf_ScalarLogical(is_true(list_element(kind, "discrete"))));
  SET_VECTOR_ELT(opened, 2, Rf_ScalarLogical(is_many));
  SET_VECTOR_ELT(opened, 3,
                 is_saved ? list_element(x, "names")
                          : Rf_getAttrib(x, R_NamesSymbol));
  SET_VECTOR_ELT(opened, 4, C_count_distributions(x));
  SET_VECTOR_ELT(opened, 5, is_saved ? in_list_of_one(x) : x);
  UNPROTECT(1);
  return opened;
}

/* The number of parts that the members have in all. */
static Index check_members(SEXP members, SEXP labels) {
  SEXP axis = list_element(labels, "axis");
  const bool is_discrete = is_true(list_element(labels, "discrete"));
  Index parts = 0;
  for (Index j = 0; j < XLENGTH(members); j++) {
    SEXP form = form_in(VECTOR_ELT(members, j));
    const Family member = open_family(form);
    if (member.count != 1)
      call_package("refuse_form", R_NilValue, NULL);
    if (member.first[1] > 0 && !is_of_kind(form, axis, is_discrete))
      call_package("check_alike", form, labels);
    parts += member.first[1];
    allow_interrupt(j);
  }
  return parts;
}

/* Adds a member's parts, unless they would have no weight. */
static int append_parts(SEXP member, double weight, Part *parts, int filled) {
  SEXP form = form_in(member);
  for (Index k = 0, count = open_family(form).first[1]; k < count; k++) {
    parts[filled] = read_part(form, k);
    parts[filled].weight *= weight;
    filled += parts[filled].weight != 0;
  }
  return filled;
}

/* One form for all the members. With `start`, those from each offset up to the
 * next become a pool, in which their `weights` sum to one. */
static SEXP C_join_distributions(SEXP members, SEXP labels, SEXP start,
                                 SEXP weights) {
  const Index total = XLENGTH(members), room = check_members(members, labels);
  if (room > INT_MAX)
    fail("The distributions have more parts than one object can hold.");
  const int *offset = offsets_of(start, total);
  const double *weight = doubles_of(weights, total);
  const Index count = offset ? XLENGTH(start) - 1 : total;
  Part *parts = borrow(room, sizeof *parts);
  int *first = borrow(count + 1, sizeof *first), filled = first[0] = 0;
  for (Index k = 0, j = 0; k < count; k++) {
    for (; j < (offset ? offset[k + 1] : k + 1); j++)
      filled = append_parts(VECTOR_ELT(members, j), weight ? weight[j] : 1,
                            parts, filled);
    first[k + 1] = filled;
  }
  return save_family(&(Family){count, first, parts}, labels);
}

/* One distribution is a vector of length one. So is its element, which is what
 * data.table's `:=` assigns. */
static SEXP C_new_member(SEXP form) {
  return in_list_of_one(in_list_of_one(form));
}

/* Most fields are the same from one member to the next. One copy of those saves
 * a third of the memory. */
static void share_fields(SEXP form, SEXP other) {
  enum { BIT_FOR_BIT = 3 }; /* the flags of identical() for that */
  for (Index k = 0, count = Rf_xlength(other); k < count; k++) {
    SEXP field = VECTOR_ELT(other, k);
    if (R_compute_identical(VECTOR_ELT(form, k), field, BIT_FOR_BIT))
      SET_VECTOR_ELT(form, k, field);
  }
}

/* A list with each chosen distribution of a form by itself. */
static SEXP C_split_distributions(SEXP form, SEXP which, SEXP labels) {
  const Family all = open_family(form);
  SEXP members = PROTECT(Rf_allocVector(VECSXP, XLENGTH(which)));
  SEXP previous = R_NilValue;
  Reusable buffer = {0};
  for (Index k = 0; k < XLENGTH(which); k++) {
    const int j = INTEGER_ELT(which, k);
    if (j < 1 || j > all.count)
      continue;
    const int first[] = {0, all.first[j] - all.first[j - 1]};
    Part *parts = reuse(&buffer, (size_t)first[1] * sizeof *parts);
    for (int i = 0; i < first[1]; i++)
      parts[i] = read_part(form, all.first[j - 1] + i);
    SEXP own = save_family(&(Family){1, first, parts}, labels);
    SET_VECTOR_ELT(members, k, C_new_member(own));
    share_fields(own, previous);
    previous = own;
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
  for (Index k = 0; k < family.first[family.count]; k++) {
    const Part part = read_part(dist, k);
    check_part(&part);
  }
  return R_NilValue;
}

const Entry DIST_GATHER_ENTRIES[] = {ENTRY(C_is_form, 1),
                                     ENTRY(C_count_distributions, 1),
                                     ENTRY(C_member_forms, 1),
                                     ENTRY(C_open_members, 1),
                                     ENTRY(C_new_member, 1),
                                     ENTRY(C_join_distributions, 4),
                                     ENTRY(C_split_distributions, 3),
                                     ENTRY(C_upgrade_distribution, 4),
                                     ENTRY(C_check_distribution, 1),
                                     {0}};
