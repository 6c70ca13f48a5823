/* This file serves the facet and smooth estimates. A cubic whose inflection is
 * at the fraction t of a piece has excesses in the ratio (3 t - 1) : (2 - 3 t),
 * so one of them is negative if t is outside the middle third. */
#include "methods/mqsi/convex/inflections.h"

/* On a piece with an inflection, one excess may be negative by up to this
 * fraction of the other. A cubic needs 1/2. */
static const double MOST_NEGATIVE = 0.75;

/* On a curved piece next to an inflection, the excess at that end lies between
 * these multiples of the other excess, to avoid a sharp bend. A cubic has
 * 1/2. */
static const double LEAST_START = 0.25, MOST_START = 4;

/* The preferred slope at one end of a piece that has an inflection. */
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

/* A hinge's two pieces have the same secant, and its slope must differ from
 * that secant. */
static double hinge_slope(const Convex *c, const double *safe, Index knot) {
  const double before = excess_at(c, safe, knot - 1, LEFT);
  const double after = excess_at(c, safe, knot, RIGHT);
  const double estimate = c->at.slope[knot];
  const double own = excess_of(c, knot, LEFT, estimate);
  const double least = c->secant_error[knot - 1] + c->secant_error[knot];
  const double usual = median(LEAST_START * sqrt(before) * sqrt(after),
                              MOST_START * greater(before, after), own);
  const bool keeps_given =
      is_given(c->job->given.slope, knot) && own > 2 * least;
  const double excess = keeps_given ? own : greater(usual, 2 * least);
  return admissible_slope(&c->mesh, knot,
                          excess == own ? estimate
                                        : slope_with(c, knot, LEFT, excess));
}

/* Caps the excess at one end of a curved piece. That can only increase the
 * excess on the knot's other piece, which has an inflection. */
static double capped_on(const Convex *c, const double *safe, Index piece,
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

/* The slope nearest to the preferred one that this piece allows. However its
 * other end is relaxed, the excess there will be at least `far_excess`. */
static double relaxed_on(const Convex *c, const double *safe, Index piece,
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

static double relaxed_slope(const Convex *c, const double *safe, Index knot) {
  if (!is_end(c, knot) && c->bend[knot].knot == 0 && is_curved(c->bend[knot]))
    return hinge_slope(c, safe, knot);
  if (!is_free(c, knot))
    return safe[knot];
  const bool before = inflects(c->bend[knot - 1]),
             after = inflects(c->bend[knot]);
  double slope = safe[knot];
  if (after)
    slope = relaxed_on(c, safe, knot, LEFT);
  if (before && slope == safe[knot])
    slope = relaxed_on(c, safe, knot - 1, RIGHT);
  if (before != after)
    slope = capped_on(c, safe, knot - after, after ? RIGHT : LEFT, slope);
  return within_dips(c, knot, slope);
}

INLINES_ALL static void relax_range(void *context, Index begin, Index end,
                                    int thread) {
  const Pass *pass = context;
  (void)thread;
  for (Index i = begin; i < end; i++)
    pass->to[i] = relaxed_slope(pass->convex, pass->from, i);
}

void relax_inflections(const Convex *convex, const double *safe,
                       double *relaxed) {
  run_chunks(&convex->job->runtime, convex->mesh.n, CHEAP_GRAIN, relax_range,
             &(Pass){convex, safe, relaxed});
}

/* Moving an inflection is a discrete choice. This margin shifts its thresholds,
 * so that data in round numbers do not fall on them. */
static const double MARGIN = 0x1p-20;

static bool exceeds(double a, double b) { return a > b + MARGIN * fabs(b); }

/* The sign of the estimated curvature at one end of a piece, or zero if it is
 * negligible on that piece. */
static int estimated_sign(const Convex *c, const double *slope, Index piece,
                          Side side) {
  const double bend = c->at.curvature[piece + side] * c->mesh.gap[piece];
  const double total_excess = fabs(excess_at(c, slope, piece, LEFT)) +
                              fabs(excess_at(c, slope, piece, RIGHT));
  return fabs(bend) > MARGIN * total_excess ? sign_of(bend) : 0;
}

/* Whether the knot's estimated slope allows the inflection to move from the
 * piece `from` to the piece `to`, on the knot's other side. */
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
         estimate / secant > MARGIN &&
         !(will_dip && needs_shoulder(c, slope, to, on_from));
}

/* The estimates at both neighbouring knots must agree with the plan, so two
 * moves never affect the same piece. */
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
