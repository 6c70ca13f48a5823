#include "dist/from_sample/ties/weights.h"

/* Counts are often computed, as in 0.07 * 1e4, and then miss by rounding. */
static bool is_whole(double weight) {
  return fabs(weight - round(weight)) <=
         WHOLE_TOLERANCE * lesser(weight, 1) + 8 * DBL_EPSILON * weight;
}

typedef struct {
  double least; /* of the positive weights */
  Index ones;
  bool are_whole;
} WeightSummary;

static WeightSummary summarise_weights(const Sample *sample) {
  WeightSummary w = {INFINITY, 0, true};
  for (Index i = 0; i < sample->n; i++) {
    const double weight = sample->weight[i];
    w.are_whole &= is_whole(weight);
    w.ones += fabs(weight - 1) <= WHOLE_TOLERANCE;
    w.least = weight > 0 ? lesser(weight, w.least) : w.least;
  }
  return w;
}

/* Proportions do not show the size, but the smallest of them is at least one
 * observation. */
double table_size(const Sample *sample, double heaviest, double total) {
  const WeightSummary w = summarise_weights(sample);
  if (w.are_whole || (sample->weight_type == FREQUENCY_WEIGHTS &&
                      total * heaviest >= (double)sample->n))
    return clamp(total * heaviest, 2, LARGEST_SIZE);
  return clamp(total * (heaviest / w.least),
               sample->is_binned ? LEAST_SIZE_OF_BIN_SHARES : 2,
               LARGEST_SIZE_OF_SHARES);
}

/* Whether most gaps between values are about as long as the gap before. */
static bool lie_on_grid(const Tallies *t) {
  Index even = 0;
  for (Index i = 1; i + 1 < t->n; i++)
    even += fabs(gap_after(t, i) / gap_after(t, i - 1) - 1) < TABLE_GAP_CHANGE;
  return 2 * even > max_index(t->n - 2, 0);
}

/* A frequency table lists each observation once, and its values are few or lie
 * on a grid. Counts of any other kind include many ones, unlike the weights of
 * a survey or the sizes of populations. */
static WeightType guess_weight_type(const Sample *sample, const Tallies *t,
                                    WeightSummary w, bool lists_each_once) {
  const bool are_two_shares =
      t->n < 3 && fabs(t->total * t->heaviest - 1) < 1e-6;
  const bool is_table =
      lists_each_once && (lie_on_grid(t) || are_two_shares ||
                          (w.are_whole && t->n < FEW_TABLE_VALUES));
  if (sample->weight_type != AUTO_WEIGHTS)
    return sample->weight_type;
  return is_table || (w.are_whole && ROWS_PER_UNIT_WEIGHT * w.ones >= t->rows)
             ? FREQUENCY_WEIGHTS
             : SAMPLING_WEIGHTS;
}

void count_repeats_by_weight(Tallies *t) {
  for (Tally *own = t->at; own < t->at + t->n; own++)
    own->repeats = whole_repeats(own->weight / t->total * t->size);
}

/* A survival curve keeps only the total weight at each time. Where that merges
 * subjects, their number stands in for Kish's size. */
void interpret_weights(const Sample *sample, Index distinct, Tallies *t) {
  t->size = t->total / t->squares * t->total;
  if (!sample->weight)
    return;
  const WeightSummary w = summarise_weights(sample);
  const double rows = greater(sample->subjects, (double)t->rows);
  const double sum = t->total * t->heaviest;
  if (fabs(sum - sample->subjects) < 1e-6 * sum ||
      (w.are_whole && sum < sample->subjects)) {
    t->size = sum; /* a curve without weights */
  } else {
    t->weight_type = guess_weight_type(sample, t, w, rows == (double)distinct);
    if (t->weight_type == FREQUENCY_WEIGHTS)
      t->size = table_size(sample, t->heaviest, t->total);
    else if (rows > (double)t->rows)
      t->size = rows;
  }
  if (rows_are_totals(sample, t->weight_type))
    count_repeats_by_weight(t);
}
