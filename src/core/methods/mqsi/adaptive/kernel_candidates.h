/* The candidates that the adaptive estimate averages. For the stencils of the
 * 3, 5, 7 and 9 points nearest a knot, they are the interpolating polynomial
 * and the interpolating rational function with one pole. Include a lanes_*.h
 * file first.
 *
 * In Newton's form f = p + w g, the polynomial p interpolates the stencil, w is
 * zero at its points, and g is a divided difference. Adding two points gives
 * two values of g. The polynomial candidate interpolates them linearly, and the
 * rational candidate interpolates their reciprocals linearly. */
#ifndef MQSI_KERNEL_CANDIDATES_H
#define MQSI_KERNEL_CANDIDATES_H

#include "methods/mqsi/adaptive/block.h"

enum { ORDERS = 2 * MOST_WIDTHS + 2, CANDIDATES = 2 * MOST_WIDTHS };

/* Indexed by the first knot of each run of points. */
typedef struct {
  double difference[ORDERS][BLOCK_ROOM];
  double residual[MOST_WIDTHS][BLOCK_ROOM];
} Differences;

/* Indexed by candidate and then by knot. Each polynomial is followed by the
 * rational function on the same stencil. `error` is an estimate of the squared
 * relative error of the slope. */
typedef struct {
  double slope[CANDIDATES][BLOCK_ROOM], curvature[CANDIDATES][BLOCK_ROOM];
  double error[CANDIDATES][BLOCK_ROOM];
} Candidates;

/* How far a run of points is from a rational function with one pole. On a
 * polynomial, the highest divided difference is zero. On such a rational
 * function, it instead equals the product of the two below it, divided by the
 * one below those. That divisor is kept away from zero, where the quotient
 * would be rounding error. */
KERNEL Lanes hyperbolic_residual(const Differences *table, int order,
                                 Index at) {
  const double *low = table->difference[order - 2] + at;
  const double *next = table->difference[order - 1] + at;
  const Lanes middle = lanes_load(low + 1);
  const Lanes outer =
      lanes_max(lanes_abs(lanes_load(low)), lanes_abs(lanes_load(low + 2)));
  const Lanes per_size =
      1.0 / (lanes_max(lanes_abs(middle), outer * 0x1p-5) + DBL_MIN);
  return lanes_load(table->difference[order] + at) -
         (lanes_load(next) * per_size) * (middle * per_size) *
             lanes_load(next + 1);
}

KERNEL void divide_block(const Block *block, Differences *table) {
  const Index used = round_up_to_lanes(block->count) + WIDEST_LANES;
  const size_t bytes = (size_t)(used + WIDEST_LANES) * sizeof(double);
  double span[BLOCK_ROOM];
  memcpy(span, block->gap, bytes);
  // cppcheck-suppress uninitvar ; this is what fills it
  memcpy(table->difference[1], block->secant, bytes);
  for (int order = 2; order <= 2 * block->widths + 1; order++) {
    const double *lower = table->difference[order - 1];
    lanes_store(table->difference[order] + used, lanes_of(0));
    for (Index i = 0; i < used; i += LANES) {
      const Lanes width =
          lanes_load(span + i) + lanes_load(block->gap + i + order - 1);
      lanes_store(span + i, width);
      lanes_store(table->difference[order] + i,
                  (lanes_load(lower + i + 1) - lanes_load(lower + i)) / width);
      if (order % 2 == 1)
        lanes_store(table->residual[order / 2 - 1] + i,
                    hyperbolic_residual(table, order, i));
    }
  }
}

/* The points in the stencil so far, relative to the knot. */
typedef struct {
  Index low, high;
  Lanes to_low, to_high;  /* the knot's x minus that of each end */
  Lanes slope, curvature; /* of p */
  Lanes w1, w2;           /* the first two derivatives of w */
} Stencil;

/* Adds the next point on the side requested, or on the other side if there is
 * none. Returns the knot's x minus that point's. */
KERNEL Lanes widen_stencil(const Block *block, Stencil *s, bool leftwards) {
  if (leftwards ? s->low > 0 : s->high == block->count - 1)
    return s->to_low += lanes_load(block->gap + --s->low);
  return s->to_high -= lanes_load(block->gap + s->high++);
}

KERNEL void store_candidate(Candidates *out, int which, Index knot,
                            const Stencil *s, Lanes g, Lanes g_slope) {
  lanes_store(out->slope[which] + knot, s->slope + s->w1 * g);
  lanes_store(out->curvature[which] + knot,
              s->curvature + s->w2 * g + 2.0 * s->w1 * g_slope);
}

KERNEL Mask lanes_agree(Lanes a, Lanes b) {
  return ((a > 0.0) & (b > 0.0)) | ((a < 0.0) & (b < 0.0));
}

/* The rational candidate's g at the knot, divided by g1, for a knot between the
 * two new points. It goes continuously to zero as g1 and g2 come to differ in
 * sign, since the pole would then lie between the points. */
KERNEL Lanes growth_between(Lanes g1, Lanes g2, Lanes divisor) {
  return lanes_if(lanes_agree(g1, g2), g2 / divisor, lanes_of(0));
}

/* The same for a knot outside the two new points, as happens near an end. The
 * ratio is capped at `most`, so that the pole never reaches the knot. */
KERNEL Lanes growth_beyond(Lanes g1, Lanes g2, Lanes divisor, double most) {
  return lanes_if(lanes_agree(g1, g2) & lanes_agree(g2, divisor),
                  lanes_min(g2 / divisor, lanes_of(most)), lanes_of(most));
}

KERNEL void add_two_points(const Block *block, const Differences *table,
                           int width, Index knot, Stencil *s, Candidates *out) {
  const Lanes first = widen_stencil(block, s, true);
  const Lanes g1 = lanes_load(table->difference[2 * width + 1] + s->low);
  const Lanes second = widen_stencil(block, s, false);
  const Lanes rate = lanes_load(table->difference[2 * width + 2] + s->low);
  const Lanes g2 = g1 + rate * (first - second), divisor = g2 - rate * first;
  const Lanes growth =
      knot - s->low == s->high - knot
          ? growth_between(g1, g2, divisor)
          : growth_beyond(g1, g2, divisor, width == 0 ? 1.5 : 2.5);
  const Lanes g = g1 * growth;
  store_candidate(out, 2 * width, knot, s, g1 + rate * first, rate);
  store_candidate(out, 2 * width + 1, knot, s, g, g * (growth - 1.0) / first);
  s->slope = lanes_load(out->slope[2 * width] + knot);
  s->curvature = lanes_load(out->curvature[2 * width] + knot);
  s->w2 = (s->w2 * first + 2.0 * s->w1) * second + 2.0 * s->w1 * first;
  s->w1 = s->w1 * first * second;
}

/* The first knots of the two runs of points on which a stencil's error is
 * measured, and the weight of each. */
typedef struct {
  Index first, second;
  Lanes first_scale, second_scale;
} Tests;

/* A stencil is tested on the two runs that extend it by one point. At an end
 * there is only one such run, which it could fit by chance, so the next run is
 * used as well. That one gets less weight if its points are closer together,
 * because divided differences then tend to be larger. */
KERNEL Tests tests_of(const Block *block, const Stencil *s, Lanes scale) {
  const Index pieces = s->high - s->low, last = block->count - 2 - pieces;
  if (last == 0)
    return (Tests){0, 0, scale, scale};
  if (s->low > 0 && s->low <= last)
    return (Tests){s->low - 1, s->low, scale, scale};
  const bool at_left = s->low == 0;
  const Lanes dropped = lanes_load(block->gap + (at_left ? 0 : s->high - 1));
  const Lanes added =
      lanes_load(block->gap + (at_left ? pieces + 1 : last - 1));
  return (Tests){at_left ? 0 : last, at_left ? 1 : last - 1, scale,
                 scale * lanes_min(added / dropped, lanes_of(1))};
}

KERNEL Lanes mean_square(const double *error, Tests tests) {
  const Lanes a = lanes_load(error + tests.first) * tests.first_scale;
  const Lanes b = lanes_load(error + tests.second) * tests.second_scale;
  return 0.5 * (a * a + b * b);
}

/* The mean absolute secant of the two pieces on each side of a knot. */
KERNEL Lanes local_slope(const Block *block, Index knot) {
  const Index first = max_index(knot - 2, 0);
  const Index end = min_index(knot + 2, block->count - 1);
  Lanes sum = lanes_of(DBL_MIN);
  for (Index i = first; i < end; i++)
    sum += lanes_abs(lanes_load(block->secant + i));
  return sum / (double)(end - first);
}

/* A stencil's squared error is taken to be at least this fraction of the next
 * narrower stencil's. On data in round numbers, two different candidates can
 * both have zero error, and rounding would otherwise choose between them. */
static const double LEAST_ERROR_RATIO = 0x1p-32;

/* The stencils are chosen for the first lane, so all lanes must be far enough
 * from the ends to share them. */
KERNEL void find_candidates(const Block *block, const Differences *table,
                            Index knot, Candidates *out) {
  const Lanes zero = lanes_of(0), per_slope = 1.0 / local_slope(block, knot);
  Stencil s = {knot, knot, zero, zero, zero, zero, lanes_of(1), zero};
  Lanes least = zero;
  for (int width = 0; width < block->widths; width++) {
    add_two_points(block, table, width, knot, &s, out);
    Lanes polynomial = zero, rational = lanes_of(INFINITY);
    if (block->count > 3) { /* three points can test nothing */
      const Tests tests = tests_of(block, &s, s.w1 * per_slope);
      polynomial = mean_square(table->difference[2 * width + 3], tests);
      rational = mean_square(table->residual[width], tests);
    }
    lanes_store(out->error[2 * width] + knot, polynomial + least);
    lanes_store(out->error[2 * width + 1] + knot, rational + least);
    least = LEAST_ERROR_RATIO * (polynomial + least);
  }
}

#endif
