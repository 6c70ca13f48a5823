/* For the facet and smooth estimates. A cubic that inflects at the share t of a
 * piece has excesses in the ratio (3 t - 1) : (2 - 3 t), so one is negative
 * when t is outside the middle third. */
#include "methods/mqsi/convex/inflections.h"

/* On a piece that inflects, one end's excess may be negative by this share of
 * the other's. A cubic needs a half. */
static const double MOST_NEGATIVE = 0.75;

/* A curved piece that leaves an inflection should start with this much of the
 * excess that it ends with, or it turns a needless corner. A cubic has half. */
static const double LEAST_START = 0.25, MOST_START = 4;

/* The slope that a knot would take, given its `side` of an inflecting piece. */
static double wanted_slope(const Convex *c, const double *safe, Index piece,
                           Side side) {
  const Index knot = piece + side;
  if (!is_free(c, knot))
    return safe[knot];
  const Index beyond = side == LEFT ? piece - 1 : piece + 1;
  const Side near = other_side(side);
  const double estimate = c->at.slope[knot];
  if (inflects(c->bend[beyond]) || is_given(c->job->given.slope, knot))
    return estimate;
  const double least = LEAST_START * excess_at(c, safe, beyond, side);
  return excess_of(c, beyond, near, estimate) >= least
             ? estimate
             : slope_with(c, beyond, near, least);
}

/* A hinge's slope must leave the secant that its two pieces share. */
static double hinge_slope(const Convex *c, const double *safe, Index knot) {
  const double before = excess_at(c, safe, knot - 1, LEFT);
  const double after = excess_at(c, safe, knot, RIGHT);
  const double estimate = c->at.slope[knot];
  const double own = excess_of(c, knot, LEFT, estimate);
  const double least = c->blur[knot - 1] + c->blur[knot];
  const double usual = median(LEAST_START * sqrt(before) * sqrt(after),
                              MOST_START * greater(before, after), own);
  const bool is_spared = is_given(c->job->given.slope, knot) && own > 2 * least;
  const double excess = is_spared ? own : greater(usual, 2 * least);
  return admissible_slope(&c->mesh, knot,
                          excess == own ? estimate
                                        : slope_with(c, knot, LEFT, excess));
}

/* This only adds to the excess on the knot's other piece, which inflects. */
static double eased_on(const Convex *c, const double *safe, Index piece,
                       Side side, double slope) {
  const Side far = other_side(side);
  const double far_slope = c->bend[piece + far].knot == 0
                               ? hinge_slope(c, safe, piece + far)
                               : safe[piece + far];
  const double most = greater(MOST_START * excess_of(c, piece, far, far_slope),
                              least_excess(c, piece));
  const bool stays = is_given(c->job->given.slope, piece + side) ||
                     excess_of(c, piece, side, slope) <= most;
  return stays ? slope : slope_with(c, piece, side, most);
}

/* The other end's excess will be no less than `far_excess`, whatever it does.
 */
static double freed_on(const Convex *c, const double *safe, Index piece,
                       Side side) {
  const double wanted = wanted_slope(c, safe, piece, side);
  const double held = excess_at(c, safe, piece, side);
  const double asked = excess_of(c, piece, side, wanted);
  if (!(asked < held) || has_shoulder(c, safe, piece))
    return safe[piece + side];
  const Side other = other_side(side);
  const double far_excess =
      median(0, excess_at(c, safe, piece, other),
             excess_of(c, piece, other, wanted_slope(c, safe, piece, other)));
  const double least =
      greater(-MOST_NEGATIVE * far_excess, held - 2 * far_excess);
  return asked >= least ? wanted : slope_with(c, piece, side, least);
}

static double freed_slope(const Convex *c, const double *safe, Index knot) {
  if (!is_end(c, knot) && c->bend[knot].knot == 0 && is_curved(c->bend[knot]))
    return hinge_slope(c, safe, knot);
  if (!is_free(c, knot))
    return safe[knot];
  const bool before = inflects(c->bend[knot - 1]),
             after = inflects(c->bend[knot]);
  double slope = safe[knot];
  if (after)
    slope = freed_on(c, safe, knot, LEFT);
  if (before && slope == safe[knot])
    slope = freed_on(c, safe, knot - 1, RIGHT);
  if (before != after)
    slope = eased_on(c, safe, knot - after, after ? RIGHT : LEFT, slope);
  return within_dips(c, knot, slope);
}

INLINES_ALL static void free_range(void *context, Index begin, Index end,
                                   int thread) {
  const Pass *pass = context;
  (void)thread;
  for (Index i = begin; i < end; i++)
    pass->to[i] = freed_slope(pass->convex, pass->from, i);
}

void free_inflections(const Convex *convex, const double *safe, double *freed) {
  run_chunks(&convex->job->runtime, convex->mesh.n, CHEAP_GRAIN, free_range,
             &(Pass){convex, safe, freed});
}

/* A move is all or nothing, so round data must not sit on its thresholds. */
static const double CLEARLY = 0x1p-20;

static bool exceeds(double a, double b) { return a > b + CLEARLY * fabs(b); }

/* The sign of an estimated curvature, as seen on a piece beside it. */
static int estimated_sign(const Convex *c, const double *slope, Index piece,
                          Side side) {
  const double bend = c->at.curvature[piece + side] * c->mesh.gap[piece];
  const double bulge = fabs(excess_at(c, slope, piece, LEFT)) +
                       fabs(excess_at(c, slope, piece, RIGHT));
  return fabs(bend) > CLEARLY * bulge ? sign_of(bend) : 0;
}

/* Whether the knot's estimate makes `from`, which inflects, a curved piece, and
 * lets `to`, on its other side, inflect instead. */
static bool suits_move(const Convex *c, const double *slope, Index knot,
                       Index from, Index to) {
  const Side on_from = from == knot ? LEFT : RIGHT, on_to = other_side(on_from);
  const double estimate = c->at.slope[knot], secant = c->mesh.secant[to];
  const double start = -excess_of(c, from, on_from, estimate);
  const double finish = excess_at(c, slope, from, on_to);
  const double near_excess = excess_of(c, to, on_to, estimate);
  const double far_excess = excess_at(c, slope, to, on_from);
  const bool will_dip = excess_sign(c, to, on_from) * secant > 0;
  return lesser(start, finish) > least_excess(c, from) &&
         exceeds(start, LEAST_START * finish) &&
         exceeds(MOST_START * finish, start) &&
         exceeds(MOST_NEGATIVE * far_excess, near_excess) &&
         estimate / secant > CLEARLY &&
         !(will_dip && needs_shoulder(c, slope, to, on_from));
}

/* Its neighbours must bend as planned, so no two moves meet. */
static void move_across(const Convex *c, double *slope, Index knot) {
  Bend *bend = c->bend + knot;
  if (!is_free(c, knot) || inflects(bend[-1]) == inflects(bend[0]) ||
      estimated_sign(c, slope, knot - inflects(bend[-1]), inflects(bend[-1])) ==
          0 ||
      estimated_sign(c, slope, knot - 1, LEFT) * bend[-1].knot <= 0 ||
      estimated_sign(c, slope, knot, RIGHT) * bend[1].knot <= 0)
    return;
  const bool leftwards = inflects(bend[0]);
  if (suits_move(c, slope, knot, knot - !leftwards, knot - leftwards)) {
    bend[-1].end = bend[0].start = bend[0].knot = (signed char)-bend[0].knot;
    slope[knot] = c->at.slope[knot];
  }
}

INLINES_ALL void move_inflections(const Convex *convex, double *slope) {
  for (Index i = 1; i + 1 < convex->mesh.n; i++)
    if (convex->bend[i].knot * convex->at.curvature[i] < 0)
      move_across(convex, slope, i);
}
