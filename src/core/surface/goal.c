/* The goal: the derivatives that the surface would have without constraints.
 *
 * Curves through z along each axis give the pure derivatives. Curves through
 * those along the other axis give the mixed ones, which are therefore estimated
 * twice, and averaged. */
#include "fit/fit.h"
#include "surface/planes.h"

/* The start of each thread's scratch. */
enum { FAILED_SLOT, SETTINGS_SLOT };

static size_t header_doubles(const Method *method) {
  return SETTINGS_SLOT + method->settings_size / sizeof(double) + 1;
}

size_t goal_line_doubles(const Method *method, Index n) {
  const Problem problem = {.method = method};
  return header_doubles(method) + (size_t)n + knot_doubles(method, n) +
         curve_doubles(&problem, (Size){n, n, 1, NULL});
}

/* The fits along x of one plane: z, or its derivative of some order in y. */
typedef struct {
  const Planes *planes;
  int y_order;
  const Method *method;
  Runtime runtime;
} LineFits;

/* Fits `count` consecutive values, from node `first` of a line, and adds their
 * derivatives to the goal. */
static bool fit_stretch(const LineFits *fits, Index line, Index first,
                        Index count, const double *values, double *scratch,
                        const void *settings) {
  const Planes *p = fits->planes;
  Outcome outcome;
  int exponents[2];
  const Problem problem = {.count = 1,
                           .start = (const int[]){0, (int)count},
                           .x = p->at[AXIS_X] + first,
                           .y = values + first,
                           .method = fits->method,
                           .settings = settings,
                           .knots = lay_out_knots(fits->method, count, scratch),
                           .outcome = &outcome,
                           .exponents = exponents};
  place_curves(&problem);
  if (fit_curve(&problem, 0, fits->runtime,
                scratch + knot_doubles(fits->method, count)) != STATUS_OK)
    return false;
  const Units units = make_units(exponents[0], exponents[1]);
  const double weight = (fits->y_order == 0 ? 1 : 0.5) * units.y_unit;
  for (Index i = 0; i < count; i++) {
    const Index node =
        (first + i) * p->stride[AXIS_X] + line * p->stride[AXIS_Y];
    const double scale = p->scale[AXIS_X][first + i] * units.per_x;
    p->goal[1][fits->y_order][node] +=
        problem.knots.array[ARRAY_SLOPE][i] * scale * weight;
    p->goal[2][fits->y_order][node] +=
        problem.knots.array[ARRAY_CURVATURE][i] * scale * scale * weight;
  }
  return true;
}

/* Missing values cut a line into stretches, each of which is fitted alone. */
static void fit_line(const LineFits *fits, Index line, double *header) {
  const Planes *p = fits->planes;
  const Index n = p->n[AXIS_X], stride = p->stride[AXIS_X];
  const Index start = line * p->stride[AXIS_Y];
  const double *source = fits->y_order == 0 ? p->z : p->goal[0][fits->y_order];
  double *values = header + header_doubles(fits->method);
  for (Index i = 0; i < n; i++)
    values[i] = source[start + i * stride];
  for (Index first = 0, count; first < n; first += max_index(count, 1)) {
    count = 0;
    while (first + count < n && isfinite(values[first + count]))
      count++;
    if (count < 2)
      for (int a = 1; a < NODE_ORDERS; a++)
        p->goal[a][fits->y_order][start + first * stride] = NAN;
    else if (!fit_stretch(fits, line, first, count, values, values + n,
                          header + SETTINGS_SLOT))
      header[FAILED_SLOT] = true;
  }
}

static double *thread_header(const Planes *planes, int thread) {
  return planes->scratch + (size_t)thread * planes->per_thread;
}

static void fit_lines(void *context, Index begin, Index end, int thread) {
  const LineFits *fits = context;
  for (Index line = begin; line < end; line++)
    fit_line(fits, line, thread_header(fits->planes, thread));
}

bool estimate_goal(const Planes *planes, const Method *method,
                   const Runtime *runtime) {
  const Planes views[] = {*planes, transposed(planes)};
  for (int thread = 0; thread < runtime->threads; thread++)
    memset(thread_header(planes, thread), 0,
           header_doubles(method) * sizeof(double));
  for (int order = 0; order < NODE_ORDERS; order++)
    for (const Planes *view = views; view < views + 2; view++)
      run_lines(runtime, view->n[AXIS_Y], view->n[AXIS_X], fit_lines,
                &(LineFits){view, order, method, nested_runtime(runtime)});
  for (int thread = 0; thread < runtime->threads; thread++)
    if (thread_header(planes, thread)[FAILED_SLOT] != 0)
      return false;
  return true;
}
