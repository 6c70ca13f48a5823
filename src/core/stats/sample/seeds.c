#include "stats/sample/seeds.h"

#include "base/numbers.h"

void add_seed(Seeds *seeds, double x) {
  int k = 0;
  while (k < seeds->n && seeds->x[k] < x)
    k++;
  if (k < seeds->n && seeds->x[k] == x)
    return;
  memmove(seeds->x + k + 1, seeds->x + k, (size_t)(seeds->n++ - k) * sizeof x);
  seeds->x[k] = x;
}

double unscaled(const Reading *r, double scaled) {
  return median(greater(r->support[LEFT], -DBL_MAX), ldexp(scaled, r->exponent),
                lesser(r->support[RIGHT], DBL_MAX));
}

/* A seed next to a fixed knot would make a piece too short to carry digits. */
static void add_loose_seed(Seeds *seeds, double x, double room) {
  for (int k = 0; k < seeds->n; k++)
    if (fabs(seeds->x[k] - x) < room)
      return;
  add_seed(seeds, x);
}

Seeds fixed_seeds(const Reading *r, const double *ends) {
  Seeds seeds = {0};
  for (Side side = LEFT; side <= RIGHT && r->cells.n > 0; side++)
    if (isfinite(r->support[side]) || ends)
      add_seed(&seeds,
               isfinite(r->support[side]) ? r->support[side] : ends[side]);
  for (int k = 0; k < r->masses.n; k++)
    add_seed(&seeds, r->masses.x[k]);
  return seeds;
}

static void seed_model(const Reading *r, const Model *m, int most,
                       Seeds *seeds) {
  const Scale *scale = &m->candidate.scale;
  for (Side side = LEFT; side <= RIGHT; side++)
    add_seed(seeds, unscaled(r, model_limit(m, side)));
  for (int k = 1; k < m->pieces; k += m->pieces / most + 2) {
    const double x = unscaled(r, from_scale(scale, m->breaks[k]));
    const double before = unscaled(r, from_scale(scale, m->breaks[k - 1]));
    add_loose_seed(seeds, x, 0.37 * (x - before));
  }
}

void seed_mixture(const Reading *r, const Mixture *mixture, Seeds *seeds) {
  for (int k = 0; k < mixture->groups; k++)
    seed_model(r, mixture->model + mixture->leader[k],
               FREE_SEEDS / (mixture->groups + 3) - 2, seeds);
}
