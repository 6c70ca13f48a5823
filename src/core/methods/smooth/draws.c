/* Step 8: curves drawn from the posterior. A draw picks a component of the
 * mixture, adds that component's noise with a Student's t scale, and is
 * projected onto the shape as the fit was. */
#include "methods/smooth/rounds.h"

/* The components lie end to end on [0, 1] by their weights, and a draw blends
 * those that its own interval overlaps. Stratified draws tile [0, 1], which
 * makes them continuous in the weights. An independent draw has an interval
 * this short, and so nearly always a single component. */
static const double POINT_WIDTH = 0x1p-30;

/* Multiples of the square roots of these primes, modulo 1, fill a cube more
 * evenly than random points do (Richtmyer 1951). Stratified draws use them for
 * the t scale and for the noise in the last coefficients, which the triangular
 * solve passes on to the whole curve. */
static const double PRIMES[] = {5, 2, 3, 7, 11, 13, 19};
enum { EVEN_DIMENSIONS = sizeof PRIMES / sizeof *PRIMES };

/* Beyond these degrees of freedom the t distribution is normal. */
static const double NORMAL_DF = 1e6;

/* Each draw has its own random numbers for each of these purposes. */
typedef enum { FOR_COMPONENT, FOR_SCALE, FOR_NOISE, FOR_TERMS } Purpose;

/* SplitMix64 (Steele, Lea and Flood 2014), used as a hash of a counter. */
static double uniform(const Draws *d, Index draw, Purpose purpose, Index k) {
  const Index dimension = purpose == FOR_NOISE ? k + 1 : 0;
  if (d->is_stratified && purpose != FOR_TERMS && dimension < EVEN_DIMENSIONS)
    return fmod(((double)draw + 0.5) * sqrt(PRIMES[dimension]), 1);
  const uint64_t counter =
      (uint64_t)draw << 16 | (uint64_t)purpose << 12 | (uint64_t)k;
  uint64_t z = d->seed + (counter + 1) * UINT64_C(0x9E3779B97F4A7C15);
  z = (z ^ z >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
  z = (z ^ z >> 27) * UINT64_C(0x94D049BB133111EB);
  return ((double)((z ^ z >> 31) >> 12) + 0.5) * 0x1p-52;
}

/* Box and Muller's method, from the last element back. */
static void fill_normal(const Draws *d, Index draw, Purpose purpose,
                        Index count, double *z) {
  for (Index k = 0; k < count; k += 2) {
    const double radius = sqrt(-2 * log(uniform(d, draw, purpose, k)));
    const double angle =
        ROOT_TWO_PI * ROOT_TWO_PI * uniform(d, draw, purpose, k + 1);
    z[count - 1 - k] = radius * cos(angle);
    if (k + 1 < count)
      z[count - 2 - k] = radius * sin(angle);
  }
}

static Range interval_of(const Draws *d, Index draw) {
  if (d->is_stratified)
    return (Range){(double)draw / (double)d->count,
                   (double)(draw + 1) / (double)d->count};
  const double low = uniform(d, draw, FOR_COMPONENT, 0) * (1 - POINT_WIDTH);
  return (Range){low, low + POINT_WIDTH};
}

static double t_scale(const Draws *d, Index draw, double df) {
  const double p = uniform(d, draw, FOR_SCALE, 0);
  return df < NORMAL_DF ? sqrt(df / d->chi_squared_quantile(p, df)) : 1;
}

typedef struct {
  const Draws *draws;
  const Runtime *runtime;
  CubicBasis from, to; /* the basis of the part, and that of the fit */
  double mean[MOST_COEFS];
  double total, limit_total; /* the sums of the two weights over the part */
  double share, inflation;
  double position; /* where the next component starts on [0, 1] */
} Sampler;

static void add_to_totals(const SplineComponent *c, void *context) {
  Sampler *s = context;
  s->total += c->weight;
  s->limit_total += c->limit_weight;
  for (Index j = 0; j < c->size; j++)
    s->mean[j] += c->weight / s->total * (c->coef[j] - s->mean[j]);
}

static void add_to_draw(const Sampler *s, const SplineComponent *c,
                        const double *sd, Index draw, double share) {
  const Draws *d = s->draws;
  double coef[MOST_COEFS];
  fill_normal(d, draw, FOR_NOISE, c->size, coef);
  for (Index j = 0; j < c->size; j++)
    coef[j] *= sd[j] * d->scale[draw];
  back_substitute(c->triangle, c->size, coef);
  for (Index j = 0; j < c->size; j++)
    coef[j] = s->mean[j] + s->inflation * (c->coef[j] - s->mean[j] + coef[j]);
  refine(s->from, s->to, coef);
  const Index size = basis_size(s->to);
  for (Index j = 0; j < size; j++)
    d->coef[draw * size + j] += share * coef[j];
}

static void add_to_draws(const SplineComponent *c, void *context) {
  Sampler *s = context;
  const double start = s->position;
  s->position += s->share * c->limit_weight / s->limit_total;
  double sd[MOST_COEFS];
  for (Index j = 0; j < c->size; j++)
    sd[j] = sqrt(c->noise / c->triangle[j].weight);
  for (Index draw = 0; draw < s->draws->count; draw++) {
    const Range own = interval_of(s->draws, draw);
    const double overlap =
        lesser(own.high, s->position) - greater(own.low, start);
    if (overlap > 0)
      add_to_draw(s, c, sd, draw, overlap / (own.high - own.low));
    pause_now_and_then(s->runtime, draw);
  }
}

/* Fills the draws with curves that have no shape yet, in scaled units. */
static void draw_from_mixture(const Rounds *f) {
  const Draws *d = f->task->draws;
  const CubicBasis basis = own_basis(f->fit);
  memset(d->coef, 0, (size_t)(d->count * basis_size(basis)) * sizeof *d->coef);
  double position = 0;
  for (const BasisPart *part = f->mean.part;
       part < f->mean.part + f->mean.parts; part++) {
    Sampler s = {.draws = d,
                 .runtime = f->mean.runtime,
                 .from = basis_of(&part->mixture.design),
                 .to = basis,
                 .share = part->share,
                 .inflation = part->inflation * f->inflation,
                 .position = position};
    visit_components(&part->mixture, add_to_totals, &s);
    visit_components(&part->mixture, add_to_draws, &s);
    position = s.position;
  }
}

/* Adds the uncertainty in the covariates and the subjects. */
static void add_terms(const Rounds *f, Index draw, double *coef) {
  const Draws *d = f->task->draws;
  double z[MOST_COEFS];
  fill_normal(d, draw, FOR_TERMS, f->extra_root.n, z);
  for (Index j = 0; j < f->extra_root.n; j++)
    z[j] *= d->scale[draw] * f->task->effects.unit / f->mean.data.y_unit;
  add_root_times(f->extra_root, z, coef);
}

void draw_curves(Rounds *f, const Offset *offset) {
  const Draws *d = f->task->draws;
  const Smooth *fit = f->task->curves + d->curve;
  const Index size = basis_size(own_basis(fit));
  const double df = degrees_of_limits(fit, f->options->are_counts);
  for (Index draw = 0; draw < d->count; draw++)
    d->scale[draw] = t_scale(d, draw, df);
  draw_from_mixture(f);
  Projection projection =
      open_projection(&f->mean, f->metric ? f->metric : last_mixture(&f->mean),
                      fit->restriction);
  projection.is_for_draws = true;
  for (Index draw = 0; draw < d->count; draw++) {
    double *coef = d->coef + draw * size, free[MOST_COEFS];
    add_terms(f, draw, coef);
    for (Index j = 0; j < size; j++)
      free[j] = offset->mean[j] + offset->shift[j] +
                offset->inflation * (coef[j] - offset->mean[j]);
    project(&projection, free, coef);
    for (Index j = 0; j < size; j++)
      coef[j] = f->mean.data.y_centre + result_unit(&f->mean) * coef[j];
    take_pause(f->mean.runtime, NAN);
  }
}
