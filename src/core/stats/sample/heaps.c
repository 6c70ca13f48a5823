#include "stats/sample/heaps.h"

#include "base/numbers.h"

double repeats_of(const Tallies *t, const Peaks *among, Index k) {
  if (k < 0 || k >= (among ? among->n : t->n))
    return 0;
  return t->at[among ? among->at[k] : k].repeats;
}

/* Those of `among`, or of all, that outnumber both neighbours beyond chance. */
static void find_peaks(const Tallies *t, const Peaks *among, Peaks *peaks) {
  peaks->n = 0;
  for (Index k = 0; k < (among ? among->n : t->n); k++) {
    const Index i = among ? among->at[k] : k;
    const double own = t->at[i].repeats;
    const double rival =
        greater(repeats_of(t, among, k - 1), repeats_of(t, among, k + 1));
    if (!t->at[i].is_lump && own - rival > 2.2 * sqrt(own + rival) &&
        peaks->n < MOST_HEAPS)
      peaks->at[peaks->n++] = i;
  }
}

/* Heaps hold much of the sample, and often lie evenly. */
static bool are_heaps(const Tallies *t, const Peaks *peaks, int fewest) {
  double weight = 0, before = 0;
  int even = 0;
  for (int k = 0; k < peaks->n; k++) {
    const Tally *peak = t->at + peaks->at[k];
    const double gap = k ? peak->value - t->at[peaks->at[k - 1]].value : 0;
    even += fabs(gap - before) < 0.03 * gap;
    weight += peak->weight;
    before = gap;
  }
  return peaks->n >= fewest && 3 * even >= peaks->n - 2 &&
         weight > 0.101 * t->total;
}

/* Tens stand out among the fives as those do among the units. */
void find_heaps(const Tallies *t, Peaks *all, Heaps *coarsest) {
  find_peaks(t, NULL, all);
  if (!are_heaps(t, all, 4))
    all->n = 0;
  Peaks peaks, coarser = *all;
  do {
    peaks = coarser;
    find_peaks(t, &peaks, &coarser);
  } while (are_heaps(t, &coarser, 3));
  coarsest->n = peaks.n;
  for (int k = 0; k < peaks.n; k++)
    coarsest->x[k] = t->at[peaks.at[k]].value;
}

double heap_spacing(const Heaps *heaps, double x) {
  int k = 1;
  while (k + 1 < heaps->n && heaps->x[k] < x)
    k++;
  return heaps->n ? heaps->x[k] - heaps->x[k - 1] : 0;
}
