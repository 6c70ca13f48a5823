/* Runs the steps of a convex fit. They are correct in exact arithmetic, so this
 * file also checks each piece in floating point, and repairs the rare one that
 * rounding has spoilt. */
#include "methods/mqsi/convex/split.h"

#include "base/lanes_portable.h"
#include "fit/kernel_sharp_check.h"

enum { INVALID = 3 }; /* in place of a count of hidden knots */

/* One part of a piece, negated if necessary so that it starts convex. */
typedef struct {
  double p, q, secant, gap;
  Estimate start, end;
} ConvexPart;

static inline ConvexPart part_of(const Parts *parts, int k) {
  const double sign = parts->bend[k].start < 0 ? -1 : 1;
  const Estimate a = parts->knot[k].at, b = parts->knot[k + 1].at;
  const double secant = parts->secant[k], gap = parts->gap[k];
  return (ConvexPart){sign * (secant - a.slope),
                      sign * (b.slope - secant),
                      sign * secant,
                      gap,
                      {sign * a.slope, sign * a.curvature * gap},
                      {sign * b.slope, sign * b.curvature * gap}};
}

/* Returns false if rounding error leaves the answer uncertain. */
static inline bool bends_as_planned(ConvexPart part, Bend plan) {
  const Bending f =
      bending_of(part.p, part.q, part.start.curvature, part.end.curvature);
  const double error_bound = 2 * ROUNDING_ERROR *
                             (fabs(part.start.slope) + fabs(part.end.slope) +
                              fabs(f.c[0]) + fabs(f.c[3]));
  if (inflects(plan))
    return (f.c[1] > error_bound) | (f.c[2] < -error_bound);
  if (!(f.c[0] >= 0 && f.c[3] >= 0 && part.p > 0 && part.q > 0))
    return false;
  if (f.c[1] > error_bound && f.c[2] > error_bound)
    return true;
  const BendingHalves halves = halves_of(f, part.q / (part.p + part.q));
  bool is_convex = true;
  UNROLLED
  for (int k = 1; k <= 5; k++)
    is_convex &= halves.c[k] > error_bound;
  return is_convex;
}

static inline bool is_monotone(ConvexPart part) {
  const double per_secant = 1 / part.secant;
  const double u0 = part.start.slope * per_secant,
               u1 = part.end.slope * per_secant;
  const double v0 = part.start.curvature * per_secant;
  const double v1 = part.end.curvature * per_secant;
  const QuarticLanes q = lowered_quartic(u0, v0, u1, v1);
  const bool is_plain =
      (q.a >= 0) & (q.b >= 0) & (q.c >= 0) & (q.d >= 0) & (q.e >= 0);
  return is_plain || quartic_passes(q);
}

/* Whether the part is no further from its chord than the rounding of the data
 * could explain. */
static bool is_negligible(const Convex *c, Index piece, ConvexPart part) {
  return (fabs(part.p) + fabs(part.q)) * (part.gap / c->mesh.gap[piece]) <=
         8 * c->secant_error[piece];
}

/* A curved part whose end slopes have the same sign is monotone, and needs no
 * separate test. */
static bool is_valid_split(const Convex *c, Index piece, const Parts *parts,
                           bool allow_negligible) {
  for (int k = 0; k < parts->count; k++) {
    const ConvexPart part = part_of(parts, k);
    const Bend plan = parts->bend[k];
    const bool shaped = !is_straight(plan) && bends_as_planned(part, plan);
    if (!(part.gap >= DBL_MIN) ||
        !same_sign(parts->secant[k], c->mesh.secant[piece]) ||
        !(shaped || (allow_negligible && is_negligible(c, piece, part))) ||
        !((shaped && is_curved(plan)) || is_monotone(part)))
      return false;
  }
  return true;
}

static int count_hidden(const Convex *c, Index piece) {
  Parts parts, whole;
  take_whole_piece(c, piece, &parts);
  split_piece(c, piece, &parts);
  if (is_valid_split(c, piece, &parts, parts.count == 1))
    return parts.count - 1;
  take_whole_piece(c, piece, &whole);
  return is_valid_split(c, piece, &whole, true)   ? 0
         : is_valid_split(c, piece, &parts, true) ? parts.count - 1
                                                  : INVALID;
}

/* Records the number of hidden knots that a piece needs. If an excused piece
 * departs from its line only by rounding error, it counts as straight
 * instead. */
static void check_piece(const Convex *c, Index piece) {
  Bend *bend = c->bend + piece;
  if (bend->excused) {
    Parts whole;
    take_whole_piece(c, piece, &whole);
    if (is_negligible(c, piece, part_of(&whole, 0)))
      *bend = (Bend){.knot = bend->knot};
  }
  bend->hidden =
      (unsigned char)(c->mesh.secant[piece] == 0 ? 0 : count_hidden(c, piece));
}

INLINES_ALL static void check_range(void *context, Index begin, Index end,
                                    int thread) {
  const Convex *c = ((const Pass *)context)->convex;
  (void)thread;
  for (Index i = begin; i < end; i++)
    check_piece(c, i);
}

/* Sets the piece's curvatures to zero or, if they already are, reduces its
 * steep slopes, which makes it monotone. Returns false if there was nothing
 * left to reduce. */
static bool reduce_derivatives(const Convex *c, Index piece) {
  double *slope = c->at.slope + piece, *curvature = c->at.curvature + piece;
  const double limit = DIP_SLOPE * c->mesh.secant[piece];
  if (curvature[0] != 0 || curvature[1] != 0) {
    curvature[0] = curvature[1] = 0;
    return true;
  }
  const bool is_steep = greater(fabs(slope[0]), fabs(slope[1])) > fabs(limit);
  slope[0] = median(0, limit, slope[0]);
  slope[1] = median(0, limit, slope[1]);
  return is_steep;
}

/* This terminates, because derivatives only shrink, and each can take only a
 * few values. */
static void repair_invalid_pieces(const Convex *c) {
  const Index pieces = c->mesh.n - 1;
  for (Index i = 0; i < pieces; i++) {
    if (c->bend[i].hidden != INVALID)
      continue;
    if (!reduce_derivatives(c, i)) {
      c->bend[i] = (Bend){c->bend[i].knot, 1, -1, .excused = true};
      continue;
    }
    const Index first = max_index(i - 1, 0);
    for (Index j = first; j < min_index(i + 2, pieces); j++)
      check_piece(c, j);
    i = first - 1;
  }
}

Index keep_convexity(const Convex *convex, double *scratch) {
  plan_bends(convex);
  if (is_continuous(convex) && convex->mesh.n > 2)
    choose_continuous_slopes(convex, scratch);
  else
    choose_slopes(convex, scratch);
  choose_curvatures(convex, scratch);
  run_chunks(&convex->job->runtime, convex->mesh.n - 1, CHEAP_GRAIN,
             check_range, &(Pass){.convex = convex});
  repair_invalid_pieces(convex);
  Index hidden = 0;
  for (Index i = 0; i + 1 < convex->mesh.n; i++)
    hidden += convex->bend[i].hidden;
  return hidden;
}
