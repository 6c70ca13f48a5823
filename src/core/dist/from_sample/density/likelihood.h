/* The log likelihood of a spline g(t), where exp(g) is the expected count per
 * unit of t. The sample is treated as a Poisson process, which avoids the
 * constraint that a density integrates to one:
 *
 *     sum over points of count g(t)
 *       + sum over intervals of count log(integral of exp(g) there)
 *       - integral of exp(g).
 *
 * The log Jacobian is added to make it a likelihood in x, so that scales can be
 * compared. */
#ifndef MQSI_SAMPLE_LIKELIHOOD_H
#define MQSI_SAMPLE_LIKELIHOOD_H

#include "dist/from_sample/density/transforms.h"
#include "numeric/bspline.h"

enum {
  MOST_COEFFICIENTS = MOST_PIECES + CUBIC_ORDER - 1,
  MOST_PANELS = 12 * MOST_PIECES,
  PANEL_NODES = 4
};

/* A panel of the quadrature, within one piece and one interval. A wide interval
 * is a run of panels, of which the last holds its count. */
typedef struct {
  int piece;
  bool is_in_interval;
  double count;
  double known_share; /* of the count, whose position is taken as known */
  double weight[PANEL_NODES], basis[CUBIC_ORDER][PANEL_NODES];
} Panel;

static inline double spline_at_node(const Panel *p, int k, const double *coef) {
  const double *c = coef + p->piece;
  return (p->basis[0][k] * c[0] + p->basis[1][k] * c[1]) +
         (p->basis[2][k] * c[2] + p->basis[3][k] * c[3]);
}

typedef struct {
  CubicBasis basis;
  int panels;
  int band; /* the width of the information matrix */
  /* The sum of each B-spline over the intervals that count as points. */
  double at_points[MOST_COEFFICIENTS];
  double constant;
  Panel panel[MOST_PANELS];
} Likelihood;

/* Leaves a likelihood with no observations. */
void clear_likelihood(Likelihood *l, CubicBasis basis);

/* The terms that are linear in the coefficients, and their gradient. */
double sum_over_points(const Likelihood *l, const double *coef,
                       double *gradient);

/* `scaled` are the observations in t, and `plain` in x. */
void set_likelihood(Likelihood *l, CubicBasis basis, const Observations *scaled,
                    const Observations *plain, const Transform *transform);

/* Also sets the gradient and Fisher's information. */
double log_likelihood(const Likelihood *l, const double *coef, double *gradient,
                      Banded information);

/* Whether g has a peak between the nodes of the quadrature, which makes the
 * computed likelihood wrong. */
bool hides_peak(const Likelihood *l, const double *coef);

#endif
