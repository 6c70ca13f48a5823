/* A bucket sort that stops at buckets too small to matter. */
#include "tally.h"

#include "base/numbers.h"

enum { MOST_BUCKETS = 256, SHORT_RUN = 16, EVEN_LEVELS = 4 };

typedef struct {
  double value, weight;
} Item;

typedef struct {
  Index size; /* of the sample */
  Tallies *out;
} Sorter;

size_t tally_scratch_bytes(Index n) { return 2 * (size_t)n * sizeof(Item); }

/* A lump is a small part of the sample, and of the tail that it lies in. */
static Index largest_lump(const Sorter *s, Index rank, Index count) {
  const double beyond = lesser((double)rank, (double)(s->size - rank - count));
  return s->size < 16384 ? 0
                         : (Index)lesser((double)s->size / 2048, beyond / 32);
}

static void emit(const Sorter *s, const Item *item, Index count, bool is_lump) {
  double weight = 0, shift = 0;
  for (Index i = 0; i < count; i++)
    weight += item[i].weight;
  for (Index i = 0; is_lump && i < count; i++)
    shift += item[i].weight / weight * (item[i].value - item[0].value);
  s->out->at[s->out->n++] =
      (Tally){item[0].value + shift, weight, (double)count, is_lump};
}

static void emit_short_run(const Sorter *s, Item *item, Index count) {
  for (Index i = 1; i < count; i++) {
    const Item moving = item[i];
    Index j = i;
    for (; j > 0 && item[j - 1].value > moving.value; j--)
      item[j] = item[j - 1];
    item[j] = moving;
  }
  for (Index i = 0; i < count; i++)
    emit(s, item + i, 1, false);
}

/* Buckets are even in the value, which no change of units disturbs. Values that
 * span many decades outlast a few such levels, and then go by their bits. */
typedef struct {
  double low, per_width, start;
  bool by_bits;
} Buckets;

static uint64_t rank_among_doubles(double x) {
  return x < 0 ? ~bits_of(x) : bits_of(x) | UINT64_C(1) << 63;
}

static double distance(double low, double x, bool by_bits) {
  return by_bits ? (double)(rank_among_doubles(x) - rank_among_doubles(low))
                 : x - low;
}

/* The irrational margin keeps rounded values off the edges of the buckets. */
static Buckets buckets_between(double low, double high, int count, int level) {
  const double margin = 0.36787944117144233, span = high - low;
  const bool by_bits = level >= EVEN_LEVELS || span > 1e300 || span < 1e-300;
  return (Buckets){low, (count - 2 * margin) / distance(low, high, by_bits),
                   margin, by_bits};
}

static int bucket_of(Buckets b, double x) {
  return (int)(b.start + b.per_width * distance(b.low, x, b.by_bits));
}

/* Leaves in `end` where each bucket ends. */
static void scatter(const Item *from, Index count, Buckets b, int buckets,
                    Item *to, Index *end) {
  memset(end, 0, (size_t)(buckets + 1) * sizeof *end);
  for (Index i = 0; i < count; i++)
    end[bucket_of(b, from[i].value) + 1]++;
  for (int k = 1; k < buckets; k++)
    end[k] += end[k - 1];
  for (Index i = 0; i < count; i++)
    to[end[bucket_of(b, from[i].value)]++] = from[i];
}

static void condense(const Sorter *s, Item *item, Item *spare, Index count,
                     Index rank, int level) {
  double low = item[0].value, high = low;
  for (Index i = 1; i < count; i++) {
    low = lesser(item[i].value, low);
    high = greater(item[i].value, high);
  }
  const Index lump = largest_lump(s, rank, count);
  if (low == high || (count <= lump && isfinite(high - low))) {
    emit(s, item, count, low != high);
  } else if (count <= SHORT_RUN) {
    emit_short_run(s, item, count);
  } else {
    const int buckets =
        (int)median(8, 2 * (double)count / (double)(lump + 4), MOST_BUCKETS);
    Index end[MOST_BUCKETS + 1], start = 0;
    scatter(item, count, buckets_between(low, high, buckets, level), buckets,
            spare, end);
    for (int k = 0; k < buckets; start = end[k++])
      if (end[k] > start)
        condense(s, spare + start, item + start, end[k] - start, rank + start,
                 level + 1);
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

static Index load_items(const Sample *sample, Item *item, Tallies *t) {
  t->heaviest = sample->weight ? 0 : 1;
  for (Index i = 0; sample->weight && i < sample->n; i++)
    t->heaviest = greater(sample->weight[i], t->heaviest);
  Index count = 0;
  double total = 0, squares = 0;
  for (Index i = 0; i < sample->n; i++) {
    const double weight = sample->weight ? sample->weight[i] / t->heaviest : 1;
    if (weight > 0x1p-44) {
      item[count++] = (Item){sample->x[i] + 0.0, weight};
      total += weight;
      squares += weight * weight;
    }
  }
  t->rows = count;
  t->total = total;
  t->squares = squares;
  return count;
}

Tallies tally_sample(const Sample *sample, Tally *room, void *scratch) {
  Tallies tallies = {.at = room};
  Item *item = scratch;
  const Sorter sorter = {load_items(sample, item, &tallies), &tallies};
  if (sorter.size > 0) {
    condense(&sorter, item, item + sorter.size, sorter.size, 0, 0);
    merge_ties(&tallies, sample->support);
  }
  return tallies;
}
