/* The log likelihood of a censored sample, where the spline g(t) is the log
 * hazard. Let H(a, b) be the integral of exp(g) from a to b. A value that
 * entered at e and lies between a and b contributes
 *
 *     -H(e, a) + log(1 - exp(-H(a, b))).
 *
 * The second term is zero if the value is right-censored, and is replaced by
 * g(a) if it is exact. The first terms add up to minus the integral of exp(g)
 * times the number at risk.
 *
 * The integrals take exp(g) as linear between closely spaced nodes, so that any
 * number of overlapping intervals can share those nodes. */
#ifndef MQSI_SAMPLE_HAZARD_H
#define MQSI_SAMPLE_HAZARD_H

#include "dist/from_sample/density/likelihood.h"

enum { MOST_HAZARD_NODES = NODES_PER_PIECE * MOST_PIECES + 1 };

typedef struct {
  int piece;
  double basis[CUBIC_ORDER];
  double gap; /* to the next node */
} HazardNode;

typedef struct {
  int nodes; /* zero if the sample is not censored */
  HazardNode node[MOST_HAZARD_NODES];
  double
      exposure[MOST_HAZARD_NODES]; /* each node's share of the time at risk */
  /* The events that are not points. Their ends are positions among the nodes,
   * so that 2.5 is halfway between nodes 2 and 3. */
  IntervalList intervals;
  const Runtime *runtime;
} HazardTerms;

/* Fills `terms`, and the parts of `l` that do not concern panels. `room` has a
 * place for every event. */
void set_hazard_likelihood(Likelihood *l, HazardTerms *terms, CubicBasis basis,
                           const Observations *plain,
                           const Transform *transform, Interval *room);

/* As log_likelihood(). */
double hazard_log_likelihood(const Likelihood *l, const HazardTerms *terms,
                             const double *coef, double *gradient,
                             Banded information);

/* As hides_peak(). */
bool hazard_hides_peak(const Likelihood *l, const HazardTerms *terms,
                       const double *coef);

#endif
