/* Slopes that move continuously with the data. The plan changes where a knot's
 * turn, the difference of its secants, passes through zero. So the curve must
 * be the same there under either plan. Between like turns it must be straight,
 * which bounding each excess by the turn at the piece's other end ensures.
 * Between opposite turns the knot becomes a hinge: an inflection between two
 * curved pieces. docs/curves.md gives the formulas. */
#include "methods/mqsi/convex/steps.h"

/* An excess lies between this and Convex.most_excess times what a parabola with
 * the turn at the piece's other end would have. Their ratio bounds the peak of
 * the second derivative. A cubic needs a third. */
static const double LEAST_EXCESS = 0.25;

/* At a piece's steeper end those two limits are at most these times its secant,
 * so that the slope vanishes with it. Half is too little to split a dip. */
static const Range STEEP_EXCESS = {0.5, 3};

/* A hinge's strength is at most this many times either of its secants, so that
 * it is gone before they make a flat or a peak. */
static const double MOST_HINGE = 4;

/* At a hinge a piece's excess is at least this share of its other one, as far
 * as the hinge's strength allows. Any less makes a needless sharp bend. */
static const double HINGE_SHARE = 0.35;

/* On uneven knots, a smooth function's inflection may lie on the other side of
 * a knot than the turn says. So the estimated curvature may overrule the turn,
 * by up to this share of hinge_at(). */
static const double MOST_OVERRULED = 1.0 / 3;

typedef struct {
  const Convex *convex;
  double *hinge; /* hinge_at() of each inner knot */
} Turns;

/* Zero where the plan has it for rounding. */
static double turn_at(const Convex *c, Index knot) {
  const double *secant = c->mesh.secant + knot;
  return c->bend[knot].knot == 0 ? 0 : secant[0] - secant[-1];
}

static double mean_gap(const Convex *c, Index knot) {
  return (c->mesh.gap[knot - 1] + c->mesh.gap[knot]) / 2;
}

/* A hinge's strength: by how much a knot between opposite turns turns less than
 * both. So of two neighbours, at most one has any. */
static double hinge_at(const Convex *c, Index knot) {
  if (knot < 2 || knot > c->mesh.n - 3 ||
      c->bend[knot - 1].knot * c->bend[knot + 1].knot >= 0 ||
      is_stationary(&c->mesh, knot))
    return 0;
  const double *secant = c->mesh.secant + knot;
  const double around =
      lesser(fabs(turn_at(c, knot - 1)), fabs(turn_at(c, knot + 1)));
  return clamp(around - fabs(turn_at(c, knot)), 0,
               MOST_HINGE * lesser(fabs(secant[-1]), fabs(secant[0])));
}

INLINES_ALL static void hinge_range(void *context, Index begin, Index end,
                                    int thread) {
  const Turns *t = context;
  (void)thread;
  for (Index i = begin + 1; i <= end; i++)
    t->hinge[i] = hinge_at(t->convex, i);
}

/* For the piece on one side of a knot. */
static Range excess_limits(const Turns *t, Index knot, Side side) {
  const Convex *c = t->convex;
  const Index piece = knot - (side == LEFT), far = piece + side;
  const double turn = turn_at(c, knot), secant = c->mesh.secant[piece];
  const double half_gap = c->mesh.gap[piece] / 2;
  const double parabola = is_end(c, far)
                              ? INFINITY
                              : (fabs(turn_at(c, far)) + t->hinge[far] / 2) *
                                    (half_gap / mean_gap(c, far));
  const double least =
      LEAST_EXCESS *
      lesser(parabola, fabs(turn) * (half_gap / mean_gap(c, knot)));
  const double most = c->most_excess * parabola;
  if (outward(side) * turn * sign_of(secant) >= 0)
    return (Range){least, most};
  return (Range){lesser(least, STEEP_EXCESS.low * fabs(secant)),
                 lesser(most, STEEP_EXCESS.high * fabs(secant))};
}

/* The slopes between a knot's secants that suit both its pieces. Where the most
 * that they take cannot span the turn, they share it in that proportion. */
static Range slopes_between(const Turns *t, Index knot) {
  const Convex *c = t->convex;
  const Range limit[] = {excess_limits(t, knot, LEFT),
                         excess_limits(t, knot, RIGHT)};
  const double turn = turn_at(c, knot),
               span = limit[LEFT].high + limit[RIGHT].high;
  double end[2];
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index piece = knot - (side == LEFT), other = knot - (side == RIGHT);
    const double least =
        span < fabs(turn)
            ? fabs(turn) * (span > 0 ? limit[side].high / span : 0.5)
            : greater(limit[side].low,
                      fabs(turn) - limit[other_side(side)].high);
    const double excess = clamp(least, least_excess(c, piece),
                                fabs(turn) - least_excess(c, other));
    end[side] = c->mesh.secant[piece] - outward(side) * sign_of(turn) * excess;
  }
  return (Range){lesser(end[LEFT], end[RIGHT]), greater(end[LEFT], end[RIGHT])};
}

/* A curvature is at most twice a parabola's, so that it vanishes before the
 * plan changes its sign, and at least a quarter, so that it does only then. */
static void limit_curvature(const Convex *c, Index knot, double turn) {
  const double parabola = turn / mean_gap(c, knot);
  if (!is_given(c->job->given.curvature, knot))
    c->at.curvature[knot] =
        median(parabola / 4, 2 * parabola, c->at.curvature[knot]);
}

INLINES_ALL static void between_range(void *context, Index begin, Index end,
                                      int thread) {
  const Turns *t = context;
  const Convex *c = t->convex;
  (void)thread;
  for (Index i = begin + 1; i <= end; i++) {
    if (t->hinge[i] > 0)
      continue;
    limit_curvature(c, i, turn_at(c, i));
    if (!is_free(c, i))
      c->at.slope[i] = fixed_slope(c, i);
    else if (is_given_between(c, i))
      c->at.slope[i] = within_dips(c, i, c->at.slope[i]);
    else {
      const Range range = slopes_between(t, i);
      c->at.slope[i] = clamp(c->at.slope[i], range.low, range.high);
    }
  }
}

/* The least excess that the piece on one side of a hinge is to have there. Half
 * its secant leaves the curve rising or falling. */
static double hinge_excess(const Turns *t, Index knot, Side side) {
  const Convex *c = t->convex;
  const Index piece = knot - (side == LEFT);
  const double secant = c->mesh.secant[piece];
  return lesser(HINGE_SHARE * fabs(c->at.slope[piece + side] - secant),
                lesser(t->hinge[knot], fabs(secant) / 2));
}

/* Heights count the way that a hinge's slope leaves its secants. The `curved`
 * piece keeps a positive excess, and both pieces do as the lean vanishes. */
static double slope_near_hinge(const Turns *t, Index knot, double lean,
                               Side curved) {
  const Convex *c = t->convex;
  const double way = c->bend[knot - 1].knot;
  const double secant[] = {way * c->mesh.secant[knot - 1],
                           way * c->mesh.secant[knot]};
  const double excess[] = {hinge_excess(t, knot, LEFT),
                           hinge_excess(t, knot, RIGHT)};
  const bool is_collinear = c->bend[knot].knot == 0;
  const Range between = is_collinear
                            ? (Range){way * secant[LEFT], way * secant[LEFT]}
                            : slopes_between(t, knot);
  const double low = lesser(way * between.low, way * between.high);
  const double high =
      greater(way * between.low, way * between.high) + t->hinge[knot] / 2;
  const double base = secant[curved];
  const double for_both =
      greater(secant[LEFT] + excess[LEFT], secant[RIGHT] + excess[RIGHT]) -
      fabs(lean);
  const double blur = c->blur[knot - 1] + c->blur[knot];
  double height = way * c->at.slope[knot];
  if (!is_given(c->job->given.slope, knot) || height <= base + 2 * blur)
    height = greater(clamp(height, low, high),
                     greater(for_both, base + excess[curved] / 2));
  const double least =
      is_collinear ? 2 * blur : least_excess(c, knot - (curved == LEFT));
  return way * greater(height, base + least);
}

/* Sets the slope of a knot between opposite turns, and the plan of its pieces.
 * Its lean is the turn that it is to have. That leaves one piece curved, and
 * the other inflects unless it too can be curved with no hidden knot. */
static void settle_hinge(const Turns *t, Index knot) {
  const Convex *c = t->convex;
  const double way = c->bend[knot - 1].knot, turn = turn_at(c, knot);
  const double slack = MOST_OVERRULED * t->hinge[knot];
  const double lean = clamp(c->at.curvature[knot] * mean_gap(c, knot),
                            turn - slack, turn + slack);
  const Side curved = way * lean > 0 ? LEFT : RIGHT, side = other_side(curved);
  const Index piece = knot - (side == LEFT);
  const double slope =
      admissible_slope(&c->mesh, knot, slope_near_hinge(t, knot, lean, curved));
  const double secant = c->mesh.secant[piece];
  const bool is_hinge =
      lean == 0 || way * (slope - secant) >
                       MILD_SHARE * fabs(c->at.slope[piece + side] - secant);
  const signed char sign = (signed char)sign_of(lean);
  c->bend[knot - 1].end = is_hinge ? (signed char)way : sign;
  c->bend[knot].start = is_hinge ? (signed char)-way : sign;
  c->at.slope[knot] = slope;
  limit_curvature(c, knot, lean);
}

void choose_continuous_slopes(const Convex *c, double *scratch) {
  const Index n = c->mesh.n;
  Turns turns = {c, scratch};
  run_chunks(&c->job->runtime, n - 2, CHEAP_GRAIN, hinge_range, &turns);
  run_chunks(&c->job->runtime, n - 2, CHEAP_GRAIN, between_range, &turns);
  for (Index i = 1; i + 1 < n; i++) {
    if (turns.hinge[i] > 0)
      settle_hinge(&turns, i);
    pause_now_and_then(&c->job->runtime, i);
  }
  /* Only now, as each hinge reads the turns of the next. */
  for (Index i = 1; i + 1 < n; i++)
    if (turns.hinge[i] > 0)
      c->bend[i].knot =
          (signed char)((c->bend[i - 1].end + c->bend[i].start) / 2);
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index knot = knot_from(&c->mesh, side, 0);
    c->at.slope[knot] = is_curved(c->bend[piece_from(&c->mesh, side, 0)])
                            ? end_slope(c, c->at.slope, side)
                            : fixed_slope(c, knot);
  }
}
