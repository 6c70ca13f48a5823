#include "query/stretches.h"

#include "curve/form.h"
#include "curve/locate.h"
#include "query/outline.h"
#include "query/queries.h"

/* The curve is monotone from one point to the other, along a piece or a tail.
 */
typedef struct {
  Point from, to;
  const Curve *curve;
  Index piece;
  const Tail *tail; /* NULL on a piece */
} Stretch;

typedef struct {
  const Curve *curve;
  const Runtime *runtime;
  void (*visit)(void *context, const Stretch *stretch);
  void *context;
} Tour;

static void tour_tail(const Tour *tour, Side side, double a, double b) {
  const Tail tail = tail_of(tour->curve, side);
  const double turn = tail_turn(&tail);
  const double cut[] = {a, a < turn && turn < b ? turn : a, b};
  for (int k = 0; k < 2; k++)
    tour->visit(tour->context,
                &(Stretch){{cut[k], tail_at(&tail, cut[k], 0)},
                           {cut[k + 1], tail_at(&tail, cut[k + 1], 0)},
                           .tail = &tail});
}

static Point point_at(const Tour *tour, double x) {
  return (Point){x, curve_value(tour->curve, tour->runtime->backend, x, 0)};
}

/* A jump is no stretch: its two ends belong to the pieces beside it. */
static void tour_pieces(const Tour *tour, double a, double b) {
  const Curve *curve = tour->curve;
  for (Index i = locate(curve, a); i + 1 < curve->n && curve->x[i] < b; i++) {
    Outline o;
    outline_piece(curve, i, 0, &o);
    for (int k = 1; k < o.count; k++) {
      const Point from = o.point[k - 1], to = o.point[k];
      if (greater(from.x, a) < lesser(to.x, b))
        tour->visit(tour->context,
                    &(Stretch){from.x < a ? point_at(tour, a) : from,
                               to.x > b ? point_at(tour, b) : to, curve, i,
                               NULL});
    }
    pause_now_and_then(tour->runtime, i);
  }
}

/* The value at a jump, too, if the interval ends there. */
static void tour_point(const Tour *tour, double x) {
  const Point point = point_at(tour, x);
  tour->visit(tour->context, &(Stretch){.from = point, .to = point});
}

/* From left to right. A periodic curve must be asked within its knots. */
static void tour_interval(const Tour *tour, double a, double b) {
  const Curve *curve = tour->curve;
  const double first = curve->x[0], last = curve->x[curve->n - 1];
  if (a < first)
    tour_tail(tour, LEFT, a, lesser(b, first));
  if (greater(a, first) < lesser(b, last))
    tour_pieces(tour, greater(a, first), lesser(b, last));
  if (a <= last && last < b)
    tour_point(tour, last);
  if (b > last)
    tour_tail(tour, RIGHT, greater(a, last), b);
  else
    tour_point(tour, b);
}

static bool wraps(const Curve *curve, double a, double b) {
  return is_periodic(curve) && (a < curve->x[0] || b > curve->x[curve->n - 1]);
}

static bool is_defined_over(const Curve *curve, double a, double b) {
  if (curve->n == 0 || !(a <= b))
    return false;
  const Tail left = tail_of(curve, LEFT), right = tail_of(curve, RIGHT);
  if (wraps(curve, a, b))
    return a < b || isfinite(a);
  /* A tail on log scales has no values below zero. */
  return (a >= left.x || !isnan(tail_at(&left, a, 0))) &&
         (b <= right.x || right.is_defined);
}

typedef struct {
  ExtremePoints so_far;
  double shift; /* from the knots to the period that is being toured */
} ExtremesSearch;

static void note_point(ExtremesSearch *search, Point point) {
  ExtremePoints *found = &search->so_far;
  point.x += search->shift;
  if (!(point.y >= found->lowest.y))
    found->lowest = point;
  if (!(point.y <= found->highest.y))
    found->highest = point;
}

static void note_ends(void *search, const Stretch *stretch) {
  note_point(search, stretch->from);
  note_point(search, stretch->to);
}

/* Only the first period's length can hold anything new. With no first, any will
 * do. */
static void search_periods(const Tour *tour, ExtremesSearch *search, double a,
                           double b) {
  const Curve *curve = tour->curve;
  const double first = curve->x[0], last = curve->x[curve->n - 1],
               period = last - first;
  if (isinf(a))
    a = lesser(first, b - period);
  const Laps laps = wrap_interval(curve, a, lesser(b, a + 2 * period));
  search->shift = period * round((a - laps.from) / period);
  tour_interval(tour, laps.from, laps.seams < 1 ? laps.to : last);
  search->shift += period;
  if (laps.seams >= 1)
    tour_interval(tour, first, laps.seams > 1 ? last : laps.to);
  search->so_far.lowest.x = clamp(search->so_far.lowest.x, a, b);
  search->so_far.highest.x = clamp(search->so_far.highest.x, a, b);
}

ExtremePoints curve_extremes(const Curve *curve, const Runtime *runtime,
                             double a, double b) {
  const Point none = {not_available(), not_available()};
  ExtremesSearch search = {{none, none}, 0};
  const Tour tour = {curve, runtime, note_ends, &search};
  if (!is_defined_over(curve, a, b))
    return search.so_far;
  if (wraps(curve, a, b))
    search_periods(&tour, &search, a, b);
  else
    tour_interval(&tour, a, b);
  return search.so_far;
}

/* Stretches that touch are measured as one spell, which spares its length their
 * rounding. */
typedef struct {
  double level, total;
  Range spell;
  const Tail *tail;
} Spells;

static double tail_excess(const void *context, double x) {
  const Spells *spells = context;
  return tail_at(spells->tail, x, 0) - spells->level;
}

static double where_crossed(Spells *spells, const Stretch *s) {
  const double level = spells->level;
  if (!s->tail)
    return find_level(s->curve, s->piece, s->from, s->to, level);
  spells->tail = s->tail;
  return find_zero(tail_excess, spells, (Point){s->from.x, s->from.y - level},
                   (Point){s->to.x, s->to.y - level});
}

/* The values at the edges of bins are computed, so a flat may miss its own
 * level by rounding. */
static double height_over(const Stretch *s, double y, double level) {
  const double noise =
      s->curve && s->curve->average ? knot_noise(s->curve, s->piece, level) : 0;
  return y == level || fabs(y - level) <= noise ? 0 : y - level;
}

static void add_spell(void *context, const Stretch *s) {
  Spells *spells = context;
  const double before = height_over(s, s->from.y, spells->level),
               after = height_over(s, s->to.y, spells->level);
  Range above = {s->from.x, s->to.x};
  if (opposed(before, after))
    *(before < 0 ? &above.low : &above.high) = where_crossed(spells, s);
  else if (before < 0 || after < 0)
    return;
  if (above.low == above.high)
    return;
  if (above.low != spells->spell.high) {
    spells->total += spells->spell.high - spells->spell.low;
    spells->spell.low = above.low;
  }
  spells->spell.high = above.high;
}

static double measure(const Curve *curve, const Runtime *runtime, double level,
                      double a, double b) {
  Spells spells = {level, 0, {0, 0}, NULL};
  tour_interval(&(Tour){curve, runtime, add_spell, &spells}, a, b);
  return spells.total + (spells.spell.high - spells.spell.low);
}

double length_above(const Curve *curve, const Runtime *runtime, double level,
                    double a, double b) {
  if (isnan(level) || !is_defined_over(curve, a, b))
    return not_available();
  if (!wraps(curve, a, b))
    return measure(curve, runtime, level, a, b);
  const double first = curve->x[0], last = curve->x[curve->n - 1];
  const double each = measure(curve, runtime, level, first, last);
  if (isinf(a) || isinf(b))
    return each > 0 ? INFINITY : 0;
  const Laps laps = wrap_interval(curve, a, b);
  if (laps.seams < 1)
    return measure(curve, runtime, level, laps.from, laps.to);
  return measure(curve, runtime, level, laps.from, last) +
         measure(curve, runtime, level, first, laps.to) +
         (each > 0 ? (laps.seams - 1) * each : 0);
}
