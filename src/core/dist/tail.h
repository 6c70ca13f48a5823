/* The left tail of a distribution; the right one is its mirror image. With G
 * the standard normal, exponential or Cauchy CDF, and x0 the first knot,
 *
 *     F(x) = G(z0 + (x - x0) / scale),
 *
 * where z0 and the scale match the knot's probability and density. Shortly
 * before a bound b, F hands over to a multiple of (x - b)^power that matches
 * both again. Rmath may call R, so all this belongs on the main thread. */
#ifndef MQSI_DIST_TAIL_H
#define MQSI_DIST_TAIL_H

#include "curve/curve.h"

typedef enum { FAMILY_NORMAL, FAMILY_EXPONENTIAL, FAMILY_CAUCHY } TailFamily;

/* About the power where the tail changes form. A density that falls to a bound
 * with a lower power is fitted by a polynomial piece instead. */
static const double LEAST_POWER = 3;

typedef struct {
  TailFamily family;
  double x, mass, z; /* at the knot */
  Wide scale;
  double bound, junction; /* the power holds between these, if they differ */
  double power, junction_log_mass;
  bool may_step_back; /* allows errors of rounding, which halves the cost of an
                         integral */
} DistTail;

DistTail tail_before(const Curve *curve, TailFamily family, double bound);

/* For x left of the knot, and for a p of at most the tail's mass. */
double dist_tail_log_density(const DistTail *tail, double x);
double dist_tail_probability(const DistTail *tail, double x, bool as_log);
double dist_tail_quantile(const DistTail *tail, double p, bool as_log);

enum { MOST_TAIL_CUTS = 160 };

/* Lists points from the knot outwards until the remaining probability is
 * negligible. The tail is nearly polynomial between them. Returns their number.
 */
int cut_dist_tail(const DistTail *tail, double *cuts);

#endif
