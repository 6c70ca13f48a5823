#include "query/roots.h"

#include "curve/halves.h"
#include "curve/tail.h"

typedef struct {
  const Curve *curve;
  int deriv;
  double level; /* in the units of an outline */
  Index piece;
  double *roots, latest;
  Index count, capacity;
} Hunt;

static void add_root(Hunt *hunt, double x) {
  if (hunt->count > 0 && x <= hunt->latest)
    return;
  if (hunt->count < hunt->capacity)
    hunt->roots[hunt->count] = x;
  hunt->latest = x;
  hunt->count++;
}

static double excess(const void *context, double x) {
  const Hunt *hunt = context;
  return outline_value(hunt->curve, hunt->piece, x, hunt->deriv) - hunt->level;
}

static double crossing(const Hunt *hunt, Point low, Point high) {
  if (hunt->deriv == 0)
    return find_level(hunt->curve, hunt->piece, low, high, hunt->level);
  low.y -= hunt->level;
  high.y -= hunt->level;
  return find_zero(excess, hunt, low, high);
}

/* The roots strictly inside the piece. */
static void add_inner_roots(Hunt *hunt, Outline *o) {
  const double level = hunt->level;
  for (int k = 1; k < o->count; k++) {
    Point *point = o->point + k;
    const bool touches = k + 1 < o->count && fabs(point->y - level) <= o->noise;
    if (touches) {
      point->y = level;
      add_root(hunt, point->x);
    } else if (opposed(point[-1].y - level, point->y - level)) {
      add_root(hunt, crossing(hunt, point[-1], *point));
    }
  }
}

/* A derivative that the fit keeps from crossing zero may all but touch it, as
 * the slope does in a repaired piece. Only a zero at a knot is meant. */
static bool keeps_sign(const Hunt *hunt, Index piece) {
  const Range range = allowed_range(hunt->curve, piece, hunt->deriv);
  return hunt->deriv > 0 && hunt->level == 0 &&
         (range.low == 0 || range.high == 0);
}

/* Drops the turning points but for the one farthest from zero. That one tells a
 * piece that only starts and ends at zero from one that stays there. */
static void keep_farthest_turn(Outline *o) {
  const Point end = o->point[o->count - 1];
  Point farthest = o->point[0];
  for (int k = 1; k + 1 < o->count; k++)
    if (fabs(o->point[k].y) > fabs(farthest.y))
      farthest = o->point[k];
  const bool is_inner =
      fabs(farthest.y) > greater(fabs(o->point[0].y), fabs(end.y));
  o->point[1] = farthest;
  o->point[1 + is_inner] = end;
  o->count = 2 + is_inner;
}

/* Returns the noise at the piece's ends. */
static double take_outline(const Hunt *hunt, Index piece, Outline *o) {
  outline_piece(hunt->curve, piece, hunt->deriv, o);
  if (keeps_sign(hunt, piece)) {
    keep_farthest_turn(o);
    o->noise = 0;
  }
  return hunt->deriv > 0 ? o->noise
                         : knot_noise(hunt->curve, piece, hunt->level);
}

static Point *last_point(Outline *o) { return o->point + o->count - 1; }

static void snap(Point *point, double level, double noise) {
  if (fabs(point->y - level) <= noise)
    point->y = level;
}

/* A piece with no width has values, but no derivatives. Returns the first
 * piece from this one on that has what is hunted, or else `end`. */
static Index next_piece(const Hunt *hunt, Index piece, Index end) {
  while (hunt->deriv > 0 && piece < end && !has_width(hunt->curve, piece))
    piece++;
  return piece;
}

/* The two ends of a periodic curve are one knot, at which a derivative may jump
 * across the level as it may at any other. */
static bool jumps_across_at_join(const Hunt *hunt, Index first) {
  const Curve *curve = hunt->curve;
  if (hunt->deriv == 0 || !is_periodic(curve))
    return false;
  Index last = curve->n - 1;
  while (!has_width(curve, last - 1))
    last--;
  return !same_sign(
      outline_value(curve, first, curve->x[0], hunt->deriv) - hunt->level,
      outline_value(curve, last - 1, curve->x[last], hunt->deriv) -
          hunt->level);
}

/* The two pieces at a knot must agree on whether it is on the level, so each is
 * outlined one step ahead. A derivative that jumps across the level has a root.
 */
static void hunt_pieces(Hunt *hunt, const Runtime *runtime, Index first,
                        Index end) {
  const double level = hunt->level;
  Outline outlines[2], *own = outlines, *next = outlines + 1;
  double noise = take_outline(hunt, first, own);
  const bool meets_at_join = jumps_across_at_join(hunt, first);
  bool was_flat = false, was_met = meets_at_join;
  snap(own->point, level, noise);
  for (Index i = first, after, done = 0; i < end; i = after) {
    after = next_piece(hunt, i + 1, end);
    const double next_noise = after < end ? take_outline(hunt, after, next) : 0;
    snap(last_point(own), level, greater(noise, next_noise));
    const bool starts_on_level = own->point[0].y == level;
    const double arrival = last_point(own)->y - level;
    const bool is_flat = starts_on_level && own->count == 2 && arrival == 0;
    if (was_flat ? !is_flat : starts_on_level || was_met)
      add_root(hunt, own->point[0].x);
    hunt->piece = i;
    add_inner_roots(hunt, own);
    if (after < end) {
      snap(next->point, level, greater(noise, next_noise));
      was_met =
          hunt->deriv > 0 && !same_sign(arrival, next->point[0].y - level);
    } else if (arrival == 0 || meets_at_join) {
      add_root(hunt, last_point(own)->x);
    }
    was_flat = is_flat;
    noise = next_noise;
    Outline *const used = own;
    own = next;
    next = used;
    pause_now_and_then(runtime, done++);
  }
}

Index curve_roots(const Curve *curve, const Runtime *runtime, double level,
                  int deriv, double *roots, Index capacity) {
  const int exponent =
      deriv > 0 ? deriv * curve->units.x_exponent - curve->units.y_exponent : 0;
  Hunt hunt = {curve, deriv, narrow((Wide){level, exponent}), .roots = roots,
               .capacity = capacity};
  const Index pieces = curve->n - 1, first = next_piece(&hunt, 0, pieces);
  if (first < pieces && isfinite(hunt.level))
    hunt_pieces(&hunt, runtime, first, pieces);
  else if (first == pieces && level == (deriv == 0 ? curve->y[0] : 0))
    add_root(&hunt, curve->x[0]);
  return hunt.count;
}

static Index piece_counted_from(const Curve *curve, Side from, Index count) {
  return from == LEFT ? count : curve->n - 2 - count;
}

void find_extremes(const Curve *curve, const Runtime *runtime, Side from,
                   Extremes *extremes) {
  Extremes so_far = {INFINITY, -INFINITY};
  for (Index count = 0; count + 1 < curve->n; count++) {
    const Index i = piece_counted_from(curve, from, count);
    Outline o;
    outline_piece(curve, i, 0, &o);
    for (int k = 0; k < o.count; k++) {
      const double y = o.point[k].y;
      const double noise =
          k > 0 && k + 1 < o.count ? o.noise : 2 * knot_noise(curve, i, y);
      so_far = (Extremes){lesser(so_far.low, y - noise),
                          greater(so_far.high, y + noise)};
    }
    extremes[count] = so_far;
    pause_now_and_then(runtime, count);
  }
}

double outermost_root(const Curve *curve, const Extremes *extremes, Side from,
                      double level) {
  Index count = 0;
  for (Index beyond = curve->n - 1; count < beyond;) {
    const Index middle = count + (beyond - count) / 2;
    if (extremes[middle].low <= level && level <= extremes[middle].high)
      beyond = middle;
    else
      count = middle + 1;
  }
  /* The first piece to reach the level has the root, unless it jumped there. */
  for (; count + 1 < curve->n; count++) {
    const Index i = piece_counted_from(curve, from, count);
    double first = 0;
    Hunt hunt = {curve, 0, level, .roots = &first, .capacity = 1};
    hunt_pieces(&hunt, &(Runtime){.threads = 1}, i, i + 1);
    if (hunt.count > 0)
      return from == LEFT ? first : hunt.latest;
  }
  return not_available();
}
