/* The library that mqsi.h looks up, and the copying of fits from R. */
#include "glue/api.h"
#include "glue/surface.h"

typedef struct {
  SEXP f;
  size_t index, count;
  mqsi_curve **curve;     /* NULL if only the count is wanted */
  mqsi_surface **surface; /* NULL unless a surface is wanted */
  mqsi_status status;
} Taking;

/* R's errors all come before the handle is allocated, so none leaks it. */
static SEXP take_curve(void *data) {
  Taking *taking = data;
  SEXP parts = PROTECT(call_package("open_spline", taking->f, NULL));
  const Opened *opened =
      open_fit(list_element(parts, "fit"), list_element(parts, "cache"));
  PROTECT(opened->holder);
  taking->count = (size_t)opened->spline.count;
  if (!taking->curve)
    taking->status = MQSI_OK;
  else if (taking->index >= taking->count)
    taking->status = MQSI_NO_SUCH_CURVE;
  else
    taking->status = new_handle(&opened->spline, (Index)taking->index,
                                opened->highest_deriv, taking->curve);
  UNPROTECT(2);
  return R_NilValue;
}

static SEXP take_surface(void *data) {
  Taking *taking = data;
  SEXP parts = PROTECT(call_package("open_surface", taking->f, NULL));
  const Surface source = open_surface(list_element(parts, "surface"),
                                      list_element(parts, "cache"));
  taking->status = new_surface_handle(&source, taking->surface);
  UNPROTECT(1);
  return R_NilValue;
}

/* Catching an error keeps it off the console. */
static void take_quietly(void *data) {
  const Taking *taking = data;
  R_tryCatchError(taking->surface ? take_surface : take_curve, data,
                  mqsi_private_ignore, NULL);
}

/* An interrupt jumps no further than R_ToplevelExec(). If it came after the
 * handle was made, the caller must still get that. */
static mqsi_status take_safely(Taking *taking) {
  taking->status = taking->surface ? MQSI_NOT_A_SURFACE : MQSI_NOT_A_FIT;
  const bool returned = R_ToplevelExec(take_quietly, taking);
  return returned || taking->status == MQSI_OK ? taking->status
                                               : MQSI_INTERRUPTED;
}

static mqsi_status count_curves(SEXP f, size_t *count) {
  if (!f || !count)
    return MQSI_NULL_ARGUMENT;
  Taking taking = {.f = f};
  const mqsi_status status = take_safely(&taking);
  *count = taking.count;
  return status;
}

static mqsi_status from_r(SEXP f, size_t index, mqsi_curve **curve) {
  return f && curve
             ? take_safely(&(Taking){.f = f, .index = index, .curve = curve})
             : MQSI_NULL_ARGUMENT;
}

static mqsi_status surface_from_r(SEXP f, mqsi_surface **surface) {
  return f && surface ? take_safely(&(Taking){.f = f, .surface = surface})
                      : MQSI_NULL_ARGUMENT;
}

const mqsi_library LIBRARY = {.count = count_curves,
                              .from_r = from_r,
                              .fit = fit_arrays,
                              .destroy = free_handle,
                              .range = handle_range,
                              .derivatives = handle_derivatives,
                              .integrals = handle_integrals,
                              .inverses = handle_inverses,
                              .surface_from_r = surface_from_r,
                              .surface_destroy = free_surface_handle,
                              .surface_range = surface_handle_range,
                              .surface_derivatives =
                                  surface_handle_derivatives};

/* A later header may call members that this library lacks. */
static const mqsi_library *library_for(int version) {
  return version <= MQSI_API_VERSION ? &LIBRARY : NULL;
}

void register_library(void) {
  R_RegisterCCallable("mqsi", "mqsi_library",
                      (DL_FUNC)(void (*)(void))library_for);
}
