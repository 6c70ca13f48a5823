#include "dist/from_sample/density/knots.h"

#include "numeric/quadrature.h"

enum { FROM_MODELS = 192 };

/* The knots to start from: distinct, in order and in the caller's unit. */
typedef struct {
  int n;
  double x[FROM_MODELS + MOST_MASSES + 2];
} FirstKnots;

/* Adds a knot, unless there is one already at x or closer to it than `room`. */
static void add_first_knot(FirstKnots *knots, double x, double room) {
  int k = 0;
  for (int j = 0; j < knots->n; j++) {
    if (knots->x[j] == x || fabs(knots->x[j] - x) < room)
      return;
    k += knots->x[j] < x;
  }
  memmove(knots->x + k + 1, knots->x + k, (size_t)(knots->n++ - k) * sizeof x);
  knots->x[k] = x;
}

/* Adds enough of a model's breaks that no feature is missed between two knots.
 * A break close to another knot is skipped, because so short a piece would lose
 * accuracy. */
static void add_model_knots(const SampleParts *parts, const Model *m, int most,
                            FirstKnots *knots) {
  const Transform *transform = &m->candidate.transform;
  const double close = 0.37;
  for (Side side = LEFT; side <= RIGHT; side++)
    add_first_knot(knots, unscaled(parts, model_limit(m, side)), 0);
  for (int k = 1; k < m->pieces; k += m->pieces / most + 2) {
    const double x = unscaled(parts, from_scale(transform, m->breaks[k]));
    const double before =
        unscaled(parts, from_scale(transform, m->breaks[k - 1]));
    add_first_knot(knots, x, close * (x - before));
  }
}

static FirstKnots first_knots(const SampleParts *parts, const Mixture *mixture,
                              const double *ends) {
  FirstKnots knots = {0};
  for (Side side = LEFT; side <= RIGHT && parts->observations.n > 0; side++)
    if (isfinite(ends[side]))
      add_first_knot(&knots, ends[side], 0);
  for (int k = 0; k < parts->masses.n; k++)
    add_first_knot(&knots, parts->masses.x[k], 0);
  for (int k = 0; k < mixture->groups; k++)
    add_model_knots(parts, mixture->model + mixture->best[k],
                    FROM_MODELS / (mixture->groups + 3) - 2, &knots);
  return knots;
}

typedef struct {
  const SampleParts *parts;
  const Mixture *mixture;
  double tolerance; /* on the relative error of the density */
  int spare;        /* how many more pieces may be halved */
  double passed;    /* the integral so far */
  Cdf *cdf;
} Refinement;

typedef struct {
  double x; /* in the unit of the data, so that knots stay distinct there */
  double scaled;
  Tangent density;
} DensityKnot;

static DensityKnot knot_at(const Refinement *r, double x) {
  const double scaled = ldexp(x, -r->parts->exponent);
  return (DensityKnot){x, scaled, mixture_density(r->mixture, scaled)};
}

static void append(Cdf *cdf, DensityKnot at, double probability) {
  cdf->x[cdf->n] = at.x;
  cdf->density[cdf->n] = at.density.value;
  cdf->slope[cdf->n] = isfinite(at.density.slope) ? at.density.slope : 0;
  cdf->below[cdf->n++] = probability;
}

/* The five nodes give the probability, and the inner three test the fit. */
static bool is_close(const Refinement *r, DensityKnot a, DensityKnot b,
                     double *probability) {
  const Quadrature *rule = &LOBATTO_5;
  const double width = b.scaled - a.scaled;
  double height[5] = {a.density.value, [4] = b.density.value}, mean = 0;
  for (int k = 0; k < rule->count; k++) {
    if (k > 0 && k < 4)
      height[k] =
          mixture_density(r->mixture, a.scaled + node_of(rule, k) * width)
              .value;
    mean += weight_of_node(rule, k) * height[k];
  }
  *probability = mean > 0 ? mean * width : 0;
  if (r->parts->observations.lives &&
      (r->passed > LAST_HAZARD || *probability > MOST_HAZARD_STEP))
    return r->passed > LAST_HAZARD;
  const double tolerance =
      r->tolerance * (*probability < TAIL_PIECE ? LOOSER_IN_TAIL : 1);
  const Quartic q = quartic_with_mean(a.density, b.density, width, mean);
  for (int k = 1; k < 4 && *probability > NEGLIGIBLE_PIECE; k++)
    if (fabs(bernstein_at((Bernstein){q.coef, 4}, node_of(rule, k)) -
             height[k]) > tolerance * height[k])
      return false;
  return true;
}

static void refine_piece(Refinement *r, DensityKnot a, DensityKnot b) {
  const double x = a.x / 2 + b.x / 2;
  double probability;
  if (is_close(r, a, b, &probability) || x <= a.x || x >= b.x ||
      r->spare-- <= 0) {
    append(r->cdf, b, probability);
    r->passed += probability;
    return;
  }
  const DensityKnot middle = knot_at(r, x);
  refine_piece(r, a, middle);
  refine_piece(r, middle, b);
}

/* False if the knots ran out. Each mass keeps room for a second knot, and so
 * does a bound. */
static bool refine(Refinement *r, const FirstKnots *knots) {
  DensityKnot last = knot_at(r, knots->x[0]);
  r->spare = MOST_SAMPLE_KNOTS - knots->n - r->parts->masses.n - 1;
  r->passed = 0;
  r->cdf->n = 0;
  append(r->cdf, last, 0);
  for (int k = 1; k < knots->n; k++) {
    const DensityKnot next = knot_at(r, knots->x[k]);
    refine_piece(r, last, next);
    last = next;
  }
  return r->spare >= 0;
}

/* The tolerance is loosened until there are enough knots to meet it. */
void follow_mixture(const SampleParts *parts, const Mixture *mixture,
                    const double *ends, Cdf *cdf) {
  const double easing = 8, last_tolerance = 10;
  const FirstKnots knots = first_knots(parts, mixture, ends);
  Refinement r = {parts, mixture, FIRST_TOLERANCE, 0, 0, cdf};
  while (!refine(&r, &knots) && r.tolerance < last_tolerance)
    r.tolerance *= easing;
}
