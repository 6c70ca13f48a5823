/* A large sample is first sifted through a fixed set of slots, in one pass.
 * Only the values of slots too full for a lump are copied and sorted. */
#include "stats/sample/tally.h"

#include "base/numbers.h"
#include "stats/sample/sort.h"

enum { SLOTS = 4095, PROBES = 251 };

typedef struct {
  double first, weight, shift; /* the weighted sum of distances from `first` */
  Index count, next;           /* where its next value goes, if it is sorted */
  bool is_mixed, is_sorted;
} Slot;

/* Half the slots lie within `width` of `centre`. */
typedef struct {
  double centre, width;
  int slots;
  Slot *slot;
} Sieve;

size_t tally_scratch_bytes(Index n) {
  return SLOTS * sizeof(Slot) + 2 * (size_t)n * sizeof(Item);
}

/* Every step rounds monotonically, so the slots keep the values' order. */
static inline Slot *slot_of(const Sieve *s, double x) {
  const double off = x - s->centre;
  const double u = copysign(1 - s->width / (fabs(off) + s->width), off);
  return s->slot + (int)((u + 1) * (s->slots / 2.0 - 0.01) + 0.01);
}

/* The irrational factor keeps rounded values off the edges of the slots. */
static Sieve sieve_for(const Sample *sample, Tally *room, Slot *slot) {
  if (sample->n < FEWEST_TO_LUMP)
    return (Sieve){0, 1, 1, slot};
  Item *probe = (Item *)(slot + SLOTS);
  Tallies few = {.at = room, .total = PROBES};
  for (Index k = 0; k < PROBES; k++)
    probe[k] = (Item){sample->x[k * (sample->n / PROBES)] + 0.0, 1};
  sort_items(probe, probe + PROBES, PROBES, 0, &few);
  const double span = tally_quantile(&few, 0.9) - tally_quantile(&few, 0.1);
  const double width = span > 0 ? lesser(span / 2.7182818, 1e290) : 1;
  return (Sieve){tally_quantile(&few, 0.5), width, SLOTS, slot};
}

/* Zero for a value that is left out. */
static double weight_of(const Sample *sample, const Tallies *t, Index i) {
  const double weight = sample->weight ? sample->weight[i] / t->heaviest : 1;
  return weight > 0x1p-44 ? weight : 0;
}

static void sift(const Sample *sample, Sieve sieve, Tallies *t) {
  double squares = 0;
  memset(sieve.slot, 0, (size_t)sieve.slots * sizeof(Slot));
  for (Index i = 0; i < sample->n; i++) {
    const double x = sample->x[i] + 0.0, weight = weight_of(sample, t, i);
    if (weight == 0)
      continue;
    Slot *slot = slot_of(&sieve, x);
    if (slot->count++ == 0)
      slot->first = x;
    slot->weight += weight;
    slot->shift += weight * (x - slot->first);
    slot->is_mixed |= x != slot->first;
    squares += weight * weight;
  }
  t->squares = squares;
  for (int k = 0; k < sieve.slots; k++) {
    t->rows += sieve.slot[k].count;
    t->total += sieve.slot[k].weight;
  }
}

/* Copies the values of the slots that must be sorted, and returns how many. */
static Index gather(const Sample *sample, Sieve sieve, const Tallies *t,
                    Item *item) {
  Index rank = 0, count = 0;
  for (Slot *slot = sieve.slot; slot < sieve.slot + sieve.slots; slot++) {
    slot->is_sorted =
        slot->is_mixed && (slot->count > largest_lump(t, rank, slot->count) ||
                           !isfinite(slot->shift));
    slot->next = count;
    count += slot->is_sorted ? slot->count : 0;
    rank += slot->count;
  }
  for (Index i = 0; count > 0 && i < sample->n; i++) {
    Slot *slot = slot_of(&sieve, sample->x[i] + 0.0);
    if (slot->is_sorted && weight_of(sample, t, i) > 0)
      item[slot->next++] = (Item){sample->x[i] + 0.0, weight_of(sample, t, i)};
  }
  return count;
}

static void empty_slots(Sieve sieve, Item *item, Item *spare, Tallies *t) {
  Index rank = 0;
  for (const Slot *slot = sieve.slot; slot < sieve.slot + sieve.slots; slot++) {
    if (slot->is_sorted)
      sort_items(item + slot->next - slot->count, spare, slot->count, rank, t);
    else if (slot->count > 0)
      t->at[t->n++] =
          (Tally){slot->first + slot->shift / slot->weight, slot->weight,
                  (double)slot->count, slot->is_mixed};
    rank += slot->count;
  }
}

double tally_quantile(const Tallies *tallies, double share) {
  double left = share * tallies->total * (1 + 0x1p-30);
  Index i = 0;
  while (i + 1 < tallies->n && (left -= tallies->at[i].weight) >= 0)
    i++;
  return tallies->at[i].value;
}

/* Differences such as 5.3 - 5.1 are off by far more than their last bit. */
static bool are_tied(double a, double b, double spread) {
  return nearly_equal(a, b) ||
         b - a <= lesser(0x1p-40 * fabs(a), 0x1p-30 * spread);
}

static void merge_ties(Tallies *t, const double *support) {
  const double spread = tally_quantile(t, 0.75) - tally_quantile(t, 0.25);
  Index kept = 0;
  for (Index i = 1; i < t->n; i++) {
    Tally *last = t->at + kept;
    const Tally next = t->at[i];
    if (!are_tied(last->value, next.value, spread)) {
      t->at[++kept] = next;
      continue;
    }
    if (next.value == support[RIGHT] ||
        (next.repeats > last->repeats && last->value != support[LEFT]))
      last->value = next.value;
    last->weight += next.weight;
    last->repeats += next.repeats;
  }
  t->n = kept + 1;
}

Tallies tally_sample(const Sample *sample, Tally *room, void *scratch) {
  Tallies t = {.at = room, .heaviest = sample->weight ? 0 : 1};
  for (Index i = 0; sample->weight && i < sample->n; i++)
    t.heaviest = greater(sample->weight[i], t.heaviest);
  if (t.heaviest == 0 || sample->n == 0)
    return t;
  const Sieve sieve = sieve_for(sample, room, scratch);
  Item *item = (Item *)(sieve.slot + SLOTS);
  sift(sample, sieve, &t);
  empty_slots(sieve, item, item + gather(sample, sieve, &t, item), &t);
  merge_ties(&t, sample->support);
  return t;
}
