#include "query/solve.h"

#include "base/lanes_portable.h"

#include "query/kernel_value.h"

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
  if (low.x == high.x)
    return low.x;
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
