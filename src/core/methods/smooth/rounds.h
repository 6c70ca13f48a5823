/* What the rounds of the outer loop share. Every kind of noise is fitted by
 * repeating the Gaussian fit with new weights or a new response. */
#ifndef MQSI_SMOOTH_ROUNDS_H
#define MQSI_SMOOTH_ROUNDS_H

#include "methods/smooth/steps.h"

/* One value per point. Only the options of the gaussian family need them. */
typedef struct {
  double *response, *weight; /* for the next Gaussian fit */
  double *adjustment;        /* the effect of the covariates and the subject */
  double *log_spread, *spread_response;
  /* The residual over its standard deviation, were the spread constant; and 1
   * less the point's leverage. */
  double *residual, *freedom;
} PointArrays;

enum { POINT_ARRAYS = sizeof(PointArrays) / sizeof(double *) };

/* The median of some values, and the range of their central 80%. */
typedef struct {
  double median, width;
} Bulk;

typedef struct {
  Smoothing *task;
  const SmoothOptions *options;
  Scatter data; /* as it was given */
  Request request;
  Gaussian mean, spread;
  Smooth *fit;
  /* The log of the noise's standard deviation, up to a constant. */
  Smooth log_spread;
  PointArrays point;
  double pooled_variance, count_variance[MOST_PIECES + 1];
  bool is_stiff; /* whether the last fit was */
  Bulk x_bulk, y_bulk;
  double robust_scale;   /* in the units of `residual` */
  double inflation;      /* of the standard errors, for robustness */
  double subjects_share; /* of the squared standard errors */
  /* The root of the covariance that the other terms add to the coefficients, on
   * the model scale and in units of effects.unit. */
  Banded extra_root;
  double *effects_scratch;
  SplineMixture *metric; /* for projecting centiles; NULL for the mean */
} Rounds;

static inline double place_of(const Rounds *f, Index i) {
  return share_of(f->data.x, f->data.points.x[i]);
}

static inline double prior_weight(const Rounds *f, Index i) {
  return weight_at(&f->data.points, i) / f->data.mean_weight;
}

static inline bool has_terms(LinearTerms terms) {
  return terms.covariates > 0 || terms.subjects > 0;
}

/* A kind of noise. */
typedef struct {
  /* The numbers of Gaussian fits that it needs: stiff ones to start from, which
   * cannot absorb an outlier or another term, and then full ones. */
  int stiff_fits, fits;
  void (*start)(Rounds *f);
  void (*update)(Rounds *f); /* between two fits */
  void (*finish)(Rounds *f);
} NoiseModel;

extern const NoiseModel COUNT_NOISE, ROBUST_NOISE, VARYING_NOISE, EFFECTS_NOISE;

/* Whether the weights of a binomial response count repeated rows. */
bool are_repeated_rows(Points points, const SmoothOptions *options);

/* Fills `residual` and `freedom`. The residuals are about the curve for the
 * point's own subject, or about that of a typical subject. */
void find_residuals(Rounds *f, bool of_own_subject);

size_t effects_scratch_doubles(Index coefs, LinearTerms terms);

/* A curve is the mean's posterior, shifted and inflated. */
typedef struct {
  double mean[MOST_COEFS], shift[MOST_COEFS]; /* in scaled units */
  double inflation;
} Offset;

/* Replaces the fit by its centiles, and gives the offset of one of them. */
void fit_centiles(Rounds *f, Index wanted, Offset *offset);

void draw_curves(Rounds *f, const Offset *offset);

#endif
