/* Quadrature: the mean of f over an interval is about the sum of
 * w[k] f(x[k]). Gauss's rule with n nodes is exact to degree 2n - 1. Lobatto's
 * is exact to degree 2n - 3 and includes both ends, where Gauss's could miss a
 * spike. */
#ifndef MQSI_QUADRATURE_H
#define MQSI_QUADRATURE_H

#include "numeric/root.h"

/* On [-1, 1], from the middle outwards; the other half is its mirror image. */
typedef struct {
  int count;
  double node[5], weight[5];
} Quadrature;

static const Quadrature GAUSS_3 = {
    3, {0, 0.7745966692414834}, {8.0 / 9, 5.0 / 9}};

static const Quadrature GAUSS_6 = {
    6,
    {0.2386191860831969, 0.6612093864662645, 0.9324695142031521},
    {0.4679139345726910, 0.3607615730481386, 0.1713244923791704}};

static const Quadrature GAUSS_10 = {
    10,
    {0.14887433898163122, 0.4333953941292472, 0.6794095682990244,
     0.8650633666889845, 0.9739065285171717},
    {0.29552422471475287, 0.26926671930999635, 0.21908636251598204,
     0.1494513491505806, 0.06667134430868814}};

static const Quadrature LOBATTO_4 = {
    4, {0.4472135954999579, 1}, {5.0 / 6, 1.0 / 6}};

static const Quadrature LOBATTO_5 = {
    5, {0, 0.6546536707079771, 1}, {32.0 / 45, 49.0 / 90, 0.1}};

static inline int steps_from_middle(const Quadrature *rule, int k) {
  return (int)max_index(k, rule->count - 1 - k) - rule->count / 2;
}

/* Node k, counted from the left, as a share of the interval. */
static inline double node_of(const Quadrature *rule, int k) {
  const double reach = rule->node[steps_from_middle(rule, k)] / 2;
  return 2 * k < rule->count ? 0.5 - reach : 0.5 + reach;
}

/* These sum to one. */
static inline double weight_of_node(const Quadrature *rule, int k) {
  return rule->weight[steps_from_middle(rule, k)] / 2;
}

/* With a middle node, departures from its value are summed, so that a constant
 * comes out exactly. */
static inline double quadrature_mean(const Quadrature *rule, Function f,
                                     const void *context, double start,
                                     double length) {
  const int has_middle = rule->count % 2;
  const double half = length / 2, middle = start + half;
  const double centre = has_middle ? f(context, middle) : 0;
  double sum = 0;
  for (int k = has_middle; 2 * k < rule->count; k++) {
    const double reach = half * rule->node[k];
    sum += rule->weight[k] * ((f(context, middle - reach) - centre) +
                              (f(context, middle + reach) - centre));
  }
  return centre + sum / 2;
}

/* The mean over [0, length]. Panels are halved until two rules agree to 2^-36
 * of the mean, or to `noise`; the finer of them is then good to rounding. */
double adaptive_mean(Function f, const void *context, double length,
                     double noise);

#endif
