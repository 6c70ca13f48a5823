/* The smoother. Penalised splines on 26 stretched x axes are averaged by their
 * marginal likelihood, and the result is the nearest curve of the wanted shape.
 * docs/smoothing.md states the method, and the files cite its steps by number.
 *
 * The "model scale" is the scale on which the curve is fitted: the user's
 * units, or their logarithms. */
#ifndef MQSI_SMOOTH_H
#define MQSI_SMOOTH_H

#include "base/runtime.h"
#include "methods/smooth/penalised.h"
#include "numeric/bspline.h"

typedef enum {
  ORDER_NONE,
  ORDER_INCREASING,
  ORDER_DECREASING,
  ORDER_PEAK,
  ORDER_TROUGH,
  ORDER_MONOTONE /* whichever direction fits better */
} Order;

/* Returns 1 for an increasing curve, -1 for a decreasing one, and 0 otherwise.
 */
static inline int direction_of(Order order) {
  return (order == ORDER_INCREASING) - (order == ORDER_DECREASING);
}

enum { MOST_FIXED = 16 };

/* What is known of the true curve. It passes through `fixed` points, which are
 * sorted by x. */
typedef struct {
  Order order;
  int bend; /* 1 if convex, -1 if concave, else 0 */
  Range bounds;
  Index fixed;
  double fixed_x[MOST_FIXED], fixed_y[MOST_FIXED];
} Restriction;

typedef struct {
  const char *name;
  /* The variance of a count of weight 1, taken `se` to the noisier side of its
   * mean. It is NULL for the gaussian family. */
  double (*variance)(double mean, double se);
  bool is_probability;
} NoiseFamily;

/* The list ends with a NULL name. */
extern const NoiseFamily FAMILIES[];

typedef struct {
  Restriction restriction;
  const NoiseFamily *family;
  bool are_counts; /* whole counts, whose dispersion is at least 1 */
  bool is_robust, spread_varies;
  double df; /* 0 lets the data decide */
  Index centiles;
  const double *tau; /* increasing */
} SmoothOptions;

/* In any order. A point with a NaN or a weight of zero is skipped. */
typedef struct {
  Index n;
  const double *x, *y, *weight; /* NULL weights are all 1 */
} Points;

/* The other terms of the model. Point i has its covariates, which are centred
 * and of about unit size, from covariate[i * covariates]. Subjects count from
 * 1, and 0 stands for none. */
typedef struct {
  Index covariates, subjects;
  const double *covariate;
  const int *subject;
} LinearTerms;

/* A cubic spline on x mapped to [0, 1], on the model scale. Two more splines
 * with the same breaks give its standard error and the log of the noise's
 * standard deviation over `sigma`. */
typedef struct {
  Index pieces; /* 0 with under three points, or a single x */
  double breaks[MOST_PIECES + 1];
  double coef[MOST_COEFS], se[MOST_COEFS], log_spread[MOST_COEFS];
  double slope_se[2]; /* at the left and right ends */
  Range x_range, y_range;
  Restriction restriction;   /* with the direction settled */
  double count, mean_weight; /* of the points used */
  double df, terms_df, residual_df;
  double limit_df; /* the degrees of freedom of the standard errors */
  /* The noise in a point of mean weight; for counts, it is divided by the
   * family's standard deviation. */
  double sigma;
  double subject_sd;
  double misfit; /* the squared distance to the shape, in standard errors */
} Smooth;

/* The misfit is infinite if the shape cannot pass through the fixed points. */
static inline bool has_curve(const Smooth *s) {
  return s->pieces > 0 && isfinite(s->misfit);
}

static inline CubicBasis own_basis(const Smooth *s) {
  return (CubicBasis){s->pieces, s->breaks};
}

/* The estimates for the LinearTerms. Let theta be the spline's coefficients
 * followed by the covariates' effects, `size` numbers in all. Given theta, the
 * intercept of subject s has the variance own_variance[s], and falls by
 * loading[s] . d when theta rises by d. Variances are in units of `unit`
 * squared. */
typedef struct {
  Index size;
  double unit;
  double *effect;                   /* one per covariate */
  double *intercept, *own_variance; /* one per subject */
  double *loading;                  /* `size` per subject */
  double *covariance;               /* of theta */
} Effects;

size_t effects_doubles(Points points, LinearTerms terms,
                       const SmoothOptions *options);

/* The effect of the covariates and the subject of point i. */
double row_adjustment(const Effects *effects, LinearTerms terms, Index i);

/* A request for draws from the posterior of one of the curves. */
typedef struct {
  Index count, curve;
  uint64_t seed;
  /* Whether the draws are spread evenly over the mixture and over the noise
   * variance. That suits quantiles, but makes the draws dependent. */
  bool is_stratified;
  double (*chi_squared_quantile)(double p, double df);
  double *coef;  /* room for `count` times most_coefs() */
  double *scale; /* scratch for `count` */
} Draws;

/* One set of points, and the memory for its results. */
typedef struct {
  Points points;
  LinearTerms terms;
  Smooth *curves;     /* one per centile, or else one */
  double *robustness; /* the weight that a robust fit gives each point */
  double *storage;    /* effects_doubles() for `effects` */
  Effects effects;
  const Draws *draws; /* or NULL */
} Smoothing;

Index most_coefs(Points points, const SmoothOptions *options);
size_t smooth_doubles(Points points, LinearTerms terms,
                      const SmoothOptions *options);

void smooth_points(Smoothing *task, const SmoothOptions *options,
                   const Runtime *runtime, double *scratch);

/* The degrees of freedom of the t distribution for a curve's limits. */
double degrees_of_limits(const Smooth *fit, bool are_counts);

/* The noise of a robust fit follows Student's t with these degrees of freedom.
 */
enum { ROBUST_DF = 4 };

/* Definition 8 of Hyndman and Fan (1996), which is nearly median-unbiased. */
double plain_quantile(const double *sorted, Index count, double p);

/* A quantile of sorted values that is averaged over nearby probabilities, which
 * makes it less noisy and a smoother function of the values. */
double smooth_quantile(const double *sorted, Index count, double p);

typedef struct {
  bool x, y;
} LogScales;

/* A bound of 0 or less becomes minus infinity on a log scale. */
static inline double on_model_scale(double value, bool is_logged) {
  return !is_logged ? value : value <= 0 ? -INFINITY : log(value);
}

static inline Range range_on_model_scale(Range range, bool is_logged) {
  return (Range){on_model_scale(range.low, is_logged),
                 on_model_scale(range.high, is_logged)};
}

Restriction restriction_on_model_scale(Restriction r, LogScales logs);

/* Knots between which a spline is monotone, in the user's units. `rise` is the
 * slope times the range of the knots, both on the model scale; unlike the slope
 * it cannot overflow. */
enum { MOST_MONOTONE_KNOTS = 3 * MOST_PIECES + MOST_FIXED + 3 };
typedef struct {
  Index count;
  double x[MOST_MONOTONE_KNOTS], y[MOST_MONOTONE_KNOTS],
      rise[MOST_MONOTONE_KNOTS];
  bool is_extended[2]; /* whether the end knot lies beyond the data */
} MonotoneKnots;

/* Where a spline lies, in the user's units. */
typedef struct {
  CubicBasis basis;
  Range x_range;
  Restriction restriction;
  LogScales logs;
  bool runs_to_bounds; /* each end follows its tangent until it meets a bound */
} Frame;

void monotone_knots(const Frame *frame, const double *coef,
                    MonotoneKnots *knots);

#endif
