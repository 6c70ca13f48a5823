#include <R_ext/Rdynload.h>
#include <R_ext/Visibility.h>

#include "glue/calls.h"
#include "glue/glue.h"
#include "glue/saved.h"

/* The cast through void (*)(void) tells compilers that it is meant. */
#define ENTRY(name, arguments)                                                 \
  { #name, (DL_FUNC)(void (*)(void))name, arguments }

static const R_CallMethodDef ENTRIES[] = {ENTRY(C_is_clean, 3),
                                          ENTRY(C_read_integer64, 1),
                                          ENTRY(C_runtime, 0),
                                          ENTRY(C_mark_forked, 0),
                                          ENTRY(C_fit, 4),
                                          ENTRY(C_new_cache, 1),
                                          ENTRY(C_check_fit, 2),
                                          ENTRY(C_evaluate, 4),
                                          ENTRY(C_integral, 4),
                                          ENTRY(C_inverse, 3),
                                          ENTRY(C_roots, 3),
                                          ENTRY(C_as_bspline, 2),
                                          ENTRY(C_hermite_bspline, 2),
                                          ENTRY(C_bspline_fit, 2),
                                          ENTRY(C_is_monotone, 2),
                                          ENTRY(C_density, 3),
                                          ENTRY(C_probability, 4),
                                          ENTRY(C_quantile, 4),
                                          ENTRY(C_draw, 2),
                                          {NULL, NULL, 0}};

attribute_visible void R_init_mqsi(DllInfo *dll);

void R_init_mqsi(DllInfo *dll) {
  R_registerRoutines(dll, NULL, ENTRIES, NULL, NULL);
  R_useDynamicSymbols(dll, FALSE);
  R_forceSymbols(dll, TRUE);
  remember_process();
  prepare_saved_form();
}
