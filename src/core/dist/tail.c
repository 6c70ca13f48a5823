#include "dist/tail.h"

#include <Rmath.h>

static double standard_probability(TailFamily family, double z, bool as_log) {
  if (family == FAMILY_EXPONENTIAL)
    return as_log ? z : exp(z);
  return (family == FAMILY_NORMAL ? pnorm : pcauchy)(z, 0, 1, true, as_log);
}

static double standard_log_density(TailFamily family, double z) {
  if (family == FAMILY_CAUCHY) /* dcauchy() overflows in z^2 */
    return -2 * (M_LN_SQRT_PI + log(hypot(1, z)));
  return family == FAMILY_NORMAL ? dnorm(z, 0, 1, true) : z;
}

/* Before R 4.3, qnorm() has as few as five digits this far out. */
static double polish_normal_quantile(double z, double log_p) {
  const double first_poor = -700, overflows = -1e300;
  for (int step = 0; step < 3 && log_p < first_poor && log_p > overflows;
       step++)
    z += (pnorm(z, 0, 1, true, true) - log_p) / (z + 1 / z);
  return z;
}

static double standard_quantile(TailFamily family, double p, bool as_log) {
  if (family == FAMILY_EXPONENTIAL)
    return as_log ? p : log(p);
  if (family == FAMILY_CAUCHY)
    return qcauchy(p, 0, 1, true, as_log);
  const double z = qnorm(p, 0, 1, true, as_log);
  return as_log ? polish_normal_quantile(z, p) : z;
}

static double standardise(const DistTail *tail, double x) {
  if (tail->mass == 0 || isinf(x))
    return -INFINITY;
  return tail->z + narrow(wide_over(wide_difference(x, tail->x), tail->scale));
}

static double position_of(const DistTail *tail, double z) {
  const double reach = lesser(z - tail->z, 0) * tail->scale.significand;
  return tail->x + narrow((Wide){reach, tail->scale.exponent});
}

static double log_scale(const DistTail *tail) {
  return log(tail->scale.significand) + tail->scale.exponent * M_LN2;
}

/* The log of the density divided by the probability. Far into a normal tail the
 * two logarithms are too large to subtract accurately, but two terms of Mills's
 * ratio are enough. */
static double standard_log_hazard(TailFamily family, double z) {
  if (family == FAMILY_NORMAL && z < -1e3)
    return log(-z - 1 / z);
  return standard_log_density(family, z) -
         standard_probability(family, z, true);
}

/* `length` is the probability over the density, at the knot. In a Cauchy tail
 * that grows with the distance; in the others it does not. */
static void meet_bound(DistTail *tail, double length) {
  const double room = tail->x - tail->bound;
  const double span = tail->family == FAMILY_CAUCHY
                          ? LEAST_POWER / (1 + LEAST_POWER) * (length + room)
                          : LEAST_POWER * length;
  const double junction = lesser(tail->bound + span, tail->x);
  const double z = standardise(tail, junction);
  tail->junction_log_mass = standard_probability(tail->family, z, true);
  tail->power = exp(standard_log_hazard(tail->family, z) - log_scale(tail) +
                    log(junction - tail->bound));
  if (tail->power > 0 && isfinite(tail->power + tail->junction_log_mass))
    tail->junction = junction;
}

DistTail tail_before(const Curve *curve, TailFamily family, double bound) {
  DistTail tail = {family,         curve->x[0],
                   curve->y[0],    .scale = {0.5, 1},
                   .bound = bound, .junction = bound};
  if (tail.mass == 0)
    return tail;
  const Wide density =
      widen(curve->slope[0], curve->units.y_exponent - curve->units.x_exponent);
  tail.z = greater(standard_quantile(family, tail.mass, false), -DBL_MAX);
  const double bits = standard_log_density(family, tail.z) / M_LN2;
  tail.scale = wide_over(widen(exp2(bits - trunc(bits)), (int)bits), density);
  if (isfinite(bound))
    meet_bound(&tail, narrow(wide_over(widen(tail.mass, 0), density)));
  return tail;
}

static double share_of_span(const DistTail *tail, double x) {
  return (x - tail->bound) / (tail->junction - tail->bound);
}

static double power_formula(const DistTail *tail, double share, bool as_log) {
  const double log_p = tail->junction_log_mass + tail->power * log(share);
  return as_log ? log_p : exp(log_p);
}

double dist_tail_log_density(const DistTail *tail, double x) {
  if (x <= tail->bound)
    return -INFINITY;
  if (x < tail->junction)
    return power_formula(tail, share_of_span(tail, x), true) +
           log(tail->power) - log(x - tail->bound);
  return standard_log_density(tail->family, standardise(tail, x)) -
         log_scale(tail);
}

typedef double (*TailFormula)(const DistTail *tail, double u, bool as_log);

/* pnorm() and similar functions have errors of a few units in the last place,
 * so they are not exactly monotone. This evaluates an increasing formula only
 * on a grid with a step of 2^-36 of `size`, and interpolates linearly. The rise
 * over one step far exceeds the formula's error, and the error of interpolation
 * is below rounding. */
static double monotone_formula(TailFormula formula, const DistTail *tail,
                               double u, double size, bool as_log) {
  if (isinf(u) || tail->may_step_back)
    return formula(tail, u, as_log);
  const double step = ldexp(0x1p-36, ilogb(greater(size, DBL_MIN)));
  const double node = floor(u / step) * step;
  const double low = formula(tail, node, as_log),
               high = formula(tail, node + step, as_log);
  return isinf(low) ? low
                    : lesser(low + (high - low) * ((u - node) / step), high);
}

static double standard_formula(const DistTail *tail, double z, bool as_log) {
  return standard_probability(tail->family, z, as_log);
}

/* Each part is capped by the value at which the next part starts. */
double dist_tail_probability(const DistTail *tail, double x, bool as_log) {
  if (x <= tail->bound)
    return as_log ? -INFINITY : 0;
  const double z = standardise(tail, greater(x, tail->junction));
  double p =
      monotone_formula(standard_formula, tail, z, greater(fabs(z), 1), as_log);
  if (x < tail->junction) {
    const double share = share_of_span(tail, x);
    p = lesser(monotone_formula(power_formula, tail, share, share, as_log), p);
  }
  return lesser(p, as_log ? log(tail->mass) : tail->mass);
}

double dist_tail_quantile(const DistTail *tail, double p, bool as_log) {
  if (tail->mass == 0)
    return tail->x;
  if (tail->bound < tail->junction) {
    const double fall = (as_log ? p : log(p)) - tail->junction_log_mass;
    if (fall < 0)
      return lesser(tail->bound + (tail->junction - tail->bound) *
                                      exp(fall / tail->power),
                    tail->junction);
  }
  return greater(position_of(tail, standard_quantile(tail->family, p, as_log)),
                 tail->junction);
}

enum { POWER_CUTS = 24, MOST_FAMILY_CUTS = MOST_TAIL_CUTS - POWER_CUTS - 2 };

/* The quadrature is accurate enough if the log probability falls by about
 * PANEL_FALL across a panel. A tail can be cut off once it has fallen by
 * TAIL_FALL. A Cauchy tail can be cut sooner, because only its square is
 * integrated. */
static const double PANEL_FALL = 1.25, TAIL_FALL = 38, CAUCHY_FALL = 28;

/* A normal tail falls at the rate |z|. A Cauchy tail's panels grow by a factor,
 * which must reach any bound, since all of it counts for the moments. */
static double next_cut(const DistTail *tail, double z) {
  const double normal_fall = 1.5, least_rate = 2.5, least_growth = 1.6;
  enum { GROWING_CUTS = MOST_FAMILY_CUTS - 20 };
  if (tail->family == FAMILY_NORMAL)
    return z - normal_fall / greater(fabs(z), least_rate);
  if (tail->family == FAMILY_EXPONENTIAL)
    return z - PANEL_FALL;
  const double end =
      isfinite(tail->bound) ? -standardise(tail, tail->junction) : 1;
  const double growth =
      greater(pow(greater(end, 1), 1.0 / GROWING_CUTS), least_growth);
  return z - greater(0.5, z > 0 ? z / 3 : -z * (growth - 1));
}

int cut_dist_tail(const DistTail *tail, double *cuts) {
  if (tail->mass == 0)
    return 0;
  const bool is_heavy = tail->family == FAMILY_CAUCHY;
  const double negligible =
      is_heavy && isfinite(tail->bound)
          ? -INFINITY
          : log(tail->mass) - (is_heavy ? CAUCHY_FALL : TAIL_FALL);
  int count = 0;
  for (double z = tail->z; count < MOST_FAMILY_CUTS;) {
    if (standard_probability(tail->family, z, true) < negligible)
      return count;
    z = next_cut(tail, z);
    cuts[count++] = greater(position_of(tail, z), tail->junction);
    if (cuts[count - 1] == tail->junction)
      break;
  }
  if (tail->bound == tail->junction)
    return count;
  for (int k = 0; k <= POWER_CUTS; k++)
    cuts[count++] =
        tail->bound + (tail->junction - tail->bound) *
                          exp(-k * lesser(PANEL_FALL / tail->power, 0.5));
  cuts[count++] = tail->bound;
  return count;
}
