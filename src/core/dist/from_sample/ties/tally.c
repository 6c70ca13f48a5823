/* To save time, a large sample is first counted into a fixed set of buckets. A
 * bucket with few enough values becomes a lump, and only the others are sorted.
 */
#include "dist/from_sample/ties/tally.h"

#include "base/sort.h"
#include "dist/from_sample/ties/near_ties.h"

/* A smaller sample has one bucket and no lumps. */
enum { FEWEST_TO_LUMP = MOST_TALLIES, BUCKETS = 4095 };

typedef struct {
  double first, weight, shift; /* the weighted sum of distances from `first` */
  Index count, next;           /* where its next row goes, if it is sorted */
  bool is_mixed, is_sorted;
} Bucket;

/* Half the buckets lie within `width` of `centre`. */
typedef struct {
  double centre, width;
  int count;
  Bucket *bucket;
} Histogram;

size_t tally_scratch_bytes(Index n) {
  return (n < FEWEST_TO_LUMP ? 1 : BUCKETS) * sizeof(Bucket) +
         (size_t)n * (2 * sizeof(Ranked) + sizeof(int));
}

/* Every step rounds monotonically, so the buckets keep the values' order. */
static inline Bucket *bucket_of(const Histogram *h, double x) {
  const double off = x - h->centre, inset = 0.01;
  const double u = copysign(1 - h->width / (fabs(off) + h->width), off);
  return h->bucket + (int)((u + 1) * (h->count / 2.0 - inset) + inset);
}

/* Places the buckets by the quantiles of a few evenly spaced rows. An
 * irrational factor keeps rounded values off their edges. */
static Histogram histogram_for(const Sample *sample, Bucket *bucket) {
  enum { PROBES = 251 };
  if (sample->n < FEWEST_TO_LUMP)
    return (Histogram){0, 1, 1, bucket};
  int row[PROBES];
  Ranked scratch[2 * PROBES];
  for (int k = 0; k < PROBES; k++)
    row[k] = k * (int)(sample->n / PROBES);
  sort_rows(sample->x, row, PROBES, scratch);
  const double span =
      sample->x[row[9 * PROBES / 10]] - sample->x[row[PROBES / 10]];
  const double width = span > 0 ? lesser(span * exp(-1), 1e290) : 1;
  return (Histogram){sample->x[row[PROBES / 2]], width, BUCKETS, bucket};
}

/* Zero for a value that is left out. */
static double weight_of(const Sample *sample, const Tallies *t, Index i) {
  const double weight = sample->weight ? sample->weight[i] / t->heaviest : 1;
  return weight > NEGLIGIBLE_WEIGHT ? weight : 0;
}

static void fill_buckets(const Sample *sample, Histogram h, Tallies *t) {
  double squares = 0;
  memset(h.bucket, 0, (size_t)h.count * sizeof(Bucket));
  for (Index i = 0; i < sample->n; i++) {
    const double x = sample->x[i] + 0.0, weight = weight_of(sample, t, i);
    if (weight == 0)
      continue;
    Bucket *bucket = bucket_of(&h, x);
    if (bucket->count++ == 0)
      bucket->first = x;
    bucket->weight += weight;
    bucket->shift += weight * (x - bucket->first);
    bucket->is_mixed |= x != bucket->first;
    squares += weight * weight;
  }
  t->squares = squares;
  for (int k = 0; k < h.count; k++) {
    t->rows += h.bucket[k].count;
    t->total += h.bucket[k].weight;
  }
}

/* Whether `count` values from this rank on are too small a share of the sample,
 * and of the tail that they lie in, for their spread to matter. */
static bool may_lump(const Tallies *t, Index rank, Index count) {
  const Index beyond = min_index(rank, t->rows - rank - count);
  return t->rows >= FEWEST_TO_LUMP &&
         count <= min_index(t->rows / PARTS_OF_SAMPLE, beyond / PARTS_OF_TAIL);
}

/* Lists the rows of the buckets that must be sorted, bucket by bucket. */
static void gather_rows(const Sample *sample, Histogram h, const Tallies *t,
                        int *row) {
  Index rank = 0, count = 0;
  for (Bucket *b = h.bucket; b < h.bucket + h.count; b++) {
    b->is_sorted =
        b->is_mixed && !(may_lump(t, rank, b->count) && isfinite(b->shift));
    b->next = count;
    count += b->is_sorted ? b->count : 0;
    rank += b->count;
  }
  for (Index i = 0; count > 0 && i < sample->n; i++) {
    Bucket *b = bucket_of(&h, sample->x[i] + 0.0);
    if (b->is_sorted && weight_of(sample, t, i) > 0)
      row[b->next++] = (int)i;
  }
}

/* Appends sorted rows, of which the first has this rank in the sample. Equal
 * values are never split between lumps. */
static void add_sorted_rows(const Sample *sample, const int *row, Index count,
                            Index rank, Tallies *t) {
  for (Index first = 0, end, lump_start = 0; first < count; first = end) {
    Tally own = {sample->x[row[first]] + 0.0, 0, 0, false};
    for (end = first; end < count && sample->x[row[end]] == own.value; end++)
      own.weight += weight_of(sample, t, row[end]);
    own.repeats = (double)(end - first);
    if (first == 0 || !may_lump(t, rank + lump_start, end - lump_start) ||
        isinf(own.value - t->at[t->n - 1].value)) {
      lump_start = first;
      t->at[t->n++] = own;
      continue;
    }
    Tally *lump = t->at + t->n - 1;
    lump->weight += own.weight;
    lump->value += own.weight / lump->weight * (own.value - lump->value);
    lump->repeats += own.repeats;
    lump->is_lump = true;
  }
}

static void empty_buckets(const Sample *sample, Histogram h, Tallies *t) {
  Ranked *scratch = (Ranked *)(void *)(h.bucket + h.count);
  int *row = (int *)(void *)(scratch + 2 * sample->n);
  Index rank = 0;
  gather_rows(sample, h, t, row);
  for (const Bucket *b = h.bucket; b < h.bucket + h.count; rank += b++->count)
    if (b->is_sorted) {
      sort_rows(sample->x, row + b->next - b->count, b->count, scratch);
      add_sorted_rows(sample, row + b->next - b->count, b->count, rank, t);
    } else if (b->count > 0) {
      t->at[t->n++] = (Tally){b->first + b->shift / b->weight, b->weight,
                              (double)b->count, b->is_mixed};
    }
}

double tally_quantile(const Tallies *tallies, double share) {
  double left = share * tallies->total;
  Index i = 0;
  while (i + 1 < tallies->n && (left -= tallies->at[i].weight) >= 0)
    i++;
  return tallies->at[i].value;
}

Tallies tally_sample(const Sample *sample, Tally *room, void *scratch) {
  Tallies t = {.at = room, .heaviest = sample->weight ? 0 : 1};
  for (Index i = 0; sample->weight && i < sample->n; i++)
    t.heaviest = greater(sample->weight[i], t.heaviest);
  if (t.heaviest == 0 || sample->n == 0)
    return t;
  const Histogram histogram = histogram_for(sample, scratch);
  fill_buckets(sample, histogram, &t);
  empty_buckets(sample, histogram, &t);
  merge_near_ties(&t, sample->support);
  return t;
}
