/* Limits the value and slope of the curve at each edge between two bins.
 *
 * An edge's offset in a bin is the distance between its value and the bin's
 * mean. The curve can be monotone and smooth across a bin only if the bin's two
 * offsets are of similar size. So each offset is kept near the bin's trend: the
 * offset that its other edge would have on a straight line through the two
 * means there. */
#include "shape/limiter.h"

/* An offset lies between these multiples of the trend; on a straight line it
 * equals the trend. The upper one also bounds, roughly, how much an edge
 * magnifies a change in a mean. Like the other constants here, they were tuned
 * on inst/bench/ so as to leave smooth curves unchanged. */
static const double LEAST_OFFSET = 0.2, MOST_OFFSET = 2.5;

/* Near a peak, the upper and lower limits of an edge's value are raised by
 * these multiples of peak_allowance(). Near a trough they are lowered likewise.
 * A parabola needs 1/3, and a skewed peak needs more. */
static const double OUTER_ALLOWANCE = 1, INNER_ALLOWANCE = 0.25;

/* An edge's slope lies between these multiples of usual_slope(). */
static const double LEAST_SLOPE = 0.4, MOST_SLOPE = 2;

/* Limits on an offset, as multiples of the distance from the bin's mean to the
 * bound on the opposite side. The first gives way if the neighbouring bin needs
 * it to, and the second does not. A bin whose mean is on a bound is therefore
 * exactly flat. */
static const double PREFERRED_NEAR_BOUND = 3, MOST_NEAR_BOUND = 64;

/* An end that meets a tail is treated as a bin of zero width. */
static double width_of(const BinMeans *b, Index bin) {
  return bin < 0 || bin >= b->n ? 0 : b->width[bin];
}

static double mean_of(const BinMeans *b, Index bin) {
  return bin < 0       ? b->end[LEFT].value
         : bin >= b->n ? b->end[RIGHT].value
                       : b->mean[bin];
}

/* The change in the mean across an edge, or NaN at a free end. */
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

/* The offset on one side of an edge, if the curve were the straight line
 * through the two means. The floor keeps a very narrow bin's offset well above
 * the rounding error of its mean. */
static double line_offset(const BinMeans *b, Index edge, Side side) {
  const double least_share = 0x1p-10;
  const double share = width_of(b, bin_beside(edge, side)) /
                       (width_of(b, edge - 1) + width_of(b, edge));
  return fabs(step_at(b, edge)) * greater(share, least_share);
}

/* The trend of the bin on one side of an edge. It is infinite if the bin's
 * other edge is a free end. */
static double trend(const BinMeans *b, Index edge, Side side) {
  const Index beyond = edge_beyond(edge, side);
  const double offset = line_offset(b, beyond, other_side(side));
  if (is_inner(b, beyond))
    return offset;
  const double own =
      fabs(b->end[side].slope) * b->width[bin_beside(edge, side)] / 4;
  return isnan(offset) ? INFINITY : offset + own;
}

/* The distance from a mean to the lower bound if the edge's value is above that
 * mean, and otherwise to the upper bound. */
static double distance_to_bound(const BinMeans *b, Index edge, Side side,
                                double mean) {
  const bool edge_is_above = (step_at(b, edge) > 0) == (side == LEFT);
  return edge_is_above ? mean - b->bounds.low : b->bounds.high - mean;
}

/* The preferred upper limit on an offset. Means tend to approach a bound
 * geometrically, so the trend is multiplied by the latest ratio of their
 * distances from it. A bin that is wider than its neighbour has more room to
 * recover from a large offset. */
static double most_offset(const BinMeans *b, Index edge, Side side,
                          double own_trend) {
  const Index bin = bin_beside(edge, side),
              next = side == LEFT ? bin - 1 : bin + 1;
  const double room = distance_to_bound(b, edge, side, b->mean[bin]);
  const double fall =
      greater(room / distance_to_bound(b, edge, side, mean_of(b, next)), 1);
  const double widths =
      b->width[bin] / b->width[bin_beside(edge, other_side(side))];
  return lesser(MOST_OFFSET * (lesser(fall, DBL_MAX) * own_trend),
                PREFERRED_NEAR_BOUND * greater(widths, 1) * room);
}

double prominence(const BinMeans *b, Index bin) {
  const double before = step_at(b, bin), after = step_at(b, bin + 1);
  return opposed(before, after) ? median(0, before, -after) : 0;
}

/* The rise across a bin of the parabola that has the means of that bin and its
 * two neighbours. */
static double rise_across(const BinMeans *b, Index bin) {
  const double before = width_of(b, bin - 1), own = b->width[bin],
               after = width_of(b, bin + 1);
  const double all = before + own + after;
  return step_at(b, bin) * (own / (before + own)) * ((own + 2 * after) / all) +
         step_at(b, bin + 1) * (own / (own + after)) *
             ((own + 2 * before) / all);
}

/* How far an edge's value may go beyond its two means because a peak (positive)
 * or a trough (negative) lies near it. At a peak, the means rise into the
 * edge's two bins and fall after them, and both bins slope up towards the edge.
 * Only one edge of a bin can meet that condition. */
static double peak_allowance(const BinMeans *b, Index edge) {
  if (!is_inner(b, edge) ||
      !opposed(step_at(b, edge - 1), step_at(b, edge + 1)))
    return 0;
  const double left = b->mean[edge - 1], right = b->mean[edge];
  const double direction = sign_of(step_at(b, edge - 1));
  const double room = direction > 0 ? b->bounds.high - greater(left, right)
                                    : lesser(left, right) - b->bounds.low;
  const double by_rise = lesser(direction * rise_across(b, edge - 1),
                                -direction * rise_across(b, edge));
  const double by_trend =
      2 * lesser(trend(b, edge, LEFT), trend(b, edge, RIGHT));
  return direction * clamp(by_rise, 0, lesser(by_trend, room / 2));
}

/* The value nearest to y whose two offsets are at most `most`. If those limits
 * sum to less than the step between the means, the step is divided in their
 * proportion, measuring from the nearer mean for accuracy. If they sum to less
 * than the fraction `evenly_below` of the step, the division moves towards
 * equal halves. */
static double within_offsets(const BinMeans *b, Index edge, const double *most,
                             double evenly_below, double y) {
  const double mean[] = {b->mean[edge - 1], b->mean[edge]};
  const double step = mean[RIGHT] - mean[LEFT], sum = most[LEFT] + most[RIGHT];
  if (sum >= fabs(step))
    return median(mean[LEFT] + copysign(most[LEFT], step), y,
                  mean[RIGHT] - copysign(most[RIGHT], step));
  const Side near = most[LEFT] > most[RIGHT] ? RIGHT : LEFT;
  const double shortfall = greater(evenly_below * fabs(step) - sum, 0);
  const double share = sum + shortfall > 0
                           ? (most[near] + shortfall / 2) / (sum + shortfall)
                           : 0.5;
  return mean[near] - outward(near) * share * step;
}

static double limit_value(const BinMeans *b, Index edge, double allowance,
                          double y) {
  const double evenly_below = 1.0 / 16;
  const double direction = step_at(b, edge) < 0 ? -1 : 1;
  double limit[2], most[2], most_for_bounds[2];
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double own = trend(b, edge, side),
                 inwards = -outward(side) * direction;
    const double least = LEAST_OFFSET * lesser(line_offset(b, edge, side), own);
    limit[side] = b->mean[bin_beside(edge, side)] + inwards * least +
                  allowance * (allowance * inwards > 0 ? INNER_ALLOWANCE
                                                       : OUTER_ALLOWANCE);
    most[side] = most_offset(
        b, edge, side, own + fabs(peak_allowance(b, edge_beyond(edge, side))));
    most_for_bounds[side] =
        MOST_NEAR_BOUND *
        distance_to_bound(b, edge, side, b->mean[bin_beside(edge, side)]);
  }
  y = within_offsets(b, edge, most, evenly_below,
                     median(limit[LEFT], y, limit[RIGHT]));
  y = within_offsets(b, edge, most_for_bounds, 0, y);
  return b->least_share > 0
             ? greater(y, b->least_share *
                              greater(b->mean[edge - 1], b->mean[edge]))
             : y;
}

/* The harmonic mean of the slopes of two lines that rise through the bins with
 * these offsets. It is zero unless both offsets are positive. */
static double usual_slope(const BinMeans *b, Index edge, double left,
                          double right) {
  return left > 0 && right > 0 ? harmonic_mean(2 * left / b->width[edge - 1],
                                               2 * right / b->width[edge])
                               : 0;
}

/* A trough is first reflected into a peak. The curve may rise into a bin whose
 * mean is below the edge only as far as the peak's allowance permits. The slope
 * may be zero only if the edge is above the mean by a margin, because the bin
 * would otherwise need a very short layer. */
static double limit_slope(const BinMeans *b, Index edge, double allowance,
                          double y, double slope) {
  const double direction = allowance < 0 ? -1 : 1, peak = fabs(allowance),
               margin = peak / 5;
  const double over_left = direction * (y - b->mean[edge - 1]) - margin;
  const double over_right = direction * (y - b->mean[edge]) - margin;
  const double least =
      LEAST_SLOPE * usual_slope(b, edge, over_left, -over_right) -
      MOST_SLOPE * usual_slope(b, edge, peak - over_left, over_right);
  const double most =
      MOST_SLOPE * usual_slope(b, edge, over_left, peak - over_right) -
      LEAST_SLOPE * usual_slope(b, edge, -over_left, over_right);
  return direction * median(least, direction * slope, most);
}

/* At a free end, the curve continues in the direction in which it entered the
 * last bin. */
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
    const double allowance = peak_allowance(b, edge);
    value[edge] = limit_value(b, edge, allowance, value[edge]);
    slope[edge] = limit_slope(b, edge, allowance, value[edge], slope[edge]);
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
