#include "stats/sample/rounding.h"

#include "base/numbers.h"

/* How far the values on either side of gap i reach into it. They share it if it
 * is a step of their grid, which may widen from one value to the next. */
static double reach_into_gap(const Tallies *t, Index i) {
  double least = INFINITY, widest_beside = 0;
  for (Index j = i > 3 ? i - 3 : 0; j <= i + 3 && j + 1 < t->n; j++) {
    const double gap = t->at[j + 1].value - t->at[j].value;
    least = lesser(gap, least);
    if (j == i - 1 || j == i + 1)
      widest_beside = greater(gap, widest_beside);
  }
  const double gap = t->at[i + 1].value - t->at[i].value;
  const bool are_common = lesser(t->at[i].repeats, t->at[i + 1].repeats) >= 5;
  const bool is_step =
      gap < 1.9 * least || (are_common && gap < 2.9 * widest_beside);
  return (is_step ? gap : least) / 2;
}

static bool is_rounded_near(const Tallies *t, Index i) {
  int tied = 0;
  for (Index j = i > 2 ? i - 2 : 0; j <= i + 2 && j < t->n; j++)
    tied += !t->at[j].is_lump && t->at[j].repeats > 1;
  return tied > 1;
}

Cell rounding_cell(const Tallies *t, Index i) {
  const double x = t->at[i].value;
  if (!is_rounded_near(t, i))
    return (Cell){x, x, 0};
  return (Cell){x - reach_into_gap(t, i > 0 ? i - 1 : 0),
                x + reach_into_gap(t, i + 1 < t->n ? i : i - 1), 0};
}
