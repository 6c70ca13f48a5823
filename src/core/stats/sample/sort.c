#include "stats/sample/sort.h"

#include "base/numbers.h"

enum { MOST_BUCKETS = 256, SHORT_RUN = 16, EVEN_LEVELS = 4 };

/* A lump is a small part of the sample, and of the tail that it lies in. */
Index largest_lump(const Tallies *out, Index rank, Index count) {
  const double beyond =
      lesser((double)rank, (double)(out->rows - rank - count));
  return out->rows < FEWEST_TO_LUMP
             ? 0
             : (Index)lesser((double)out->rows / 1024, beyond / 32);
}

static void emit(Tallies *out, const Item *item, Index count, bool is_lump) {
  double weight = 0, shift = 0;
  for (Index i = 0; i < count; i++)
    weight += item[i].weight;
  for (Index i = 0; is_lump && i < count; i++)
    shift += item[i].weight / weight * (item[i].value - item[0].value);
  out->at[out->n++] =
      (Tally){item[0].value + shift, weight, (double)count, is_lump};
}

static void emit_short_run(Tallies *out, Item *item, Index count) {
  for (Index i = 1; i < count; i++) {
    const Item moving = item[i];
    Index j = i;
    for (; j > 0 && item[j - 1].value > moving.value; j--)
      item[j] = item[j - 1];
    item[j] = moving;
  }
  for (Index i = 0; i < count; i++)
    emit(out, item + i, 1, false);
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

static void condense(Tallies *out, Item *item, Item *spare, Index count,
                     Index rank, int level) {
  double low = item[0].value, high = low;
  for (Index i = 1; i < count; i++) {
    low = lesser(item[i].value, low);
    high = greater(item[i].value, high);
  }
  const Index lump = largest_lump(out, rank, count);
  if (low == high || (count <= lump && isfinite(high - low))) {
    emit(out, item, count, low != high);
  } else if (count <= SHORT_RUN) {
    emit_short_run(out, item, count);
  } else {
    const int buckets =
        (int)median(8, 2 * (double)count / (double)(lump + 4), MOST_BUCKETS);
    Index end[MOST_BUCKETS + 1], start = 0;
    scatter(item, count, buckets_between(low, high, buckets, level), buckets,
            spare, end);
    for (int k = 0; k < buckets; start = end[k++])
      if (end[k] > start)
        condense(out, spare + start, item + start, end[k] - start, rank + start,
                 level + 1);
  }
}

void sort_items(Item *item, Item *spare, Index count, Index rank,
                Tallies *out) {
  condense(out, item, spare, count, rank, 0);
}
