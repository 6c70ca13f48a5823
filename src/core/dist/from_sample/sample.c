/* Runs the steps, and sums the knots' probabilities into a CDF that has the
 * point masses as jumps. Until then, `below` holds the probability since the
 * knot before. */
#include <stdlib.h>

#include "dist/from_sample/density/hazard.h"
#include "dist/from_sample/density/knots.h"
#include "dist/from_sample/density/tilt.h"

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
  follow_mixture(parts, &w->mixture, ends, cdf);
  if (tilt_to_mean(cdf, parts, &w->mixture))
    follow_mixture(parts, &w->mixture, ends, cdf);
  normalise(&parts->masses, cdf);
  insert_masses(&parts->masses, cdf);
  accumulate(cdf);
  trim_tails(ends, cdf);
  set_support(cdf);
}

static void follow_hazard(const Sample *sample, const SampleWorkspace *w,
                          Cdf *cdf) {
  follow_mixture(&w->parts, &w->mixture, w->parts.support, cdf);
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
