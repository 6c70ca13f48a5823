/* Algorithms 1 to 4 of Lux, Watson, Chang and Thacker (2023), "Algorithm 1031:
 * MQSI", in plain C and in the paper's order. This file defines the default
 * fit. Users get it from the vector code in the kernel_*.h files, which
 * test-paper.R compares with this file bit for bit. The order of the operations
 * therefore matters. The paper numbers the steps of Algorithm 2 only.
 *
 * As in the paper, u and v are the first and second derivatives at the knots.
 * The data appear only as the gaps h and the secants between neighbouring
 * knots, so that an offset in x costs no accuracy. The secant between two
 * approximately equal values is exactly zero (kernel_mesh.h). */
#include "methods/mqsi/paper.h"

#include "fit/mesh.h"
#include "fit/search.h"
#include "fit/tolerances.h"

typedef struct {
  Index n;
  const double *h, *secant;
  const double *error; /* bounds the rounding error of each secant */
  double *u, *v;
  double *share;  /* of u and v that the search leaves at each knot */
  bool published; /* whether to apply Algorithm 2 as well as the sharp check */
} Quintic;

/* ---- Algorithm 1: QUADRATIC_FACET ---- */

/* The derivatives of a quadratic at a knot, and the rounding error of v. */
typedef struct {
  double u, v, error;
} Quadratic;

/* The quadratic through the three points of pieces j and j + 1, at knot i. It
 * is expanded from a piece beside the knot, the shorter if there are two. A
 * slope that is smaller than its rounding error is zero. */
static Quadratic through_three_points(const Quintic *q, Index j, Index i) {
  const Index near = j + (i == j + 1 ? q->h[j + 1] < q->h[j] : i > j);
  const double span = q->h[j] + q->h[j + 1];
  const double half_v = (q->secant[j + 1] - q->secant[j]) / span;
  const double half_error = (q->error[j] + q->error[j + 1]) / span;
  const double u =
      q->secant[near] + half_v * (near < i ? q->h[near] : -q->h[near]);
  const bool is_zero = fabs(u) <= q->error[near] + half_error * q->h[near];
  return (Quadratic){is_zero ? 0 : u, 2 * half_v, 2 * half_error};
}

/* The quadratic through the two points of piece j, at knot i, whose slope is
 * zero at the piece's other knot. */
static Quadratic from_zero_slope(const Quintic *q, Index j, Index i) {
  return (Quadratic){2 * q->secant[j],
                     2 * (q->secant[j] / (j < i ? q->h[j] : -q->h[j])),
                     2 * (q->error[j] / q->h[j])};
}

/* Curvatures that differ only by rounding are tied. */
static bool has_less_curvature(Quadratic f, Quadratic g) {
  return fabs(f.v) + f.error < fabs(g.v) - g.error;
}

/* Whether knot i is an inner knot that is flat or an extreme point. */
static bool is_level(const Quintic *q, Index i) {
  return i > 0 && i < q->n - 1 && !same_sign(q->secant[i - 1], q->secant[i]);
}

/* As in the authors' code, a level neighbour's zero slope replaces the point
 * beyond it, and only quadratics that follow the data compete. The paper's
 * cases i = 1 and i = n are those in which only f3 or only f1 exists. */
static Quadratic quadratic_facet(const Quintic *q, Index i) {
  const Quadratic zero = {0, 0, 0};
  const double before = q->secant[i > 0 ? i - 1 : i];
  const double after = q->secant[i < q->n - 1 ? i : i - 1];
  if (before == 0 || after == 0) /* the value equals a neighbour's */
    return zero;
  if (q->n == 2)
    return (Quadratic){after, 0, 0};
  Quadratic f[3], best = {0, INFINITY, 0};
  int count = 0;
  if (is_level(q, i)) { /* an extreme point */
    const Quadratic f1 = from_zero_slope(q, i - 1, i - 1),
                    f2 = from_zero_slope(q, i, i + 1);
    best.v = has_less_curvature(f2, f1) ? f2.v : f1.v;
    return isfinite(best.v) ? best : zero;
  }
  /* A monotone segment, with the candidates f1, f2 and f3. */
  const bool left_level = is_level(q, i - 1), right_level = is_level(q, i + 1);
  if (i >= 2)
    f[count++] = left_level ? from_zero_slope(q, i - 1, i)
                            : through_three_points(q, i - 2, i);
  if (i >= 1 && i + 1 < q->n && !(left_level && right_level))
    f[count++] = through_three_points(q, i - 1, i);
  if (i + 2 < q->n)
    f[count++] =
        right_level ? from_zero_slope(q, i, i) : through_three_points(q, i, i);
  for (int k = 0; k < count; k++)
    if (f[k].u * sign_of(after) >= 0 && has_less_curvature(f[k], best))
      best = f[k];
  return isfinite(fabs(best.u) + fabs(best.v)) ? best : zero;
}

/* ---- Algorithm 2: IS_MONOTONE ---- */

/* a + b, or zero if the rounding of the data could explain the sum. */
static double sum_or_zero(double a, double b) {
  return fabs(a + b) <= DATA_ERROR * fabs(a) ? 0 : a + b;
}

/* The signs of 24z in step 14 and of v0 in step 17 are misprinted in the paper.
 * The check is sufficient, but it rejects some monotone pieces. */
bool passes_published_check(double u0, double v0, double u1, double v1) {
  if (!(u0 >= 0 && u1 >= 0)) /* step 4 */
    return false;
  if (u0 < DBL_EPSILON || u1 < DBL_EPSILON) { /* step 7 */
    const double excess = sum_or_zero(4 * u1, -v1);
    if (!(excess >= 0)) /* step 8 */
      return false;
    const double t = 2 * sqrt(u0 * excess);  /* step 9 */
    if (!(sum_or_zero(t + 3 * u0, v0) >= 0)) /* step 10 */
      return false;
    return 60 - (24 * u0 + 32 * u1 - 2 * t + 3 * v0 - 5 * v1) >= 0; /* 11, 12 */
  }
  const double root = sqrt(u0 * u1);
  if (!(2 * root - 3 * (u0 + u1) + 24 > 0)) /* step 14 */
    return false;
  const double t = root * sqrt(root);                /* step 15 */
  const double alpha = (4 * u1 - v1) * sqrt(u0) / t; /* step 16 */
  const double gamma = (4 * u0 + v0) * sqrt(u1) / t; /* step 17 */
  const double beta =
      (60 + 3 * (v1 - v0 - 8 * (u0 + u1))) / (2 * root); /* 18 */
  const double bound = beta <= 6 ? -(beta + 2) / 2 : -2 * sqrt(beta - 2);
  return alpha > bound && gamma > bound; /* steps 19 and 20 */
}

/* Whether a + 4bs + 6cs^2 + 4ds^3 + es^4 >= 0 for all s >= 0, given a, e >= 0.
 * docs/methods.md derives these conditions from those of Ulrich and Watson. */
static bool is_nonnegative(double a, double b, double c, double d, double e) {
  if ((b >= 0 && c >= 0 && d >= 0) || (d >= 0 && 2 * b * b < 3 * a * c) ||
      (b >= 0 && 2 * d * d < 3 * e * c))
    return true;
  /* The discriminant I^3 - 27 J^2 without the terms in c^6, which cancel. */
  const double ae = a * e, bd = b * d, outer = b * (b * e) + d * (d * a);
  const double cc = c * c, cube = 27 * cc * c, cae = c * ae;
  const double i = ae - 4 * bd, j = cae + 2 * c * bd - outer;
  const double discriminant =
      cube * (3 * cae - 2 * outer) + i * i * (9 * cc + i) - 27 * j * j;
  const double i_size = ae + 4 * fabs(bd), j_size = fabs(c) * i_size + outer;
  const double error = ROUNDING_ERROR * (3 * fabs(cube) * (fabs(cae) + outer) +
                                         i_size * i_size * (9 * cc + i_size) +
                                         27 * j_size * j_size) +
                       UNDERFLOW_ERROR;
  const bool real_roots_negative = fabs(b) * (b * e) + fabs(d) * (d * a) > 0;
  if (discriminant < -error && (real_roots_negative || (b >= 0 && d >= 0)))
    return true;
  const double hessian = d * d - c * e;
  const bool some_roots_complex =
      hessian < 0 || 12 * hessian * hessian < e * e * (i + 3 * c * c);
  return some_roots_complex && (discriminant > error || real_roots_negative);
}

/* The sharp check is not in the paper. It tests the Bernstein coefficients of
 * the derivative, each lowered by its rounding error. */
static bool passes_sharp_check(double u0, double v0, double u1, double v1) {
  const double b = u0 + v0 / 4, b_error = ROUNDING_ERROR * (u0 + fabs(v0 / 4));
  const double d = u1 - v1 / 4, d_error = ROUNDING_ERROR * (u1 + fabs(v1 / 4));
  const double c = 5 - (u0 + b) - (d + u1) - 2 * (b_error + d_error);
  return u0 >= 0 && u1 >= 0 &&
         is_nonnegative(u0, b - b_error, c, d - d_error, u1);
}

/* Checks piece i at the current shares. Dividing by the secant (steps 5 and 6)
 * makes a falling piece rise. */
static bool is_monotone(const Quintic *q, Index i, double strictness) {
  if (q->secant[i] == 0) /* steps 1 to 3: Algorithm 1 gave it only zeros */
    return true;
  const double scale = 1 / q->secant[i] * strictness;
  const double u0 = q->share[i] * q->u[i] * scale,
               v0 = q->share[i] * q->v[i] * q->h[i] * scale,
               u1 = q->share[i + 1] * q->u[i + 1] * scale,
               v1 = q->share[i + 1] * q->v[i + 1] * q->h[i] * scale;
  return passes_sharp_check(u0, v0, u1, v1) &&
         (!q->published || passes_published_check(u0, v0, u1, v1));
}

/* ---- Algorithm 3: MQSI ---- */

typedef struct {
  bool published;
} Settings;

static void binary_search(const Quintic *q, bool *shrinking);

static Status mqsi(Job job) {
  const Mesh mesh = job.mesh;
  const Settings *settings = job.settings;
  double *error = take_array(&job);
  secant_errors(&job, 0, mesh.n - 1, DATA_ERROR, error);
  const Quintic q = {mesh.n,   mesh.gap,           mesh.secant,
                     error,    job.out.slope,      job.out.curvature,
                     job.kept, settings->published};
  for (Index i = 0; i < q.n; i++) {
    const Quadratic facet = quadratic_facet(&q, i);
    q.u[i] = facet.u;
    q.v[i] = facet.v;
    q.share[i] = 1;
  }
  binary_search(&q, (bool *)(void *)take_array(&job));
  for (Index i = 0; i < q.n; i++)
    if (q.share[i] < 1) { /* adding zero turns a negative zero positive */
      q.u[i] = q.share[i] * q.u[i] + 0.0;
      q.v[i] = q.share[i] * q.v[i] + 0.0;
    }
  return STATUS_OK;
}

/* ---- Algorithm 4: BINARY_SEARCH ---- */

/* Marks both knots of every piece that fails, and returns whether any does. The
 * paper's queue `checking` would only skip pieces that have not changed. */
static bool mark_shrinking(const Quintic *q, int round, bool *shrinking) {
  bool any_fails = shrinking[0] = false;
  for (Index i = 0; i + 1 < q->n; i++) {
    const bool fails =
        !is_monotone(q, i, round <= STRICT_ROUNDS ? STRICTER : 1);
    shrinking[i] |= fails;
    shrinking[i + 1] = fails;
    any_fails |= fails;
  }
  return any_fails;
}

/* The paper bounds the number of rounds, but each repair can spoil the next
 * piece, for any distance. One sweep finishes such a cascade. */
static void finish_cascades(const Quintic *q) {
  for (Index i = 0; i + 1 < q->n; i++)
    if (q->share[i] + q->share[i + 1] > 0 && !is_monotone(q, i, STRICTER)) {
      q->share[i] = q->share[i + 1] = 0;
      i = max_index(i - 2, -1); /* the previous piece has changed too */
    }
}

/* The paper adds s times the estimates to the derivatives; this adds s to their
 * share. The queue `growing` is implicit, since a knot that has never shrunk
 * has the share 1 and cannot grow. As in the authors' code, the step mu is used
 * twice: once while searching, and once after. */
static void binary_search(const Quintic *q, bool *shrinking) {
  double s = 1;
  bool searching = true, any_fails = mark_shrinking(q, 0, shrinking);
  for (int round = 1; round <= SEARCH_ROUNDS && (searching || any_fails);
       round++) {
    if (!searching)
      s = 1.5 * s;
    else if (s > LEAST_STEP)
      s = s / 2;
    else
      searching = false;
    for (Index i = 0; i < q->n; i++)
      if (shrinking[i])
        q->share[i] = greater(q->share[i] - s, 0);
      else if (searching)
        q->share[i] = lesser(q->share[i] + s, 1);
    any_fails = mark_shrinking(q, round, shrinking);
  }
  if (any_fails)
    finish_cascades(q);
}

static const Setting SETTINGS[] = {{SETTING(published), SETTING_FLAG}, {0}};

/* Only the tests ask for this method. It takes no given derivatives. */
const Method PAPER_METHODS[] = {{"paper", mqsi, .form = &QUINTIC_FORM,
                                 .arrays = 2, WITH_SETTINGS(SETTINGS),
                                 .repairs = true},
                                {0}};
