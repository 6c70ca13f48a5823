/* The left tail of a distribution: a standard law, shifted and stretched to
 * meet the first knot in probability and in density. Shortly before a bound it
 * hands over to a power of the distance from that bound. Rmath may call R, so
 * all this belongs on the main thread. */
#ifndef MQSI_LAW_TAIL_H
#define MQSI_LAW_TAIL_H

#include "curve/curve.h"

typedef enum { LAW_NORMAL, LAW_EXPONENTIAL, LAW_CAUCHY } Law;

/* About the power at the handover. A polynomial piece serves for lower ones. */
static const double LEAST_POWER = 3;

typedef struct {
  Law law;
  double x, mass, z; /* at the knot */
  Wide stretch;
  double bound, joint; /* the power holds between these, if they differ */
  double power, joint_log_mass;
} LawTail;

LawTail tail_before(const Curve *curve, Law law, double bound);

/* For x left of the knot, and for a p of at most the tail's mass. */
double law_tail_log_density(const LawTail *tail, double x);
double law_tail_probability(const LawTail *tail, double x, bool as_log);
double law_tail_quantile(const LawTail *tail, double p, bool as_log);

enum { MOST_TAIL_CUTS = 160 };

/* Points from the knot outwards, until nothing that counts is left. The tail is
 * nearly polynomial between them. Returns how many. */
int cut_law_tail(const LawTail *tail, double *cuts);

#endif
