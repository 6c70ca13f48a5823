#include "dist/from_sample/ties/near_ties.h"

/* Differences such as 5.3 - 5.1 are off by far more than their last bit, so
 * values tie within these shares of both their size and the sample's spread. */
static const double TIE_OF_VALUE = 0x1p-40, TIE_OF_SPREAD = 0x1p-30;

/* A computed zero has no size to judge it by, so there the spread serves. But
 * values may truly crowd so close at an end of the sample, against a pole. */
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

/* Where values repeat, a lone one joins another that it misses by this share of
 * the gaps around them both, as after a conversion of units or a pass through
 * single precision. */
static const double TIE_OF_GAP = 0x1p-8;

static bool is_near_miss(const Tallies *t, Index last, Index next,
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

Index end_of_blur(const Tallies *t, Index first, double gap_before,
                  double unit) {
  const double widest = TIE_OF_GAP * lesser(gap_before, unit);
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

/* A sample with fewer values than this, once each blur is one, is rather a few
 * narrow populations, which each get a density. */
enum { FEWEST_BESIDE_BLURS = 8 };

/* In a continuous sample, TIE_OF_GAP / 2 of the values start a blur by chance,
 * and so may a pole or a narrow population. Blurs count only if they are four
 * times as common as by chance, and this many more. */
static const double EXCUSED_BLURS = 2;

static double quartile_range(const Tallies *t) {
  return tally_quantile(t, 0.75) - tally_quantile(t, 0.25);
}

double blur_unit(const Tallies *t) {
  const double spread = quartile_range(t);
  double values = 0, blurs = 0;
  for (Index i = 0, end; i < t->n; i = end + 1) {
    end = end_of_blur(t, i, i > 0 ? gap_after(t, i - 1) : INFINITY, spread);
    values++;
    blurs += end > i;
  }
  const bool is_blurred = values >= FEWEST_BESIDE_BLURS &&
                          blurs > EXCUSED_BLURS + 2 * TIE_OF_GAP * values;
  return is_blurred ? 2 * spread / values : 0;
}

void merge_near_ties(Tallies *t, const double *support) {
  const double spread = quartile_range(t), unit = blur_unit(t);
  Index kept = 0, blur_end = end_of_blur(t, 0, INFINITY, unit);
  for (Index i = 1; i < t->n; i++) {
    Tally *last = t->at + kept;
    const Tally next = t->at[i];
    if (i <= blur_end) {
      last->is_lump = false;
    } else if (!differ_by_roundoff(t, *last, next, spread) &&
               !is_near_miss(t, kept, i, spread)) {
      blur_end = end_of_blur(t, i, next.value - last->value, unit);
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
