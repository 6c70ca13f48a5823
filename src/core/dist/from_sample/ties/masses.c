#include "dist/from_sample/ties/masses.h"

/* The share of repeats among the values around value i, less the most repeated,
 * which may be a mass too. The whole sample counts as four more values. */
static double chance_of_copy(const Tallies *t, double share_tied, Index i) {
  enum { AROUND = 6, PRIOR_VALUES = 4 };
  double values = PRIOR_VALUES - 1, copies = PRIOR_VALUES * share_tied,
         most = 0;
  for (Index j = max_index(i - AROUND, 0); j <= i + AROUND && j < t->n; j++) {
    const double own = j != i && is_tied(t->at[j]) ? t->at[j].repeats - 1 : 0;
    values += j != i;
    copies += own;
    most = greater(own, most);
  }
  return (copies - most) / (copies - most + values);
}

/* A true peak of the density may be one step wide. So a mass occurs this many
 * times as often as its rival would if that were a standard error higher, and
 * on a grid once more. */
static const double MASS_RATIO = 4.01;

/* A jump at an end of the sample that is taken as rounded puts half its
 * probability beyond the end, as negative rainfall. So there half the ratio is
 * enough, over what the rise of the two counts before it leads one to expect.
 */
static double mass_ratio(const Tallies *t, Index i, bool is_jump) {
  if (!is_jump || (i > 0 && i < t->n - 1))
    return MASS_RATIO;
  const Index inward = i == 0 ? 1 : -1;
  const double rise = t->at[i + inward].repeats / t->at[i + 2 * inward].repeats;
  return MASS_RATIO * clamp(rise, 1, 2) / 2;
}

/* The chance of a false mass anywhere in a sample is kept under the first. A
 * mass with fewer repeats or a smaller share than the others is not worth one.
 */
static const double FALSE_MASS_RATE = 1e-4, FEWEST_IN_MASS = 4,
                    LEAST_MASS = 0.00101;

/* A value is a jump if its share is over Kolmogorov's 1% distance, which is the
 * first of these over sqrt(n), and over the second. No continuous CDF follows
 * that, whether it is made of copies or not. */
static const double KOLMOGOROV_LIMIT = 1.63, LEAST_JUMP = 0.0501;

typedef struct {
  double size, distinct, share_tied, share_rounded;
  double below; /* the repeats of the values before the one in question */
} TieCounts;

static TieCounts count_ties(const Tallies *t, double share_rounded) {
  const double never_zero = 0.01;
  /* The value in question is tied, and is left out. */
  TieCounts c = {.share_tied = never_zero - 1, .share_rounded = share_rounded};
  for (const Tally *own = t->at; own < t->at + t->n; own++) {
    c.size += own->repeats;
    c.distinct += own->is_lump ? own->repeats : 1;
    c.share_tied += is_tied(*own);
  }
  c.share_tied /= c.distinct;
  return c;
}

/* A grid excuses a jump only as far as the sample is taken as rounded. One with
 * next to nothing beyond it is a zero or a top code, not a heap. */
static bool is_beyond_chance(const Tallies *t, TieCounts c, Spike spike,
                             Index i) {
  const double r = t->at[i].repeats;
  const bool is_jump =
      r > greater(KOLMOGOROV_LIMIT * sqrt(c.size), LEAST_JUMP * c.size);
  const bool is_outer = lesser(c.below, c.size - c.below - r) < r / 10;
  const double rival =
      !is_jump ? spike.rival
               : c.share_rounded * (is_outer ? spike.low_rival : spike.rival);
  if (r < FEWEST_IN_MASS || t->at[i].weight < LEAST_MASS * t->total ||
      r < mass_ratio(t, i, is_jump) * (rival + sqrt(rival) + spike.on_grid))
    return false;
  const double q =
      greater((1 - spike.on_grid) * chance_of_copy(t, c.share_tied, i),
              (1 - c.share_rounded) * c.share_tied);
  return is_jump || pow(q, r - 1) < FALSE_MASS_RATE / c.distinct;
}

bool is_stated_mass(const Sample *sample, double x) {
  bool found = false;
  for (Index k = 0; k < sample->mass_count; k++)
    found |= fabs(sample->masses[k] - x) <= 1e-12 * fabs(x);
  return found;
}

static bool is_mass(const Sample *sample, const Tallies *t, TieCounts counts,
                    const Spike *spike, Index i) {
  const double x = t->at[i].value;
  if (sample->states_masses)
    return is_stated_mass(sample, x);
  if (!is_tied(t->at[i]) || t->n < 3)
    return false;
  if (!sample->is_discrete &&
      (x == sample->support[LEFT] || x == sample->support[RIGHT]))
    return true;
  return is_beyond_chance(t, counts, spike[i], i);
}

/* A mass leaves behind what its place on a grid would have held anyway. On an
 * outermost value it is a bound, and only a count has an interval beyond it. */
static double share_left(const Sample *sample, const Tallies *t,
                         const Spike *spike, Index i) {
  if (!is_tied(t->at[i]) || t->n < 2 ||
      ((i == 0 || i == t->n - 1) && !sample->is_discrete))
    return 0;
  const double beside = t->at[i > 0 ? i - 1 : 1].repeats +
                        t->at[i + 1 < t->n ? i + 1 : i - 1].repeats;
  return lesser(spike[i].on_grid * beside / t->at[i].repeats, 1) / 2;
}

typedef struct {
  int n;
  Index at[MOST_MASSES];
} Choice;

/* When there is no room, the lightest gives way. One place is kept free. */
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

/* One value says nothing of a density, and nor do two that repeat, unless the
 * caller knows better. */
static bool has_no_density(const Sample *sample, const Tallies *t, int masses) {
  if (sample->resolution > 0 && !sample->is_discrete)
    return false;
  return t->n - masses < 2 || (t->n == 2 && !sample->states_masses &&
                               t->at[0].repeats + t->at[1].repeats > 2);
}

void take_masses(const Sample *sample, const Coarsening *rounding, Tallies *t,
                 Masses *masses) {
  TieCounts counts = count_ties(t, rounding->share_rounded);
  const Spike *spike = rounding->spike;
  Choice chosen = {0};
  double left[MOST_MASSES];
  for (Index i = 0; i < t->n; counts.below += t->at[i++].repeats)
    if (is_mass(sample, t, counts, spike, i))
      choose(t, i, &chosen);
  const bool takes_all = has_no_density(sample, t, chosen.n);
  masses->n = takes_all ? (int)t->n : chosen.n;
  for (int k = 0; k < masses->n; k++)
    left[k] = takes_all ? 0 : share_left(sample, t, spike, chosen.at[k]);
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
