/* Integrals. No area is ever the difference of two larger ones. */
#include "curve/form.h"
#include "curve/locate.h"
#include "curve/tail.h"
#include "query/queries.h"

/* The area of pieces [first, last), from the tree of tables.c. */
static double whole_pieces(const Curve *curve, Index first, Index last) {
  double sum = 0;
  for (first += curve->n - 1, last += curve->n - 1; first < last;
       first /= 2, last /= 2) {
    if (first % 2 == 1)
      sum += curve->areas[first++];
    if (last % 2 == 1)
      sum += curve->areas[--last];
  }
  return sum;
}

static double part_of_piece(const Curve *curve, Index piece, double a,
                            double b) {
  return a < b ? curve->form->mean(curve, piece, a, b) * (b - a) : 0;
}

static double inner_area(const Curve *curve, double a, double b) {
  const Index first = locate(curve, a), last = locate(curve, b);
  if (first == last)
    return part_of_piece(curve, first, a, b);
  return part_of_piece(curve, first, a, curve->x[first + 1]) +
         whole_pieces(curve, first + 1, last) +
         part_of_piece(curve, last, curve->x[last], b);
}

/* An endless integral has a value only if the periods do not cancel. */
static double periodic_area(const Curve *curve, double a, double b) {
  const double first = curve->x[0], last = curve->x[curve->n - 1];
  const double each = whole_pieces(curve, 0, curve->n - 1);
  if (isinf(a) || isinf(b))
    return a == b ? 0 : each == 0 ? NAN : copysign(INFINITY, each);
  const Laps laps = wrap_interval(curve, a, b);
  if (laps.seams < 1)
    return inner_area(curve, laps.from, laps.to);
  return inner_area(curve, laps.from, last) +
         inner_area(curve, first, laps.to) +
         (laps.seams > 1 && each != 0 ? (laps.seams - 1) * each : 0);
}

/* For a <= b. */
static double area(const Curve *curve, const Tail *tails, double a, double b) {
  const double first = tails[LEFT].x, last = tails[RIGHT].x;
  if (is_periodic(curve) && (a < first || b > last))
    return periodic_area(curve, a, b);
  if ((a < first && !tails[LEFT].is_defined) ||
      (b > last && !tails[RIGHT].is_defined))
    return not_available();
  double sum = 0;
  if (a < first)
    sum += tail_area(&tails[LEFT], a, lesser(b, first));
  if (greater(a, first) < lesser(b, last))
    sum += inner_area(curve, greater(a, first), lesser(b, last));
  if (b > last)
    sum += tail_area(&tails[RIGHT], greater(a, last), b);
  return sum;
}

void answer_integrals(const Curve *curve, Index which, const Queries *queries,
                      Index begin, Index end, double *out) {
  const Tail tails[] = {tail_of(curve, LEFT), tail_of(curve, RIGHT)};
  (void)which;
  for (Index j = begin; j < end; j++) {
    const double a = queries->at ? queries->at[j] : end_of_data(curve, LEFT);
    const double b =
        queries->upper ? queries->upper[j] : end_of_data(curve, RIGHT);
    if (isnan(a) || isnan(b))
      out[j] = not_available();
    else
      out[j] = a <= b ? area(curve, tails, a, b) : 0 - area(curve, tails, b, a);
  }
}
