#include "dist/from_sample/ties/near_ties.h"

/* The result of a subtraction such as 5.3 - 5.1 is wrong by far more than its
 * last bit. A computed zero has no size to compare its error with, so the
 * spread of the sample is used. That is not done at an end of the sample, where
 * values may really be so close if the density is infinite there. */
static bool differ_by_roundoff(const Tallies *t, Tally a, Tally b,
                               double spread) {
  const double gap = b.value - a.value;
  const double depth =
      is_tied(a) || is_tied(b)
          ? INFINITY
          : lesser(a.value - t->at[0].value, t->at[t->n - 1].value - b.value);
  return nearly_equal(a.value, b.value) ||
         gap <= lesser(TIE_OF_VALUE * fabs(a.value), TIE_OF_SPREAD * spread) ||
         gap < TIE_OF_VALUE * lesser(spread, depth);
}

/* Where values repeat, a single value joins a neighbour that is far closer than
 * the gaps around them both, as after a change of units or storage in single
 * precision. */
static bool is_stray_copy(const Tallies *t, Index last, Index next,
                          double spread) {
  const Tally a = t->at[last], b = t->at[next];
  const Index before = max_index(last - 1, 0),
              after = min_index(next + 1, t->n - 1);
  const double around = lesser(before < last ? gap_after(t, before) : INFINITY,
                               after > next ? gap_after(t, next) : INFINITY);
  return b.value - a.value < TIE_OF_GAP * lesser(around, spread) &&
         !a.is_lump && !b.is_lump && !(is_tied(a) && is_tied(b)) &&
         (is_tied(a) || is_tied(b) || is_tied(t->at[before]) ||
          is_tied(t->at[after]));
}

/* A run of near ties is far narrower than the gaps on both its sides, and than
 * the usual gap. Returns the last value of the longest run that starts at
 * `first`, or `first` if there is none. */
static Index end_of_run(const Tallies *t, Index first, double gap_before,
                        double usual_gap) {
  const double widest = TIE_OF_GAP * lesser(gap_before, usual_gap);
  Index end = first;
  for (Index i = first + 1; i < t->n; i++) {
    const double span = t->at[i].value - t->at[first].value;
    if (!(span < widest))
      break;
    if (i + 1 == t->n || span < TIE_OF_GAP * gap_after(t, i))
      end = i;
  }
  return end;
}

static double quartile_range(const Tallies *t) {
  return tally_quantile(t, 0.75) - tally_quantile(t, 0.25);
}

/* Zero unless the runs look like ties with noise in their last digits. In a
 * continuous sample, a share TIE_OF_GAP / 2 of the values start a run by
 * chance, so runs must be four times as common as that. */
static double usual_gap_between_runs(const Tallies *t) {
  const double spread = quartile_range(t);
  double values = 0, runs = 0;
  for (Index i = 0, end; i < t->n; i = end + 1) {
    end = end_of_run(t, i, i > 0 ? gap_after(t, i - 1) : INFINITY, spread);
    values++;
    runs += end > i;
  }
  const bool has_noisy_ties = values >= FEWEST_BESIDE_RUNS &&
                              runs > EXCUSED_RUNS + 2 * TIE_OF_GAP * values;
  return has_noisy_ties ? 2 * spread / values : 0;
}

void merge_near_ties(Tallies *t, const double *support) {
  const double spread = quartile_range(t),
               usual_gap = usual_gap_between_runs(t);
  Index kept = 0, run_end = end_of_run(t, 0, INFINITY, usual_gap);
  for (Index i = 1; i < t->n; i++) {
    Tally *last = t->at + kept;
    const Tally next = t->at[i];
    if (i <= run_end) {
      last->is_lump = false;
    } else if (!differ_by_roundoff(t, *last, next, spread) &&
               !is_stray_copy(t, kept, i, spread)) {
      run_end = end_of_run(t, i, next.value - last->value, usual_gap);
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
