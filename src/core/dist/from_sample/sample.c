/* The last step: a quintic CDF that follows the mixture's density, with the
 * point masses as jumps. It starts from a few knots and halves each piece until
 * the two densities agree. Until they are summed, `below` holds the probability
 * since the knot before. */
#include <stdlib.h>

#include "dist/from_sample/hazard.h"
#include "dist/from_sample/tilt.h"
#include "numeric/quadrature.h"

typedef struct {
  SampleParts parts;
  LogsplineFit fit;
  Mixture mixture;
} SampleWorkspace;

size_t sample_scratch_bytes(const Sample *sample) {
  return sizeof(SampleWorkspace) +
         (size_t)most_intervals(sample) * sizeof(Interval) +
         parts_scratch_bytes(sample);
}

enum { FROM_MODELS = 192 };

/* The knots to start from: distinct, in order and in the caller's unit. */
typedef struct {
  int n;
  double x[FROM_MODELS + MOST_MASSES + 2];
} FirstKnots;

/* Unless one lies there already, or closer than `room`. */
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

/* In the caller's unit, within the support and the doubles. */
static double unscaled(const SampleParts *parts, double scaled) {
  return clamp(ldexp(scaled, parts->exponent),
               greater(parts->support[LEFT], -DBL_MAX),
               lesser(parts->support[RIGHT], DBL_MAX));
}

/* Enough of its breaks that no feature lies unseen between two. One that is
 * close to another knot would make a piece too short to carry digits. */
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

/* `ends` are where the knots must end; infinite if they follow the tail. */
static FirstKnots first_knots(const SampleWorkspace *w, const double *ends) {
  const SampleParts *parts = &w->parts;
  const Mixture *mixture = &w->mixture;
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
  const SampleWorkspace *w;
  double tolerance; /* on the relative error of the density */
  int spare;        /* how many more pieces may be halved */
  double passed;    /* the integral so far */
  Cdf *cdf;
} Refinement;

typedef struct {
  double x; /* as the caller has it, so that knots stay distinct */
  double scaled;
  Tangent density;
} DensityKnot;

static DensityKnot knot_at(const Refinement *r, double x) {
  const double scaled = ldexp(x, -r->w->parts.exponent);
  return (DensityKnot){x, scaled, mixture_density(&r->w->mixture, scaled)};
}

static void append(Cdf *cdf, DensityKnot at, double probability) {
  cdf->x[cdf->n] = at.x;
  cdf->density[cdf->n] = at.density.value;
  cdf->slope[cdf->n] = isfinite(at.density.slope) ? at.density.slope : 0;
  cdf->below[cdf->n++] = probability;
}

/* A piece with less probability than the first is held LOOSER_IN_TAIL times
 * less closely, and one with less than the second not at all. */
static const double TAIL_PIECE = 1e-5, NEGLIGIBLE_PIECE = 1e-11,
                    LOOSER_IN_TAIL = 30;

/* A quintic follows exp(-H) closely while H grows by less than the first, and
 * nobody is left once H has reached the second. */
static const double MOST_HAZARD_STEP = 0.25, LAST_HAZARD = 25;

/* The five nodes give the probability, and the inner three test the fit. */
static bool is_close(const Refinement *r, DensityKnot a, DensityKnot b,
                     double *probability) {
  const Quadrature *rule = &LOBATTO_5;
  const double width = b.scaled - a.scaled;
  double height[5] = {a.density.value, [4] = b.density.value}, mean = 0;
  for (int k = 0; k < rule->count; k++) {
    if (k > 0 && k < 4)
      height[k] =
          mixture_density(&r->w->mixture, a.scaled + node_of(rule, k) * width)
              .value;
    mean += weight_of_node(rule, k) * height[k];
  }
  *probability = mean > 0 ? mean * width : 0;
  if (r->w->parts.observations.exposure &&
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
  r->spare = MOST_SAMPLE_KNOTS - knots->n - r->w->parts.masses.n - 1;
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

/* The first tolerance is far below the sampling error of a density. It is eased
 * until the knots suffice. */
static void follow_mixture(const SampleWorkspace *w, const double *ends,
                           Cdf *cdf) {
  const double first_tolerance = 3e-4, easing = 8, last_tolerance = 10;
  const FirstKnots knots = first_knots(w, ends);
  Refinement r = {w, first_tolerance, 0, 0, cdf};
  while (!refine(&r, &knots) && r.tolerance < last_tolerance)
    r.tolerance *= easing;
}

/* Gives the density what the masses leave. */
static void normalise(const Masses *masses, const Cdf *cdf) {
  double total = 0, rest = 1;
  for (int k = 0; k < masses->n; k++)
    rest -= masses->share[k];
  for (Index i = 0; i < cdf->n; i++)
    total += cdf->below[i];
  const double factor = total > 0 ? greater(rest, 0) / total : 0;
  for (Index i = 0; i < cdf->n; i++) {
    cdf->below[i] *= factor;
    cdf->density[i] *= factor;
    cdf->slope[i] *= factor;
  }
}

/* Doubles the knot of each mass. */
static void insert_masses(const Masses *masses, Cdf *cdf) {
  for (Index i = cdf->n - 1, k = masses->n; i >= 0; i--) {
    cdf->above[i] = 0;
    if (k > 0 && cdf->x[i] == masses->x[k - 1]) {
      copy_knot(cdf, i, i + k);
      cdf->below[i + k] = masses->share[k - 1];
      k--;
    }
    copy_knot(cdf, i, i + k);
  }
  cdf->n += masses->n;
}

/* Each side is summed from its own end, and the lesser decides. */
static void accumulate(const Cdf *cdf) {
  for (Index i = cdf->n - 2; i >= 0; i--)
    cdf->above[i] = cdf->above[i + 1] + cdf->below[i + 1];
  for (Index i = 1; i < cdf->n; i++)
    cdf->below[i] += cdf->below[i - 1];
  for (Index i = 0; i < cdf->n; i++) {
    if (cdf->above[i] < cdf->below[i])
      cdf->below[i] = greater(1 - cdf->above[i], cdf->below[i - 1]);
    else
      cdf->above[i] = 1 - cdf->below[i];
    if (i > 0)
      cdf->above[i] = lesser(cdf->above[i], cdf->above[i - 1]);
  }
}

/* The probability on an unbounded side that is left to a standard tail. */
static const double LAST_TAIL = 1e-7;

static void trim_tails(const double *ends, Cdf *cdf) {
  Index first = 0, last = cdf->n - 1;
  while (first + 1 < last &&
         (isfinite(ends[LEFT])
              ? cdf->x[first] < ends[LEFT]
              : cdf->below[first + 1] < LAST_TAIL || cdf->below[first] == 0))
    first++;
  while (first + 1 < last &&
         (isfinite(ends[RIGHT])
              ? cdf->x[last] > ends[RIGHT]
              : cdf->above[last - 1] < LAST_TAIL || cdf->above[last] == 0))
    last--;
  for (Index i = first; i <= last; i++)
    copy_knot(cdf, i, i - first);
  cdf->n = last - first + 1;
}

/* A tail needs a density to start from; without one, the end is a bound. */
static void set_support(Cdf *cdf) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index end = side == LEFT ? 0 : cdf->n - 1;
    double *beyond = side == LEFT ? cdf->below : cdf->above;
    double *within = side == LEFT ? cdf->above : cdf->below;
    if (!(cdf->density[end] > 0)) {
      beyond[end] = 0;
      within[end] = 1;
    }
    cdf->support[side] =
        beyond[end] == 0 ? cdf->x[end] : outward(side) * INFINITY;
  }
}

static void follow_density(const Sample *sample, SampleWorkspace *w, Cdf *cdf) {
  const SampleParts *parts = &w->parts;
  const Observations *o = &parts->observations;
  double ends[2];
  for (Side side = LEFT; side <= RIGHT; side++)
    ends[side] =
        isinf(parts->support[side]) && sample->ends_at_data[side] && o->n > 0
            ? unscaled(parts,
                       side == LEFT ? o->at[0].low : o->at[o->n - 1].high)
            : parts->support[side];
  follow_mixture(w, ends, cdf);
  if (tilt_to_mean(cdf, parts, &w->mixture))
    follow_mixture(w, ends, cdf);
  normalise(&parts->masses, cdf);
  insert_masses(&parts->masses, cdf);
  accumulate(cdf);
  trim_tails(ends, cdf);
  set_support(cdf);
}

static void follow_hazard(const Sample *sample, const SampleWorkspace *w,
                          Cdf *cdf) {
  follow_mixture(w, w->parts.support, cdf);
  insert_masses(&w->parts.masses, cdf);
  survive_hazard(sample->support[RIGHT], cdf);
}

static void report(const Sample *sample, const SampleParts *parts,
                   double *inferred) {
  if (!sample->is_binned && !sample->is_discrete) {
    inferred[INFERRED_RESOLUTION] = ldexp(parts->steps.finest, parts->exponent);
    inferred[INFERRED_HEAPING] = ldexp(parts->steps.coarsest, parts->exponent);
  }
  if (parts->weight_type != AUTO_WEIGHTS)
    inferred[INFERRED_WEIGHT_TYPE] = parts->weight_type;
  if (!sample->at_risk)
    inferred[INFERRED_EFFECTIVE_SIZE] = parts->effective_size;
  inferred[INFERRED_ADJUST] = sample->adjust;
}

CdfOutcome cdf_from_sample(const Sample *sample, void *scratch, Cdf *cdf,
                           double *inferred) {
  SampleWorkspace *w = scratch;
  SampleParts *parts = &w->parts;
  Interval *room = (Interval *)(w + 1);
  *parts =
      (SampleParts){.support = {sample->support[LEFT], sample->support[RIGHT]},
                    .mean_error = INFINITY};
  if (!(sample->at_risk ? split_censored
        : sample->is_binned
            ? split_bins
            : split_values)(sample, room + most_intervals(sample), parts))
    return CDF_IS_EMPTY;
  if (abs(parts->exponent) > LARGEST_EXPONENT)
    return CDF_OVERFLOWS;
  fit_mixture(&parts->observations, sample->adjust, &w->fit, room, &w->mixture);
  if (w->mixture.n == 0 && parts->observations.n > 0)
    return CDF_OVERFLOWS;
  if (sample->at_risk)
    follow_hazard(sample, w, cdf);
  else
    follow_density(sample, w, cdf);
  report(sample, parts, inferred);
  cdf->units = make_units(parts->exponent, 0);
  return finish_cdf(cdf);
}
