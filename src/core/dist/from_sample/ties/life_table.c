#include "dist/from_sample/ties/life_table.h"

#include "dist/from_sample/ties/weights.h"

/* An exit lowers the number at risk by its count, from its time on. A late
 * entry is an exit with a negative count. Times are in the unit of `parts`. */
typedef struct {
  const Sample *sample;
  const Censoring *censoring;
  SampleParts *parts;
  double heaviest, scale; /* see as_count() */
  IntervalList events, exits, guide;
  IntervalList cells;    /* of the exact values, which do not overlap */
  double *value, *count; /* of the exact values, before they are tallied */
  PartsRoom room;
  void *sorting;
} TableBuilder;

Index most_events(const Sample *sample) {
  return sample->n + MOST_MASSES + PRIOR_POINTS + GUIDE_POINTS;
}

size_t life_table_scratch_bytes(const Sample *sample) {
  const Index n = most_events(sample);
  return (size_t)n * (4 * sizeof(Interval) + 2 * sizeof(double)) +
         interval_scratch_bytes(2 * n) + parts_scratch_bytes(sample);
}

static TableBuilder start_table(const Sample *sample, const Censoring *c,
                                void *scratch, SampleParts *parts) {
  const Index n = most_events(sample);
  Interval *at = scratch;
  double *value = (double *)(void *)(at + 4 * n);
  char *sorting = (char *)(value + 2 * n);
  return (TableBuilder){
      sample,
      c,
      parts,
      .heaviest = 1,
      .scale = 1,
      .events = {at, 0},
      .guide = {at + n, 0},
      .exits = {at + 2 * n, 0},
      .value = value,
      .count = value + n,
      .sorting = sorting,
      .room = parts_room_in(sorting + interval_scratch_bytes(2 * n), sample)};
}

static double scaled_time(const TableBuilder *b, double x) {
  return greater(ldexp(x, -b->parts->exponent),
                 b->parts->observations.bound[LEFT]);
}

static double as_count(const TableBuilder *b, double weight) {
  return weight / b->heaviest * b->scale;
}

static double row_count(const TableBuilder *b, Index i) {
  const double weight = row_weight(b->sample, i);
  return weight / b->heaviest > NEGLIGIBLE_WEIGHT ? as_count(b, weight) : 0;
}

static void add_exit(TableBuilder *b, double time, double count) {
  if (count != 0)
    add_interval(&b->exits, time, time, count);
}

/* The hazard is fitted from the origin, unless that is missing or very far. */
static void set_start(const Censoring *c, SampleParts *parts) {
  const Range seen = c->limits;
  const double range = seen.high - seen.low;
  double start = c->origin;
  if (range > 0)
    start = greater(seen.low - LONGEST_LEAD * range, start);
  else if (isinf(start))
    start = seen.low - LONGEST_LEAD * greater(fabs(seen.low), 1);
  parts->support[LEFT] = start = greater(start, -DBL_MAX);
  parts->exponent = unit_exponent(seen.high - start, start, seen.high);
  parts->observations.bound[LEFT] = ldexp(start, -parts->exponent);
}

/* Scales the weights so that they sum to the effective sample size. */
static void set_scale(TableBuilder *b) {
  const Sample *s = b->sample;
  IntervalList distinct = b->events;
  for (Index i = 0; i < s->n; i++)
    if (s->weight[i] > 0)
      add_interval(&distinct, s->low[i], s->high[i], 1);
  merge_intervals(&distinct, b->sorting);
  Tallies t = tally_sample(s, b->room.tally, b->room.rest);
  interpret_weights(s, distinct.n, &t);
  b->parts->weight_type = t.weight_type;
  b->heaviest = t.heaviest;
  b->scale = t.size / t.total;
}

/* The share of a mass holds its count until set_mass_steps(). */
static void add_mass(TableBuilder *b, double x, double count) {
  Masses *m = &b->parts->masses;
  m->x[m->n] = x;
  m->share[m->n++] = count;
  add_exit(b, scaled_time(b, x), count);
}

/* The exact values as a sample of their own. Those at the origin are a mass. */
static Sample exact_values(TableBuilder *b) {
  Sample exact = *b->sample;
  double at_origin = 0;
  exact.x = b->value;
  exact.weight = b->count;
  exact.n = 0;
  for (Index i = 0; i < b->sample->n; i++) {
    const Range own = row_interval(b->sample, b->censoring, i);
    if (own.high <= b->censoring->origin) {
      at_origin += row_count(b, i);
    } else if (own.low == own.high) {
      b->value[exact.n] = own.high - b->censoring->shift;
      b->count[exact.n++] = row_count(b, i);
    }
  }
  if (at_origin > 0)
    add_mass(b, b->censoring->origin, at_origin);
  return exact;
}

/* A few tied values do not show their grid. Its step is at most the distance
 * from a tied value back to any other time in the data, or to the start. Zero
 * if there are no ties. */
static double least_step_back(const TableBuilder *b, const Tallies *t) {
  double least = INFINITY;
  for (const Tally *own = t->at; own < t->at + t->n; own++) {
    const double start = b->parts->observations.bound[LEFT];
    const double rounding = TIE_OF_SPREAD * (own->value - start);
    if (!is_tied(*own))
      continue;
    least = lesser(own->value - start, least);
    for (Index i = 0; i < 2 * b->sample->n; i++) {
      const double *ends = i % 2 ? b->sample->high : b->sample->low;
      const double step = own->value - scaled_time(b, ends[i / 2]);
      least = step > rounding ? lesser(step, least) : least;
    }
  }
  return isinf(least) ? 0 : least;
}

/* Gives each exact value the cell that it was rounded from. */
static void find_cells(TableBuilder *b, Tallies *t, Coarsening rounding) {
  SampleParts *parts = b->parts;
  b->cells = (IntervalList){b->room.interval, t->n};
  for (Tally *own = t->at; own < t->at + t->n; own++) {
    own->value = scaled_time(b, own->value + b->censoring->shift);
    own->weight *= t->heaviest;
  }
  rounding.resolution = ldexp(rounding.resolution, -parts->exponent);
  rounding.bound[LEFT] = parts->observations.bound[LEFT];
  rounding.bound[RIGHT] =
      scaled_time(b, b->sample->support[RIGHT] + b->censoring->shift);
  if (t->n < FEWEST_TO_SHOW_GRID * (1 + b->censoring->has_intervals) &&
      isnan(rounding.resolution))
    rounding.resolution = least_step_back(b, t);
  find_grids(t, &rounding);
  parts->steps = spread_ties(t, &rounding, b->cells.at);
}

static void add_exact_values(TableBuilder *b) {
  const Sample exact = exact_values(b);
  Coarsening rounding = {exact.is_discrete ? 1 : exact.resolution, b->room.rest,
                         .is_rounded_up =
                             b->censoring->has_follow_up || exact.is_discrete};
  Tallies t = tally_sample(&exact, b->room.tally, b->room.rest);
  Masses masses;
  if (t.n == 0)
    return;
  t.size = t.total * t.heaviest;
  if (rows_are_totals(&exact, b->parts->weight_type))
    count_repeats_by_weight(&t);
  find_grids(&t, &rounding);
  take_masses(&exact, &rounding, &t, &masses);
  for (int k = 0; k < masses.n; k++)
    add_mass(b, masses.x[k] + b->censoring->shift, masses.share[k] * t.size);
  if (t.n > 0)
    find_cells(b, &t, rounding);
  for (const Interval *c = b->cells.at; c < b->cells.at + b->cells.n; c++) {
    add_interval(&b->events, c->low, c->high, c->count);
    add_exit(b, c->low, c->count);
  }
}

/* An event in a cell is recorded at the cell's end, so it is seen only by those
 * who are under observation then. A time of entry or censoring inside a cell
 * therefore moves to the cell's start. */
static double time_by_cells(const TableBuilder *b, double x) {
  const double time = scaled_time(b, x);
  Index first = 0;
  for (Index end = b->cells.n; first < end;) {
    const Index middle = first + (end - first) / 2;
    if (b->cells.at[middle].high < time)
      first = middle + 1;
    else
      end = middle;
  }
  if (first == b->cells.n || time <= b->cells.at[first].low)
    return time;
  const Interval cell = b->cells.at[first];
  return cell.high - time < TIE_OF_GAP * (cell.high - cell.low) ? cell.high
                                                                : cell.low;
}

static void add_censored_rows(TableBuilder *b) {
  const Sample *s = b->sample;
  const Censoring *c = b->censoring;
  for (Index i = 0; i < s->n; i++) {
    const Range own = row_interval(s, c, i);
    const double count = row_count(b, i), low = scaled_time(b, own.low);
    if (s->entry && s->entry[i] > c->first_entry)
      add_exit(b, time_by_cells(b, s->entry[i] + c->shift), -count);
    if (isinf(own.high)) {
      add_exit(b, time_by_cells(b, own.low), count);
    } else if (own.low < own.high && count > 0) {
      add_interval(&b->events, low, scaled_time(b, own.high), count);
      add_exit(b, low, count);
    }
  }
}

/* A Cox curve is the Kaplan-Meier curve of the same events among another number
 * at risk. Returns that number over the observed one, or `otherwise` if row i
 * does not show it. */
static double risk_ratio(const Sample *s, Index i, double otherwise) {
  if (!s->survival || isinf(s->high[i]))
    return otherwise;
  const double drop = 1 - s->survival[i] / (i > 0 ? s->survival[i - 1] : 1);
  const double ratio = row_weight(s, i) / drop / s->at_risk[i];
  return ratio > 0 && isfinite(ratio) ? ratio : otherwise;
}

/* A curve states its numbers at risk. Any change in them that events do not
 * explain is an exit or an entry. */
static void add_exits_of_curve(TableBuilder *b) {
  const Sample *s = b->sample;
  double ratio = 1, later = 0;
  for (Index i = 0; i < s->n; i++)
    ratio = risk_ratio(s, i, ratio);
  for (Index i = s->n - 1; i >= 0; i--) {
    ratio = risk_ratio(s, i, ratio);
    const double at_risk = as_count(b, ratio * s->at_risk[i]);
    const double events = isinf(s->high[i]) ? 0 : row_count(b, i);
    add_exit(b, time_by_cells(b, s->x[i] + b->censoring->shift),
             at_risk - later - events);
    later = at_risk;
  }
}

/* The step is that of the Kaplan-Meier curve. It is infinite, and ends the
 * distribution, only if nobody is observed later. */
static void set_mass_steps(const TableBuilder *b) {
  Masses *m = &b->parts->masses;
  for (int k = 0; k < m->n; k++) {
    const double time = scaled_time(b, m->x[k]), events = m->share[k];
    double survivors = -events;
    for (Index i = 0; i < b->exits.n; i++)
      survivors += b->exits.at[i].low >= time ? b->exits.at[i].count : 0;
    if (survivors < WHOLE_TOLERANCE * events)
      survivors = m->x[k] < b->censoring->limits.high
                      ? LEAST_SURVIVORS * lesser(events, 1)
                      : 0;
    m->share[k] = log1p(events / survivors);
  }
}

/* Sets the size and the last event. Returns the event that ends first. */
static Interval summarise_events(const TableBuilder *b, Observations *o) {
  Interval first = b->events.at[0];
  o->bound[RIGHT] = o->bound[LEFT];
  for (const Interval *e = b->events.at; e < b->events.at + b->events.n; e++) {
    o->size += e->count;
    o->bound[RIGHT] = greater(e->high, o->bound[RIGHT]);
    first = e->high < first.high ? *e : first;
  }
  return first;
}

/* Events per unit of time at risk between two times. An event counts at the
 * middle of the part of its interval that lies between them, and the first one
 * counts only in proportion to that part. */
static double mean_rate(const TableBuilder *b, Interval first, double from,
                        double end) {
  double events = 0, time_at_risk = 0;
  for (const Interval *e = b->exits.at; e < b->exits.at + b->exits.n; e++)
    time_at_risk += e->count * (clamp(e->low, from, end) - from);
  /* It is negative if some entered after the start of their own cell. */
  time_at_risk = greater(time_at_risk, DBL_EPSILON);
  for (const Interval *e = b->events.at; e < b->events.at + b->events.n; e++) {
    const double width = e->high - greater(e->low, from);
    const bool is_cut = e->high == first.high && e->low < from;
    const double count = e->count * (is_cut ? width / (e->high - e->low) : 1);
    events += count;
    time_at_risk += count * width / 2;
  }
  return events / time_at_risk;
}

/* Adds the events of a prior with a constant hazard, and returns its number at
 * risk. It settles what few events or wide intervals leave open. It spans the
 * observed events. Only if they are very few does it reach back over the first
 * one's interval, or to the origin if that one is exact, because parts that
 * wear out have no early failures. */
static Interval add_prior(TableBuilder *b, Interval first, Observations *o) {
  const double distinct = (double)b->events.n, end = o->bound[RIGHT];
  const double earliest = first.low < first.high ? first.low : o->bound[LEFT];
  const double from =
      first.high - (first.high - earliest) / (distinct * distinct);
  b->parts->lives.mean_rate = mean_rate(b, first, from, end);
  const double at_risk =
      PRIOR_EVENTS / b->parts->lives.mean_rate / (end - from);
  for (int k = 0; k < PRIOR_POINTS; k++) {
    const double x = from + (end - from) * (k + 0.5) / PRIOR_POINTS;
    add_interval(&b->events, x, x, PRIOR_EVENTS / PRIOR_POINTS);
  }
  o->size += PRIOR_EVENTS;
  return (Interval){from, end, at_risk};
}

/* Each exit becomes the interval since the one before, with the number at risk
 * in it. Summing from the last exit keeps small numbers accurate. */
static void accumulate_exits(TableBuilder *b, double start, Interval prior) {
  Interval *at = b->exits.at;
  double at_risk = 0;
  add_interval(&b->exits, prior.low, prior.low, 0);
  add_interval(&b->exits, prior.high, prior.high, 0);
  merge_intervals(&b->exits, b->sorting);
  for (Index i = b->exits.n - 1; i >= 0; i--) {
    const bool has_prior = at[i].high > prior.low && at[i].high <= prior.high;
    at_risk += at[i].count;
    at[i].low = i > 0 ? at[i - 1].high : start;
    at[i].count = greater(at_risk, 0) + has_prior * prior.count;
  }
}

/* Points spread evenly over each event's interval show roughly where the events
 * lie. They choose the scales and the breaks, and are not in the likelihood. A
 * left-censored value is put at its limit, because the start may be far away.
 */
static void set_guide(TableBuilder *b, Observations *o) {
  for (const Interval *e = b->events.at; e < b->events.at + b->events.n; e++) {
    const int points = 1 + (int)(GUIDE_POINTS * e->count / o->size);
    const double low = e->low > o->bound[LEFT] ? e->low : e->high;
    for (int k = 0; k < points; k++) {
      const double x = low + (e->high - low) * (k + 0.5) / points;
      add_interval(&b->guide, x, x, e->count / points);
    }
  }
  merge_intervals(&b->guide, b->sorting);
  o->at = b->guide.at;
  o->n = b->guide.n;
}

bool split_censored(const Sample *sample, const Censoring *censoring,
                    void *scratch, SampleParts *parts) {
  TableBuilder b = start_table(sample, censoring, scratch, parts);
  Observations *o = &parts->observations;
  const Masses *masses = &parts->masses;
  if (censoring->events == 0 || !censoring->has_lower_limit)
    return false;
  set_start(censoring, parts);
  if (sample->weight)
    set_scale(&b);
  add_exact_values(&b);
  if (sample->at_risk)
    add_exits_of_curve(&b);
  else
    add_censored_rows(&b);
  if (b.events.n == 0)
    return false;
  set_mass_steps(&b);
  merge_intervals(&b.events, b.sorting);
  const Interval prior = add_prior(&b, summarise_events(&b, o), o);
  accumulate_exits(&b, o->bound[LEFT], prior);
  set_guide(&b, o);
  parts->lives.events = b.events;
  parts->lives.at_risk = b.exits;
  parts->lives.runtime = sample->runtime;
  o->lives = &parts->lives;
  parts->support[RIGHT] =
      greater(ldexp(o->bound[RIGHT], parts->exponent),
              masses->n > 0 ? masses->x[masses->n - 1] : -INFINITY);
  return true;
}
