/* Curvatures with which every piece can bend as planned: the Bernstein
 * coefficients of its second derivative, bending_of() in split.h, must change
 * sign no more often than the plan. A piece that can do so with some curvatures
 * can with any smaller ones, so each knot only has to meet the limits of its
 * two pieces. */
#include "methods/mqsi/convex/split.h"

/* The second derivative of a piece that inflects changes sign only once while
 * the ends' curvatures, times the gap, sum to less than 20/3 of the sum of
 * their excesses. A cubic's come to 6. */
static const double INFLECTION_BUDGET = 6.5;

/* Lest the second derivative sag at a knot, it is at least this share of a
 * parabola's, which is twice the excess, or of its limit if that is less. */
static const double LEAST_BEND = 0.25;

/* The estimate, in the planned direction; zero if it points the other way. */
static double wanted_bend(const Convex *c, Index knot) {
  return greater(c->bend[knot].knot * c->at.curvature[knot], 0);
}

/* In a dip, more than four times the slope would make the second Bernstein
 * coefficient of the slope negative, and a shoulder starts with no bend. */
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

/* A little more than the cubic with these excesses has, so that the two ends
 * stay within the budget. */
static double cubic_bend(double own, double other) {
  const double spare = 0.3;
  return 4 * own + 2 * other + spare * (own + other);
}

/* A piece that inflects may bend as its twin does, or as a cubic; in a dip, one
 * too mild to turn. A curved piece or a twin is held to a cubic whose excess is
 * the whole slope, as its limit grows without bound where it nears a corner. */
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

/* What one piece allows at one end, and what it would take to keep the second
 * derivative from sagging there between two pieces that bend alike. */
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
