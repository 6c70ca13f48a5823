/* What the steps of one Gaussian fit hand to one another. They work on x mapped
 * to [0, 1], y mapped to about [-1, 1], and weights of mean 1. */
#ifndef MQSI_SMOOTH_STEPS_H
#define MQSI_SMOOTH_STEPS_H

#include "base/lanes_portable.h"
#include "methods/smooth/smooth.h"
#include "numeric/kernel_givens.h"

/* The usable points, and their maps. The ranges include the fixed points. */
typedef struct {
  Points points;
  const Restriction *restriction; /* for its fixed points */
  const double *variance;         /* NULL, or relative ones at the breaks */
  bool has_repeats;               /* the weights count identical rows */
  double count;
  Range x, y;
  double y_centre, y_unit, mean_weight;
} Scatter;

Scatter survey(Points points, const Restriction *restriction, bool has_repeats);

static inline double weight_at(const Points *p, Index i) {
  return p->weight ? p->weight[i] : 1;
}

static inline bool is_usable(const Points *p, Index i) {
  return !isnan(p->x[i]) && !isnan(p->y[i]) && weight_at(p, i) > 0;
}

static inline double share_of(Range range, double x) {
  return (x - range.low) / (range.high - range.low);
}

static inline Range widened(Range range, double value) {
  return (Range){lesser(range.low, value), greater(range.high, value)};
}

static inline double scaled_value(const Scatter *data, double y) {
  return (y - data->y_centre) / data->y_unit;
}

static inline double greville_point(CubicBasis basis, Index j) {
  return (inner_knot(basis, j, 0) + inner_knot(basis, j, 1) +
          inner_knot(basis, j, 2)) /
         3;
}

/* A linear function of four consecutive coefficients, such as the value of a
 * spline at one point. */
typedef struct {
  Index first;
  double entry[CUBIC_ORDER];
} Probe;

static inline Probe probe_at(CubicBasis basis, double x, int deriv) {
  Probe at = {.first = basis_piece(basis, x)};
  basis_values(basis, at.first, x - basis.breaks[at.first], deriv, at.entry);
  return at;
}

static inline double probed(const Probe *at, const double *coef) {
  return dot4(at->entry, coef + at->first);
}

static inline double spline_at(CubicBasis basis, const double *coef, double x) {
  const Probe at = probe_at(basis, x, 0);
  return probed(&at, coef);
}

/* Standard errors are found at the Greville points and then, for j = size and
 * size + 1, for the slopes at the two ends. */
enum { MOST_PROBES = MOST_COEFS + 2 };
static inline Probe error_probe(CubicBasis basis, Index j) {
  const Index size = basis_size(basis);
  return j < size ? probe_at(basis, greville_point(basis, j), 0)
                  : probe_at(basis, (double)(j - size), 1);
}

static inline double *error_of(Smooth *fit, Index j) {
  const Index size = basis_size(own_basis(fit));
  return j < size ? fit->se + j : fit->slope_se + (j - size);
}

/* Rewrites the coefficients of a spline for a basis with more breaks. */
void refine(CubicBasis from, CubicBasis to, double *coef);

/* The points of each piece of the finest basis, as a triangle in the powers of
 * the fraction of that piece. No later step reads the points. */
typedef struct {
  Index pieces;
  double breaks[MOST_PIECES + 1];
  Row triangle[MOST_PIECES][ROW_WIDTH];
  double count, squares;
  double mean_precision; /* what the weights were divided by */
} Cells;

/* The same sum of squares, in the B-splines of a basis as fine or coarser. */
typedef struct {
  Index pieces;
  double breaks[MOST_PIECES + 1];
  Row triangle[TRIANGLE_ROWS];
  double count, squares;
} Design;

static inline CubicBasis basis_of(const Design *design) {
  return (CubicBasis){design->pieces, design->breaks};
}

/* The knots are placed among at most this many more rows than there are points,
 * however often the points are repeated. Each row needs some scratch. */
enum { MOST_REPEATS = 1 << 16, PLACING_DOUBLES = 4 };
void place_cells(const Scatter *data, Cells *cells, double *scratch);

void fill_cells(const Scatter *data, const Runtime *runtime, Cells *cells);

void design_from_cells(const Cells *cells, Index pieces, Design *design);

/* Fills the triangle for a ridge penalty on the coefficients, and returns the
 * least penalised sum of squares. */
double fit_ridge(const Design *design, double ridge, Row *triangle);

/* The rows of P; `lag` is as in penalised.h. */
typedef struct {
  Index rows, lag;
  Row row[MOST_COEFS - 2];
  double log_prior; /* with the log determinant of the rows */
} Penalty;

/* Each of the axes that penalty.c lists has two penalties: on the curvature,
 * and on its change. Two of those on the curvature have names: the usual one of
 * a smoothing spline, and the same on the ranks of x. */
enum { USUAL_PENALTY = 0, RANK_PENALTY = 2 };
enum { AXES = 26, PENALTIES = 2 * AXES, LAMBDAS = 16 };
void build_penalty(CubicBasis basis, int which, Penalty *penalty);

/* The posterior before the shape is imposed: a mixture with one normal
 * component per penalty and smoothing parameter. */
enum { COMPONENTS = PENALTIES * LAMBDAS };
typedef struct {
  Design design;
  double least_variance, residual_df;
  double lambda[LAMBDAS];
  double weight[COMPONENTS];         /* relative to the greatest */
  double residual_share[COMPONENTS]; /* of the residual degrees of freedom */
  double negligible;                 /* is taken off each weight */
  double df;                         /* of a single component; else 0 */
  bool discounts; /* whether the limits' weights include the residual share */
} SplineMixture;

/* These three complete a mixture that has its design and least variance. The
 * second and third give it one component, and the third uses the usual penalty.
 */
void weigh_components(SplineMixture *mixture, Backend backend);
void choose_lambda(SplineMixture *mixture, int penalty, double lambda);
void choose_df(SplineMixture *mixture, double df);

/* A normal distribution with mean `coef` and covariance noise (R'R)^-1. It has
 * one weight in the fitted curve, and another in the limits. */
typedef struct {
  Index size;
  const Row *triangle;
  double coef[MOST_COEFS];
  double noise, residual_share, weight, limit_weight;
} SplineComponent;

typedef void (*Visitor)(const SplineComponent *component, void *context);
void visit_components(const SplineMixture *mixture, Visitor visit,
                      void *context);

/* The moments of a mixture. */
typedef struct {
  double mean[MOST_COEFS];
  double se[MOST_PROBES];
  Banded covariance; /* as wide as it is long; the caller provides it */
  double noise_variance, df;
  double residual_share; /* averaged with the weights of the limits */
} Posterior;

void average_components(SplineMixture *mixture, Posterior *posterior);

/* The average V of the components' (R'R)^-1, so that the mean is V X'W y. */
void average_inverse(const SplineMixture *mixture, Banded inverse);

/* Overwrites a covariance by the upper triangle L' of its factors L L', after
 * raising each variance by the share `jitter`. */
void take_root(Banded covariance, double jitter);

/* Adds L z to `sum`. */
void add_root_times(Banded root, const double *z, double *sum);

/* The restriction as linear inequalities, in the metric of one covariance. */
typedef struct {
  CubicBasis basis;
  const Scatter *data;
  const Runtime *runtime;
  Restriction restriction; /* on the model scale */
  Banded root;
  /* Unless it is NULL, the curve stays on this side of another: 1 for above. */
  const double *neighbour;
  double side;
  bool is_for_draws; /* which need less care than a fit */
  Index count, first_step, first_level;
  Probe *row;
  Range *allowed;
  double *normal, *per_length, *scratch;
} Projection;

size_t projection_doubles(Index coefs, Order order);

/* Completes a projection whose first four fields are set, and overwrites the
 * covariance with its root. */
void prepare_projection(Projection *p, Banded covariance, double *scratch);

/* Finds the coefficients nearest to `mean` that obey the restriction, and
 * returns their squared distance, which is infinite if there are none. It
 * settles the direction of ORDER_MONOTONE. */
double project(Projection *p, const double *mean, double *coef);

/* Puts values in the order and the bounds of a restriction. `lean` is -1 for
 * the lower limit of a band, 1 for the upper and 0 for a curve. */
void impose_order(double *values, Index count, const Restriction *r, int lean);

/* A fit is made on one basis, or is a blend of the fits on several. */
typedef struct {
  SplineMixture mixture;
  double share;
  double inflation; /* of its standard errors, for what the shape leaves over */
} BasisPart;

enum { MOST_PARTS = 4 };
_Static_assert(FEWEST_PIECES << (MOST_PARTS - 1) == MOST_PIECES,
               "one per basis");

/* The state of a Gaussian fit. The posterior is that of the last part. */
typedef struct {
  Cells cells;
  Scatter data;
  bool is_exact; /* constant measurements, which have no noise */
  int parts;
  BasisPart part[MOST_PARTS];
  Posterior posterior;
  const Runtime *runtime;
  double *scratch; /* gaussian_doubles(), which is free between fits */
} Gaussian;

static inline SplineMixture *last_mixture(Gaussian *g) {
  return &g->part[g->parts - 1].mixture;
}

/* A change of 1 in scaled units, on the model scale. */
static inline double result_unit(const Gaussian *g) {
  return g->is_exact ? 0 : g->data.y_unit;
}

typedef struct {
  Restriction restriction;
  double df;       /* 0 lets the data decide */
  double least_sd; /* of a point of mean weight */
  double lost_df;  /* the degrees of freedom spent on other terms */
  /* If positive, the fit is one spline on the coarsest basis and the ranks of
   * x, with this smoothing parameter per point. */
  double stiffness;
  bool discounts; /* as in SplineMixture */
} Request;

size_t gaussian_doubles(Index coefs, Order order);

/* Steps 2 to 6, for cells that have been placed. It sets the spline, standard
 * errors, restriction, degrees of freedom, sigma and misfit of `fit`. */
void fit_gaussian(Gaussian *g, Scatter data, Request request, Smooth *fit);

/* Finds the posterior of a mixture, and prepares to project in its metric. */
Projection open_projection(Gaussian *g, SplineMixture *mixture,
                           Restriction restriction);

#endif
