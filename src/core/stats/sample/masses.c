#include "stats/sample/masses.h"

#include "base/elementary.h"

/* A grid whose places expect fewer values than this is mostly empty. */
static const double SPARSE = 0.51;

static bool towers_over_heaps(const Tallies *t, const Peaks *heaps, Index i) {
  int k = 0;
  while (k < heaps->n && heaps->at[k] < i)
    k++;
  const double factor = i == 0 || i == t->n - 1 ? 2 : 5;
  for (int j = k - 2; j <= k + 2; j++)
    if (j != k && factor * repeats_of(t, heaps, j) > t->at[i].repeats)
      return false;
  return true;
}

/* How often rounding alone would repeat value i: the values around it, spread
 * over a grid as fine as their least gap, or else as their own ties suggest.
 * The most repeated is left out, since it may be a mass too. */
static double chance_repeats(const Tallies *t, Index i) {
  const Index first = i > 6 ? i - 6 : 0, last = i + 6 < t->n ? i + 6 : t->n - 1;
  double sum = 0, most = 0, step = INFINITY;
  for (Index j = first; j <= last; j++) {
    sum += j == i ? 0 : t->at[j].repeats;
    most = j == i ? most : greater(most, t->at[j].repeats);
    step = j < last ? lesser(gap_after(t, j), step) : step;
  }
  const double usual = (sum - most) / (double)(last - first - 1);
  const double places = (t->at[last].value - t->at[first].value) / step;
  return greater(usual * (double)(last - first) / places,
                 lesser(2 * (usual - 1), usual)) +
         0.01;
}

static double most_repeats_near(const Tallies *t, Index i) {
  double most = 1;
  for (Index j = i - 2; j <= i + 2; j++)
    most = j == i ? most : greater(most, repeats_of(t, NULL, j));
  return most;
}

/* Off a grid, copies and slight heaps repeat a value once more about as often
 * as they repeat one at all. These sums say how often that is. */
typedef struct {
  bool are_copies;
  double distinct, tied, repeats;
} Ties;

static Ties count_ties(const Tallies *t, bool are_copies) {
  Ties ties = {.are_copies = are_copies};
  for (const Tally *own = t->at; own < t->at + t->n; own++) {
    ties.distinct += own->is_lump ? own->repeats : 1;
    ties.tied += !own->is_lump && own->repeats > 1;
    ties.repeats += own->repeats;
  }
  return ties;
}

/* Minus the log of the chance of so many copies. */
static double surprise_as_copies(const Ties *ties, double repeats) {
  const double by_share = (ties->tied - 0.99) / ties->distinct;
  const double by_mean =
      1 - (ties->distinct - 1.01) / (ties->repeats - repeats);
  return -(repeats - 1) *
         steady_log(ties->are_copies ? greater(by_mean, by_share) : by_share);
}

/* The chance of a false mass anywhere in the sample is under 1 in 10,000. On a
 * full grid a peak may be that sharp, so a mass is surely five times higher. */
static bool stands_out(const Tallies *t, const Ties *ties, Index i) {
  const Tally *own = t->at + i;
  if (own->is_lump || own->repeats < 4 || own->weight < 0.00101 * t->total)
    return false;
  const double chance = chance_repeats(t, i),
               enough = steady_log(1e4 * ties->distinct);
  const double rival = most_repeats_near(t, i), n = own->repeats;
  if (n * steady_log(n / chance) - n + chance < enough) /* Chernoff's bound */
    return false;
  if ((chance < SPARSE || ties->are_copies) &&
      surprise_as_copies(ties, n) < enough)
    return false;
  return chance < SPARSE || n > 5 * (rival + 1.3 * sqrt(rival));
}

static bool is_mass(const Sample *sample, const Tallies *t, const Peaks *heaps,
                    const Ties *ties, Index i) {
  const Tally *own = t->at + i;
  if (!sample->is_discrete && own->repeats > 1 &&
      (own->value == sample->support[LEFT] ||
       own->value == sample->support[RIGHT]))
    return true;
  return stands_out(t, ties, i) && towers_over_heaps(t, heaps, i);
}

/* A mass leaves behind what its place on a grid would have held anyway. On an
 * outermost value it is a bound, and only a count has a cell beyond it. */
static double share_left(const Sample *sample, const Tallies *t, Index i) {
  const bool is_outer = i == 0 || i == t->n - 1;
  if ((is_outer && !sample->is_discrete) || chance_repeats(t, i) < SPARSE)
    return 0;
  const double beside = repeats_of(t, NULL, i - 1) + repeats_of(t, NULL, i + 1);
  return beside / (is_outer ? 1 : 2) / t->at[i].repeats;
}

typedef struct {
  int n;
  Index at[MOST_MASSES];
  double left[MOST_MASSES];
} Chosen;

static void move_masses(const Chosen *chosen, Tallies *t, Masses *masses) {
  masses->n = chosen->n;
  for (int k = 0; k < chosen->n; k++) {
    Tally *tally = t->at + chosen->at[k];
    masses->x[k] = tally->value;
    masses->share[k] = tally->weight * (1 - chosen->left[k]) / t->total;
    tally->weight *= chosen->left[k];
    tally->repeats *= chosen->left[k];
  }
  Index kept = 0;
  for (Index i = 0; i < t->n; i++)
    if (t->at[i].weight > 0)
      t->at[kept++] = t->at[i];
  t->n = kept;
}

/* One value, or two that repeat, say nothing of a density. */
static bool has_no_density(const Tallies *t, int masses) {
  return t->n - masses < 2 ||
         (t->n == 2 && t->at[0].repeats + t->at[1].repeats > 2);
}

void take_masses(const Sample *sample, const Peaks *heaps, bool are_copies,
                 Tallies *t, Masses *masses) {
  const Ties ties = count_ties(t, are_copies);
  Chosen chosen = {0};
  for (Index i = 0; t->n > 2 && i < t->n && chosen.n < MOST_MASSES - 1; i++)
    if (is_mass(sample, t, heaps, &ties, i)) {
      chosen.left[chosen.n] = share_left(sample, t, i);
      chosen.at[chosen.n++] = i;
    }
  if (has_no_density(t, chosen.n))
    for (chosen.n = 0; chosen.n < t->n; chosen.n++) {
      chosen.left[chosen.n] = 0;
      chosen.at[chosen.n] = chosen.n;
    }
  move_masses(&chosen, t, masses);
}
