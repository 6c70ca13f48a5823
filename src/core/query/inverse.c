/* Inverses. Those of a curve that does not turn are found in batches. */
#include "curve/form.h"
#include "curve/locate.h"
#include "curve/record.h"
#include "curve/tail.h"
#include "query/kernels.h"
#include "query/queries.h"
#include "query/solve.h"

/* Levels that lie strictly inside a piece's range and await a solver. */
typedef struct {
  Index count;
  Index piece[BATCH_SIZE], query[BATCH_SIZE];
} Pending;

static double by_bracketing(const Curve *curve, Index i, double level) {
  const Point low = {curve->x[i], curve->y[i]};
  const Point high = {curve->x[i + 1], piece_end_value(curve, i)};
  if (!opposed(low.y - level, high.y - level))
    return not_available(); /* a B-spline jumps over the level */
  return find_level(curve, i, low, high, level);
}

static void by_newton(const Curve *curve, const Queries *queries,
                      Pending *pending, double *fraction) {
  const Index padded = round_up_to_lanes(pending->count);
  double level[BATCH_SIZE];
  for (Index j = 0; j < padded; j++) {
    const Index own = j < pending->count ? j : 0;
    pending->piece[j] = pending->piece[own];
    level[j] = queries->at[pending->query[own]] * curve->units.per_y;
  }
  SpareRecords spare;
  const Batch batch = batch_of(curve, level, pending->piece, padded, &spare);
  solve_kernels(queries->backend)->solve(&batch, fraction);
}

static void solve_pending(const Curve *curve, const Queries *queries,
                          Pending *pending, double *out) {
  const bool newton = curve->form->records == RECORDS_POWERS;
  double fraction[BATCH_SIZE];
  if (newton)
    by_newton(curve, queries, pending, fraction);
  for (Index j = 0; j < pending->count; j++) {
    const Index i = pending->piece[j], query = pending->query[j];
    const double x0 = curve->x[i], x1 = curve->x[i + 1];
    out[query] = newton && !isnan(fraction[j])
                     ? lesser(x0 + fraction[j] * (x1 - x0), x1)
                     : by_bracketing(curve, i, queries->at[query]);
  }
}

/* A level between an end's value and the number beyond it is met at the end. */
static double beyond_end(const Curve *curve, const Tail *tails, Side side,
                         double level) {
  if (curve->rule[side] != RULE_VALUE)
    return tail_inverse(&tails[side], side, level);
  const double own = curve->y[end_knot(curve, side)];
  return median(own, level, tails[side].y) == level ? tails[side].x
                                                    : not_available();
}

/* A level at or beyond an end's value. The side on which the curve heads for it
 * is tried first. On the other side, a tail may turn and then reach it, or the
 * curve may jump over it to a number. */
static double at_the_ends(const Curve *curve, const Tail *tails, Side from,
                          double up, double level) {
  if (isnan(level))
    return not_available();
  if (level == curve->y[0])
    return curve->x[0];
  const Side towards = up * level < up * curve->y[0] ? LEFT : RIGHT;
  const Side first = curve->rule[from] == RULE_VALUE ? from : towards;
  const double x = beyond_end(curve, tails, first, level);
  return isnan(x) ? beyond_end(curve, tails, other_side(first), level) : x;
}

/* The first knot, from `last` back, of a flat at its level. */
static Index start_of_flat(const Curve *curve, double up, Index last) {
  const double just_short = nextafter(up * curve->y[last], -INFINITY);
  return bisect_signed(curve->y, up, 0, last, just_short) + 1;
}

/* A straight tail meets half of all levels somewhere, so the data come first.
 * But an exponential tail is asked for as a part of the curve. */
static double turning_inverse(const Curve *curve, const Tail *tails,
                              const Extremes *extremes, Side from,
                              double level) {
  if (isnan(level))
    return not_available();
  const double near = beyond_end(curve, tails, from, level);
  if (curve->rule[from] == RULE_EXPONENTIAL && isfinite(near))
    return near;
  const double inner = outermost_root(curve, extremes, from, level);
  return !isnan(inner)  ? inner
         : !isnan(near) ? near
                        : beyond_end(curve, tails, other_side(from), level);
}

/* At most BATCH_SIZE queries, on a curve that goes `up` (1) or down (-1). */
static void invert_batch(const Curve *curve, const Queries *queries,
                         const Tail *tails, double up, Index first, Index count,
                         double *out) {
  const double *y = curve->y;
  const Index last = curve->n - 1;
  Index knot[BATCH_SIZE];
  bisect_many(y, up, last, queries->at + first, count, knot);
  Pending pending;
  pending.count = 0;
  for (Index j = first; j < first + count; j++) {
    const double level = queries->at[j];
    const Index i = knot[j - first];
    if (queries->from == RIGHT && level == y[i]) {
      out[j] = curve->x[i];
    } else if (!(up * level > up * y[0] && up * level <= up * y[last])) {
      out[j] = at_the_ends(curve, tails, queries->from, up, level);
    } else if (level == y[i] || i == last) {
      out[j] = curve->x[start_of_flat(curve, up, i)];
    } else if (!has_width(curve, i)) {
      out[j] = curve->x[i]; /* the level is inside a jump */
    } else {
      pending.piece[pending.count] = i;
      pending.query[pending.count++] = j;
    }
  }
  solve_pending(curve, queries, &pending, out);
}

void answer_inverses(const Curve *curve, Index which, const Queries *queries,
                     Index begin, Index end, double *out) {
  const Tail tails[] = {tail_of(curve, LEFT), tail_of(curve, RIGHT)};
  if (queries->trends[which] == TURNS) {
    for (Index j = begin; j < end; j++)
      out[j] = turning_inverse(curve, tails,
                               queries->extremes + queries->start[which],
                               queries->from, queries->at[j]);
    return;
  }
  const double up = queries->trends[which] < 0 ? -1 : 1;
  for (Index j = begin; j < end; j += BATCH_SIZE)
    invert_batch(curve, queries, tails, up, j, min_index(end - j, BATCH_SIZE),
                 out);
}
