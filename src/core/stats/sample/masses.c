#include "masses.h"

#include "base/numbers.h"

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

/* The chance, by Chernoff's bound, is under 1 in 10,000 for the whole sample.
 */
static bool stands_out(const Tallies *t, Index i) {
  const Tally *own = t->at + i;
  if (own->is_lump || own->repeats < 4 || own->weight < 0.00101 * t->total)
    return false;
  const double chance = chance_repeats(t, i);
  const double rival = chance < SPARSE ? 0 : most_repeats_near(t, i);
  const double surprise =
      own->repeats * log(own->repeats / chance) - own->repeats + chance;
  return own->repeats >= 5 * rival && surprise > log(1e4 * (double)t->n);
}

static bool is_mass(const Sample *sample, const Tallies *t, const Peaks *heaps,
                    Index i) {
  const Tally *own = t->at + i;
  if (!sample->is_discrete && own->repeats > 1 &&
      (own->value == sample->support[LEFT] ||
       own->value == sample->support[RIGHT]))
    return true;
  return stands_out(t, i) && towers_over_heaps(t, heaps, i);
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

void take_masses(const Sample *sample, const Peaks *heaps, Tallies *t,
                 Masses *masses) {
  Chosen chosen = {0};
  for (Index i = 0; t->n > 2 && i < t->n && chosen.n < MOST_MASSES - 1; i++)
    if (is_mass(sample, t, heaps, i)) {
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
