/* The log density on one scale, by maximum penalised likelihood (Silverman
 * 1986, Density Estimation for Statistics and Data Analysis, section 2.8). The
 * cubic spline g maximises
 *
 *     log likelihood - lambda / 2 * integral of g'''(t)^2,
 *
 * so the stiffest fit is a parabola, and its density normal. The penalty is a
 * normal prior on the third derivative, so Laplace's method gives the marginal
 * likelihood of each lambda on a grid. The fits are averaged by it, which
 * unlike a choice is continuous in the data. */
#ifndef MQSI_SAMPLE_LOGSPLINE_H
#define MQSI_SAMPLE_LOGSPLINE_H

#include "dist/from_sample/density/hazard.h"
#include "numeric/newton.h"

/* `scaled` holds the observations on the scale t. Their bounds must be finite,
 * and become the outer breaks. Returns the number of pieces. */
int place_breaks(const Observations *scaled, double *breaks);

/* The working memory of a fit. */
typedef struct {
  Likelihood likelihood;
  HazardTerms hazard;
  double penalty[MOST_PIECES][CUBIC_ORDER], lambda[MOST_PIECES];
  double coef[MOST_COEFFICIENTS], step[MOST_COEFFICIENTS],
      start[MOST_COEFFICIENTS];
  double value, gradient[MOST_COEFFICIENTS]; /* of the log likelihood */
  double information[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
  double hessian[MOST_COEFFICIENTS * MOST_COEFFICIENTS];
  double to_beat; /* the penalised log likelihood before the step */
  int steps;      /* of Newton's method, over the whole grid */
} LogsplineFit;

typedef struct {
  double log_likelihood; /* -Inf if no fit was found */
  double df;             /* the effective degrees of freedom */
} FitQuality;

/* Sets the likelihood, and the coefficients to start from. `room` has a place
 * for every event of a censored sample. */
void start_logspline(LogsplineFit *fit, CubicBasis basis,
                     const Observations *scaled, const Observations *plain,
                     const Transform *transform, Interval *room);

/* Follows start_logspline(). Writes the averaged coefficients, and
 * returns the averaged quality. */
FitQuality fit_logspline(LogsplineFit *fit, const Observations *scaled,
                         double adjust, double *coef);

#endif
