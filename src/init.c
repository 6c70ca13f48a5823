#include <R_ext/Visibility.h>

#include "glue/api.h"
#include "glue/glue.h"
#include "glue/saved.h"

// clang-format off
#define EACH_LIST(apply)                                                       \
  apply(INPUT_ENTRIES)                                                         \
  apply(RUNTIME_ENTRIES)                                                       \
  apply(SMOOTH_ENTRIES)                                                        \
  apply(FIT_ENTRIES)                                                           \
  apply(CACHE_ENTRIES)                                                         \
  apply(CURVES_ENTRIES)                                                        \
  apply(QUERIES_ENTRIES)                                                       \
  apply(CALCULUS_ENTRIES)                                                      \
  apply(STRETCHES_ENTRIES)                                                     \
  apply(BSPLINE_ENTRIES)                                                       \
  apply(CHECK_ENTRIES)                                                         \
  apply(ROWS_ENTRIES)                                                          \
  apply(NAMES_ENTRIES)                                                         \
  apply(DIST_FIT_ENTRIES)                                                      \
  apply(DIST_GATHER_ENTRIES)                                                   \
  apply(DIST_QUERIES_ENTRIES)                                                  \
  apply(SURFACE_FIT_ENTRIES)                                                   \
  apply(SURFACE_SAVED_ENTRIES)                                                 \
  apply(SURFACE_QUERIES_ENTRIES)
// clang-format on

#define DECLARED(list) extern const Entry list[];
#define LISTED(list) list,

EACH_LIST(DECLARED)

static void register_entries(DllInfo *dll) {
  enum { MOST_ENTRIES = 100 };
  static const Entry *const LISTS[] = {EACH_LIST(LISTED) NULL};
  static Entry all[MOST_ENTRIES + 1];
  int count = 0;
  for (int k = 0; LISTS[k]; k++)
    for (const Entry *entry = LISTS[k]; entry->name && count < MOST_ENTRIES;
         entry++)
      all[count++] = *entry;
  R_registerRoutines(dll, NULL, all, NULL, NULL);
}

attribute_visible void R_init_mqsi(DllInfo *dll);

void R_init_mqsi(DllInfo *dll) {
  register_entries(dll);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
  remember_process();
  prepare_saved_form();
  prepare_caches();
  register_library();
}
