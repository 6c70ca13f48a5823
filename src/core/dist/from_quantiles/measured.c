#include "dist/from_quantiles/measured.h"

#include <Rmath.h>

#include "numeric/bspline.h"
#include "numeric/newton.h"

enum { PIECES = 20, COEFS = PIECES + CUBIC_ORDER - 1, BAND = CUBIC_ORDER };

/* The smoothing parameter, for weights that sum to one in units of z. It was
 * tuned on the FluSight forecasts, where nine fits in ten then have one mode.
 */
static const double LAMBDA = 1e-4;

/* The quantiles are mapped to [0, 1]. */
typedef struct {
  Quantiles q;
  double lambda, first_score, width;        /* of a piece */
  double gram[COEFS * BAND], moment[COEFS]; /* B'WB and B'Wx */
  double coef[COEFS], step[COEFS], start[COEFS], hessian[COEFS * BAND];
  double to_beat;
} QuantileFit;

static double score_of(double p) { return qnorm(p, 0, 1, true, false); }

static double unit_quantile(const Quantiles *q, Index i) {
  return (q->x[i] / 2 - q->x[0] / 2) / (q->x[q->count - 1] / 2 - q->x[0] / 2);
}

/* A derivative with respect to the position, measured in pieces. The knots are
 * evenly spaced and continue beyond the ends, so that an exponential function
 * has exponential coefficients. */
static double spline_at(const QuantileFit *f, double z, int deriv,
                        double *basis, Index *piece) {
  static const double EVEN[] = {-2, -1, 0, 1, 2, 3};
  const double position = (z - f->first_score) / f->width;
  *piece = (Index)clamp(position, 0, PIECES - 1);
  basis_values((CubicBasis){5, EVEN}, 2, position - (double)*piece, deriv,
               basis);
  return dot4(basis, f->coef + *piece);
}

/* Sets the weights, using the density of the current fit. A tenth of the mean
 * slope is added to each slope, so that tied quantiles cannot take all the
 * weight. */
static void weigh(QuantileFit *f) {
  double total = 0;
  memset(f->gram, 0, sizeof f->gram);
  memset(f->moment, 0, sizeof f->moment);
  for (Index i = 0, piece; i < f->q.count; i++) {
    const double p = f->q.p[i], z = score_of(p);
    const double precision = exp(-z * z) / (p * (1 - p));
    double basis[CUBIC_ORDER];
    const double slope =
        (spline_at(f, z, 1, basis, &piece) + 0.1 / PIECES) / f->width;
    const double weight = precision / (slope * slope);
    spline_at(f, z, 0, basis, &piece);
    banded_add_square((Banded){COEFS, BAND, f->gram}, piece, BAND, basis,
                      weight);
    for (int j = 0; j < CUBIC_ORDER; j++)
      f->moment[piece + j] += weight * unit_quantile(&f->q, i) * basis[j];
    total += precision;
  }
  f->lambda *= total;
}

/* The second difference of the log slope over coefficients j to j + 3. `row`
 * gets its gradient. */
static double log_slope_curvature(const QuantileFit *f, int j, double *row) {
  const double factor[] = {1, -2, 1}, *c = f->coef + j;
  double curvature = 0;
  row[0] = 0;
  for (int k = 0; k < 3; k++) {
    curvature += factor[k] * log(c[k + 1] - c[k]);
    row[k + 1] = factor[k] / (c[k + 1] - c[k]);
    row[k] -= row[k + 1];
  }
  return curvature;
}

/* Half the objective, but for a constant; NaN unless the coefficients rise.
 * `descent` gets minus the gradient of its first term. */
static double objective(QuantileFit *f, double *descent) {
  const Banded gram = {COEFS, BAND, f->gram};
  double sum = 0, row[BAND];
  for (Index i = 0; i < COEFS; i++) {
    descent[i] = f->moment[i];
    for (Index j = max_index(i - BAND + 1, 0); j < min_index(i + BAND, COEFS);
         j++)
      descent[i] -=
          *banded_at(gram, min_index(i, j), max_index(i, j)) * f->coef[j];
    sum -= f->coef[i] * (f->moment[i] + descent[i]);
  }
  for (int j = 0; j + BAND <= COEFS; j++) {
    const double curvature = log_slope_curvature(f, j, row);
    sum += f->lambda * curvature * curvature;
  }
  return sum / 2;
}

static NewtonSystem system_of(QuantileFit *f) {
  return (NewtonSystem){{COEFS, BAND, f->hessian}, f->coef, f->step, f->start};
}

/* The Gauss-Newton step. */
static double find_step(void *context) {
  QuantileFit *f = context;
  const NewtonSystem system = system_of(f);
  f->to_beat = objective(f, f->step);
  memcpy(f->hessian, f->gram, sizeof f->gram);
  for (int j = 0; j + BAND <= COEFS; j++) {
    double row[BAND];
    const double curvature = log_slope_curvature(f, j, row);
    add_newton_row(&system, j, BAND, row, f->lambda, f->lambda * curvature);
  }
  return solve_newton_system(&system);
}

static bool is_lower(void *context, double length) {
  QuantileFit *f = context;
  double descent[COEFS];
  (void)length;
  return objective(f, descent) < f->to_beat;
}

/* Starts from a normal distribution, and updates the weights twice. */
static void fit_quantiles(QuantileFit *f, double adjust) {
  static const NewtonProblem PROBLEM = {find_step, is_lower, .tolerance = 1e-10,
                                        .most_steps = 50};
  const NewtonSystem system = system_of(f);
  f->first_score = score_of(f->q.p[0]);
  f->width = (score_of(f->q.p[f->q.count - 1]) - f->first_score) / PIECES;
  for (int j = 0; j < COEFS; j++)
    f->coef[j] = (j - 1.0) / PIECES;
  for (int pass = 0; pass < 3; pass++) {
    f->lambda = LAMBDA * pow(adjust, 6) / pow(f->width, 3);
    weigh(f);
    run_newton(&system, &PROBLEM, f);
  }
}

/* Leaves out the quantiles that lie on a bound. A repeated lowest quantile of
 * zero is taken as a bound, as it is for counts. */
static Quantiles measured_part(Quantiles q) {
  if (q.count > 1 && q.x[0] == 0 && q.x[1] == 0)
    q.support[LEFT] = 0;
  for (; q.count > 0 && (q.p[0] == 0 || q.x[0] <= q.support[LEFT]); q.count--) {
    q.support[LEFT] = *q.x++;
    q.p++;
  }
  while (q.count > 0 &&
         (q.p[q.count - 1] == 1 || q.x[q.count - 1] >= q.support[RIGHT]))
    q.support[RIGHT] = q.x[--q.count];
  return q;
}

/* Any three quantiles lie on a curve with no penalty, so it takes four to
 * smooth. */
static bool can_smooth(const Quantiles *q) {
  Index levels = 1;
  for (Index i = 1; i < q->count; i++)
    levels += q->p[i] > q->p[i - 1];
  return levels > 3 && q->x[0] < q->x[q->count - 1];
}

/* No quantile moves over halfway to a bound. */
void smooth_quantiles(const Quantiles *quantiles, double adjust, double *out) {
  QuantileFit f = {.q = measured_part(*quantiles)};
  const Quantiles *q = &f.q;
  memcpy(out, quantiles->x, (size_t)quantiles->count * sizeof *out);
  if (!can_smooth(q))
    return;
  fit_quantiles(&f, adjust);
  out += q->x - quantiles->x;
  for (Index i = 0, piece; i < q->count; i++) {
    double basis[CUBIC_ORDER];
    const double u = spline_at(&f, score_of(q->p[i]), 0, basis, &piece);
    const double half = q->x[q->count - 1] / 2 - q->x[0] / 2;
    out[i] = clamp(q->x[0] + u * half + u * half,
                   q->x[i] / 2 + greater(q->support[LEFT], -DBL_MAX) / 2,
                   q->x[i] / 2 + lesser(q->support[RIGHT], DBL_MAX) / 2);
  }
}
