/* Chooses slopes that are continuous in the data, for the adaptive and steady
 * estimates. docs/curves.md gives the formulas.
 *
 * The plan switches when the change of secant at a knot passes through zero, so
 * at that moment both plans must give the same curve. If the neighbouring knots
 * bend the same way, the knot's two pieces must then be straight. Limiting each
 * excess by the change at the other end of its piece ensures that. If they bend
 * opposite ways, the knot becomes a hinge between two curved pieces. */
#include "methods/mqsi/convex/steps.h"

/* An excess lies between this multiple and Convex.most_excess times that of the
 * parabola with the change of secant at the piece's other end. The ratio of the
 * two limits bounds the peak of the second derivative. A cubic needs 1/3. */
static const double LEAST_EXCESS = 0.25;

/* At a piece's steeper end, those two limits are also at most these multiples
 * of its secant, so that the slope goes to zero with the secant. An excess of
 * half the secant is too small to split a dip. */
static const Range STEEP_EXCESS = {0.5, 3};

/* A hinge's strength is at most this multiple of the smaller of its secants, so
 * that it vanishes before the data become flat or turn there. */
static const double MOST_HINGE = 4;

/* At a hinge, a piece's excess is at least this fraction of its other excess,
 * as far as the hinge's strength allows. A smaller one causes a sharp bend. */
static const double HINGE_SHARE = 0.35;

/* With uneven knots, a smooth function's inflection may lie on the opposite
 * side of a knot from where the change of secant puts it. So the estimated
 * curvature may alter that change by up to this fraction of the hinge's
 * strength. */
static const double MOST_OVERRULED = 1.0 / 3;

typedef struct {
  const Convex *convex;
  double *hinge; /* hinge_at() of each inner knot */
} Hinges;

/* The change of secant at a knot, or zero if the plan treats it as rounding
 * error. */
static double change_at(const Convex *c, Index knot) {
  const double *secant = c->mesh.secant + knot;
  return c->bend[knot].knot == 0 ? 0 : secant[0] - secant[-1];
}

static double mean_gap(const Convex *c, Index knot) {
  return (c->mesh.gap[knot - 1] + c->mesh.gap[knot]) / 2;
}

/* The strength of a hinge. It is zero unless the two neighbouring knots bend
 * opposite ways, and is then the amount by which this knot's change is smaller
 * than both of theirs. So two adjacent knots are never both hinges. */
static double hinge_at(const Convex *c, Index knot) {
  if (knot < 2 || knot > c->mesh.n - 3 ||
      c->bend[knot - 1].knot * c->bend[knot + 1].knot >= 0 ||
      is_stationary(&c->mesh, knot))
    return 0;
  const double *secant = c->mesh.secant + knot;
  const double around =
      lesser(fabs(change_at(c, knot - 1)), fabs(change_at(c, knot + 1)));
  return clamp(around - fabs(change_at(c, knot)), 0,
               MOST_HINGE * lesser(fabs(secant[-1]), fabs(secant[0])));
}

INLINES_ALL static void hinge_range(void *context, Index begin, Index end,
                                    int thread) {
  const Hinges *t = context;
  (void)thread;
  for (Index i = begin + 1; i <= end; i++)
    t->hinge[i] = hinge_at(t->convex, i);
}

/* The limits on a knot's excess, for the piece on one side of it. */
static Range excess_limits(const Hinges *t, Index knot, Side side) {
  const Convex *c = t->convex;
  const Index piece = knot - (side == LEFT), far = piece + side;
  const double change = change_at(c, knot), secant = c->mesh.secant[piece];
  const double half_gap = c->mesh.gap[piece] / 2;
  const double parabola = is_end(c, far)
                              ? INFINITY
                              : (fabs(change_at(c, far)) + t->hinge[far] / 2) *
                                    (half_gap / mean_gap(c, far));
  const double least =
      LEAST_EXCESS *
      lesser(parabola, fabs(change) * (half_gap / mean_gap(c, knot)));
  const double most = c->most_excess * parabola;
  if (outward(side) * change * sign_of(secant) >= 0)
    return (Range){least, most};
  return (Range){lesser(least, STEEP_EXCESS.low * fabs(secant)),
                 lesser(most, STEEP_EXCESS.high * fabs(secant))};
}

/* The range of slopes between a knot's secants that both its pieces allow. If
 * their largest excesses sum to less than the change of secant, that change is
 * divided in their proportion. */
static Range slopes_between(const Hinges *t, Index knot) {
  const Convex *c = t->convex;
  const Range limit[] = {excess_limits(t, knot, LEFT),
                         excess_limits(t, knot, RIGHT)};
  const double change = change_at(c, knot),
               span = limit[LEFT].high + limit[RIGHT].high;
  double end[2];
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index piece = knot - (side == LEFT), other = knot - (side == RIGHT);
    const double least =
        span < fabs(change)
            ? fabs(change) * (span > 0 ? limit[side].high / span : 0.5)
            : greater(limit[side].low,
                      fabs(change) - limit[other_side(side)].high);
    const double excess = clamp(least, least_excess(c, piece),
                                fabs(change) - least_excess(c, other));
    end[side] =
        c->mesh.secant[piece] - outward(side) * sign_of(change) * excess;
  }
  return (Range){lesser(end[LEFT], end[RIGHT]), greater(end[LEFT], end[RIGHT])};
}

/* The curvature lies between a quarter of the parabola's and twice it. It is
 * therefore zero when the plan changes its sign, and only then. */
static void limit_curvature(const Convex *c, Index knot, double change) {
  const double parabola = change / mean_gap(c, knot);
  if (!is_given(c->job->given.curvature, knot))
    c->at.curvature[knot] =
        median(parabola / 4, 2 * parabola, c->at.curvature[knot]);
}

INLINES_ALL static void between_range(void *context, Index begin, Index end,
                                      int thread) {
  const Hinges *t = context;
  const Convex *c = t->convex;
  (void)thread;
  for (Index i = begin + 1; i <= end; i++) {
    if (t->hinge[i] > 0)
      continue;
    limit_curvature(c, i, change_at(c, i));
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

/* The least excess for the piece on one side of a hinge. It is capped at half
 * the secant, so that the slope keeps its sign. */
static double hinge_excess(const Hinges *t, Index knot, Side side) {
  const Convex *c = t->convex;
  const Index piece = knot - (side == LEFT);
  const double secant = c->mesh.secant[piece];
  return lesser(HINGE_SHARE * fabs(c->at.slope[piece + side] - secant),
                lesser(t->hinge[knot], fabs(secant) / 2));
}

/* Here `height` is a slope, with its sign chosen so that a hinge's slope is
 * above its secants. The `curved` piece keeps a positive excess, and both
 * pieces do as the planned change goes to zero. */
static double slope_near_hinge(const Hinges *t, Index knot,
                               double planned_change, Side curved) {
  const Convex *c = t->convex;
  const double direction = c->bend[knot - 1].knot;
  const double secant[] = {direction * c->mesh.secant[knot - 1],
                           direction * c->mesh.secant[knot]};
  const double excess[] = {hinge_excess(t, knot, LEFT),
                           hinge_excess(t, knot, RIGHT)};
  const bool is_collinear = c->bend[knot].knot == 0;
  const Range between =
      is_collinear ? (Range){direction * secant[LEFT], direction * secant[LEFT]}
                   : slopes_between(t, knot);
  const double low = lesser(direction * between.low, direction * between.high);
  const double high =
      greater(direction * between.low, direction * between.high) +
      t->hinge[knot] / 2;
  const double base = secant[curved];
  const double for_both =
      greater(secant[LEFT] + excess[LEFT], secant[RIGHT] + excess[RIGHT]) -
      fabs(planned_change);
  const double secant_error = c->secant_error[knot - 1] + c->secant_error[knot];
  double height = direction * c->at.slope[knot];
  if (!is_given(c->job->given.slope, knot) || height <= base + 2 * secant_error)
    height = greater(clamp(height, low, high),
                     greater(for_both, base + excess[curved] / 2));
  const double least = is_collinear ? 2 * secant_error
                                    : least_excess(c, knot - (curved == LEFT));
  return direction * greater(height, base + least);
}

/* Sets the slope and the plan at a knot whose neighbours bend opposite ways.
 * The sign of the planned change makes one of its pieces curved. The other has
 * an inflection, unless it too can be curved without a hidden knot. */
static void plan_hinge(const Hinges *t, Index knot) {
  const Convex *c = t->convex;
  const double direction = c->bend[knot - 1].knot, change = change_at(c, knot);
  const double slack = MOST_OVERRULED * t->hinge[knot];
  const double planned_change = clamp(c->at.curvature[knot] * mean_gap(c, knot),
                                      change - slack, change + slack);
  const Side curved = direction * planned_change > 0 ? LEFT : RIGHT,
             side = other_side(curved);
  const Index piece = knot - (side == LEFT);
  const double slope = admissible_slope(
      &c->mesh, knot, slope_near_hinge(t, knot, planned_change, curved));
  const double secant = c->mesh.secant[piece];
  const bool is_hinge =
      planned_change == 0 ||
      direction * (slope - secant) >
          NO_SPLIT_RATIO * fabs(c->at.slope[piece + side] - secant);
  const signed char sign = (signed char)sign_of(planned_change);
  c->bend[knot - 1].end = is_hinge ? (signed char)direction : sign;
  c->bend[knot].start = is_hinge ? (signed char)-direction : sign;
  c->at.slope[knot] = slope;
  limit_curvature(c, knot, planned_change);
}

void choose_continuous_slopes(const Convex *c, double *scratch) {
  const Index n = c->mesh.n;
  Hinges hinges = {c, scratch};
  run_chunks(&c->job->runtime, n - 2, CHEAP_GRAIN, hinge_range, &hinges);
  run_chunks(&c->job->runtime, n - 2, CHEAP_GRAIN, between_range, &hinges);
  for (Index i = 1; i + 1 < n; i++) {
    if (hinges.hinge[i] > 0)
      plan_hinge(&hinges, i);
    pause_now_and_then(&c->job->runtime, i);
  }
  /* This must wait until now, because each hinge reads the original signs of
   * the knots near it. */
  for (Index i = 1; i + 1 < n; i++)
    if (hinges.hinge[i] > 0)
      c->bend[i].knot =
          (signed char)((c->bend[i - 1].end + c->bend[i].start) / 2);
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index knot = knot_from(&c->mesh, side, 0);
    c->at.slope[knot] = is_curved(c->bend[piece_from(&c->mesh, side, 0)])
                            ? end_slope(c, c->at.slope, side)
                            : fixed_slope(c, knot);
  }
}
