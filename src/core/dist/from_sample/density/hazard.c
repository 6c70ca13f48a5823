#include "dist/from_sample/density/hazard.h"

#include "dist/from_sample/ties/near_ties.h"

/* A prior adds this many events, evenly over the intervals and at their mean
 * rate. It holds the hazard of a few events near a constant. Tuned. */
static const double PRIOR_EVENTS = 2;

/* The rows with events become tallies, which weigh their step of the cumulative
 * hazard. `at_risk` gets the number at risk there. Returns the time at
 * risk after the last of them. */
static double tally_events(const Sample *sample, SampleParts *parts, Tallies *t,
                           double *at_risk, double *exposure) {
  Masses *masses = &parts->masses;
  double time_at_risk = 0, before = ldexp(sample->x[0], -parts->exponent),
         last_event = before;
  for (Index i = 0; i < sample->n; i++) {
    const double x = ldexp(sample->x[i], -parts->exponent);
    const double events = sample->weight[i], risk = sample->at_risk[i];
    time_at_risk += risk * (x - before);
    before = x;
    if (!(events > 0 && risk > 0))
      continue;
    if ((x == last_event || is_stated_mass(sample, sample->x[i])) &&
        masses->n < MOST_MASSES) {
      masses->x[masses->n] = sample->x[i];
      masses->share[masses->n++] = events / risk;
      continue;
    }
    at_risk[t->n] = risk;
    exposure[t->n] = time_at_risk / (x - last_event);
    t->at[t->n++] = (Tally){x, events / risk, whole_repeats(events), false};
    t->total += events / risk;
    parts->support[RIGHT] = sample->x[i];
    last_event = x;
    time_at_risk = 0;
  }
  return time_at_risk;
}

/* An event lies in the interval since the one before, so tied times with noise
 * in their last digits would be bursts of hazard. Each such blur becomes its
 * last time, with its events and its step of the cumulative hazard. */
static void merge_blurs(Tallies *t, double *at_risk, double *exposure) {
  const double unit = blur_unit(t);
  if (unit == 0)
    return;
  Index kept = 0;
  for (Index first = 0, end; first < t->n; first = end + 1) {
    const double gap =
        kept > 0 ? t->at[first].value - t->at[kept - 1].value : INFINITY;
    double step = 0, events = 0;
    end = end_of_blur(t, first, gap, unit);
    for (Index i = first; i <= end; i++) {
      step += t->at[i].weight;
      events += t->at[i].weight * at_risk[i];
    }
    /* Those who leave in the blur were at risk for part of its interval. */
    exposure[kept] = exposure[first] * (events / step / at_risk[first]);
    at_risk[kept] = events / step;
    t->at[kept++] =
        (Tally){t->at[end].value, step, whole_repeats(events), false};
  }
  t->n = kept;
}

/* Where the interval of the first event starts. Parts that wear out have none
 * for a long time, and events spread over it would be early failures that
 * nobody saw. So it is at most LEAD_GAPS mean gaps long, once there are enough
 * event times to show a gap. Tuned. */
static const double LEAD_GAPS = 5;

static double onset(const Tallies *t, double origin) {
  const double first = t->at[0].value, gaps = (double)(t->n - 1);
  const double lead =
      LEAD_GAPS * (t->at[t->n - 1].value - first) / greater(gaps, 1);
  return origin + ramp(gaps, 1, 5) * greater(first - lead - origin, 0);
}

static void add_prior(Interval *at, double *exposure, Observations *o) {
  const double span = o->bound[RIGHT] - at[0].low;
  double time_at_risk = 0;
  for (Index i = 0; i < o->n; i++)
    time_at_risk += exposure[i] * (at[i].high - at[i].low);
  for (Index i = 0; i < o->n; i++) {
    at[i].count += PRIOR_EVENTS * (at[i].high - at[i].low) / span;
    exposure[i] += PRIOR_EVENTS * time_at_risk / o->size / span;
  }
  o->size += PRIOR_EVENTS;
}

bool split_censored(const Sample *sample, void *scratch, SampleParts *parts) {
  const double origin = sample->x[0], end = sample->x[sample->n - 1];
  const PartsRoom room = parts_room_in(scratch, sample);
  Observations *o = &parts->observations;
  Tallies t = {.at = room.tally};
  double *exposure = room.exposure, *at_risk = room.at_risk;
  parts->exponent = unit_exponent(end - origin, origin, end);
  parts->support[LEFT] = origin;
  o->exposure_after = tally_events(sample, parts, &t, at_risk, exposure);
  if (t.n == 0)
    return false;
  merge_blurs(&t, at_risk, exposure);
  o->bound[LEFT] = ldexp(origin, -parts->exponent);
  o->bound[RIGHT] = t.at[t.n - 1].value;
  Coarsening rounding = {ldexp(sample->resolution, -parts->exponent), room.rest,
                         .bound = {o->bound[LEFT], o->bound[RIGHT]},
                         .is_rounded_up = true};
  find_grids(&t, &rounding);
  parts->steps = spread_ties(&t, &rounding, room.interval);
  for (Index i = 0; i < t.n; i++) {
    room.interval[i] =
        (Interval){i > 0 ? t.at[i - 1].value : onset(&t, o->bound[LEFT]),
                   t.at[i].value, room.interval[i].count * at_risk[i]};
    o->size += room.interval[i].count;
  }
  o->at = room.interval;
  o->n = t.n;
  o->exposure = exposure;
  add_prior(room.interval, exposure, o);
  for (int k = 0; k < parts->masses.n; k++)
    parts->support[RIGHT] = greater(parts->masses.x[k], parts->support[RIGHT]);
  return true;
}

/* Where less survives, an exponential tail takes over. */
static const double LEAST_SURVIVAL = 1e-9;

void survive_hazard(double upper, Cdf *cdf) {
  double passed = 0;
  for (Index i = 0; i < cdf->n; i++) {
    const double hazard = cdf->density[i];
    passed += cdf->below[i];
    cdf->below[i] = -expm1(-passed);
    cdf->above[i] = greater(exp(-passed), DBL_MIN / DBL_EPSILON);
    cdf->density[i] = hazard * cdf->above[i];
    cdf->slope[i] = (cdf->slope[i] - hazard * hazard) * cdf->above[i];
    if (cdf->above[i] < LEAST_SURVIVAL && cdf->x[i] > cdf->x[0])
      cdf->n = i + 1;
  }
  cdf->support[LEFT] = cdf->x[0];
  cdf->support[RIGHT] = upper;
  const Index last = cdf->n - 1;
  if (cdf->x[last] < upper)
    return;
  /* Those who reach the bound end there. */
  copy_knot(cdf, last, cdf->n++);
  cdf->below[last + 1] = 1;
  cdf->above[last + 1] = 0;
}
