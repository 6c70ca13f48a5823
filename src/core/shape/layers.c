/* Joins the two edges of one bin with a curve that has the bin's mean.
 *
 * Scale the bin to unit width, and measure heights from its mean. The curve is
 * a constant level c, plus a boundary layer at each end that takes it from the
 * edge's value to that level. Let an end have the height H and the inward slope
 * 4 P, and let u run from 0 to 1 across its layer of length w. The layer adds
 *
 *     (1 - u)^3 ((H - c) (1 + 3 u) + 4 P w u),
 *
 * whose area is w (2 (H - c) + P w) / 5.
 *
 * If both lengths are 1, the curve is the unique quartic with the bin's end
 * values, end slopes and mean. For any lengths, like a Bernstein polynomial, it
 * has no more peaks and troughs than its control polygon
 *
 *     H0,  H0 + P0 w0,  c,  H1 + P1 w1,  H1.
 *
 * So the layers are made as long as that polygon allows. A layer that is
 * shorter than the bin ends at an extra, hidden knot. */
#include "numeric/quadrature.h"
#include "shape/limiter.h"

/* In a monotone bin, the level goes at most this fraction of the way from the
 * mean to an end's height. If it reached that height, a sloping layer there
 * would have zero length. */
static const double MOST_LEVEL = 0.8;

/* At a peak or trough, the level may move further by the bin's prominence. That
 * is clamped to these multiples of the rise from the flatter end, so that the
 * peak vanishes as that end becomes flat. A lower maximum would leave a step
 * beside a steep end, and a higher minimum could deepen a faint trough into a
 * false mode. */
static const double LEAST_PEAK = 0.7, MOST_PEAK = 6;

/* A knot is dropped if it is within this fraction of a layer's length of the
 * next. The slope of so short a piece would be mostly rounding error, and
 * dropping it changes the curve by only the cube of this fraction. */
static const double SLIVER = 0x1p-15;

double shortest_layer(const double *edge) {
  const double doubles = 64, negligible = 0x1p-30;
  const double spacing =
      greater(DBL_EPSILON * greater(-edge[LEFT], edge[RIGHT]), DBL_TRUE_MIN);
  return greater(doubles * spacing / (edge[RIGHT] - edge[LEFT]), negligible);
}

typedef struct {
  double height[2], control[2]; /* H and P */
  Range ends, bounds;           /* `ends` spans both heights and the mean */
  double prominence, overrun[2], length[2], level;
} Layers;

/* How far a layer's inner control point may go past the level. At a peak, only
 * that of the higher end may do so, by the difference between the two ends'
 * heights. If both did, the level would be a dip between them. A trough is the
 * mirror image. */
static double allowed_overrun(const Layers *l, Side side, double direction) {
  return greater(direction * (l->height[side] - l->height[other_side(side)]),
                 0);
}

static Layers layers_of(const Bin *bin) {
  Layers l = {
      .bounds = {bin->bounds.low - bin->mean, bin->bounds.high - bin->mean},
      .prominence = bin->prominence,
      .length = {1, 1}};
  for (Side side = LEFT; side <= RIGHT; side++) {
    l.height[side] = bin->end[side].value - bin->mean;
    l.control[side] = -outward(side) * bin->end[side].slope * bin->width / 4;
  }
  const double low = lesser(lesser(l.height[LEFT], l.height[RIGHT]), 0);
  const double high = greater(greater(l.height[LEFT], l.height[RIGHT]), 0);
  const double size = fabs(bin->mean);
  l.ends = (Range){lesser(low, -bin->ripple * lesser(high, size)),
                   greater(high, bin->ripple * lesser(-low, size))};
  for (Side side = LEFT; side <= RIGHT; side++)
    l.overrun[side] =
        l.control[side] > 0
            ? allowed_overrun(&l, side, 1) + (low - l.ends.low)
            : allowed_overrun(&l, side, -1) + (l.ends.high - high);
  return l;
}

/* The highest level (direction 1) or the lowest (direction -1) that adds no
 * peak or trough. */
static double level_limit(const Layers *l, double direction) {
  double approach = INFINITY;
  for (Side side = LEFT; side <= RIGHT; side++)
    approach = lesser(greater(-direction * l->height[side], 0) +
                          greater(direction * l->control[side], 0),
                      approach);
  const double end = direction > 0 ? l->ends.high : -l->ends.low;
  const double bound = direction > 0 ? l->bounds.high : -l->bounds.low;
  const double peak = clamp(direction * l->prominence, LEAST_PEAK * approach,
                            MOST_PEAK * approach);
  return direction * lesser(MOST_LEVEL * end + peak, MOST_LEVEL * bound);
}

/* The longest layer whose inner control point passes neither the level, by more
 * than its overrun, nor a bound. */
static double longest_layer(const Layers *l, Side side, double level) {
  const double direction = l->control[side] > 0 ? 1 : -1,
               height = l->height[side];
  const double to_bound =
      direction > 0 ? l->bounds.high - height : height - l->bounds.low;
  const double room = clamp(direction * (level - height) + l->overrun[side], 0,
                            greater(to_bound, 0));
  return fabs(l->control[side]) > room ? room / fabs(l->control[side]) : 1;
}

static double layer_area(const Layers *l, Side side, double level,
                         double length) {
  return length * (2 * (l->height[side] - level) + l->control[side] * length) /
         5;
}

/* The curve's mean when both layers are as long as possible. It increases with
 * the level. */
static double mean_at_level(const void *context, double level) {
  const Layers *l = context;
  return level + (layer_area(l, LEFT, level, longest_layer(l, LEFT, level)) +
                  layer_area(l, RIGHT, level, longest_layer(l, RIGHT, level)));
}

/* The level that gives the right mean with the current lengths. */
static double exact_level(const Layers *l) {
  return -(layer_area(l, LEFT, 0, l->length[LEFT]) +
           layer_area(l, RIGHT, 0, l->length[RIGHT])) /
         (1 - 0.4 * (l->length[LEFT] + l->length[RIGHT]));
}

/* For when the level is at its limit in that direction and the mean is still
 * not reached. Shortens the layer of larger area, or both until their areas are
 * equal. */
static void shorten_layers(Layers *l, double direction) {
  double area[2];
  for (Side side = LEFT; side <= RIGHT; side++)
    area[side] = -direction * layer_area(l, side, l->level, l->length[side]);
  const double total = direction * l->level;
  const double most =
      greater(total / 2, total - lesser(area[LEFT], area[RIGHT]));
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double depth = direction * (l->level - l->height[side]);
    if (area[side] <= most)
      continue;
    const double share = 5 * most / depth,
                 bend = -direction * l->control[side] / depth;
    l->length[side] = lesser(share / (1 + sqrt(greater(1 + share * bend, 0))),
                             l->length[side]);
  }
}

static void choose_lengths(Layers *l) {
  Point low = {level_limit(l, -1), 0}, high = {level_limit(l, 1), 0};
  l->level = exact_level(l);
  if (l->level >= low.x && l->level <= high.x &&
      longest_layer(l, LEFT, l->level) == 1 &&
      longest_layer(l, RIGHT, l->level) == 1)
    return;
  low.y = mean_at_level(l, low.x);
  high.y = mean_at_level(l, high.x);
  const double direction = high.y <= 0 ? 1 : low.y >= 0 ? -1 : 0;
  l->level = direction > 0   ? high.x
             : direction < 0 ? low.x
                             : find_zero(mean_at_level, l, low, high);
  for (Side side = LEFT; side <= RIGHT; side++)
    l->length[side] = longest_layer(l, side, l->level);
  if (direction != 0)
    shorten_layers(l, direction);
}

/* Rounds the end of each layer to a representable x, and then recomputes the
 * level so that the mean is still exact. */
static void place_knots(Layers *l, const double *edge, double *knot) {
  const double width = edge[RIGHT] - edge[LEFT],
               shortest = shortest_layer(edge);
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double length =
        shortest < LONGEST_UNRESOLVED ? greater(l->length[side], shortest) : 1;
    knot[side] = length == 1 ? edge[other_side(side)]
                             : edge[side] - outward(side) * length * width;
    l->length[side] = fabs(knot[side] - edge[side]) / width;
  }
  l->level = exact_level(l);
  const Side longer = l->length[LEFT] < l->length[RIGHT] ? RIGHT : LEFT,
             shorter = other_side(longer);
  const double sliver = SLIVER * l->length[shorter];
  if (fabs(l->length[LEFT] + l->length[RIGHT] - 1) < sliver)
    knot[longer] = knot[shorter];
  for (Side side = LEFT; side <= RIGHT; side++)
    if (1 - l->length[side] < sliver)
      knot[side] = edge[other_side(side)];
}

/* A piece of a bin. Its distances from both edges are stored, so that neither
 * is lost to cancellation. */
typedef struct {
  const Layers *layers;
  double margin[2], length;
} LayeredPiece;

static Tangent height_on_piece(const LayeredPiece *piece, double t) {
  const Layers *l = piece->layers;
  Tangent sum = {l->level, 0};
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double depth =
        piece->margin[side] + (side == LEFT ? t : 1 - t) * piece->length;
    const double u = lesser(depth / l->length[side], 1), rest = 1 - u;
    const double height = l->height[side] - l->level,
                 start = 4 * l->control[side] * l->length[side];
    sum.value += rest * rest * rest * (height + (3 * height + start) * u);
    sum.slope -= outward(side) * rest * rest *
                 (start - 4 * (3 * height + start) * u) / l->length[side];
  }
  return sum;
}

static double value_on_piece(const void *piece, double t) {
  return height_on_piece(piece, t).value;
}

static BinKnot knot_between(const Bin *bin, const Layers *l, double from,
                            double to) {
  const double width = bin->edge[RIGHT] - bin->edge[LEFT],
               low = bin->bounds.low, high = bin->bounds.high;
  const LayeredPiece piece = {
      l,
      {(from - bin->edge[LEFT]) / width, (bin->edge[RIGHT] - to) / width},
      (to - from) / width};
  const Tangent start = height_on_piece(&piece, 0);
  const double mean = quadrature_mean(&GAUSS_3, value_on_piece, &piece, 0, 1);
  return (BinKnot){
      from,
      {clamp(bin->mean + start.value, low, high), start.slope / bin->width},
      clamp(bin->mean + mean, low, high)};
}

ShapedBin shape_bin(const Bin *bin) {
  ShapedBin shaped = {1, {{bin->edge[LEFT], bin->end[LEFT], bin->mean}}, false};
  Layers l = layers_of(bin);
  /* Estimating the edges magnifies the rounding error of the means. */
  const double tolerance = 32 * bin->noise * fabs(bin->mean);
  if (fabs(l.height[LEFT]) + fabs(l.height[RIGHT]) + fabs(l.control[LEFT]) +
          fabs(l.control[RIGHT]) <=
      tolerance)
    return shaped;
  choose_lengths(&l);
  if (l.length[LEFT] == 1 && l.length[RIGHT] == 1)
    return shaped;
  double knot[2];
  place_knots(&l, bin->edge, knot);
  shaped.overshoots = l.level * MOST_LEVEL > level_limit(&l, 1) + tolerance ||
                      l.level * MOST_LEVEL < level_limit(&l, -1) - tolerance;
  const double x[] = {bin->edge[LEFT], lesser(knot[LEFT], knot[RIGHT]),
                      greater(knot[LEFT], knot[RIGHT]), bin->edge[RIGHT]};
  shaped.count = 0;
  for (int k = 0; k < MOST_PIECES_IN_BIN; k++)
    if (x[k] < x[k + 1])
      shaped.knot[shaped.count++] = knot_between(bin, &l, x[k], x[k + 1]);
  shaped.knot[0].at = bin->end[LEFT];
  if (shaped.count == 1)
    shaped.knot[0].mean = bin->mean;
  return shaped;
}
