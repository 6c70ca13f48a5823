/* Plans which way each piece must bend. Knot i takes the sign of the second
 * difference secant[i] - secant[i - 1], and on each piece the second derivative
 * goes from the sign at one end to that at the other. Collinear points have the
 * sign zero, and give either a hinge or a run of straight pieces. */
#include "methods/mqsi/convex/steps.h"

/* A bound on the rounding error of a secant. The allowance for y is generous,
 * and applies to exact data too, because a bend must survive the rounding of a
 * hidden knot's value. The allowance for x is capped, or knots that are only a
 * few doubles apart would all count as collinear. */
static double secant_error_of(const Convex *c, Index piece) {
  const Job *job = c->job;
  const double *x = x_of(c, piece), *y = y_of(c, piece);
  const double per_gap = 1 / c->mesh.gap[piece];
  const double gaps = greater(-x[0], x[1]) * job->units.per_x * per_gap;
  const double of_x = lesser(4 * job->rounding.x * gaps, 0x1p-8);
  const double height = greater(fabs(y[0]), fabs(y[1])) * job->units.per_y;
  const double of_y = 128 * DBL_EPSILON * height * per_gap;
  return of_y + (of_x + DATA_ERROR) * fabs(c->mesh.secant[piece]);
}

INLINES_ALL static void sign_range(void *context, Index begin, Index end,
                                   int thread) {
  const Convex *c = ((const Pass *)context)->convex;
  (void)thread;
  double before = secant_error_of(c, max_index(begin - 1, 0));
  for (Index i = begin; i < end; i++) {
    const double after = c->secant_error[i] =
        secant_error_of(c, min_index(i, c->mesh.n - 2));
    const double change =
        secant_after(&c->mesh, i) - secant_before(&c->mesh, i);
    const int sign = sign_of(change) * (fabs(change) > before + after);
    c->bend[i] = (Bend){.knot = (signed char)sign};
    before = after;
  }
}

/* Two points are joined by a line, unless the slopes given at them imply a
 * bend. */
static signed char sign_of_lone_piece(const Convex *c) {
  const double secant = c->mesh.secant[0], secant_error = c->secant_error[0];
  const double p = secant - c->at.slope[0], q = c->at.slope[1] - secant;
  const bool shows = fabs(p) + fabs(q) > secant_error && !opposed(p, q);
  return (signed char)(shows ? sign_of(p + q) : 0);
}

/* The ends, which have no second difference, follow their neighbours. */
static void sign_ends(const Convex *c) {
  const Index last = c->mesh.n - 1;
  if (last == 1)
    c->bend[1].knot = sign_of_lone_piece(c);
  c->bend[0].knot = c->bend[1].knot;
  c->bend[last].knot = c->bend[last - 1].knot;
}

/* Three collinear points between opposite bends make a hinge at the middle one.
 * If there are more of them, or the bends on both sides have the same sign,
 * they must be a straight run. */
static bool is_hinge(const Convex *c, Index knot) {
  return c->bend[knot].knot == 0 && knot > 0 && knot < c->mesh.n - 1 &&
         c->bend[knot - 1].knot * c->bend[knot + 1].knot < 0 &&
         !is_stationary(&c->mesh, knot);
}

INLINES_ALL static void piece_range(void *context, Index begin, Index end,
                                    int thread) {
  const Convex *c = ((const Pass *)context)->convex;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    Bend *bend = c->bend + i;
    signed char start = bend[0].knot, finish = bend[1].knot;
    if (start == 0 && is_hinge(c, i))
      start = finish;
    if (finish == 0 && is_hinge(c, i + 1))
      finish = start;
    const bool bends = (start != 0) & (finish != 0) & (c->mesh.secant[i] != 0);
    bend->start = bends ? start : 0;
    bend->end = bends ? finish : 0;
  }
}

/* A run of straight pieces between two knots. If the slope at one of its ends
 * cannot be the line's, the curve departs from the line there, and returns to
 * it with an inflection. */
typedef struct {
  Index knot[2];
  bool departs[2];
} StraightRun;

static StraightRun straight_run_from(const Convex *c, Index first) {
  const Index end = c->mesh.n - 1;
  Index last = first + 1;
  while (last < end && c->bend[last].knot == 0)
    last++;
  StraightRun run = {{first, last}, {false, false}};
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index knot = run.knot[side];
    run.departs[side] = c->bend[knot].knot != 0 && knot > 0 && knot < end &&
                        is_stationary(&c->mesh, knot);
  }
  return run;
}

/* The number of sign changes that departing at one end adds to the second
 * derivative. Between opposite bends the sign must change once anyway, so the
 * first departure there adds none. */
static int cost_of_departing(const Convex *c, StraightRun run, Side side) {
  const Side other = other_side(side);
  const int product =
      c->bend[run.knot[LEFT]].knot * c->bend[run.knot[RIGHT]].knot;
  return product == 0 ? 1 : product < 0 && !run.departs[other] ? 0 : 2;
}

/* If its points were not quite collinear, a departing piece would have to be
 * nearly a line with a corner. The fit is discontinuous in the data there, so a
 * continuous fit marks the piece as excused even if it adds no bend. */
static void apply_departures(const Convex *c, StraightRun run) {
  for (Side side = LEFT; side <= RIGHT; side++) {
    const Index piece = run.knot[side] - side;
    const int sign = c->bend[run.knot[side]].knot;
    if (!run.departs[side] || c->mesh.secant[piece] == 0)
      continue;
    c->bend[piece].start = (signed char)(side == LEFT ? sign : -sign);
    c->bend[piece].end = (signed char)-c->bend[piece].start;
    c->bend[piece].excused =
        is_continuous(c) || cost_of_departing(c, run, side) > 0;
  }
}

/* Where two straight runs meet and the data do not turn, one must depart: the
 * one that adds fewer sign changes, or else the steeper. The costs ignore other
 * such meetings, so that reversing the data gives the same choice. On a
 * periodic curve, they count only if both runs fit within the padding, so that
 * its two ends agree. */
static bool left_departs(const Convex *c, StraightRun left, StraightRun right) {
  const Index knot = right.knot[LEFT];
  const Index span = right.knot[RIGHT] - left.knot[LEFT];
  const bool is_seen = c->job->pad == 0 || span < c->job->pad - 1;
  const int saving =
      cost_of_departing(c, right, LEFT) - cost_of_departing(c, left, RIGHT);
  return is_seen && saving != 0
             ? saving > 0
             : fabs(c->mesh.secant[knot - 1]) > fabs(c->mesh.secant[knot]);
}

static void plan_straight_runs(const Convex *c) {
  StraightRun before = {{0, 0}, {false, false}}, decided = before;
  for (Index i = 0; i + 1 < c->mesh.n; i++) {
    if (!is_straight(c->bend[i]))
      continue;
    const StraightRun run = straight_run_from(c, i);
    StraightRun next = run;
    if (i > 0 && before.knot[RIGHT] == i && !run.departs[LEFT]) {
      decided.departs[RIGHT] = left_departs(c, before, run);
      next.departs[LEFT] = !decided.departs[RIGHT];
    }
    apply_departures(c, decided);
    before = run;
    decided = next;
    i = run.knot[RIGHT] - 1;
  }
  apply_departures(c, decided);
}

INLINES_ALL static void freedom_range(void *context, Index begin, Index end,
                                      int thread) {
  const Convex *c = ((const Pass *)context)->convex;
  (void)thread;
  for (Index i = begin + 1; i <= end; i++)
    c->bend[i].is_free = c->bend[i].knot != 0 && !is_straight(c->bend[i - 1]) &&
                         !is_straight(c->bend[i]) &&
                         !is_stationary(&c->mesh, i);
}

void plan_bends(const Convex *convex) {
  Pass pass = {.convex = convex};
  run_chunks(&convex->job->runtime, convex->mesh.n, CHEAP_GRAIN, sign_range,
             &pass);
  sign_ends(convex);
  run_chunks(&convex->job->runtime, convex->mesh.n - 1, CHEAP_GRAIN,
             piece_range, &pass);
  plan_straight_runs(convex);
  run_chunks(&convex->job->runtime, convex->mesh.n - 2, CHEAP_GRAIN,
             freedom_range, &pass);
}
