/* The model. This folder fits a smooth density to the observations that ties/
 * prepares, or a smooth hazard if they are censored.
 *
 * The log density is a cubic spline g(t) on a transformed scale t(x). It
 * maximises the log likelihood minus lambda / 2 times the integral of g'''^2,
 * so the smoothest fit is a normal distribution on that scale.
 *
 *   transforms.h   lists the scales: plain, skewed, long-tailed and bounded
 *   likelihood.h   is the likelihood of a density, and hazard.h of a hazard
 *   logspline.h    fits g on one scale, and averages it over lambda
 *   model.h        gives that fit its tails and its score
 *   pair.h         is one more model, a mixture of two normal distributions
 *   mixture.h      averages the models by their scores
 *   tilt.h         keeps the mean close to the sample's
 *   knots.h        approximates the result by a quintic CDF
 *
 * Fits are averaged rather than chosen, so that the result is continuous in the
 * data. The constants below were chosen by the scores of inst/bench/samples.R,
 * unless they give a reason. n is the effective sample size, and the spread is
 * the interquartile range over 1.349. */
#ifndef MQSI_SAMPLE_DENSITY_H
#define MQSI_SAMPLE_DENSITY_H

#include "dist/from_sample/ties/observations.h"

// clang-format off
static const double
  /* transforms.c: the log likelihood that a scale must gain over the plain one */
  BOUND_COST = -1,          /* the logarithm of the distance to a stated bound */
  SHAPE_COST = 1,           /* a skewed, long-tailed or logit scale */
  FEATURE_COST = 3,         /* a scale that magnifies a narrow feature */
  ONE_EDGE_COST = 5,        /* a density that ends abruptly on one side */
  TWO_EDGES_COST = 3.5,     /* or on both */
  POLE_COST = 7,            /* or that rises without limit to its end */
  EDGE_CAUTION = 80,        /* over n, added for an edge: few values mimic one */

  /* transforms.c: when a scale is tried, and its shape */
  EDGE_SPACING = 0.12,      /* values at an edge are closer, in spreads */
  SPACINGS_TO_BOUND = 2.1,  /* a nearer bound makes an edge needless */
  END_VALUES = 5.9,         /* how many values give the spacing at an end */
  SEVERAL = 3,              /* a factor that counts as much more */
  MOST_SYMMETRY = 1.3,      /* the short half of the range over the long half */
  FEWEST_FOR_SKEW = 8,      /* in a smaller sample, two values mimic a pole */
  SKEW_OFFSET = 0.4,        /* the centre and the width of a skewed scale, over */
  SKEW_WIDTH = 1.2,         /* the distance to its estimated threshold */
  LONG_TAIL_WIDTH = 1.5,    /* spreads, beyond which that scale is logarithmic */

  /* likelihood.c and hazard.c */
  WIDE_INTERVAL = 0.271,    /* of a piece; a narrower one counts as its middle */
  EVEN_SHARE = 0.25,        /* the share of a wide interval's count, and the */
  MOST_EVEN = 4,            /* most values, taken to lie evenly over it */
  NEGLIGIBLE_LOG = -60,     /* below this, exp(g) adds nothing to a total */
  LEAST_LOG = -600,         /* keeps an integral of exp(g) positive */
  HIDDEN_RISE = 1,          /* a hidden peak of g is this far above all nodes */
  LEAST_HIDDEN_LOG = -4,    /* and would add exp(this) observations */

  /* logspline.c: the breaks */
  PIECES_PER_ROOT = 3.9,    /* times the cube root of n */
  BY_RANGE = 0.6,           /* breaks are evenly spaced in this mixture of the */
  BY_COUNT = 0.4,           /* share of the range and the share of the sample */
  NARROWEST_PIECE = 1e-5,   /* of the range; the penalty grows as width^-5 */
  MOST_WIDENING = 2.7182818, /* from one piece to the next, and about its */
  LEAST_NARROWING = 0.37,   /* inverse; rounded data cannot hit either */

  /* logspline.c: the smoothing parameter */
  LAMBDA_RATIO = 8,         /* from one value to the next */
  HOPELESS_EVIDENCE = 5,    /* the search stops this far below the best */
  STIFFEST_PIECE = 1e7,     /* penalty over data, to keep half the digits */

  /* model.c; a reach is the longest tail that the sample suggests */
  DF_COST = 2,              /* twice Akaike's, which lets false modes through */
  SPLINE_REACHES = 1.5,     /* how far beyond the data the spline ends, */
  OPEN_BIN_REACHES = 3,     /* the values of an open bin may lie, */
  LAST_REACHES = 24,        /* and the density ends, having faded by exp(-24) */
  EDGE_RATE = 1.5,          /* the logistic fall at an edge, per spacing; it is */
  EDGE_SHIFT = 1.2,         /* half done where the next value would lie */
  KNEE_HEIGHT = 1.5,        /* the knee's height above g at the outer values */
  KNEE_COUNT = 40,          /* over n, its greatest share of the top density */
  MOST_DF = 8,              /* of the Student tails, which have n / 2 */
  SMOOTH_DF = 6,            /* a fit with fewer df has no narrow feature, */
  ROUGH_DF = 8,             /* and one with this many may well have */

  /* pair.c: a weak prior, which keeps a normal from shrinking onto a value */
  PRIOR_COUNT = 3,          /* observations added to each share */
  PRIOR_SQUARES = 0.2,      /* squared spreads added to each sum of squares */
  PRIOR_DF = 0.5,           /* observations added to its divisor */

  /* mixture.c */
  WEIGHT_FLOOR = 0.02,      /* subtracted from the weight of each model */
  FEWEST_WITH_SHAPE = 4.9,  /* fewer distant values are outliers */

  /* tilt.c */
  MOST_LOG_TILT = 12,       /* at an outer knot: half of LAST_REACHES */

  /* knots.c */
  FIRST_TOLERANCE = 3e-4,   /* on the density; far below its sampling error */
  TAIL_PIECE = 1e-5,        /* a piece with less probability than this has */
  LOOSER_IN_TAIL = 30,      /* this many times the tolerance, */
  NEGLIGIBLE_PIECE = 1e-11, /* and one with less than this has none */
  MOST_HAZARD_STEP = 0.25,  /* of H in a piece, for a quintic to follow exp(-H) */
  LAST_HAZARD = 25;         /* nobody survives beyond this H */

enum {
  FEWEST_PIECES = 12,       /* of a spline, */
  MOST_INNER_PIECES = 96,   /* between the outermost values, */
  PIECES_PER_INTERVAL = 3,  /* per distinct observation, */
  MOST_PIECES = 160,        /* and in all */
  NODES_PER_PIECE = 6,      /* for the integral of a hazard */
  MOST_LAMBDAS = 32,        /* values of the smoothing parameter */
  MOST_NEWTON_STEPS = 200,  /* over all of them */
  EM_STEPS = 20             /* fixed, so that a pair is continuous in the data */
};
// clang-format on

#endif
