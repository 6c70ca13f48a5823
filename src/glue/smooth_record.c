/* Reads and writes the record of a smooth. */
#include "glue/smooth_record.h"

/* In the order of their enum. */
static const char *const ORDERS[] = {
    "none", "increasing", "decreasing", "peak", "trough", "monotone", NULL};

void demand_of_record(bool condition) {
  if (!condition)
    fail("This fit is damaged: its record of the smoothing is malformed.");
}

static const double *doubles_in(SEXP list, const char *name, Index count) {
  const double *values = doubles_of(list_element(list, name), count);
  demand_of_record(values);
  return values;
}

/* Format 3 lacks some elements. */
static bool has_element(SEXP list, const char *name) {
  return list_element(list, name) != R_NilValue;
}

static double number_in(SEXP list, const char *name) {
  return *doubles_in(list, name, 1);
}

Range range_in(SEXP list, const char *name) {
  const double *ends = doubles_in(list, name, 2);
  demand_of_record(ends[0] <= ends[1]);
  return (Range){ends[0], ends[1]};
}

const NoiseFamily *family_in(SEXP list) {
  const char *name = CHAR(Rf_asChar(list_element(list, "family")));
  const NoiseFamily *family = FAMILIES;
  while (family->name && strcmp(family->name, name) != 0)
    family++;
  demand_of_record(family->name);
  return family;
}

LogScales logs_of(SEXP log) {
  const bool is_given = TYPEOF(log) == LGLSXP && XLENGTH(log) == 2;
  return (LogScales){is_given && LOGICAL_ELT(log, 0) == TRUE,
                     is_given && LOGICAL_ELT(log, 1) == TRUE};
}

Restriction restriction_in(SEXP list) {
  const int order = choice_of(list_element(list, "order"), 0, ORDERS);
  const Index fixed = Rf_xlength(list_element(list, "through")) / 2;
  demand_of_record(order >= 0 && fixed <= MOST_FIXED);
  Restriction r = {.order = (Order)order,
                   .bend = sign_of(number_in(list, "bend")),
                   .bounds = range_in(list, "bounds"),
                   .fixed = fixed};
  for (Index k = 0; k < fixed; k++) {
    const double *through = doubles_in(list, "through", 2 * fixed);
    r.fixed_x[k] = through[k];
    r.fixed_y[k] = through[fixed + k];
    demand_of_record(isfinite(r.fixed_x[k]) && isfinite(r.fixed_y[k]));
  }
  return r;
}

Frame frame_in(SEXP record, LogScales logs) {
  const Index pieces = Rf_xlength(list_element(record, "breaks")) - 1;
  if (pieces < 1)
    return (Frame){.logs = logs};
  demand_of_record(pieces <= MOST_PIECES);
  return (Frame){.basis = {pieces, doubles_in(record, "breaks", pieces + 1)},
                 .x_range = range_in(record, "x_range"),
                 .restriction = restriction_in(record),
                 .logs = logs};
}

static void copy_in(SEXP list, const char *name, Index count, double *to) {
  memcpy(to, doubles_in(list, name, count), (size_t)count * sizeof *to);
}

/* Format 3 has no standard errors of the end slopes. The slope of the standard
 * error, which it used instead, is a lower limit for each. */
static void guess_slope_errors(Smooth *s) {
  const Index last = basis_size(own_basis(s)) - 1;
  s->slope_se[LEFT] = 3 * (s->se[0] - s->se[1]) / s->breaks[1];
  s->slope_se[RIGHT] =
      3 * (s->se[last] - s->se[last - 1]) / (1 - s->breaks[s->pieces - 1]);
}

void read_smooth(SEXP record, LogScales logs, Smooth *s) {
  const Frame frame = frame_in(record, logs);
  *s = (Smooth){.pieces = frame.basis.pieces};
  if (s->pieces == 0)
    return;
  const Index size = basis_size(frame.basis);
  copy_in(record, "breaks", s->pieces + 1, s->breaks);
  copy_in(record, "coef", size, s->coef);
  copy_in(record, "se", size, s->se);
  s->x_range = range_on_model_scale(frame.x_range, logs.x);
  s->y_range = range_on_model_scale(range_in(record, "y_range"), logs.y);
  s->restriction = restriction_on_model_scale(frame.restriction, logs);
  s->mean_weight = number_in(record, "mean_weight");
  s->sigma = number_in(record, "sigma");
  s->limit_df = number_in(
      record, has_element(record, "limit_df") ? "limit_df" : "residual_df");
  if (has_element(record, "slope_se"))
    copy_in(record, "slope_se", 2, s->slope_se);
  else
    guess_slope_errors(s);
  if (has_element(record, "log_spread"))
    copy_in(record, "log_spread", size, s->log_spread);
  if (has_element(record, "subject_sd"))
    s->subject_sd = number_in(record, "subject_sd");
}

LinearTerms terms_in(SEXP rows, Index count, Index subjects,
                     int least_subject) {
  SEXP covariates = list_element(rows, "covariates");
  SEXP subject = list_element(rows, "subject");
  LinearTerms terms = {.covariates =
                           Rf_xlength(covariates) / max_index(count, 1),
                       .subjects = subjects};
  if (terms.covariates > 0)
    terms.covariate = doubles_in(rows, "covariates", terms.covariates * count);
  if (subjects == 0 || (subject == R_NilValue && least_subject == 0))
    return terms;
  demand_of_record(TYPEOF(subject) == INTSXP && XLENGTH(subject) == count);
  terms.subject = INTEGER_RO(subject);
  for (Index i = 0; i < count; i++)
    demand_of_record(terms.subject[i] >= least_subject &&
                     terms.subject[i] <= subjects);
  return terms;
}

Effects effects_in(SEXP record, const Smooth *smooth, LinearTerms terms) {
  SEXP list = list_element(record, "effects");
  const Index size = basis_size(own_basis(smooth)) + terms.covariates;
  const char *names[] = {"effect", "intercept", "own_variance", "loading",
                         "covariance"};
  const Index counts[] = {terms.covariates, terms.subjects, terms.subjects,
                          terms.subjects * size, size * size};
  double *array[5];
  for (int k = 0; k < 5; k++) {
    doubles_in(list, names[k], counts[k]);
    array[k] = REAL(list_element(list, names[k]));
  }
  return (Effects){
      size,    number_in(list, "unit"), array[0], array[1], array[2], array[3],
      array[4]};
}

SEXP new_doubles(const double *values, Index count) {
  SEXP vector = Rf_allocVector(REALSXP, count);
  if (count > 0)
    memcpy(REAL(vector), values, (size_t)count * sizeof *values);
  return vector;
}

/* An element of a list. Those that are not wanted are left out. */
typedef struct {
  const char *name;
  const double *values;
  Index count;
  bool is_wanted;
} Element;

enum { MOST_ELEMENTS = 24 };

/* The list ends with elements of the names in `others`, which are left NULL. */
static SEXP new_list(const Element *elements, const char *const *others) {
  const char *names[MOST_ELEMENTS];
  int count = 0;
  for (const Element *e = elements; e->name; e++)
    if (e->is_wanted)
      names[count++] = e->name;
  while (*others)
    names[count++] = *others++;
  names[count] = "";
  SEXP list = PROTECT(Rf_mkNamed(VECSXP, names));
  count = 0;
  for (const Element *e = elements; e->name; e++)
    if (e->is_wanted)
      SET_VECTOR_ELT(list, count++, new_doubles(e->values, e->count));
  UNPROTECT(1);
  return list;
}

static SEXP new_effects(const Effects *e, LinearTerms terms) {
  const Element elements[] = {
      {"unit", &e->unit, 1, true},
      {"effect", e->effect, terms.covariates, true},
      {"intercept", e->intercept, terms.subjects, true},
      {"own_variance", e->own_variance, terms.subjects, true},
      {"loading", e->loading, terms.subjects * e->size, true},
      {"covariance", e->covariance, e->size * e->size, true},
      {0}};
  return new_list(elements, (const char *[]){NULL});
}

SEXP new_record(const Smoothing *task, Index curve,
                const SmoothOptions *options) {
  const Smooth *s = task->curves + curve;
  const bool is_fitted = has_curve(s);
  const bool has_effects = is_fitted && task->effects.size > 0;
  const Index size = is_fitted ? basis_size(own_basis(s)) : 0;
  const Range bounds = s->restriction.bounds;
  const Element elements[] = {
      {"breaks", s->breaks, is_fitted ? s->pieces + 1 : 0, true},
      {"coef", s->coef, size, true},
      {"se", s->se, size, true},
      {"slope_se", s->slope_se, 2, true},
      {"x_range", (double[]){s->x_range.low, s->x_range.high}, 2, true},
      {"y_range", (double[]){s->y_range.low, s->y_range.high}, 2, true},
      {"bounds", (double[]){bounds.low, bounds.high}, 2, true},
      {"bend", (double[]){s->restriction.bend}, 1, true},
      {"count", &s->count, 1, true},
      {"mean_weight", &s->mean_weight, 1, true},
      {"df", &s->df, 1, true},
      {"terms_df", &s->terms_df, 1, has_effects},
      {"residual_df", &s->residual_df, 1, true},
      {"limit_df", &s->limit_df, 1, true},
      {"sigma", &s->sigma, 1, true},
      {"misfit", &s->misfit, 1, true},
      {"log_spread", s->log_spread, size, options->spread_varies},
      {"subject_sd", &s->subject_sd, 1, task->terms.subjects > 0},
      {"robustness", task->robustness, task->points.n,
       options->is_robust && is_fitted},
      {0}};
  SEXP record = PROTECT(new_list(
      elements,
      (const char *[]){"order", has_effects ? "effects" : NULL, NULL}));
  const R_xlen_t last = XLENGTH(record) - 1;
  SET_VECTOR_ELT(record, last - has_effects,
                 Rf_mkString(ORDERS[s->restriction.order]));
  if (has_effects)
    SET_VECTOR_ELT(record, last, new_effects(&task->effects, task->terms));
  UNPROTECT(1);
  return record;
}
