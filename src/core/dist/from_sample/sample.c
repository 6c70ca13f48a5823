/* Runs the steps of the fit, and sums the probabilities between knots into a
 * CDF, with a jump at each point mass. Until that sum, `below` holds the
 * probability since the previous knot. */
#include <stdlib.h>

#include "dist/from_sample/density/knots.h"
#include "dist/from_sample/density/tilt.h"
#include "dist/from_sample/ties/life_table.h"

typedef struct {
  SampleParts parts;
  LogsplineFit fit;
  Mixture mixture;
} SampleWorkspace;

/* How many intervals a model needs for the observations on its scale. */
static Index room_for_model(const Sample *sample) {
  return sample->low ? 2 * most_events(sample) : most_intervals(sample);
}

size_t sample_scratch_bytes(const Sample *sample) {
  return sizeof(SampleWorkspace) +
         (size_t)room_for_model(sample) * sizeof(Interval) +
         (sample->low ? life_table_scratch_bytes(sample)
                      : parts_scratch_bytes(sample));
}

/* Scales the density to the probability that the masses leave. */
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

/* Repeats the knot of each mass, to make its jump. */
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

/* The probabilities below and above each knot are summed from their own ends.
 * The smaller is more accurate, so the larger is set to its complement. */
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

/* A standard tail takes over on an unbounded side when the first of these
 * probabilities is left, or the second for a hazard. */
static const double LAST_TAIL = 1e-7, LEAST_SURVIVAL = 1e-9;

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

/* A tail needs a positive density to start from. Without one, the outer knot is
 * a bound. */
static void set_support(const double *support, Cdf *cdf) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index end = side == LEFT ? 0 : cdf->n - 1;
    double *beyond = side == LEFT ? cdf->below : cdf->above;
    double *within = side == LEFT ? cdf->above : cdf->below;
    if (!(cdf->density[end] > 0)) {
      beyond[end] = 0;
      within[end] = 1;
    }
    cdf->support[side] = beyond[end] == 0 ? cdf->x[end] : support[side];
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
  follow_mixture(parts, &w->mixture, ends, cdf);
  if (tilt_to_mean(cdf, parts, &w->mixture))
    follow_mixture(parts, &w->mixture, ends, cdf);
  normalise(&parts->masses, cdf);
  insert_masses(&parts->masses, cdf);
  accumulate(cdf);
  trim_tails(ends, cdf);
  set_support((double[]){-INFINITY, INFINITY}, cdf);
}

/* Turns knots that hold the hazard, its slope and its integral since the knot
 * before into those of the CDF. */
static void accumulate_hazard(Cdf *cdf) {
  double passed = 0;
  for (Index i = 0; i < cdf->n; i++) {
    const double hazard = cdf->density[i];
    passed += cdf->below[i];
    cdf->below[i] = -expm1(-passed);
    cdf->above[i] =
        isinf(passed) ? 0 : greater(exp(-passed), DBL_MIN / DBL_EPSILON);
    cdf->density[i] = hazard * cdf->above[i];
    cdf->slope[i] = (cdf->slope[i] - hazard * hazard) * cdf->above[i];
    if (cdf->above[i] < LEAST_SURVIVAL && cdf->x[i] > cdf->x[0])
      cdf->n = i + 1;
  }
}

/* Those who survive to the upper bound are a point mass there. */
static void end_at_bound(double bound, Cdf *cdf) {
  const Index last = cdf->n - 1;
  if (cdf->x[last] == bound && cdf->above[last] > 0) {
    copy_knot(cdf, last, cdf->n++);
    cdf->below[last + 1] = 1;
    cdf->above[last + 1] = 0;
  }
}

static void follow_hazard(const SampleWorkspace *w, const double *support,
                          Cdf *cdf) {
  follow_mixture(&w->parts, &w->mixture, w->parts.support, cdf);
  insert_masses(&w->parts.masses, cdf);
  accumulate_hazard(cdf);
  end_at_bound(support[RIGHT], cdf);
  /* If the fit starts after the origin, a standard tail leads back there. */
  if (cdf->x[0] > support[LEFT])
    trim_tails((double[]){-INFINITY, cdf->x[cdf->n - 1]}, cdf);
  set_support(support, cdf);
}

static void report(const Sample *sample, const SampleParts *parts,
                   double *inferred) {
  if (!sample->is_binned && !sample->is_discrete) {
    inferred[INFERRED_RESOLUTION] = ldexp(parts->steps.finest, parts->exponent);
    inferred[INFERRED_HEAPING] = ldexp(parts->steps.coarsest, parts->exponent);
  }
  if (parts->weight_type != AUTO_WEIGHTS)
    inferred[INFERRED_WEIGHT_TYPE] = parts->weight_type;
  inferred[INFERRED_ADJUST] = sample->adjust;
}

/* The arrays that follow the workspace in the scratch memory. */
static Interval *model_room(SampleWorkspace *w) { return (Interval *)(w + 1); }

static SampleParts empty_parts(const Sample *sample) {
  return (SampleParts){
      .support = {sample->support[LEFT], sample->support[RIGHT]},
      .mean_error = INFINITY};
}

/* False if the numbers overflow. */
static bool fit_models(const Sample *sample, SampleWorkspace *w, Cdf *cdf) {
  const Observations *o = &w->parts.observations;
  if (abs(w->parts.exponent) > LARGEST_EXPONENT)
    return false;
  fit_mixture(o, sample->adjust, &w->fit, model_room(w), &w->mixture);
  cdf->units = make_units(w->parts.exponent, 0);
  return w->mixture.n > 0 || o->n == 0;
}

static CdfOutcome fit_density(const Sample *sample, SampleWorkspace *w,
                              Cdf *cdf, double *inferred) {
  void *scratch = model_room(w) + room_for_model(sample);
  w->parts = empty_parts(sample);
  if (!(sample->is_binned ? split_bins : split_values)(sample, scratch,
                                                       &w->parts))
    return CDF_IS_EMPTY;
  if (!fit_models(sample, w, cdf))
    return CDF_OVERFLOWS;
  follow_density(sample, w, cdf);
  report(sample, &w->parts, inferred);
  inferred[INFERRED_EFFECTIVE_SIZE] = w->parts.effective_size;
  return finish_cdf(cdf);
}

static CdfOutcome fit_hazard(const Sample *sample, const Censoring *c,
                             SampleWorkspace *w, Cdf *cdf, double *inferred) {
  void *scratch = model_room(w) + room_for_model(sample);
  w->parts = empty_parts(sample);
  if (!split_censored(sample, c, scratch, &w->parts))
    return CDF_IS_EMPTY;
  if (!fit_models(sample, w, cdf))
    return CDF_OVERFLOWS;
  follow_hazard(w, (double[]){c->origin, sample->support[RIGHT] + c->shift},
                cdf);
  report(sample, &w->parts, inferred);
  if (c->has_follow_up)
    inferred[INFERRED_FOLLOW_UP] = c->limits.high - c->shift;
  return finish_cdf(cdf);
}

CdfOutcome cdf_from_sample(const Sample *sample, void *scratch, Cdf *cdf,
                           double *inferred) {
  if (!sample->low)
    return fit_density(sample, scratch, cdf, inferred);
  const Censoring censoring = read_censoring(sample);
  inferred[INFERRED_EVENTS] = censoring.events;
  if (censoring.has_intervals || censoring.has_follow_up)
    return fit_hazard(sample, &censoring, scratch, cdf, inferred);
  /* If every value is exact, this is a plain sample that starts at the origin.
   */
  Sample plain = *sample;
  plain.low = plain.high = NULL;
  plain.support[LEFT] = censoring.origin + censoring.shift;
  return fit_density(&plain, scratch, cdf, inferred);
}
