/* The scales t(x) on which a log density is tried. The smoothest fit on a scale
 * is normal there, so each scale stands for a family of distributions:
 *
 *     (x - c) / w                              normal
 *     asinh((x - c) / w), c at the median      long-tailed
 *     the same, c beyond one end               skewed, like a log-normal
 *     the sum of two such, c1 and c2 the ends  logit-normal
 *
 * asinh is a logarithm far from c and a line near it, so no value is outside
 * its domain. An edge is an abrupt end of the density, and a pole is an end
 * towards which the density rises without limit. */
#ifndef MQSI_SAMPLE_TRANSFORMS_H
#define MQSI_SAMPLE_TRANSFORMS_H

#include "dist/from_sample/density/density.h"

typedef struct {
  int centres; /* the number of asinh terms; with none, the first line above */
  double centre[2], width;
} Transform;

double to_scale(const Transform *transform, double x);
double from_scale(const Transform *transform, double t);

/* dt/dx, and the slope of its logarithm. */
typedef struct {
  double value, log_slope;
} Jacobian;

Jacobian jacobian_at(const Transform *transform, double x);

typedef struct {
  Transform transform;
  /* The log likelihood that it must gain to equal the plain scale. */
  double cost;
  /* How well the sample meets the conditions for trying this scale, from 0 to
   * 1. It caps the model's weight, so that the model fades out without a jump.
   */
  double trust;
  /* If positive, the density ends abruptly at the outermost value, over about
   * this distance. */
  double edge[2];
} Candidate;

enum { MOST_CANDIDATES = 15 };

/* Returns the number of candidates. The first is the plain scale. */
int list_candidates(const Observations *o, const SampleExtent *extent,
                    Candidate *list);

/* A scale that magnifies a narrow feature, which would otherwise make the whole
 * density rough. */
Candidate candidate_around(const Observations *o, const SampleExtent *extent,
                           double centre, double width);

#endif
