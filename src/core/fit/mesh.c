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
  Data data;
  bool reads_secants;
  Units units;
  double *gap, *secant;
} Meshing;

static void mesh_range(void *context, Index begin, Index end, int thread) {
  const Meshing m = *(const Meshing *)context;
  const double *x = m.data.x, *y = m.data.y;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const double y0 = y[i] * m.units.per_y, y1 = y[i + 1] * m.units.per_y;
    const double gap = (x[i + 1] - x[i]) * m.units.per_x;
    double secant = y0;
    if (!m.reads_secants)
      secant = nearly_equal(y0, y1) ? 0 : (y1 - y0) / gap;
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

void wrap_around(const Job *job, double *array, Index length) {
  const Index period = job->data.n - 1;
  for (Index i = job->pad + period; job->pad > 0 && i < length; i++)
    array[i] = array[i - period];
  for (Index i = job->pad - 1; i >= 0; i--)
    array[i] = array[i + period];
}

Status build_mesh(Job *job, const Method *method) {
  const Data data = job->data;
  int x_exponent, y_exponent;
  if (!choose_x_exponent(data.x, data.n, &x_exponent))
    return STATUS_X_OVERFLOW;
  if (!choose_y_exponent(data.y, data.n, &y_exponent))
    return STATUS_Y_OVERFLOW;
  job->units = make_units(x_exponent, y_exponent);
  job->rounding =
      (Rounding){rounding_of(data.x, data.n),
                 method->reads_secants ? 0 : rounding_of(data.y, data.n)};
  double *gap = take_array(job), *secant = take_array(job);
  run_chunks(&job->runtime, data.n - 1, CHEAP_GRAIN, mesh_range,
             &(Meshing){data, method->reads_secants, job->units, gap + job->pad,
                        secant + job->pad});
  wrap_around(job, gap, job->mesh.n - 1);
  wrap_around(job, secant, job->mesh.n - 1);
  job->mesh.gap = gap;
  job->mesh.secant = secant;
  return secants_are_moderate(&job->mesh) ? STATUS_OK : STATUS_SLOPE_OVERFLOW;
}

/* This share of a secant keeps data whose steps are a few units in the last
 * place from being all ties. */
static const double MOST_DOUBT = 0x1p-8;

void secant_doubts(const Job *job, Index first, Index count, double least,
                   double *doubt) {
  const double *gap = job->mesh.gap + first, *secant = job->mesh.secant + first;
  const double of_x = job->rounding.x, of_y = job->rounding.y;
  const double per_x = job->units.per_x, per_y = job->units.per_y;
  for (Index k = 0; k < count; k++) {
    const double size = fabs(secant[k]);
    double moved = 0;
    if (of_x + of_y > 0) {
      const Index i = data_piece(job, first + k);
      const double *x = job->data.x + i, *y = job->data.y + i;
      moved = 2 *
              (of_y * (greater(fabs(y[0]), fabs(y[1])) * per_y) +
               of_x * (greater(-x[0], x[1]) * per_x) * size) /
              gap[k];
    }
    doubt[k] = lesser(moved + least * size, MOST_DOUBT * size);
  }
}

double doubt_around(const Job *job, Index knot, int reach) {
  double sum = 0;
  for (Index i = max_index(knot - reach, 0);
       i < min_index(knot + reach, job->mesh.n - 1); i++) {
    double doubt;
    secant_doubts(job, i, 1, AMPLE_DOUBT, &doubt);
    sum += doubt;
  }
  return sum;
}
