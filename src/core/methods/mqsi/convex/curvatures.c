/* Chooses curvatures with which every piece can bend as planned. The Bernstein
 * coefficients of its second derivative (bending_of() in split.h) must change
 * sign no more often than the plan does. If some curvatures achieve that, so do
 * any smaller ones, so each knot only has to meet the limits set by its two
 * pieces. */
#include "methods/mqsi/convex/split.h"

/* The second derivative of a piece with an inflection changes sign only once if
 * the two end curvatures, times the gap, sum to less than 20/3 times the sum of
 * the excesses. For a cubic the factor is 6. */
static const double INFLECTION_BUDGET = 6.5;

/* So that the second derivative does not drop towards zero at a knot, it is at
 * least this fraction of a parabola's (twice the excess divided by the gap), or
 * of its upper limit if that is smaller. */
static const double LEAST_BEND = 0.25;

/* The estimate, in the planned direction; zero if it points the other way. */
static double wanted_bend(const Convex *c, Index knot) {
  return greater(c->bend[knot].knot * c->at.curvature[knot], 0);
}

/* In a dip, a curvature times gap of more than four times the slope would make
 * the slope's second Bernstein coefficient negative. A piece with a shoulder
 * needs zero curvature at its ends. */
static double inflection_limit(const Convex *c, Index piece, Side side,
                               double excesses) {
  if (has_shoulder(c, c->at.slope, piece))
    return 0;
  const double budget = INFLECTION_BUDGET * excesses;
  const double other =
      wanted_bend(c, piece + other_side(side)) * c->mesh.gap[piece];
  const double most = greater(budget - other, budget / 2);
  return dips(c, piece) ? lesser(most, 4 * fabs(c->at.slope[piece + side]))
                        : most;
}

/* The curvature times gap of the cubic with these excesses, plus a margin that
 * keeps the two ends within INFLECTION_BUDGET. */
static double cubic_bend(double own, double other) {
  const double spare = 0.3;
  return 4 * own + 2 * other + spare * (own + other);
}

/* A piece with an inflection may have the curvature of its twin (see split.c)
 * or of a cubic. In a dip, that cubic's excesses are capped so that it stays
 * monotone. For a curved piece or a twin, bend_limit() grows without bound as
 * the piece approaches a corner. So it is capped at the curvature of a cubic
 * whose excess is the whole slope. */
static double continuous_limit(const Convex *c, Index piece, Side side,
                               double own, double other) {
  const double secant = fabs(c->mesh.secant[piece]);
  const double most_curved =
      cubic_bend(greater(fabs(c->at.slope[piece + side]), secant), 0);
  if (!inflects(c->bend[piece]))
    return lesser(bend_limit(own, other), most_curved);
  const double twin = twin_excess(c, piece, side);
  const double mild = dips(c, piece) ? secant : INFINITY;
  return greater(cubic_bend(lesser(own, mild), lesser(other, mild)),
                 twin > 0 ? lesser(bend_limit(own, twin), most_curved) : 0);
}

/* The range of curvature that one piece asks for at one end. The lower limit
 * applies only if the knot's other piece has one too. */
typedef struct {
  double least, most;
} CurvatureLimits;

static CurvatureLimits limits_on(const Convex *c, Index piece, Side side) {
  const Bend bend = c->bend[piece];
  const double own = excess_at(c, c->at.slope, piece, side);
  const double other = excess_at(c, c->at.slope, piece, other_side(side));
  const double per_gap = 1 / c->mesh.gap[piece];
  if (is_straight(bend))
    return (CurvatureLimits){0, 0};
  const double most =
      per_gap * (is_continuous(c) ? continuous_limit(c, piece, side, own, other)
                 : inflects(bend)
                     ? inflection_limit(c, piece, side, own + other)
                     : bend_limit(own, other));
  const bool may_sag = inflects(bend) && !is_continuous(c);
  return (CurvatureLimits){
      may_sag ? 0 : LEAST_BEND * clamp(2 * own * per_gap, 0, most), most};
}

static double chosen_curvature(const Convex *c, Index knot,
                               CurvatureLimits before, CurvatureLimits after) {
  const double wanted =
      greater(lesser(before.least, after.least), wanted_bend(c, knot));
  const double size = lesser(wanted, lesser(before.most, after.most));
  return size > 0 && size <= DBL_MAX ? c->bend[knot].knot * size : 0;
}

/* A piece's two limits are found together, as they share most of their work. */
INLINES_ALL static void curvature_range(void *context, Index begin, Index end,
                                        int thread) {
  const Pass *pass = context;
  const Convex *c = pass->convex;
  const Index last = c->mesh.n - 1;
  const CurvatureLimits at_end = {0, DBL_MAX};
  CurvatureLimits before = begin > 0 ? limits_on(c, begin - 1, RIGHT) : at_end;
  (void)thread;
  for (Index i = begin; i < min_index(end, last); i++) {
    const CurvatureLimits after = limits_on(c, i, LEFT),
                          next = limits_on(c, i, RIGHT);
    pass->to[i] = chosen_curvature(c, i, before, after);
    before = next;
  }
  if (end > last)
    pass->to[last] = chosen_curvature(c, last, before, at_end);
}

void choose_curvatures(const Convex *convex, double *scratch) {
  const Index n = convex->mesh.n;
  run_chunks(&convex->job->runtime, n, CHEAP_GRAIN, curvature_range,
             &(Pass){convex, NULL, scratch});
  memcpy(convex->at.curvature, scratch, (size_t)n * sizeof *scratch);
}
