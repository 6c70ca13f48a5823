/* The hidden knots. With excesses p and q, a convex piece's second derivative
 * has mass p + q, centred at the fraction q / (p + q), and one quintic can only
 * centre it near the middle. Split there with the secant for slope, as in
 * Schumaker's quadratic spline, both halves have it exactly in the middle. That
 * is the anchor. The knot moves from it towards the one quintic as far as the
 * Bernstein coefficients of the second derivative allow, and is not needed if
 * it gets there, so it comes and goes with no jump in the curve. */
#include "methods/mqsi/convex/split.h"

/* Of a half's mean curvature: the least that its inner coefficients keep. The
 * anchor's keep twice that. */
static const double SLACK = 1.0 / 16;

double bend_limit(double own_excess, double other_excess) {
  const double ratio = own_excess / other_excess;
  const double own = (own_excess + other_excess) * ratio;
  const double other = (own_excess + other_excess) / ratio;
  return (1 - SLACK) * (own + lesser(own, other) / 2);
}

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

/* Cuts a part with the given secant off one side. The secants that it stores
 * are those of the values as rounded. */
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

/* Returns whether the quintic had to be changed. */
static bool make_nonnegative(BendingHalves *halves, double near, double far) {
  double *c = halves->c;
  const double w = (1 - SLACK) * lesser(near, far);
  const double anchor[] = {c[0], 2 * (near - c[0]) + w, 2 * (near - w) + c[0],
                           w,    2 * (far - w) + c[6],  2 * (far - c[6]) + w};
  const double least[] = {0, near, near, w, far, far};
  double share = 1;
  for (int k = 1; k <= 5; k++)
    if (c[k] < SLACK * least[k])
      share =
          median(0, share, (anchor[k] - SLACK * least[k]) / (anchor[k] - c[k]));
  for (int k = 1; share < 1 && k <= 5; k++)
    c[k] = anchor[k] + share * (c[k] - anchor[k]);
  return share < 1;
}

/* Works from the end with the greater excess, the steep one. */
static void split_curved(const Convex *c, Index piece, Parts *parts) {
  const double *slope = c->at.slope, gap = c->mesh.gap[piece];
  const Side side =
      excess_at(c, slope, piece, LEFT) >= excess_at(c, slope, piece, RIGHT)
          ? LEFT
          : RIGHT;
  const Side other = other_side(side);
  const double p = excess_at(c, slope, piece, side);
  const double q = excess_at(c, slope, piece, other);
  const double x = position_from(c, piece, side, q / (p + q));
  const double t = fraction_from(c, piece, side, x);
  const double shift = t * p - (1 - t) * q; /* as x is rounded */
  const Bending whole =
      bending_of(p, q, fabs(c->at.curvature[piece + side]) * gap,
                 fabs(c->at.curvature[piece + other]) * gap);
  BendingHalves halves = halves_of(whole, t);
  if (!(t > 0 && t < 1) ||
      !make_nonnegative(&halves, (p + shift) / t, (q - shift) / (1 - t)))
    return;
  /* The slope comes from the gentle end and the value from the steep one, as
   * each would be lost to cancellation from the other. */
  const double *b = halves.c, inwards = excess_sign(c, piece, other);
  const double gain = (1 - t) * (b[3] + b[4] + b[5] + b[6]) / 4;
  const double mean_gain = t * (4 * b[0] + 3 * b[1] + 2 * b[2] + b[3]) / 20;
  const Estimate at = {slope[piece + other] - inwards * gain,
                       c->bend[piece].start * b[3] / gap};
  cut_off(c, parts, side, (Knot){x, 0, at},
          slope[piece + side] + inwards * mean_gain);
}

/* What cut_off() takes: a knot, and the secant from one end to it. */
typedef struct {
  Knot knot;
  double secant;
} Cut;

static Cut cut_between(Cut a, Cut b, double share) {
  a.knot.at.slope += share * (b.knot.at.slope - a.knot.at.slope);
  a.knot.at.curvature += share * (b.knot.at.curvature - a.knot.at.curvature);
  a.secant += share * (b.secant - a.secant);
  return a;
}

/* The cut at x that would leave the outer part on that side as it is. */
static Cut idle_cut(const Convex *c, const Parts *parts, Side side, double x) {
  const int k = side == LEFT ? 0 : parts->count - 1;
  const Knot near = parts->knot[k + side], far = parts->knot[k + !side];
  const double reach = (far.x - near.x) * c->job->units.per_x;
  const double t = (x - near.x) / (far.x - near.x), secant = parts->secant[k];
  const BendingHalves halves =
      halves_of(bending_of(secant - near.at.slope, far.at.slope - secant,
                           near.at.curvature * reach, far.at.curvature * reach),
                t);
  const double *b = halves.c;
  return (Cut){
      {x,
       0,
       {near.at.slope + t * (b[0] + b[1] + b[2] + b[3]) / 4, b[3] / reach}},
      near.at.slope + t * (4 * b[0] + 3 * b[1] + 2 * b[2] + b[3]) / 20};
}

/* How far one end of a piece that inflects is from the secant, over the most
 * that the other end departs or turns. As this grows the piece must near a line
 * with a corner, which is what it nears if the far turn has the other sign. It
 * is zero if the far end is in a straight run, as the piece then yields. */
static double lopsidedness(const Convex *c, Index piece, Side side) {
  const Index far = piece + !side;
  const double secant = c->mesh.secant[piece], *slope = c->at.slope;
  const double scale =
      greater(fabs(slope[far] - secant),
              fabs(secant_after(&c->mesh, far) - secant_before(&c->mesh, far)));
  return is_continuous(c) && scale > 4 * secant_blur(c, piece)
             ? fabs(slope[piece + side] - secant) / scale
             : 0;
}

/* The corner is a shoulder, which grows from nothing between these two. Only
 * slopes that the data force reach the first. */
static const Range LOPSIDED = {8, 16};

static double share_of_shoulder(const Convex *c, Index piece, Side side) {
  const double corner = (lopsidedness(c, piece, side) - LOPSIDED.low) /
                        (LOPSIDED.high - LOPSIDED.low);
  return clamp(corner,
               dips(c, piece) ? shoulder_share(c, c->at.slope, piece, side) : 0,
               1);
}

/* A steep end of a dip slows to the secant within a shoulder, so short that it
 * gains only an eighth of the rise on the chord; the rest is a mild dip. That
 * of a corner is so short that the rest departs from the chord as its far end
 * does. */
static Cut full_shoulder(const Convex *c, Index piece, Side side) {
  const double secant = c->mesh.secant[piece];
  const double steep = c->at.slope[piece + side];
  const double lopsided = lopsidedness(c, piece, side);
  const double length =
      lesser(fabs(secant / (steep - secant)) / 4,
             is_continuous(c) ? 2 / greater(lopsided, LOPSIDED.low) : 1);
  const double x = position_from(c, piece, side, length);
  return (Cut){{x, 0, {secant, 0}}, (steep + secant) / 2};
}

/* A share of a shoulder is a blend with the piece as it would be without it. */
static Cut shoulder(const Convex *c, Index piece, Side side,
                    const double *share) {
  const Cut full = full_shoulder(c, piece, side);
  const Side other = other_side(side);
  if (share[side] == 1)
    return full;
  Parts parts;
  take_whole_piece(c, piece, &parts);
  Cut idle = idle_cut(c, &parts, side, full.knot.x);
  if (share[other] > 0) {
    const Cut cut = full_shoulder(c, piece, other);
    cut_off(c, &parts, other, cut.knot, cut.secant);
    idle = cut_between(idle_cut(c, &parts, side, full.knot.x), idle,
                       1 - share[other]);
  }
  return cut_between(idle, full, share[side]);
}

static void cut_shoulders(const Convex *c, Index piece, Parts *parts) {
  const double share[] = {share_of_shoulder(c, piece, LEFT),
                          share_of_shoulder(c, piece, RIGHT)};
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (share[side] == 0)
      continue;
    const Cut cut = shoulder(c, piece, side, share);
    cut_off(c, parts, side, cut.knot, cut.secant);
    Bend *bend = parts->bend + (side == LEFT ? 0 : parts->count - 1);
    bend->start = bend->end = side == LEFT ? bend->start : bend->end;
  }
}

INLINES_ALL void split_piece(const Convex *c, Index piece, Parts *parts) {
  if (is_curved(c->bend[piece]))
    split_curved(c, piece, parts);
  else if (is_continuous(c) ? inflects(c->bend[piece]) : dips(c, piece))
    cut_shoulders(c, piece, parts);
}
