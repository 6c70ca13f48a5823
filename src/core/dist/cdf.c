#include "dist/cdf.h"

#include "curve/form.h"

Cdf lay_out_cdf(double *memory, Index capacity) {
  return (Cdf){.x = memory,
               .below = memory + capacity,
               .above = memory + 2 * capacity,
               .density = memory + 3 * capacity,
               .slope = memory + 4 * capacity};
}

void copy_cdf(const Cdf *from, Cdf *to) {
  const double *const source[] = {from->x, from->below, from->above,
                                  from->density, from->slope};
  double *const target[] = {to->x, to->below, to->above, to->density,
                            to->slope};
  for (int k = 0; k < CDF_ARRAYS; k++)
    memcpy(target[k], source[k], (size_t)from->n * sizeof(double));
  to->n = from->n;
  to->units = from->units;
  memcpy(to->support, from->support, sizeof to->support);
}

void copy_knot(const Cdf *cdf, Index from, Index to) {
  cdf->x[to] = cdf->x[from];
  cdf->below[to] = cdf->below[from];
  cdf->above[to] = cdf->above[from];
  cdf->density[to] = cdf->density[from];
  cdf->slope[to] = cdf->slope[from];
}

void mark_given(const Cdf *cdf, const double *x, Index count,
                unsigned char *given) {
  for (Index i = 0, next = 0; i < cdf->n; i++) {
    while (next < count && x[next] < cdf->x[i])
      next++;
    given[i] = next < count && x[next] == cdf->x[i];
  }
}

Curve curve_of_cdf(const Cdf *cdf) {
  return (Curve){.form = &QUINTIC_FORM,
                 .shape = SHAPE_MONOTONE,
                 .rule = {RULE_CONSTANT, RULE_CONSTANT},
                 .units = cdf->units,
                 .n = cdf->n,
                 .x = cdf->x,
                 .y = cdf->below,
                 .slope = cdf->density,
                 .curvature = cdf->slope};
}

/* An end is either a bound, or the start of a tail with a positive density and
 * some distance to its bound. */
static bool end_is_sound(double beyond, double density, double room) {
  return beyond == 0 ? room == 0
                     : beyond > 0 && beyond < 1 && density > 0 && room > 0;
}

bool cdf_is_sound(const Cdf *cdf) {
  const Index last = cdf->n - 1;
  const double rounding = 1e-9;
  bool sound = last > 0;
  for (Index i = 0; i < last; i++)
    sound &= (cdf->below[i] <= cdf->below[i + 1]) &
             (cdf->above[i] >= cdf->above[i + 1]);
  for (Index i = 0; i <= last; i++)
    sound &= (fabs(cdf->below[i] + cdf->above[i] - 1) < rounding) &
             (cdf->density[i] >= 0);
  const Curve curve = curve_of_cdf(cdf);
  return sound && curve_is_sound(&curve) &&
         end_is_sound(cdf->below[0], cdf->density[0],
                      cdf->x[0] - cdf->support[LEFT]) &&
         end_is_sound(cdf->above[last], cdf->density[last],
                      cdf->support[RIGHT] - cdf->x[last]);
}

/* Scaled, as the evaluator sees it. */
static double gap_after(const Cdf *cdf, Index i) {
  return (cdf->x[i + 1] - cdf->x[i]) * cdf->units.per_x;
}

static double mean_after(const Cdf *cdf, Index i) {
  return (cdf->below[i + 1] - cdf->below[i]) * cdf->units.per_y /
         gap_after(cdf, i);
}

static bool piece_rises(const Cdf *cdf, Index i) {
  enum { HALVINGS = 6 }; /* each makes the bounds four times tighter */
  const double *density = cdf->density + i, *slope = cdf->slope + i;
  const double gap = gap_after(cdf, i);
  if (gap == 0)
    return true;
  const double mean = mean_after(cdf, i);
  if (mean == 0)
    return density[0] == 0 && density[1] == 0 && slope[0] == 0 && slope[1] == 0;
  const Quartic q =
      quartic_with_mean((Tangent){density[0] / mean, slope[0] / mean},
                        (Tangent){density[1] / mean, slope[1] / mean}, gap, 1);
  return stays_between((Bernstein){q.coef, 4}, 0, DBL_MAX, HALVINGS);
}

/* Returns whether that changed the knot. */
static bool level_knot(Cdf *cdf, Index knot, double most) {
  const bool changes = !(cdf->density[knot] <= most) || cdf->slope[knot] != 0;
  cdf->density[knot] = lesser(cdf->density[knot], most);
  cdf->slope[knot] = 0;
  return changes;
}

/* Only rounding error and extreme data make a repair necessary. The density of
 * a piece is positive if it has zero slope at both ends and is at most its mean
 * there. */
CdfOutcome finish_cdf(Cdf *cdf) {
  for (Index i = 0; i + 1 < cdf->n;) {
    bool moves_back = false;
    if (!piece_rises(cdf, i)) {
      const double mean = greater(mean_after(cdf, i), 0);
      level_knot(cdf, i + 1, mean);
      moves_back = level_knot(cdf, i, mean) && i > 0;
    }
    i += moves_back ? -1 : 1;
  }
  return cdf_is_sound(cdf) ? CDF_FITTED : CDF_OVERFLOWS;
}
