/* Each unit lies midway, in exponent, between the least and the greatest
 * magnitude. That leaves the most room on both sides, and it moves in step
 * with a scaling of the data, so the scaled problem stays the same. */
#include "fit/mesh.h"

enum { LARGEST_SCALED_EXPONENT = 978 };

/* Smaller secants count as flat, so that dividing by one is safe. */
static const double LEAST_SECANT = 0x1p-900;

static int middle_exponent(double least, double most) {
  const int low = ilogb(least), high = ilogb(most);
  const Index middle =
      max_index(low + (high - low) / 2, high - LARGEST_SCALED_EXPONENT);
  return (int)min_index(max_index(middle, -LARGEST_EXPONENT), LARGEST_EXPONENT);
}

bool choose_y_exponent(const double *y, Index n, int *exponent) {
  double low = y[0], high = y[0], least = INFINITY;
  for (Index i = 0; i < n; i++) {
    low = lesser(low, y[i]);
    high = greater(high, y[i]);
    least = lesser(least, y[i] == 0 ? INFINITY : fabs(y[i]));
  }
  *exponent = isinf(least) ? 0 : middle_exponent(least, greater(-low, high));
  return isfinite(high - low) && least * power_of_two(-*exponent) >= DBL_MIN;
}

static bool choose_x_exponent(const double *x, Index n, int *exponent) {
  double least = INFINITY, most = 0;
  if (!isfinite(x[n - 1] - x[0]))
    return false;
  for (Index i = 0; i + 1 < n; i++) {
    least = lesser(least, x[i + 1] - x[i]);
    most = greater(most, x[i + 1] - x[i]);
  }
  *exponent = n > 1 ? middle_exponent(least, most) : 0;
  return least * power_of_two(-*exponent) >= DBL_MIN;
}

typedef struct {
  Points points;
  Units units;
  double *gap, *secant;
} Meshing;

static void mesh_range(void *context, Index begin, Index end, int thread) {
  const Meshing m = *(const Meshing *)context;
  const double *x = m.points.x, *y = m.points.y;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double y0 = y[i] * m.units.per_y, y1 = y[i + 1] * m.units.per_y;
    const double gap = (x[i + 1] - x[i]) * m.units.per_x;
    double secant = y0;
    if (!m.points.y_holds_secants)
      secant = m.points.level_near_equals && nearly_equal(y0, y1)
                   ? 0
                   : (y1 - y0) / gap;
    m.gap[i] = gap;
    m.secant[i] = fabs(secant) < LEAST_SECANT ? 0 : secant;
  }
}

/* A method may add a few secants together, so leave room for that. */
static bool secants_are_moderate(const Mesh *mesh) {
  bool moderate = true;
  for (Index i = 0; i + 1 < mesh->n; i++)
    moderate &= fabs(mesh->secant[i]) < 0x1p1010;
  return moderate;
}

Status build_mesh(Job *job, const Points *points) {
  const Index n = job->mesh.n;
  int x_exponent, y_exponent;
  if (!choose_x_exponent(points->x, n, &x_exponent))
    return STATUS_X_OVERFLOW;
  if (!choose_y_exponent(points->y, n, &y_exponent))
    return STATUS_Y_OVERFLOW;
  job->units = make_units(x_exponent, y_exponent);
  Meshing meshing = {*points, job->units, NULL, NULL};
  job->mesh.gap = meshing.gap = take_array(job);
  job->mesh.secant = meshing.secant = take_array(job);
  run_chunks(&job->runtime, n - 1, CHEAP_GRAIN, mesh_range, &meshing);
  return secants_are_moderate(&job->mesh) ? STATUS_OK : STATUS_SLOPE_OVERFLOW;
}
