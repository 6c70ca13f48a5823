/* Step 6: the nearest coefficients that have the shape.
 *
 * A spline has the order, the bend and the bounds of its control polygon, so
 * these are linear inequalities in the coefficients c. With L L' the posterior
 * covariance and c = mean + L z, the nearest c has the shortest z. */
#include "methods/smooth/steps.h"
#include "numeric/least_distance.h"

/* Each variance is raised by this share of itself, so that the covariance has
 * a Cholesky factor. More would let a coefficient with no data near it move on
 * its own, and drag the curve away from precise points. */
static const double JITTER = 1e-8;

/* A place for a peak is dropped at this much more squared distance than the
 * best has, where its weight would be 0.001 of that one's. */
static const double NEGLIGIBLE_DISTANCE = 13.8;

/* An order or a bend, and two bounds. */
enum { INEQUALITIES_PER_COEF = 3 };

typedef struct {
  CubicBasis basis;
  const double *mean;
  Banded root; /* L' */
  Index count;
  double *normal, *least, *scratch;
} Projection;

size_t projection_doubles(Index coefs) {
  return (size_t)(INEQUALITIES_PER_COEF * coefs * (coefs + 1) + coefs * coefs) +
         least_distance_doubles(coefs);
}

static void take_root(Banded covariance) {
  for (Index j = 0; j < covariance.n; j++)
    *banded_at(covariance, j, j) *= 1 + JITTER;
  banded_factor(covariance);
  for (Index j = 0; j < covariance.n; j++) {
    double *row = banded_at(covariance, j, j);
    row[0] = sqrt(row[0]);
    for (Index k = 1; k < covariance.n - j; k++)
      row[k] *= row[0];
  }
}

/* Demands that a . c >= least, where `a` has `terms` entries from `first`. */
static void demand(Projection *p, Index first, int terms, const double *a,
                   double least) {
  const Index size = p->root.n;
  double *normal = p->normal + p->count * size, squared = 0;
  memset(normal, 0, (size_t)size * sizeof *normal);
  for (int k = 0; k < terms; k++) {
    least -= a[k] * p->mean[first + k];
    for (Index i = 0; i <= first + k; i++)
      normal[i] += a[k] * *banded_at(p->root, i, first + k);
  }
  for (Index i = 0; i < size; i++)
    squared += normal[i] * normal[i];
  const double per_length = 1 / sqrt(squared);
  for (Index i = 0; i < size; i++)
    normal[i] *= per_length;
  p->least[p->count++] = least * per_length;
}

static void demand_step(Projection *p, Index j, double sign) {
  demand(p, j, 2, (double[]){-sign, sign}, 0);
}

static void demand_bend(Projection *p, Index j, double sign) {
  const double middle = greville_point(p->basis, j + 1);
  const double left = sign / (middle - greville_point(p->basis, j));
  const double right = sign / (greville_point(p->basis, j + 2) - middle);
  demand(p, j, 3, (double[]){left, -left - right, right}, 0);
}

/* `sign` is 1 for a lower bound and -1 for an upper. */
static void demand_bound(Projection *p, Index j, Range bounds, double sign) {
  const double bound = sign > 0 ? bounds.low : bounds.high;
  if (isfinite(bound))
    demand(p, j, 1, &sign, sign * bound);
}

/* The coefficients step in the direction `sign` up to `turn` and then back; a
 * sign of 0 leaves their order free. Whatever the other inequalities imply is
 * left out, which keeps the active ones independent. */
static void demand_all(Projection *p, Restriction r, double sign, Index turn) {
  const Index last = p->root.n - 1;
  p->count = 0;
  for (Index j = 0; j + 1 < last && r.bend != 0; j++)
    demand_bend(p, j, r.bend);
  const Index flattest = sign * r.bend > 0 ? 0 : last - 1;
  for (Index j = 0; j < last && sign != 0; j++)
    if (r.bend == 0 || j == flattest)
      demand_step(p, j, j < turn ? sign : -sign);
  for (Index j = 0; j <= last; j++) {
    const bool is_end = j == 0 || j == last;
    const double outer = sign != 0 ? sign : r.bend < 0 ? 1 : -1;
    if (is_end || (sign == 0 && r.bend == 0))
      demand_bound(p, j, r.bounds, outer);
    if (sign == 0 || j == turn)
      demand_bound(p, j, r.bounds, -outer);
  }
}

static double solve(const Projection *p, double limit, double *coef) {
  const Index size = p->root.n;
  double z[MOST_COEFS];
  const double distance =
      least_distance((Inequalities){size, p->count, p->normal, p->least}, limit,
                     z, p->scratch);
  memcpy(coef, p->mean, (size_t)size * sizeof *coef);
  for (Index i = 0; i < size; i++)
    for (Index j = i; j < size; j++)
      coef[j] += z[i] * *banded_at(p->root, i, j);
  return distance;
}

/* Averages over where the turn lies, since the best place alone would jump. The
 * search starts at the mean's own extreme, so that most others end early. */
static double project_turning(Projection *p, Restriction r, double sign,
                              double *candidates, double *coef) {
  const Index size = p->root.n;
  Index start = 0;
  for (Index j = 1; j < size; j++)
    start = sign * p->mean[j] > sign * p->mean[start] ? j : start;
  double distance[MOST_COEFS], best = INFINITY, total = 0;
  for (Index k = 0; k < size; k++) {
    const Index turn = (start + k) % size;
    demand_all(p, r, sign, turn);
    distance[turn] =
        solve(p, best + NEGLIGIBLE_DISTANCE, candidates + turn * size);
    best = lesser(distance[turn], best);
  }
  memset(coef, 0, (size_t)size * sizeof *coef);
  for (Index turn = 0; turn < size; turn++) {
    const double weight =
        exp((best - distance[turn]) / 2) - exp(-NEGLIGIBLE_DISTANCE / 2);
    if (weight <= 0)
      continue;
    total += weight;
    for (Index j = 0; j < size; j++)
      coef[j] += weight / total * (candidates[turn * size + j] - coef[j]);
  }
  return best;
}

/* Replaces the control polygon by its hull, which removes what rounding left of
 * a wrong bend. */
static void impose_bend(CubicBasis basis, double bend, double *c) {
  const Index size = basis_size(basis);
  double x[MOST_COEFS];
  Index hull[MOST_COEFS], count = 0;
  for (Index j = 0; j < size; hull[count++] = j++)
    for (x[j] = greville_point(basis, j); count > 1; count--) {
      const Index a = hull[count - 2], b = hull[count - 1];
      if (bend * (c[b] - c[a]) * (x[j] - x[b]) <=
          bend * (c[j] - c[b]) * (x[b] - x[a]))
        break;
    }
  for (Index k = 0; k + 1 < count; k++)
    for (Index a = hull[k], b = hull[k + 1], j = a + 1; j < b; j++)
      c[j] = c[a] + (c[b] - c[a]) * share_of((Range){x[a], x[b]}, x[j]);
}

static double project_as(Projection *p, Restriction r, double *candidates,
                         double *coef) {
  if (r.order == ORDER_PEAK || r.order == ORDER_TROUGH)
    return project_turning(p, r, r.order == ORDER_PEAK ? 1 : -1, candidates,
                           coef);
  demand_all(p, r,
             (r.order == ORDER_INCREASING) - (r.order == ORDER_DECREASING),
             p->root.n - 1);
  const double distance = solve(p, INFINITY, coef);
  if (r.bend != 0)
    impose_bend(p->basis, r.bend, coef);
  return distance;
}

double project(CubicBasis basis, const Posterior *posterior,
               Restriction *restriction, double *scratch, double *coef) {
  const Index size = basis_size(basis), most = INEQUALITIES_PER_COEF * size;
  double *candidates = scratch, *normal = candidates + size * size;
  take_root(posterior->covariance);
  Projection p = {basis,  posterior->mean,      posterior->covariance,     0,
                  normal, normal + most * size, normal + most * (size + 1)};
  if (restriction->order != ORDER_MONOTONE)
    return project_as(&p, *restriction, candidates, coef);
  Restriction falling = *restriction;
  falling.order = ORDER_DECREASING;
  restriction->order = ORDER_INCREASING;
  const double up = project_as(&p, *restriction, NULL, coef);
  const double down = project_as(&p, falling, NULL, candidates);
  if (!(down < up))
    return up;
  *restriction = falling;
  memcpy(coef, candidates, (size_t)size * sizeof *coef);
  return down;
}
