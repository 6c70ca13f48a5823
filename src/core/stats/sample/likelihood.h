/* The Poisson likelihood of cells, when a cubic spline is the logarithm of the
 * expected count for each unit of t. */
#ifndef MQSI_SAMPLE_LIKELIHOOD_H
#define MQSI_SAMPLE_LIKELIHOOD_H

#include "stats/pspline.h"
#include "stats/sample/breaks.h"

enum {
  MOST_COEFFICIENTS = MOST_PIECES + PSPLINE_ORDER - 1,
  MOST_SEGMENTS = 12 * MOST_PIECES,
  SEGMENT_NODES = 4
};

/* A stretch within one piece and one cell, with its nodes. A wide cell is
 * a run of segments, of which the last holds its count. */
typedef struct {
  int piece;
  bool is_in_cell;
  double count;
  double placed; /* the share of the count whose place is taken as known */
  double weight[SEGMENT_NODES], basis[SEGMENT_NODES][PSPLINE_ORDER];
} Segment;

typedef struct {
  Pspline spline;
  int segments;
  int band; /* the width of the information matrix */
  /* The sum of each B-spline over the cells that are as good as points. */
  double at_points[MOST_COEFFICIENTS];
  /* What their widths add to the log likelihood. */
  double constant;

  Segment segment[MOST_SEGMENTS];
} Likelihood;

/* `scaled` are the cells on the scale, and `plain` as they were. */
void set_likelihood(Likelihood *l, Pspline spline, const Cells *scaled,
                    const Cells *plain, const Scale *scale);

/* Returns the log likelihood, and sets its gradient and Fisher's information.
 */
double log_likelihood(const Likelihood *l, const double *coef, double *gradient,
                      Banded information);

/* Whether a peak has slipped between the nodes, so that the likelihood is
 * false. */
bool hides_peak(const Likelihood *l, const double *coef);

#endif
