/* Places the hidden knots.
 *
 * On a convex piece with excesses p and q, the second derivative has the
 * integral p + q, and its centre of mass is at the fraction q / (p + q). A
 * single quintic can put that centre only near the middle. If the piece is
 * split at the centre, with the secant as the slope there, as in Schumaker's
 * quadratic spline, each part has its centre exactly in the middle. That split
 * is called the anchor. The new knot's value and derivatives then move from the
 * anchor towards those of the single quintic, as far as the Bernstein
 * coefficients of the second derivative allow. If they get all the way, the
 * knot is dropped, so the curve does not jump when a knot appears.
 *
 * In a continuous fit, a piece with an inflection must be split like the curved
 * piece that it becomes when the plan changes. So each steep end is given a
 * twin: a curved piece that has that end, and zero curvature at its other end.
 * The piece is the sum of its twins, each split as above, and of one quintic,
 * the remainder. */
#include "methods/mqsi/convex/split.h"

/* The nearest double to a fraction of the piece from one end. */
static double position_from(const Convex *c, Index piece, Side side,
                            double fraction) {
  const double near = x_of(c, piece)[side], far = x_of(c, piece)[!side];
  return near + fraction * (far - near);
}

static double fraction_from(const Convex *c, Index piece, Side side, double x) {
  const double near = x_of(c, piece)[side], far = x_of(c, piece)[!side];
  return (x - near) / (far - near);
}

/* Cuts a part with the given secant off one side. The secants that are stored
 * are recomputed from the rounded value at the new knot. */
static void cut_off(const Convex *c, Parts *parts, Side side, Knot knot,
                    double secant) {
  const int at = side == LEFT ? 0 : parts->count - 1;
  const Knot first = parts->knot[at], last = parts->knot[at + 1];
  double *gap = parts->gap + at, *secants = parts->secant + at;
  parts->knot[at + 2] = last;
  parts->bend[at + 1] = parts->bend[at];
  gap[0] = (knot.x - first.x) * c->job->units.per_x;
  gap[1] = (last.x - knot.x) * c->job->units.per_x;
  const double rise = secant * gap[side] * c->job->units.y_unit;
  knot.y = side == LEFT ? first.y + rise : last.y - rise;
  secants[0] = (knot.y - first.y) * c->job->units.per_y / gap[0];
  secants[1] = (last.y - knot.y) * c->job->units.per_y / gap[1];
  parts->knot[at + 1] = knot;
  parts->count++;
}

/* Moves the coefficients towards the anchor until they are safely positive.
 * `near` and `far` are the mean curvatures of the two parts. Returns whether
 * any move was needed. */
static bool make_nonnegative(BendingHalves *halves, double near, double far) {
  double *c = halves->c;
  const double w = (1 - SLACK) * lesser(near, far);
  const double anchor[] = {c[0], 2 * (near - c[0]) + w, 2 * (near - w) + c[0],
                           w,    2 * (far - w) + c[6],  2 * (far - c[6]) + w};
  const double least[] = {0, near, near, w, far, far};
  double share = 1;
  UNROLLED
  for (int k = 1; k <= 5; k++)
    if (c[k] < SLACK * least[k])
      share =
          median(0, share, (anchor[k] - SLACK * least[k]) / (anchor[k] - c[k]));
  if (!(share < 1))
    return false;
  UNROLLED
  for (int k = 1; k <= 5; k++)
    c[k] = anchor[k] + share * (c[k] - anchor[k]);
  return true;
}

/* A convex piece, seen from its steep end, and how it must be split. */
typedef struct {
  double x, t;
  BendingHalves halves;
} Split;

/* Returns whether the piece needs a hidden knot. p, q and `bend` are as in
 * bending_of(). */
static bool find_split(const Convex *c, Index piece, Side side, double p,
                       double q, const double *bend, Split *split) {
  const double x = position_from(c, piece, side, q / (p + q));
  const double t = fraction_from(c, piece, side, x);
  const double shift = t * p - (1 - t) * q; /* as x is rounded */
  *split = (Split){x, t, halves_of(bending_of(p, q, bend[0], bend[1]), t)};
  return t > 0 && t < 1 &&
         make_nonnegative(&split->halves, (p + shift) / t,
                          (q - shift) / (1 - t));
}

static double sum_of_four(const double *b) { return b[0] + b[1] + b[2] + b[3]; }

/* The caller supplies the slope at the new knot, computed from the flatter end,
 * while its value is computed here from the steep end. The other way round,
 * both would be lost to cancellation. */
static void cut_steep_part(const Convex *c, Index piece, Side side,
                           const Split *split, double slope, Parts *parts) {
  const double *b = split->halves.c, inwards = -excess_sign(c, piece, side);
  const double mean_gain =
      split->t * (4 * b[0] + 3 * b[1] + 2 * b[2] + b[3]) / 20;
  const Estimate at = {slope,
                       sign_at(c, piece, side) * b[3] / c->mesh.gap[piece]};
  cut_off(c, parts, side, (Knot){split->x, 0, at},
          c->at.slope[piece + side] + inwards * mean_gain);
}

/* The change in slope from the new knot to the flatter end. */
static double gentle_gain(const Split *split) {
  return (1 - split->t) * sum_of_four(split->halves.c + 3) / 4;
}

static void split_curved(const Convex *c, Index piece, Parts *parts) {
  const double *slope = c->at.slope;
  const Side side =
      excess_at(c, slope, piece, LEFT) >= excess_at(c, slope, piece, RIGHT)
          ? LEFT
          : RIGHT;
  const Side other = other_side(side);
  const double bend[] = {bend_of(c, piece, side), bend_of(c, piece, other)};
  Split split;
  if (find_split(c, piece, side, excess_at(c, slope, piece, side),
                 excess_at(c, slope, piece, other), bend, &split))
    cut_steep_part(c, piece, side, &split,
                   slope[piece + other] -
                       excess_sign(c, piece, other) * gentle_gain(&split),
                   parts);
}

/* This multiple of the far end's curvature, times the gap, is added to a twin's
 * far excess. With 1/4 or more, the remainder's second derivative changes sign
 * only once. A larger value gives a rounder corner next to nearly collinear
 * points, but makes the curve more sensitive to them. */
static const double TWIN_BEND = 0.75;

/* In a dip, the slope at a twin's far end is below the secant by at most this
 * fraction of it. The two twins and the remainder then leave a slope of at
 * least a tenth of the secant. */
static const double TWIN_DEPTH = 0.4;

double twin_excess(const Convex *c, Index piece, Side side) {
  const Side other = other_side(side);
  const double far = excess_at(c, c->at.slope, piece, other);
  const double most = dips(c, piece)
                          ? TWIN_DEPTH * fabs(c->mesh.secant[piece]) +
                                (1 - TWIN_DEPTH) * greater(-far, 0)
                          : INFINITY;
  const double wanted = c->bend[piece].excused
                            ? INFINITY
                            : fabs(far) + TWIN_BEND * bend_of(c, piece, other);
  return lesser(lesser(wanted, most),
                NO_SPLIT_RATIO * excess_at(c, c->at.slope, piece, side));
}

/* One end's twin. It is all zero unless it needs a knot. */
typedef struct {
  double p, q, bend;
  Split split;
} Twin;

static Twin twin_of(const Convex *c, Index piece, Side side) {
  Twin twin = {.p = excess_at(c, c->at.slope, piece, side),
               .q = twin_excess(c, piece, side)};
  if (!(twin.q > 0 && twin.q < NO_SPLIT_RATIO * twin.p))
    return (Twin){0};
  twin.bend = lesser(bend_of(c, piece, side), bend_limit(twin.p, twin.q));
  const double bend[] = {twin.bend, 0};
  return find_split(c, piece, side, twin.p, twin.q, bend, &twin.split)
             ? twin
             : (Twin){0};
}

/* The second derivative of the remainder plus the far end's twin, on the steep
 * part at one side. At that side, the slope of their sum is the secant. */
static Bending bending_of_others(const Convex *c, Index piece, Side side,
                                 const Twin *twins) {
  const Side other = other_side(side);
  const Twin *own = twins + side, *far = twins + other;
  const double far_excess =
      excess_at(c, c->at.slope, piece, other) - far->p + own->q;
  const BendingHalves remainder = halves_of(
      bending_of(far->q, -far_excess, bend_of(c, piece, side) - own->bend,
                 far->bend - bend_of(c, piece, other)),
      own->split.t);
  const double *b = far->split.halves.c;
  const BendingHalves gentle = halves_of((Bending){{b[6], b[5], b[4], b[3]}},
                                         own->split.t / (1 - far->split.t));
  Bending sum;
  for (int k = 0; k < 4; k++)
    sum.c[k] = remainder.c[k] - gentle.c[k];
  return sum;
}

/* The part at a steep end bends only one way. */
static void plan_steep_part(Parts *parts, Side side) {
  Bend *bend = parts->bend + (side == LEFT ? 0 : parts->count - 1);
  bend->start = bend->end = side == LEFT ? bend->start : bend->end;
}

static void split_inflecting(const Convex *c, Index piece, Parts *parts) {
  const Twin twins[] = {twin_of(c, piece, LEFT), twin_of(c, piece, RIGHT)};
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (twins[side].q == 0)
      continue;
    Split split = twins[side].split;
    const Bending others = bending_of_others(c, piece, side, twins);
    const double past_secant = twins[side].q - gentle_gain(&split) +
                               split.t * sum_of_four(others.c) / 4;
    for (int k = 0; k < 4; k++)
      split.halves.c[k] += others.c[k];
    cut_steep_part(c, piece, side, &split,
                   slope_with(c, piece, side, -past_secant), parts);
    plan_steep_part(parts, side);
  }
}

/* Within a shoulder, the slope falls from that of the steep end to the secant.
 * The shoulder is so short that the curve gets ahead of the chord by only an
 * eighth of the piece's rise. What remains is a shallow dip. */
static void cut_shoulders(const Convex *c, Index piece, Parts *parts) {
  const double secant = c->mesh.secant[piece];
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (!needs_shoulder(c, c->at.slope, piece, side))
      continue;
    const double steep = c->at.slope[piece + side];
    const double x =
        position_from(c, piece, side, secant / (steep - secant) / 4);
    cut_off(c, parts, side, (Knot){x, 0, {secant, 0}}, (steep + secant) / 2);
    plan_steep_part(parts, side);
  }
}

INLINES_ALL void split_piece(const Convex *c, Index piece, Parts *parts) {
  if (is_curved(c->bend[piece]))
    split_curved(c, piece, parts);
  else if (is_continuous(c) && inflects(c->bend[piece]))
    split_inflecting(c, piece, parts);
  else if (dips(c, piece))
    cut_shoulders(c, piece, parts);
}
