#include "query/solve.h"

#include "base/lanes_portable.h"

#include "query/kernel_value.h"

/* Doubles in order, as integers: halving that range ends in 64 steps. */
static const uint64_t SIGN_BIT = UINT64_C(1) << 63;

static uint64_t rank_of(double x) {
  return x < 0 ? SIGN_BIT - bits_of(-x) : SIGN_BIT + bits_of(fabs(x));
}

static double from_rank(uint64_t rank) {
  return rank < SIGN_BIT ? -double_from_bits(SIGN_BIT - rank)
                         : double_from_bits(rank - SIGN_BIT);
}

/* The Illinois method, with a bisection whenever two steps fail to halve the
 * bracket and the residual does not fall fast either. */
double find_zero(Function f, const void *context, Point low, Point high) {
  Point end[] = {low, high};
  double pull[] = {low.y, high.y};
  uint64_t earlier_span = UINT64_MAX;
  for (int step = 1, previous = -1;; step++) {
    const uint64_t first = rank_of(end[0].x), span = rank_of(end[1].x) - first;
    if (span <= 1)
      return end[fabs(end[1].y) < fabs(end[0].y)].x;
    double x = end[0].x + pull[0] / (pull[0] - pull[1]) * (end[1].x - end[0].x);
    x = median(from_rank(first + 1), x, from_rank(first + span - 1));
    if (step % 3 == 0) {
      if (span > earlier_span / 2)
        x = from_rank(first + span / 2);
      earlier_span = span;
    }
    const double y = f(context, x);
    if (y == 0)
      return x;
    const int side = !same_sign(y, low.y);
    end[side] = (Point){x, y};
    pull[side] = y;
    if (side == previous)
      pull[!side] /= 2;
    previous = side;
  }
}

typedef struct {
  const Curve *curve;
  Index piece;
  const Record *record;
  double level; /* scaled */
} Target;

/* Records are solved as they are evaluated, but before the last rounding. */
static double record_excess(const Target *t, double offset, double width) {
  const Piece piece = repeat_record(t->record);
  const Pair value = t->curve->form->records == RECORDS_RATIO
                         ? rational_value(&piece, offset, width)
                         : polynomial_value(&piece, offset / width);
  return (value.high - t->level) + value.low;
}

static double excess(const void *context, double x) {
  const Target *t = context;
  const double *knot = t->curve->x + t->piece;
  if (t->record)
    return record_excess(t, x - knot[0], knot[1] - knot[0]);
  return piece_derivative(t->curve, t->piece, x, 0).significand - t->level;
}

double find_level(const Curve *curve, Index piece, Point low, Point high,
                  double level) {
  const double per_y = curve->units.per_y;
  Record spare;
  const Target target = {
      curve, piece, has_records(curve) ? record_of(curve, piece, &spare) : NULL,
      level * per_y};
  low.y = low.y * per_y - target.level;
  high.y = high.y * per_y - target.level;
  if (low.y == 0 || high.y == 0) /* the level underflowed in scaling */
    return low.y == 0 ? low.x : high.x;
  return find_zero(excess, &target, low, high);
}
