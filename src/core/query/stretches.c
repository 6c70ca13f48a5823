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

/* A walk over the stretches of an interval, from left to right. `skip` is first
 * offered each whole block, and returns whether it has dealt with it. */
typedef struct {
  Survey survey;
  void (*visit)(void *context, const Stretch *stretch);
  bool (*skip)(void *context, const PieceBlock *block, Range x);
  void *context;
} Tour;

static void tour_tail(const Tour *tour, Side side, double a, double b) {
  const int deriv = tour->survey.deriv;
  const Tail tail = tail_of(tour->survey.curve, side);
  double cut[MOST_TAIL_TURNS + 1];
  const int turns = tail_turns(&tail, deriv, cut);
  cut[turns] = b;
  Point from = {a, tail_at(&tail, a, deriv)};
  for (int k = 0; k <= turns; k++)
    if (k == turns || (from.x < cut[k] && cut[k] < b)) {
      const Point to = {cut[k], tail_at(&tail, cut[k], deriv)};
      tour->visit(tour->context, &(Stretch){from, to, .tail = &tail});
      from = to;
    }
}

static Point point_at(const Tour *tour, double x) {
  const Survey *s = &tour->survey;
  return (Point){x, curve_value(s->curve, s->runtime->backend, x, s->deriv)};
}

/* A jump is not a stretch: its two ends belong to the pieces beside it. */
static void tour_pieces(const Tour *tour, double a, double b) {
  const Curve *curve = tour->survey.curve;
  const int deriv = tour->survey.deriv;
  for (Index i = locate(curve, a); i + 1 < curve->n && curve->x[i] < b; i++) {
    Outline o;
    outline_piece(curve, i, deriv, &o);
    /* An outline holds derivatives in scaled units. */
    for (int k = 0; deriv > 0 && has_width(curve, i) && k < o.count; k++)
      o.point[k].y = narrow(piece_derivative(curve, i, o.point[k].x, deriv));
    for (int k = 1; k < o.count; k++) {
      const Point from = o.point[k - 1], to = o.point[k];
      if (greater(from.x, a) < lesser(to.x, b))
        tour->visit(tour->context,
                    &(Stretch){from.x < a ? point_at(tour, a) : from,
                               to.x > b ? point_at(tour, b) : to, curve, i,
                               NULL});
    }
    pause_now_and_then(tour->survey.runtime, i);
  }
}

/* The blocks come from halving the curve until at most FEW_PIECES are left. The
 * middles of any two are then at least half that far apart, which gives each
 * block its own entry. */
enum { FEW_PIECES = 16 };

Index block_count(const Curve *curve) {
  return curve->n / (FEW_PIECES / 2) + 1;
}

static const PieceBlock *block_between(const Survey *survey, Index first,
                                       Index last);

/* Tours what lies both in [a, b] and between two knots. */
static void tour_blocks(const Tour *tour, Index first, Index last, double a,
                        double b) {
  const Range x = {tour->survey.curve->x[first], tour->survey.curve->x[last]};
  if (greater(a, x.low) >= lesser(b, x.high))
    return;
  if (!tour->survey.blocks || last - first <= FEW_PIECES) {
    tour_pieces(tour, greater(a, x.low), lesser(b, x.high));
  } else if (x.low < a || b < x.high ||
             !tour->skip(tour->context,
                         block_between(&tour->survey, first, last), x)) {
    tour_blocks(tour, first, (first + last) / 2, a, b);
    tour_blocks(tour, (first + last) / 2, last, a, b);
  }
}

/* The value at a jump, too, if the interval ends there. */
static void tour_point(const Tour *tour, double x) {
  const Point point = point_at(tour, x);
  tour->visit(tour->context, &(Stretch){.from = point, .to = point});
}

/* From left to right. A periodic curve must be asked within its knots. */
static void tour_interval(const Tour *tour, double a, double b) {
  const Curve *curve = tour->survey.curve;
  const double first = curve->x[0], last = curve->x[curve->n - 1];
  if (a < first)
    tour_tail(tour, LEFT, a, lesser(b, first));
  tour_blocks(tour, 0, curve->n - 1, a, b);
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

/* The values at the edges of bins are computed, so a flat stretch may differ
 * from its own level by a rounding error. */
static double tie_tolerance(const Stretch *s, double level) {
  return s->curve && s->curve->average ? knot_noise(s->curve, s->piece, level)
                                       : 0;
}

typedef struct {
  ExtremePoints so_far;
  double tolerance; /* as in a PieceBlock */
  double shift;     /* from the knots to the period that is being toured */
} ExtremesSearch;

static ExtremesSearch new_extremes_search(void) {
  const Point none = {not_available(), not_available()};
  return (ExtremesSearch){{none, none}, 0, 0};
}

static void note_point(ExtremesSearch *search, Point point) {
  ExtremePoints *found = &search->so_far;
  point.x += search->shift;
  if (!(point.y >= found->lowest.y))
    found->lowest = point;
  if (!(point.y <= found->highest.y))
    found->highest = point;
}

static void note_ends(void *context, const Stretch *stretch) {
  ExtremesSearch *search = context;
  note_point(search, stretch->from);
  note_point(search, stretch->to);
  search->tolerance = greater(search->tolerance, tie_tolerance(stretch, 1));
}

static bool note_block(void *context, const PieceBlock *block, Range x) {
  ExtremesSearch *search = context;
  (void)x;
  note_point(search, block->extremes.lowest);
  note_point(search, block->extremes.highest);
  search->tolerance = greater(search->tolerance, block->tolerance);
  return true;
}

/* Computed from its two halves when it is first needed. */
static const PieceBlock *block_between(const Survey *survey, Index first,
                                       Index last) {
  const Index middle = (first + last) / 2;
  PieceBlock *block = survey->blocks + middle / (FEW_PIECES / 2);
  if (!block->is_known) {
    ExtremesSearch search = new_extremes_search();
    const Tour tour = {*survey, note_ends, note_block, &search};
    tour_blocks(&tour, first, middle, -INFINITY, INFINITY);
    tour_blocks(&tour, middle, last, -INFINITY, INFINITY);
    *block = (PieceBlock){search.so_far, search.tolerance, true};
  }
  return block;
}

/* Only the first period of the interval can hold a first extreme. An interval
 * from minus infinity has no first period, so any one is used. */
static void search_periods(const Tour *tour, ExtremesSearch *search, double a,
                           double b) {
  const Curve *curve = tour->survey.curve;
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

ExtremePoints curve_extremes(const Survey *survey, double a, double b) {
  const Curve *curve = survey->curve;
  ExtremesSearch search = new_extremes_search();
  const Tour tour = {*survey, note_ends, note_block, &search};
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

static double height_over(const Stretch *s, double y, double level) {
  return y == level || fabs(y - level) <= tie_tolerance(s, level) ? 0
                                                                  : y - level;
}

static void add_range(Spells *spells, Range above) {
  if (above.low == above.high)
    return;
  if (above.low != spells->spell.high) {
    spells->total += spells->spell.high - spells->spell.low;
    spells->spell.low = above.low;
  }
  spells->spell.high = above.high;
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
  add_range(spells, above);
}

/* Deals with a block that lies wholly on one side of the level. */
static bool add_block(void *context, const PieceBlock *block, Range x) {
  Spells *spells = context;
  const double level = spells->level;
  const bool is_above = block->extremes.lowest.y >= level;
  if (is_above)
    add_range(spells, x);
  return is_above || level - block->extremes.highest.y >
                         block->tolerance * lesser(fabs(level), DBL_MAX);
}

static double measure(const Survey *survey, double level, double a, double b) {
  Spells spells = {level, 0, {0, 0}, NULL};
  tour_interval(&(Tour){*survey, add_spell, add_block, &spells}, a, b);
  return spells.total + (spells.spell.high - spells.spell.low);
}

double length_above(const Survey *survey, double level, double a, double b) {
  const Curve *curve = survey->curve;
  if (isnan(level) || !is_defined_over(curve, a, b))
    return not_available();
  if (!wraps(curve, a, b))
    return measure(survey, level, a, b);
  const double first = curve->x[0], last = curve->x[curve->n - 1];
  const double each = measure(survey, level, first, last);
  if (isinf(a) || isinf(b))
    return each > 0 ? INFINITY : 0;
  const Laps laps = wrap_interval(curve, a, b);
  if (laps.seams < 1)
    return measure(survey, level, laps.from, laps.to);
  return measure(survey, level, laps.from, last) +
         measure(survey, level, first, laps.to) +
         (each > 0 ? (laps.seams - 1) * each : 0);
}
