/* A handle: a copy of one curve, with every table that a query could want. A
 * fit in R builds its tables when they are first needed, but a query from C
 * must write nothing. */
#include <stdlib.h>

#include "curve/form.h"
#include "curve/tables.h"
#include "glue/api.h"

enum { CACHE_LINE = 64 };

/* Hands out parts of a block, each on a cache line of its own. Without memory
 * it only adds up their sizes. */
typedef struct {
  char *memory;
  uint64_t used; /* cannot overflow, as size_t might on 32 bits */
} Allotter;

static void *reserve(Allotter *allotter, Index count, size_t size) {
  void *part = allotter->memory ? allotter->memory + allotter->used : NULL;
  const uint64_t lines = ((uint64_t)count * size + CACHE_LINE - 1) / CACHE_LINE;
  allotter->used += lines * CACHE_LINE;
  return part;
}

static const void *copy_of(Allotter *allotter, const void *array, Index count,
                           size_t size) {
  void *copy = array ? reserve(allotter, count, size) : NULL;
  return copy ? memcpy(copy, array, (size_t)count * size) : NULL;
}

static const double *copy_doubles(Allotter *allotter, const double *array,
                                  Index count) {
  return copy_of(allotter, array, count, sizeof *array);
}

static Logs copy_logs(Allotter *allotter, const Logs *logs, Index n) {
  return (Logs){.form = logs->form,
                .of_x = logs->of_x,
                .of_y = logs->of_y,
                .x = copy_doubles(allotter, logs->x, n),
                .y = copy_doubles(allotter, logs->y, n),
                .slope = copy_doubles(allotter, logs->slope, n),
                .curvature = copy_doubles(allotter, logs->curvature, n),
                .flags = copy_of(allotter, logs->flags, n, 1)};
}

static Basis copy_basis(Allotter *allotter, Basis basis) {
  basis.knots = copy_doubles(allotter, basis.knots, basis.count + basis.order);
  basis.coef = copy_doubles(allotter, basis.coef, basis.count);
  return basis;
}

/* Each member is copied by name, so a forgotten one is NULL and fails a test
 * instead of pointing into R's memory. curve_at() adds the units. */
static Curve copy_curve(Allotter *allotter, const Curve *curve) {
  const Index n = curve->n;
  return (Curve){.form = curve->form,
                 .shape = curve->shape,
                 .rule = {curve->rule[LEFT], curve->rule[RIGHT]},
                 .n = n,
                 .x = copy_doubles(allotter, curve->x, n),
                 .y = copy_doubles(allotter, curve->y, n),
                 .average = copy_doubles(allotter, curve->average, n),
                 .slope = copy_doubles(allotter, curve->slope, n),
                 .curvature = copy_doubles(allotter, curve->curvature, n),
                 .left_weight = copy_doubles(allotter, curve->left_weight, n),
                 .right_weight = copy_doubles(allotter, curve->right_weight, n),
                 .flags = copy_of(allotter, curve->flags, n, 1),
                 .rate = copy_doubles(allotter, curve->rate, 2),
                 .beyond = copy_doubles(allotter, curve->beyond, 2),
                 .bounds = copy_doubles(allotter, curve->bounds, 2),
                 .basis = copy_basis(allotter, curve->basis),
                 .logs = copy_logs(allotter, &curve->logs, n)};
}

/* The copy, and room for its tables. */
typedef struct {
  Curve curve;
  int32_t *guide;
  Record *records;
  PieceFrame *frames;
  double *areas;
  Extremes *extremes; /* from the left, then from the right */
} HandleParts;

static HandleParts lay_out(Allotter *allotter, const Curve *curve, int trend) {
  const Index n = curve->n;
  return (HandleParts){
      copy_curve(allotter, curve),
      reserve(allotter, n, GUIDE_PER_KNOT * sizeof(int32_t)),
      has_records(curve) ? reserve(allotter, n, sizeof(Record)) : NULL,
      takes_frames(curve) ? reserve(allotter, n, sizeof(PieceFrame)) : NULL,
      reserve(allotter, n, AREAS_PER_KNOT * sizeof(double)),
      trend == TURNS ? reserve(allotter, n, 2 * sizeof(Extremes)) : NULL};
}

static void build_tables(Handle *handle, const HandleParts *parts,
                         const int *exponents, const Runtime *runtime) {
  const int start[] = {0, (int)parts->curve.n};
  Spline spline = {parts->curve, 1, start, exponents, NULL};
  build_guides(&spline, runtime, parts->guide);
  if (parts->records)
    build_records(&spline, runtime, parts->records);
  build_areas(&spline, runtime, parts->areas);
  spline.all.guide = parts->guide;
  spline.all.records = parts->records;
  spline.all.areas = parts->areas;
  handle->curve = curve_at(&spline, 0);
  for (Side side = LEFT; side <= RIGHT && parts->extremes; side++) {
    Extremes *extremes = parts->extremes + side * handle->curve.n;
    find_extremes(&handle->curve, runtime, side, extremes);
    handle->extremes[side] = extremes;
  }
}

mqsi_status new_handle(const Spline *spline, Index which, int highest_deriv,
                       mqsi_curve **curve) {
  const Runtime runtime = {.threads = 1, .backend = fastest_backend()};
  const Curve source = curve_at(spline, which);
  const int trend = curve_trend(&source, &runtime);
  Allotter allotter = {NULL, 0};
  lay_out(&allotter, &source, trend);
  const uint64_t bytes = sizeof(Handle) + CACHE_LINE + allotter.used;
  Handle *handle = bytes < SIZE_MAX ? malloc((size_t)bytes) : NULL;
  if (!handle)
    return MQSI_NO_MEMORY;
  *handle = (Handle){.head.library = &LIBRARY,
                     .backend = runtime.backend,
                     .highest_deriv = highest_deriv,
                     .trend = trend};
  char *rest = (char *)(handle + 1);
  allotter = (Allotter){rest + CACHE_LINE - (uintptr_t)rest % CACHE_LINE, 0};
  const HandleParts parts = lay_out(&allotter, &source, trend);
  build_tables(handle, &parts, spline->exponents + 2 * which, &runtime);
  prepare_values(handle, parts.frames);
  *curve = &handle->head;
  return MQSI_OK;
}

void free_handle(mqsi_curve *curve) { free(curve); }
