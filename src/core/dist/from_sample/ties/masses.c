#include "dist/from_sample/ties/masses.h"

/* Estimates q as the share of repeats among the values around value i. The most
 * repeated of them is left out, because it may be a mass too. The estimate is
 * shrunk towards the share of tied values in the whole sample. */
static double chance_of_copy(const Tallies *t, double share_tied, Index i) {
  double values = COPY_PRIOR_VALUES - 1,
         copies = COPY_PRIOR_VALUES * share_tied, most = 0;
  for (Index j = max_index(i - COPY_WINDOW, 0);
       j <= i + COPY_WINDOW && j < t->n; j++) {
    const double own = j != i && is_tied(t->at[j]) ? t->at[j].repeats - 1 : 0;
    values += j != i;
    copies += own;
    most = greater(own, most);
  }
  return (copies - most) / (copies - most + values);
}

/* If a jump at an end of the sample were taken as rounded, half of it would
 * fall beyond the end, giving negative rainfall for example. So half the usual
 * ratio is enough there, unless the counts rise steeply towards that end. */
static double mass_ratio(const Tallies *t, Index i, bool is_jump) {
  if (!is_jump || (i > 0 && i < t->n - 1))
    return MASS_RATIO;
  const Index inward = i == 0 ? 1 : -1;
  const double rise = t->at[i + inward].repeats / t->at[i + 2 * inward].repeats;
  return MASS_RATIO * clamp(rise, 1, 2) / 2;
}

typedef struct {
  double size, distinct, share_tied, share_rounded;
  double below; /* the number of observations below the value being tested */
} TieCounts;

static TieCounts count_ties(const Tallies *t, double share_rounded) {
  const double never_zero = 0.01;
  /* Leave out the value being tested, which is tied. */
  TieCounts c = {.share_tied = never_zero - 1, .share_rounded = share_rounded};
  for (const Tally *own = t->at; own < t->at + t->n; own++) {
    c.size += own->repeats;
    c.distinct += own->is_lump ? own->repeats : 1;
    c.share_tied += is_tied(*own);
  }
  c.share_tied /= c.distinct;
  return c;
}

/* A true peak of the density may be one step wide, so a mass must exceed its
 * neighbour's count plus a standard error several times over.
 *
 * A jump is a value so frequent that no continuous CDF can follow it, whether
 * or not its repeats are copies. For a jump, the neighbouring counts are
 * discounted by the probability of rounding. A jump with almost nothing beyond
 * it is a zero or a top code, so it is not compared with heaps. */
static bool is_beyond_chance(const Tallies *t, TieCounts c,
                             TieEvidence evidence, Index i) {
  const double r = t->at[i].repeats;
  const bool is_jump =
      r > greater(KOLMOGOROV_LIMIT * sqrt(c.size), LEAST_JUMP * c.size);
  const bool is_outer = lesser(c.below, c.size - c.below - r) < r / 10;
  const double neighbour_count =
      !is_jump ? evidence.neighbour_count
               : c.share_rounded * (is_outer ? evidence.low_neighbour_count
                                             : evidence.neighbour_count);
  if (r < FEWEST_IN_MASS || t->at[i].weight < LEAST_MASS * t->total ||
      r < mass_ratio(t, i, is_jump) *
              (neighbour_count + sqrt(neighbour_count) + evidence.on_grid))
    return false;
  const double q =
      greater((1 - evidence.on_grid) * chance_of_copy(t, c.share_tied, i),
              (1 - c.share_rounded) * c.share_tied);
  return is_jump || pow(q, r - 1) < FALSE_MASS_RATE / c.distinct;
}

static bool is_stated_mass(const Sample *sample, double x) {
  bool found = false;
  for (Index k = 0; k < sample->mass_count; k++)
    found |= fabs(sample->masses[k] - x) <= 1e-12 * fabs(x);
  return found;
}

static bool is_mass(const Sample *sample, const Tallies *t, TieCounts counts,
                    const TieEvidence *evidence, Index i) {
  const double x = t->at[i].value;
  if (sample->states_masses)
    return is_stated_mass(sample, x);
  if (!is_tied(t->at[i]) || t->n < 3)
    return false;
  if (!sample->is_discrete &&
      (x == sample->support[LEFT] || x == sample->support[RIGHT]))
    return true;
  return is_beyond_chance(t, counts, evidence[i], i);
}

/* The share of a mass's count that stays with the density, because its place on
 * a grid would have held that much anyway. A mass on an outermost value becomes
 * a bound and leaves nothing, unless the sample is discrete. */
static double share_left(const Sample *sample, const Tallies *t,
                         const TieEvidence *evidence, Index i) {
  if (!is_tied(t->at[i]) || t->n < 2 ||
      ((i == 0 || i == t->n - 1) && !sample->is_discrete))
    return 0;
  const double beside = t->at[i > 0 ? i - 1 : 1].repeats +
                        t->at[i + 1 < t->n ? i + 1 : i - 1].repeats;
  return lesser(evidence[i].on_grid * beside / t->at[i].repeats, 1) / 2;
}

typedef struct {
  int n;
  Index at[MOST_MASSES];
} Choice;

/* When the list is full, the lightest mass is dropped. One place stays free for
 * a mass at the origin of a censored sample. */
static void choose(const Tallies *t, Index i, Choice *c) {
  int lightest = 0;
  c->at[c->n++] = i;
  if (c->n < MOST_MASSES)
    return;
  for (int k = 1; k < c->n; k++)
    if (t->at[c->at[k]].weight < t->at[c->at[lightest]].weight)
      lightest = k;
  memmove(c->at + lightest, c->at + lightest + 1,
          (size_t)(--c->n - lightest) * sizeof *c->at);
}

/* One value says nothing about a density, and nor do two repeated values,
 * unless a resolution is stated or there are censored values too. */
static bool has_no_density(const Sample *sample, const Tallies *t, int masses) {
  if (sample->low || (sample->resolution > 0 && !sample->is_discrete))
    return false;
  return t->n - masses < 2 || (t->n == 2 && !sample->states_masses &&
                               t->at[0].repeats + t->at[1].repeats > 2);
}

void take_masses(const Sample *sample, const Coarsening *rounding, Tallies *t,
                 Masses *masses) {
  TieCounts counts = count_ties(t, rounding->share_rounded);
  const TieEvidence *evidence = rounding->evidence;
  Choice chosen = {0};
  double left[MOST_MASSES];
  /* A first time that is rounded up collects all the early events. */
  const Index first = rounding->is_rounded_up && !sample->states_masses;
  for (Index i = 0; i < t->n; counts.below += t->at[i++].repeats)
    if (i >= first && is_mass(sample, t, counts, evidence, i))
      choose(t, i, &chosen);
  const bool takes_all = has_no_density(sample, t, chosen.n);
  masses->n = takes_all ? (int)t->n : chosen.n;
  for (int k = 0; k < masses->n; k++)
    left[k] = takes_all ? 0 : share_left(sample, t, evidence, chosen.at[k]);
  for (int k = 0; k < masses->n; k++) {
    Tally *tally = t->at + (takes_all ? k : chosen.at[k]);
    masses->x[k] = tally->value;
    masses->share[k] = tally->weight * (1 - left[k]) / t->total;
    tally->weight *= left[k];
    tally->repeats = greater(tally->repeats * left[k], 1);
  }
  Index kept = 0;
  for (Index i = 0; i < t->n; i++)
    if (t->at[i].weight > 0)
      t->at[kept++] = t->at[i];
  t->n = kept;
}
