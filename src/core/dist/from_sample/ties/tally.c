/* A large sample is first counted in a fixed set of buckets, in one pass. Only
 * the values of buckets that are too full for a lump are sorted. */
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

/* Placed by the quantiles of a few evenly spaced rows. An irrational factor
 * keeps rounded values off the edges of the buckets. */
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
  enum { PARTS_OF_SAMPLE = 1024, PARTS_OF_TAIL = 32 };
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

/* Appends sorted rows, which follow `rank` others. Equal values stay together.
 */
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
  const double past_ties = 1 + 0x1p-30; /* so that rounding picks no side */
  double left = share * tallies->total * past_ties;
  Index i = 0;
  while (i + 1 < tallies->n && (left -= tallies->at[i].weight) >= 0)
    i++;
  return tallies->at[i].value;
}

/* Whether most gaps are within a quarter of the one before. */
static bool lie_on_grid(const Tallies *t) {
  Index even = 0;
  for (Index i = 1; i + 1 < t->n; i++)
    even += fabs(gap_after(t, i) / gap_after(t, i - 1) - 1) < 0.251;
  return 2 * even > max_index(t->n - 2, 0);
}

typedef struct {
  double least;
  Index ones;
  bool are_whole;
} WeightSummary;

static WeightSummary summarise_weights(const Sample *sample) {
  WeightSummary w = {INFINITY, 0, true};
  for (Index i = 0; i < sample->n; i++) {
    const double weight = sample->weight[i];
    w.are_whole &= weight == floor(weight);
    w.ones += weight == 1;
    w.least = weight > 0 ? lesser(weight, w.least) : w.least;
  }
  return w;
}

/* A larger size would ask for more digits than the fit has. */
static const double LARGEST_SIZE = 1e7;

/* Shares do not tell the size, but the least of them is one value or more, up
 * to a cap. The shares of bins are meant to be kept, so those count for many.
 */
static const double MOST_FROM_SHARES = 1e4, FEWEST_FROM_BIN_SHARES = 1e3;

double table_size(const Sample *sample, double heaviest, double total) {
  const WeightSummary w = summarise_weights(sample);
  if (w.are_whole || (sample->weight_type == FREQUENCY_WEIGHTS &&
                      total * heaviest >= (double)sample->n))
    return clamp(total * heaviest, 2, LARGEST_SIZE);
  return clamp(total * (heaviest / w.least),
               sample->is_binned ? FEWEST_FROM_BIN_SHARES : 2,
               MOST_FROM_SHARES);
}

/* A table lists each value once, and its values are few or lie on a grid.
 * Counts of any other kind include many ones; a survey's weights and the sizes
 * of populations do not. */
static WeightType guess_weight_type(const Sample *sample, const Tallies *t) {
  enum { FEW_VALUES = 10, ROWS_PER_ONE = 10 };
  const WeightSummary w = summarise_weights(sample);
  const bool are_counts_or_shares =
      w.are_whole || fabs(t->total * t->heaviest - 1) < 1e-6;
  const bool is_table =
      t->rows == t->n &&
      (lie_on_grid(t) ||
       (t->n < (w.are_whole ? FEW_VALUES : 3) && are_counts_or_shares));
  return is_table || (w.are_whole && ROWS_PER_ONE * w.ones >= t->rows)
             ? FREQUENCY_WEIGHTS
             : SAMPLING_WEIGHTS;
}

static void set_size(const Sample *sample, Tallies *t) {
  t->size = t->total / t->squares * t->total;
  if (!sample->weight)
    return;
  t->weight_type = sample->weight_type == AUTO_WEIGHTS
                       ? guess_weight_type(sample, t)
                       : sample->weight_type;
  if (t->weight_type == SAMPLING_WEIGHTS)
    return;
  t->size = table_size(sample, t->heaviest, t->total);
  for (Tally *own = t->at; own < t->at + t->n; own++)
    own->repeats = whole_repeats(own->weight / t->total * t->size);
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
  set_size(sample, &t);
  return t;
}
