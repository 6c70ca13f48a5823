/* Step 7: confidence and prediction limits for the values of a smooth, in
 * closed form. */
#ifndef MQSI_SMOOTH_BAND_H
#define MQSI_SMOOTH_BAND_H

#include "curve/curve.h"
#include "methods/smooth/smooth.h"

/* A lower and an upper spline, and how fast each rises outwards at each end. */
typedef struct {
  double coef[2][MOST_COEFS], slope[2][2];
  Range bounds;
} LimitCurves;

typedef struct {
  const Smooth *smooth;
  const Curve *curve; /* the fitted curve, in the user's units */
  Rule rule[2];       /* which the limits follow beyond the data */
  Backend backend;
  LogScales logs;
  const NoiseFamily *family;
  bool are_counts;
  /* How many standard errors of the curve the limits reach, and how many
   * standard deviations of a new observation: 0 for a confidence band. */
  double reach, noise_reach;
  double weight; /* of that observation */
  LimitCurves confidence, prediction;
} Band;

/* Completes a band whose fields up to `noise_reach` are set. */
void open_band(Band *band);

/* A NaN stands for the mean weight of the data. */
void set_new_weight(Band *band, double weight);

/* These take and return the user's units. */
Range band_at(const Band *band, double x);

/* The limits for row i of `terms`, whose effects are estimated too. */
Range row_band_at(const Band *band, double x, const Effects *effects,
                  LinearTerms terms, Index i, double *scratch);

/* The range of x about `found` over which the band holds y. If `found` is NaN,
 * it runs from the first such x to the last. */
Range band_inverse(const Band *band, double y, double found);

/* Splines for the limits of a derivative. Each limit is a multiple of the fit,
 * or lies a multiple of the band's width from it. */
typedef struct {
  const Smooth *smooth;
  LogScales logs;
  int known_sign; /* that the shape gives to the derivative, or 0 */
  double coef[2][MOST_COEFS], log_width[MOST_COEFS];
} DerivativeBand;

/* Completes a band whose first three fields are set, from the fit's `value` and
 * the pair of `limits` about it at each Greville point. */
void open_derivative_band(const double *value, const double *limits,
                          DerivativeBand *band);

/* For an x within the data, where the fit has this value. */
Range derivative_band_at(const DerivativeBand *band, double x, double value);

/* The standard deviation at x of a point of weight 1, on the model scale. */
double noise_at(const Smooth *smooth, LogScales logs, double x);

#endif
