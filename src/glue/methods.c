/* The list of methods, and the reading of their settings. */
#include "glue/methods.h"

// clang-format off
#define EACH_LIST(apply)                                                       \
  apply(MQSI_METHODS)                                                          \
  apply(PAPER_METHODS)                                                         \
  apply(CUBIC_METHODS)                                                         \
  apply(RATCUBIC_METHODS)                                                      \
  apply(TENSION_METHODS)                                                       \
  apply(L1_ANALYTIC_METHODS)                                                   \
  apply(L1_PROGRAM_METHODS)                                                    \
  apply(SMOOTH_METHODS)                                                        \
  apply(BIN_METHODS)
// clang-format on

#define DECLARED(list) extern const Method list[];
#define LISTED(list) list,

EACH_LIST(DECLARED)

const Method *find_method(SEXP name) {
  static const Method *const LISTS[] = {EACH_LIST(LISTED) NULL};
  const char *wanted = CHAR(Rf_asChar(name));
  for (int k = 0; LISTS[k]; k++)
    for (const Method *method = LISTS[k]; method->name; method++)
      if (strcmp(method->name, wanted) == 0)
        return method;
  fail("No method is called \"%s\".", wanted);
}

static const double *numbers_of(SEXP value, R_xlen_t length) {
  const double *numbers = doubles_of(value, length);
  if (!numbers)
    fail("A setting handed to the fitter is malformed.");
  return numbers;
}

static Index pieces_with_width(const Problem *problem, Index curve) {
  Index count = 0;
  for (Index i = problem->start[curve] + 1; i < problem->start[curve + 1]; i++)
    count += problem->x[i] != problem->x[i - 1];
  return count;
}

static Parameter parameter_of(SEXP value, const Problem *problem) {
  const R_xlen_t length = XLENGTH(value);
  for (Index j = 0; j < problem->count && length != 1; j++)
    if (pieces_with_width(problem, j) > length)
      fail("A parameter has fewer values than the curve has pieces.");
  return (Parameter){numbers_of(value, length), length != 1};
}

static void read_setting(const Setting *setting, SEXP value,
                         const Problem *problem, void *field) {
  switch (setting->kind) {
  case SETTING_FLAG:
    *(bool *)field = is_true(value);
    break;
  case SETTING_NUMBER:
    *(double *)field = Rf_asReal(value);
    break;
  case SETTING_CHOICE:
    *(int *)field = (int)max_index(choice_of(value, 0, setting->choices), 0);
    break;
  case SETTING_PER_PIECE:
    *(Parameter *)field = parameter_of(value, problem);
    break;
  case SETTING_PER_KNOT:
    *(const double **)field = numbers_of(value, problem->start[problem->count]);
    break;
  case SETTING_PER_CURVE:
    *(const double **)field = numbers_of(value, problem->count);
  }
}

const void *read_settings(SEXP list, const Problem *problem) {
  const Method *method = problem->method;
  if (!method->settings)
    return NULL;
  char *settings = S_alloc((long)method->settings_size, 1);
  for (const Setting *setting = method->settings; setting->name; setting++) {
    SEXP value = list_element(list, setting->name);
    if (value != R_NilValue)
      read_setting(setting, value, problem, settings + setting->offset);
  }
  return settings;
}
