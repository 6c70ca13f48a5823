/* Opens a CDF for queries: builds its mirror image, its tails and its tables.
 */
#include "curve/locate.h"
#include "curve/tables.h"
#include "stats/component.h"

enum { MIRROR_ARRAYS = 4, CACHE_LINE = 64 };

static bool is_worth_tables(Index knots, double queries) {
  return queries >= 2 * (double)knots + 64;
}

size_t component_bytes(Index knots, double queries) {
  const size_t tables = 2 * (sizeof(Record) + GUIDE_PER_KNOT * sizeof(int32_t));
  const size_t each = MIRROR_ARRAYS * sizeof(double) +
                      (is_worth_tables(knots, queries) ? tables : 0);
  return ((size_t)knots * each + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
}

static Curve mirror_of(const Cdf *cdf, double *memory) {
  const Index n = cdf->n;
  const Cdf mirror = {n,
                      memory,
                      memory + n,
                      .density = memory + 2 * n,
                      .slope = memory + 3 * n,
                      .units = cdf->units};
  for (Index i = 0, from = n - 1; i < n; i++, from--) {
    mirror.x[i] = -cdf->x[from];
    mirror.below[i] = cdf->above[from];
    mirror.density[i] = cdf->density[from];
    mirror.slope[i] = -cdf->slope[from];
  }
  return curve_of_cdf(&mirror);
}

static void add_tables(Curve *curve, const Runtime *runtime, Record *records,
                       int32_t *guide) {
  LoneSpline lone;
  const Spline *spline = spline_of_curve(curve, &lone);
  build_records(spline, runtime, records);
  build_guides(spline, runtime, guide);
  lone.spline.all.records = records;
  lone.spline.all.guide = guide;
  *curve = curve_at(spline, 0);
}

const Spline *spline_of_curve(const Curve *curve, LoneSpline *lone) {
  *lone = (LoneSpline){{.all = *curve,
                        .count = 1,
                        .start = lone->start,
                        .exponents = lone->exponents},
                       {0, (int)curve->n},
                       {curve->units.x_exponent, curve->units.y_exponent}};
  return &lone->spline;
}

static bool has_flats(const Cdf *cdf) {
  bool found = false;
  for (Index i = 0; i + 1 < cdf->n; i++)
    found |= (cdf->below[i] == cdf->below[i + 1]) & (cdf->x[i] < cdf->x[i + 1]);
  return found;
}

Component open_component(const Cdf *cdf, const Law *law, double queries,
                         const Runtime *runtime, void *memory) {
  const Index n = cdf->n;
  const bool has_tables = is_worth_tables(n, queries);
  Record *records = memory;
  double *mirror = (double *)(void *)(records + (has_tables ? 2 * n : 0));
  int32_t *guides = (int32_t *)(void *)(mirror + MIRROR_ARRAYS * n);
  Component c = {
      {{.curve = curve_of_cdf(cdf)}, {.curve = mirror_of(cdf, mirror)}},
      1,
      has_flats(cdf)};
  for (Side side = LEFT; side <= RIGHT; side++) {
    View *view = &c.view[side];
    view->tail =
        tail_before(&view->curve, law[side], facing(side) * cdf->support[side]);
    if (has_tables)
      add_tables(&view->curve, runtime, records + side * n,
                 guides + side * GUIDE_PER_KNOT * n);
  }
  return c;
}
