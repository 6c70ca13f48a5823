/* Chooses slopes with which every piece can bend as planned, for the facet and
 * smooth estimates. With end slopes d0 and d1 and secant s, a convex piece
 * needs both p = s - d0 and q = d1 - s to be positive. A piece that changes
 * from convex to concave needs p > q. Good estimates of a smooth function are
 * left unchanged. */
#include "methods/mqsi/convex/inflections.h"

/* The curvatures that a knot's two pieces imply may differ by a factor of up to
 * the square of this. Beyond that, one piece would need a sharp bend. */
static const double IMBALANCE = 3;

/* A piece's excesses stay within this factor of a parabola's, whose two
 * excesses are equal. This prevents a spike in the second derivative at one
 * end. */
static const double MOST_RATIO = 8;

/* The least excess to allow on a piece: a fraction of that of the flatter
 * parabola through the piece and one neighbouring point. There is no such
 * parabola on the side of an end, or of a knot between collinear points. */
static double safe_excess(const Convex *c, Index piece) {
  const double *secant = c->mesh.secant + piece, *gap = c->mesh.gap + piece;
  double least = INFINITY;
  if (piece > 0 && c->bend[piece].knot != 0)
    least = fabs(secant[0] - secant[-1]) * (gap[0] / (gap[0] + gap[-1]));
  if (piece + 2 < c->mesh.n && c->bend[piece + 1].knot != 0)
    least = lesser(fabs(secant[1] - secant[0]) * (gap[0] / (gap[0] + gap[1])),
                   least);
  return greater(least / MOST_RATIO, least_excess(c, piece));
}

bool is_given_between(const Convex *c, Index knot) {
  const double slope = c->at.slope[knot];
  return is_given(c->job->given.slope, knot) &&
         excess_of(c, knot - 1, RIGHT, slope) > least_excess(c, knot - 1) &&
         excess_of(c, knot, LEFT, slope) > least_excess(c, knot);
}

/* `before` and `after` are the safe excesses of the knot's two pieces. */
static double between_secants(const Convex *c, Index knot, double before,
                              double after) {
  const double estimate = c->at.slope[knot];
  if (is_given_between(c, knot))
    return estimate;
  return median(slope_with(c, knot - 1, RIGHT, before),
                slope_with(c, knot, LEFT, after), estimate);
}

/* The slope of the chord across both pieces, which is least affected by the
 * rounding error of the shorter piece. */
static double collinear_slope(const Mesh *mesh, Index knot) {
  const double *secant = mesh->secant + knot, *gap = mesh->gap + knot;
  const double chord =
      secant[-1] + (secant[0] - secant[-1]) * (gap[0] / (gap[-1] + gap[0]));
  return within_dip(within_dip(chord, secant[-1]), secant[0]);
}

static double parabolic_end(const Convex *c, Side side) {
  const Index piece = piece_from(&c->mesh, side, 0);
  const double excess = c->mesh.n > 2 && is_curved(c->bend[piece])
                            ? MOST_RATIO * safe_excess(c, piece)
                            : 0;
  return admissible_slope(&c->mesh, piece + side,
                          slope_with(c, piece, side, excess));
}

double fixed_slope(const Convex *c, Index knot) {
  const Mesh *mesh = &c->mesh;
  if (is_stationary(mesh, knot))
    return 0;
  if (is_end(c, knot))
    return parabolic_end(c, knot == 0 ? LEFT : RIGHT);
  if (c->bend[knot].knot == 0)
    return collinear_slope(mesh, knot);
  return mesh->secant[is_straight(c->bend[knot - 1]) ? knot - 1 : knot];
}

INLINES_ALL static void safe_range(void *context, Index begin, Index end,
                                   int thread) {
  const Pass *pass = context;
  const Convex *c = pass->convex;
  (void)thread;
  double before = safe_excess(c, max_index(begin - 1, 0));
  for (Index i = begin; i < end; i++) {
    const double after = safe_excess(c, min_index(i, c->mesh.n - 2));
    pass->to[i] = is_free(c, i)
                      ? within_dips(c, i, between_secants(c, i, before, after))
                      : fixed_slope(c, i);
    before = after;
  }
}

/* Excesses p and q at the near and far ends of a curved piece imply a curvature
 * proportional to p^2 / (q gap) at the near end. This balances the curvatures
 * that a knot's two pieces imply. As one piece becomes straight, the slope goes
 * continuously to that piece's secant. */
static double balanced_slope(const Convex *c, const double *slope, Index knot) {
  if (!is_free(c, knot) || !is_curved(c->bend[knot - 1]) ||
      !is_curved(c->bend[knot]) || is_given(c->job->given.slope, knot))
    return slope[knot];
  const double *gap = c->mesh.gap + knot, *secant = c->mesh.secant + knot;
  const double odds =
      sqrt(excess_at(c, slope, knot - 1, LEFT) /
           excess_at(c, slope, knot, RIGHT) * (gap[-1] / gap[0]));
  const double change = fabs(secant[0] - secant[-1]);
  const double before =
      greater(change / (1 + IMBALANCE / odds), least_excess(c, knot - 1));
  const double after =
      greater(change / (1 + IMBALANCE * odds), least_excess(c, knot));
  const double most_before = change - least_excess(c, knot);
  const double most_after = change - least_excess(c, knot - 1);
  return median(slope_with(c, knot - 1, RIGHT, lesser(before, most_before)),
                slope_with(c, knot, LEFT, lesser(after, most_after)),
                slope[knot]);
}

INLINES_ALL static void balance_range(void *context, Index begin, Index end,
                                      int thread) {
  const Pass *pass = context;
  (void)thread;
  for (Index i = begin; i < end; i++)
    if (!is_end(pass->convex, i))
      pass->to[i] = balanced_slope(pass->convex, pass->from, i);
}

/* The excess at an end of the data stays within a factor MOST_RATIO of that at
 * the other end of its piece. */
double end_slope(const Convex *c, const double *slope, Side side) {
  const Index knot = knot_from(&c->mesh, side, 0);
  const Index piece = piece_from(&c->mesh, side, 0);
  const double estimate = c->at.slope[knot];
  const double own = excess_of(c, piece, side, estimate);
  const double other = excess_at(c, slope, piece, other_side(side));
  const double least = least_excess(c, piece);
  const bool keeps_given = is_given(c->job->given.slope, knot) && own > least;
  const double excess =
      keeps_given
          ? own
          : greater(median(other / MOST_RATIO, other * MOST_RATIO, own), least);
  return admissible_slope(&c->mesh, knot,
                          excess == own ? estimate
                                        : slope_with(c, piece, side, excess));
}

/* Ends whose piece is not curved keep the slope that they have in `from`. */
static void choose_end_slopes(const Convex *c, const double *from, double *to) {
  const double *inner = c->mesh.n > 2 ? to : c->at.slope;
  double chosen[2];
  for (Side side = LEFT; side <= RIGHT; side++)
    chosen[side] = is_curved(c->bend[piece_from(&c->mesh, side, 0)])
                       ? end_slope(c, inner, side)
                       : from[knot_from(&c->mesh, side, 0)];
  to[0] = chosen[LEFT];
  to[c->mesh.n - 1] = chosen[RIGHT];
}

void choose_slopes(const Convex *convex, double *scratch) {
  const Index n = convex->mesh.n;
  double *safe = scratch, *relaxed = scratch + n;
  run_chunks(&convex->job->runtime, n, CHEAP_GRAIN, safe_range,
             &(Pass){convex, NULL, safe});
  relax_inflections(convex, safe, relaxed);
  choose_end_slopes(convex, relaxed, relaxed);
  move_inflections(convex, relaxed);
  run_chunks(&convex->job->runtime, n, CHEAP_GRAIN, balance_range,
             &(Pass){convex, relaxed, convex->at.slope});
  choose_end_slopes(convex, relaxed, convex->at.slope);
}
