#include "dist/from_sample/ties/observations.h"

#include "dist/from_sample/ties/copies.h"
#include "dist/from_sample/ties/weights.h"

Index most_intervals(const Sample *sample) {
  enum { SPARE = 8 }; /* for divide_few_intervals() */
  return SPARE +
         (sample->is_binned ? sample->n : min_index(sample->n, MOST_TALLIES));
}

size_t parts_scratch_bytes(const Sample *sample) {
  const Index n = most_intervals(sample);
  return (size_t)n * (sizeof(Interval) + sizeof(Tally)) +
         layer_scratch_bytes(n) + tally_scratch_bytes(sample->n);
}

PartsRoom parts_room_in(void *scratch, const Sample *sample) {
  const Index n = most_intervals(sample);
  Tally *tally = (Tally *)(void *)((Interval *)scratch + n);
  return (PartsRoom){scratch, tally, tally + n};
}

int unit_exponent(double spread, double low, double high) {
  enum { MOST_BITS_ABOVE_UNIT = 960 };
  const double largest = greater(fabs(low), fabs(high));
  int own, top;
  frexp(spread > 0 && isfinite(spread) ? spread : largest, &own);
  frexp(largest, &top);
  return (int)max_index(own, top - MOST_BITS_ABOVE_UNIT);
}

/* One or two intervals would let the density shrink to a point, so each is cut
 * into quarters. */
static void divide_few_intervals(Observations *o, Interval *at) {
  if (o->n > 2 || at[0].low == at[0].high)
    return;
  for (Index i = 4 * o->n - 1; i >= 0; i--) {
    const Interval whole = at[i / 4];
    const double step = (whole.high - whole.low) / 4, part = (double)(i % 4);
    at[i] = (Interval){whole.low + part * step, whole.low + (part + 1) * step,
                       whole.count / 4};
  }
  o->n *= 4;
}

static void finish_observations(Observations *o, Interval *at) {
  o->at = at;
  if (o->n == 0)
    return;
  at[0].low = greater(at[0].low, o->bound[LEFT]);
  at[o->n - 1].high = lesser(at[o->n - 1].high, o->bound[RIGHT]);
  divide_few_intervals(o, at);
}

static void set_bounds(SampleParts *parts) {
  for (Side side = LEFT; side <= RIGHT; side++)
    parts->observations.bound[side] =
        ldexp(parts->support[side], -parts->exponent);
}

/* A mass on an outermost value becomes a bound. For a discrete sample, the
 * support extends by `half` beyond its bounds. */
static void narrow_support(SampleParts *parts, const double *range,
                           double half) {
  const Masses *m = &parts->masses;
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (m->n > 0 && m->x[side == LEFT ? 0 : m->n - 1] == range[side])
      parts->support[side] = range[side];
    parts->support[side] += outward(side) * half;
  }
  set_bounds(parts);
}

/* The error of the mean is its standard error, ignoring copies, plus an
 * allowance for the bias of rounding where the density is steep. */
static void set_mean(const Tallies *t, double size, SampleParts *parts) {
  const Observations *o = &parts->observations;
  double total = 0, width = 0;
  for (Index i = 0; i < t->n; i++) {
    total += t->at[i].weight;
    parts->mean += t->at[i].weight / total * (t->at[i].value - parts->mean);
  }
  for (Index i = 0; i < o->n; i++)
    width += o->at[i].count / o->size * (o->at[i].high - o->at[i].low);
  parts->mean_error = sqrt(observed_variance(o) / size) + width / 12;
}

/* A density needs a size of at least 2. If one weight dominates, the size is
 * less and the spread nearly zero, so a tenth of the shortfall is shared
 * equally among the values. */
static void set_counts(Interval *at, double total, double size,
                       Observations *o) {
  const double even = greater(2 - size, 0) / 10;
  o->size = greater(size, 2);
  for (Index i = 0; i < o->n; i++)
    at[i].count = at[i].count / total * (o->size - even) + even / (double)o->n;
}

/* Kish's size is an average, but the heaviest sampling weights often lie in a
 * tail, where one row would count as many and make a spike. So the size is
 * limited by the heaviest row. */
static double most_size(const Tallies *t, double total) {
  double heaviest = 0;
  for (const Tally *own = t->at; own < t->at + t->n; own++)
    heaviest = greater(own->weight / own->repeats, heaviest);
  return MOST_PER_ROW * total / heaviest;
}

static void fill_intervals(const Sample *sample, Tallies *t,
                           Coarsening rounding, Interval *at,
                           SampleParts *parts) {
  Observations *o = &parts->observations;
  double total = 0;
  for (Index i = 0; i < t->n; i++) {
    t->at[i].value = ldexp(t->at[i].value, -parts->exponent);
    total += t->at[i].weight;
  }
  rounding.resolution = ldexp(rounding.resolution, -parts->exponent);
  memcpy(rounding.bound, o->bound, sizeof o->bound);
  find_grids(t, &rounding);
  parts->steps = spread_ties(t, &rounding, at);
  const double size = t->size * total / t->total;
  const double originals =
      sample->is_discrete ? 1
                          : share_of_originals(t, at, rounding.share_rounded);
  o->at = at;
  o->n = t->n;
  set_counts(at, total, lesser(size * originals, most_size(t, total)), o);
  parts->effective_size = t->size - size * (1 - originals);
  set_mean(t, size, parts);
}

bool split_values(const Sample *sample, void *scratch, SampleParts *parts) {
  const PartsRoom room = parts_room_in(scratch, sample);
  Tallies t = tally_sample(sample, room.tally, room.rest);
  if (t.n == 0)
    return false;
  interpret_weights(sample, t.n, &t);
  const double range[] = {t.at[0].value, t.at[t.n - 1].value};
  Coarsening rounding = {sample->is_discrete ? 1 : sample->resolution,
                         .evidence = room.rest};
  /* Whole numbers that start at zero are counts, and none is negative. */
  if (sample->is_discrete && range[LEFT] == 0 && isinf(sample->support[LEFT]))
    parts->support[LEFT] = 0;
  parts->exponent = unit_exponent(
      tally_quantile(&t, 0.75) - tally_quantile(&t, 0.25), range[0], range[1]);
  parts->weight_type = t.weight_type;
  parts->effective_size = t.size;
  find_grids(&t, &rounding);
  take_masses(sample, &rounding, &t, &parts->masses);
  narrow_support(parts, range, sample->is_discrete ? 0.5 : 0);
  if (t.n > 0)
    fill_intervals(sample, &t, rounding, room.interval, parts);
  finish_observations(&parts->observations, room.interval);
  return true;
}

/* Where a width is needed, an unbounded bin is taken as twice as wide as its
 * neighbour. */
static Interval bin_interval(const Sample *sample, Index i, int exponent) {
  const double *x = sample->x + i;
  Interval bin = {ldexp(x[0], -exponent), ldexp(x[1], -exponent), 0};
  if (isinf(x[0]))
    bin.low = 3 * bin.high - 2 * ldexp(x[2], -exponent);
  if (isinf(x[1]))
    bin.high = 3 * bin.low - 2 * ldexp(x[-1], -exponent);
  return bin;
}

bool split_bins(const Sample *sample, void *scratch, SampleParts *parts) {
  Interval *at = parts_room_in(scratch, sample).interval;
  const double *x = sample->x, *weight = sample->weight;
  const Index n = sample->n, first = isinf(x[0]) ? 1 : 0;
  const Index last = isinf(x[n]) ? n - 1 : n;
  Observations *o = &parts->observations;
  double heaviest = 0, total = 0;
  for (Index i = 0; i < n; i++)
    heaviest = greater(weight[i], heaviest);
  if (heaviest == 0 || first >= last)
    return false;
  for (Index i = 0; i < n; i++)
    total += weight[i] / heaviest;
  parts->effective_size = o->size = table_size(sample, heaviest, total);
  parts->exponent = unit_exponent(x[first + 1] - x[first], x[first], x[last]);
  for (Index i = 0; i < n; i++) {
    if (weight[i] / heaviest < NEGLIGIBLE_WEIGHT)
      continue;
    at[o->n] = bin_interval(sample, i, parts->exponent);
    at[o->n++].count = weight[i] / heaviest / total * o->size;
    o->is_open[LEFT] |= i < first;
    o->is_open[RIGHT] |= i >= last;
  }
  set_bounds(parts);
  finish_observations(o, at);
  return true;
}

double observed_quantile(const Observations *o, double share) {
  const Interval *at = o->at;
  double left = share * o->size - at[0].count / 2;
  for (Index i = 0; left > 0 && i + 1 < o->n; i++) {
    const double step = (at[i].count + at[i + 1].count) / 2;
    const double from = midpoint(at[i]), to = midpoint(at[i + 1]);
    if (left <= step)
      return from + left / step * (to - from);
    left -= step;
  }
  return midpoint(at[left > 0 ? o->n - 1 : 0]);
}

double observed_mean(const Observations *o) {
  double mean = 0;
  for (Index i = 0; i < o->n; i++)
    mean += o->at[i].count / o->size * midpoint(o->at[i]);
  return mean;
}

double observed_variance(const Observations *o) {
  const double mean = observed_mean(o);
  double variance = 0;
  for (const Interval *own = o->at; own < o->at + o->n; own++) {
    const double off = midpoint(*own) - mean, width = own->high - own->low;
    variance += own->count / o->size * (off * off + width * width / 12);
  }
  return variance;
}

Observations slice_observations(const Observations *o, Index first,
                                Index count) {
  Observations part = *o;
  part.at += first;
  part.n = count;
  part.size = 0;
  for (Index i = 0; i < count; i++)
    part.size += part.at[i].count;
  part.is_open[LEFT] &= first == 0;
  part.is_open[RIGHT] &= first + count == o->n;
  return part;
}

static const double NORMAL_IQR = 1.349;

SampleExtent extent_of(const Observations *o) {
  SampleExtent e = {.end = {o->at[0].low, o->at[o->n - 1].high},
                    .median = observed_quantile(o, 0.5)};
  e.spread = greater((observed_quantile(o, 0.75) - observed_quantile(o, 0.25)) /
                         NORMAL_IQR,
                     LEAST_OF_RANGE * (e.end[RIGHT] - e.end[LEFT]));
  if (o->lives)
    memcpy(e.end, o->bound, sizeof e.end);
  for (Side side = LEFT; side <= RIGHT; side++)
    e.reach[side] = greater(fabs(e.end[side] - e.median),
                            e.spread * (1 + SMALL_SAMPLE_REACH / o->size));
  return e;
}
