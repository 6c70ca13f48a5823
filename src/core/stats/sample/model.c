#include "stats/sample/model.h"

#include "base/elementary.h"
#include "stats/pspline.h"

/* Past the outer breaks it goes on straight, but never upwards in a tail. */
Local fitted_level(const Model *m, double t) {
  if (m->is_pair)
    return pair_log_density(&m->pair, t);
  const double inside = median(m->breaks[0], t, m->breaks[m->pieces]);
  const Index i = pspline_piece((Pspline){m->pieces, m->breaks}, inside);
  const double u = inside - m->breaks[i], *c = m->cubic[i];
  Local level = {c[0] + u * (c[1] + u * (c[2] + u * c[3])),
                 c[1] + u * (2 * c[2] + 3 * u * c[3])};
  if (level.slope * (t - inside) > 0)
    level.slope = 0;
  level.value += level.slope * (t - inside);
  return level;
}

/* The doubt about a fit makes its tails heavier, as Student's law is than the
 * normal. A rising function of the height adds no mode. */
Local soften_level(const Model *m, Local level) {
  const double depth = (m->knee - level.value) / m->freedom;
  if (depth <= 0)
    return level;
  return (Local){m->knee - m->freedom * steady_log(1 + depth),
                 level.slope / (1 + depth)};
}

double model_limit(const Model *m, Side side) {
  return m->extent.end[side] + outward(side) * 24 * m->extent.reach[side];
}

/* The log of a factor that ends a tail: a logistic step at an edge; otherwise a
 * fade, at last exponential, so that no scale's power tail runs away. */
static Local fade(const Model *m, Side side, double x) {
  const double edge = m->candidate.edge[side];
  const double beyond = outward(side) * (x - m->extent.end[side]);
  if (edge > 0) {
    const double z = beyond / edge * 1.5 - 1.2, small = steady_exp(-fabs(z));
    return (Local){-greater(z, 0) - steady_log(1 + small),
                   -outward(side) * 1.5 / edge * (z > 0 ? 1 : small) /
                       (1 + small)};
  }
  const double reach = m->extent.reach[side];
  const double z = greater(beyond / reach, 0), share = z * z / (1 + z * z);
  return (Local){-z * share, -outward(side) * share * (3 - 2 * share) / reach};
}

Local model_density(const Model *m, double x) {
  if (x <= model_limit(m, LEFT) || x >= model_limit(m, RIGHT))
    return (Local){0, 0};
  const Stretch at = stretch_at(&m->candidate.scale, x);
  const Local level =
      soften_level(m, fitted_level(m, to_scale(&m->candidate.scale, x)));
  const Local left = fade(m, LEFT, x), right = fade(m, RIGHT, x);
  const double value = at.slope * steady_exp(level.value + left.value +
                                             right.value - m->log_total);
  return (Local){value, value * (level.slope * at.slope + at.bend + left.slope +
                                 right.slope)};
}
