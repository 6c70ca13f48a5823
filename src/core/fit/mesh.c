/* The units of x and y are powers of two, with exponents midway between those
 * of the smallest and the largest magnitude. That leaves the most room against
 * both overflow and underflow. It also means that scaling the data by a power
 * of two leaves the scaled problem unchanged. */
#include "fit/mesh.h"

#include "fit/mesh_kernels.h"

enum { LARGEST_SCALED_EXPONENT = 978 };

static int middle_exponent(double least, double most) {
  const int low = ilogb(least), high = ilogb(most);
  const Index middle =
      max_index(low + (high - low) / 2, high - LARGEST_SCALED_EXPONENT);
  return (int)min_index(max_index(middle, -LARGEST_EXPONENT), LARGEST_EXPONENT);
}

static bool y_exponent_for(Extent y, int *exponent) {
  *exponent =
      isinf(y.least) ? 0 : middle_exponent(y.least, greater(-y.low, y.high));
  return isfinite(y.high - y.low) &&
         y.least * power_of_two(-*exponent) >= DBL_MIN;
}

static Extent extent(Backend backend, const double *values, Index count) {
  return mesh_kernels_for(backend, count)->extent(values, count, false);
}

bool choose_y_exponent(const double *y, Index n, int *exponent) {
  return y_exponent_for(extent(BACKEND_PORTABLE, y, n), exponent);
}

Status choose_units(Job *job, bool *repeats) {
  const Data data = job->data;
  const Backend backend = job->runtime.backend;
  if (!isfinite(data.x[data.n - 1] - data.x[0]))
    return STATUS_X_OVERFLOW;
  const Extent gap =
      mesh_kernels_for(backend, data.n - 1)->extent(data.x, data.n - 1, true);
  const int x_exponent =
      isinf(gap.least) ? 0 : middle_exponent(gap.least, gap.high);
  int y_exponent;
  if (gap.least * power_of_two(-x_exponent) < DBL_MIN)
    return STATUS_X_OVERFLOW;
  if (!y_exponent_for(extent(backend, data.y, data.n), &y_exponent))
    return STATUS_Y_OVERFLOW;
  job->units = make_units(x_exponent, y_exponent);
  *repeats = gap.low == 0;
  return STATUS_OK;
}

static void mesh_range(void *context, Index begin, Index end, int thread) {
  const Meshing *m = context;
  (void)thread;
  mesh_kernels_for(m->backend, end - begin)->pieces(m, begin, end - begin);
}

/* A method may add a few secants together, so leave room for that. */
static bool secants_are_moderate(Backend backend, const Mesh *mesh) {
  const Extent secant = extent(backend, mesh->secant, mesh->n - 1);
  return greater(-secant.low, secant.high) < 0x1p1010;
}

Status build_mesh(Job *job, const Method *method) {
  const Data data = job->data;
  const Backend backend = job->runtime.backend;
  job->rounding =
      (Rounding){rounding_of(data.x, data.n),
                 method->reads_secants ? 0 : rounding_of(data.y, data.n)};
  double *gap = take_array(job), *secant = take_array(job);
  /* A periodic mesh passes through the data several times, and any other once.
   */
  for (Index i = 0, count; i + 1 < job->mesh.n; i += count) {
    const Index first = data_piece(job, i);
    count = min_index(job->mesh.n - i, data.n - first) - 1;
    run_chunks(&job->runtime, count, CHEAP_GRAIN, mesh_range,
               &(Meshing){{.x = data.x + first, .y = data.y + first},
                          method->reads_secants,
                          job->units,
                          gap + i,
                          secant + i,
                          backend});
  }
  job->mesh.gap = gap;
  job->mesh.secant = secant;
  return secants_are_moderate(backend, &job->mesh) ? STATUS_OK
                                                   : STATUS_SLOPE_OVERFLOW;
}

void secant_errors(const Job *job, Index first, Index count, double least,
                   double *error) {
  if (job->pad == 0)
    mesh_kernels_for(job->runtime.backend, count)
        ->errors(job, first, count, least, error);
  else /* a periodic mesh may wrap around the data at any piece */
    for (Index k = 0; k < count; k++)
      mesh_kernels(BACKEND_PORTABLE)
          ->errors(job, first + k, 1, least, error + k);
}

double error_around(const Job *job, Index knot, int reach) {
  double sum = 0;
  for (Index i = max_index(knot - reach, 0);
       i < min_index(knot + reach, job->mesh.n - 1); i++) {
    double error;
    secant_errors(job, i, 1, DATA_ERROR, &error);
    sum += error;
  }
  return sum;
}
