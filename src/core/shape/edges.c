/* The value and slope at each edge. An edge's offset in a bin is its distance
 * from that bin's mean. A bin can only stay monotone and smooth if its two
 * offsets are of like size, so each is held near the bin's trend: the offset
 * that a line through the means at the bin's other edge would have. */
#include "shape/limiter.h"

/* An offset lies between these multiples of the trend; a line has 1. The
 * greater is also about how many times as far as a mean an edge can move. Like
 * the other limits here, they were tuned on inst/bench/ to leave smooth curves
 * alone. */
static const double LEAST_OFFSET = 0.2, MOST_OFFSET = 2.5;

/* At a peak, these multiples of the crest are added to an edge's upper limit
 * and to its lower one; at a trough likewise downwards. A parabola needs 1/3
 * for both, and a skewed peak more. */
static const double MOST_LIFT = 1, LEAST_LIFT = 0.25;

/* A slope lies between these multiples of the harmonic mean of the slopes that
 * lines with the two offsets would have. */
static const double LEAST_SLOPE = 0.4, MOST_SLOPE = 2;

/* Multiples of the distance from a mean to the bound on its other side. A bin
 * takes an offset up to the first willingly, and up to the second if it must.
 * So a bin on a bound is exactly flat. */
static const double MOST_FOR_BOUND = 3, MOST_OVER_ROOM = 64;

/* A fixed end counts as a bin of no width. */
static double width_of(const BinMeans *b, Index bin) {
  return bin < 0 || bin >= b->n ? 0 : b->width[bin];
}

static double mean_of(const BinMeans *b, Index bin) {
  return bin < 0       ? b->end[LEFT].value
         : bin >= b->n ? b->end[RIGHT].value
                       : b->mean[bin];
}

/* NaN at a free end. */
static double step_at(const BinMeans *b, Index edge) {
  return mean_of(b, edge) - mean_of(b, edge - 1);
}

static Index bin_beside(Index edge, Side side) { return edge - (side == LEFT); }

static Index edge_beyond(Index edge, Side side) {
  return side == LEFT ? edge - 1 : edge + 1;
}

static bool is_inner(const BinMeans *b, Index edge) {
  return edge > 0 && edge < b->n;
}

/* The offset on one side of an edge, for the line through the two means. The
 * floor keeps a very narrow bin's share clear of the rounding of its mean. */
static double line_offset(const BinMeans *b, Index edge, Side side) {
  const double least_share = 0x1p-10;
  const double share = width_of(b, bin_beside(edge, side)) /
                       (width_of(b, edge - 1) + width_of(b, edge));
  return fabs(step_at(b, edge)) * greater(share, least_share);
}

/* Of the bin on one side of an edge. Nothing limits it beside a free end. */
static double trend(const BinMeans *b, Index edge, Side side) {
  const Index beyond = edge_beyond(edge, side);
  const double offset = line_offset(b, beyond, other_side(side));
  if (is_inner(b, beyond))
    return offset;
  const double own =
      fabs(b->end[side].slope) * b->width[bin_beside(edge, side)] / 4;
  return isnan(offset) ? INFINITY : offset + own;
}

/* From a mean on one side of an edge to the bound, away from the edge's value.
 */
static double room_behind(const BinMeans *b, Index edge, Side side,
                          double mean) {
  const bool edge_is_above = (step_at(b, edge) > 0) == (side == LEFT);
  return edge_is_above ? mean - b->bounds.low : b->bounds.high - mean;
}

/* The greatest offset that a bin takes willingly. Means that fall towards a
 * bound fall by factors, so there the trend grows by the last such factor.
 * A wide bin has more room to come down from its edge. */
static double most_offset(const BinMeans *b, Index edge, Side side,
                          double own_trend) {
  const Index bin = bin_beside(edge, side),
              next = side == LEFT ? bin - 1 : bin + 1;
  const double room = room_behind(b, edge, side, b->mean[bin]);
  const double fall =
      greater(room / room_behind(b, edge, side, mean_of(b, next)), 1);
  const double widths =
      b->width[bin] / b->width[bin_beside(edge, other_side(side))];
  return lesser(MOST_OFFSET * (lesser(fall, DBL_MAX) * own_trend),
                MOST_FOR_BOUND * greater(widths, 1) * room);
}

double prominence(const BinMeans *b, Index bin) {
  const double before = step_at(b, bin), after = step_at(b, bin + 1);
  return opposed(before, after) ? median(0, before, -after) : 0;
}

/* The rise across a bin of the parabola with its mean and its neighbours'. */
static double tilt(const BinMeans *b, Index bin) {
  const double before = width_of(b, bin - 1), own = b->width[bin],
               after = width_of(b, bin + 1);
  const double all = before + own + after;
  return step_at(b, bin) * (own / (before + own)) * ((own + 2 * after) / all) +
         step_at(b, bin + 1) * (own / (own + after)) *
             ((own + 2 * before) / all);
}

/* How far beyond its means an edge may go because a peak (positive) or a trough
 * (negative) lies near it: the means rise to the two bins and fall after them,
 * and both bins tilt towards the edge. So only one edge of a bin can have it.
 */
static double crest(const BinMeans *b, Index edge) {
  if (!is_inner(b, edge) ||
      !opposed(step_at(b, edge - 1), step_at(b, edge + 1)))
    return 0;
  const double left = b->mean[edge - 1], right = b->mean[edge];
  const double way = sign_of(step_at(b, edge - 1));
  const double room = way > 0 ? b->bounds.high - greater(left, right)
                              : lesser(left, right) - b->bounds.low;
  const double by_tilt = lesser(way * tilt(b, edge - 1), -way * tilt(b, edge));
  const double by_trend =
      2 * lesser(trend(b, edge, LEFT), trend(b, edge, RIGHT));
  return way * clamp(by_tilt, 0, lesser(by_trend, room / 2));
}

/* The value nearest to y with offsets of at most `most`. If those cannot span
 * the step, they share it in proportion, from the side that keeps the digits.
 * Where both are below the share `even` of it, the proportion gives way to
 * halves. */
static double within_offsets(const BinMeans *b, Index edge, const double *most,
                             double even, double y) {
  const double mean[] = {b->mean[edge - 1], b->mean[edge]};
  const double step = mean[RIGHT] - mean[LEFT], sum = most[LEFT] + most[RIGHT];
  if (sum >= fabs(step))
    return median(mean[LEFT] + copysign(most[LEFT], step), y,
                  mean[RIGHT] - copysign(most[RIGHT], step));
  const Side near = most[LEFT] > most[RIGHT] ? RIGHT : LEFT;
  const double lack = greater(even * fabs(step) - sum, 0);
  const double share =
      sum + lack > 0 ? (most[near] + lack / 2) / (sum + lack) : 0.5;
  return mean[near] - outward(near) * share * step;
}

static double limit_value(const BinMeans *b, Index edge, double lift,
                          double y) {
  const double two_flats = 1.0 / 16;
  const double way = step_at(b, edge) < 0 ? -1 : 1;
  double limit[2], most[2], most_for_bounds[2];
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double own = trend(b, edge, side), inwards = -outward(side) * way;
    const double least = LEAST_OFFSET * lesser(line_offset(b, edge, side), own);
    limit[side] = b->mean[bin_beside(edge, side)] + inwards * least +
                  lift * (lift * inwards > 0 ? LEAST_LIFT : MOST_LIFT);
    most[side] = most_offset(b, edge, side,
                             own + fabs(crest(b, edge_beyond(edge, side))));
    most_for_bounds[side] =
        MOST_OVER_ROOM *
        room_behind(b, edge, side, b->mean[bin_beside(edge, side)]);
  }
  y = within_offsets(b, edge, most, two_flats,
                     median(limit[LEFT], y, limit[RIGHT]));
  y = within_offsets(b, edge, most_for_bounds, 0, y);
  return b->least_share > 0
             ? greater(y, b->least_share *
                              greater(b->mean[edge - 1], b->mean[edge]))
             : y;
}

/* For a rise by these two offsets; zero unless both are positive. */
static double usual_slope(const BinMeans *b, Index edge, double left,
                          double right) {
  return left > 0 && right > 0 ? harmonic_mean(2 * left / b->width[edge - 1],
                                               2 * right / b->width[edge])
                               : 0;
}

/* Works with any crest turned into a peak. The slope may rise into a bin whose
 * mean is below the edge only by the allowance of that peak. It may be zero
 * only where the edge is clearly the higher, so that the bin needs no thin
 * layer. */
static double limit_slope(const BinMeans *b, Index edge, double lift, double y,
                          double slope) {
  const double way = lift < 0 ? -1 : 1, peak = fabs(lift), clearly = peak / 5;
  const double over_left = way * (y - b->mean[edge - 1]) - clearly;
  const double over_right = way * (y - b->mean[edge]) - clearly;
  const double least =
      LEAST_SLOPE * usual_slope(b, edge, over_left, -over_right) -
      MOST_SLOPE * usual_slope(b, edge, peak - over_left, over_right);
  const double most =
      MOST_SLOPE * usual_slope(b, edge, over_left, peak - over_right) -
      LEAST_SLOPE * usual_slope(b, edge, -over_left, over_right);
  return way * median(least, way * slope, most);
}

/* A free end goes on the way that the curve entered its bin. */
static void limit_free_end(const BinMeans *b, Side side, double *value,
                           double *slope) {
  const Index edge = side == LEFT ? 0 : b->n,
              inner = side == LEFT ? 1 : b->n - 1;
  const Index bin = min_index(edge, inner);
  const double mean = b->mean[bin];
  const double entry = isnan(step_at(b, inner)) ? 0 : mean - value[inner];
  value[edge] = clamp(median(mean + LEAST_OFFSET * entry, value[edge],
                             mean + MOST_OFFSET * entry),
                      b->bounds.low, b->bounds.high);
  const double usual = outward(side) * 2 * (value[edge] - mean) / b->width[bin];
  slope[edge] = median(0, slope[edge], 2 * MOST_SLOPE * usual);
}

void limit_edges(const BinMeans *b, const Runtime *runtime, double *value,
                 double *slope) {
  for (Index edge = 1; edge < b->n; edge++) {
    const double lift = crest(b, edge);
    value[edge] = limit_value(b, edge, lift, value[edge]);
    slope[edge] = limit_slope(b, edge, lift, value[edge], slope[edge]);
    pause_now_and_then(runtime, edge);
  }
  for (Side side = LEFT; side <= RIGHT; side++)
    if (!isnan(b->end[side].value)) {
      value[side == LEFT ? 0 : b->n] = b->end[side].value;
      slope[side == LEFT ? 0 : b->n] = b->end[side].slope;
    }
  for (Side side = LEFT; side <= RIGHT; side++)
    if (isnan(b->end[side].value))
      limit_free_end(b, side, value, slope);
}
