/* Each piece is cut at its turning points into monotone stretches, on each of
 * which a level is crossed at most once. */
#include "query/roots.h"

#include "curve/form.h"
#include "query/solve.h"

typedef struct {
  const double *coef;
  int degree;
} Bernstein;

/* De Casteljau's recurrence. */
static double bernstein_at(const void *context, double t) {
  const Bernstein *p = context;
  double b[HIGHEST_ORDER];
  memcpy(b, p->coef, (size_t)(p->degree + 1) * sizeof *b);
  for (int level = p->degree; level > 0; level--)
    for (int k = 0; k < level; k++)
      b[k] = (1 - t) * b[k] + t * b[k + 1];
  return b[0];
}

static bool has_both_signs(Bernstein p) {
  bool positive = false, negative = false;
  for (int k = 0; k <= p.degree; k++) {
    positive |= p.coef[k] > 0;
    negative |= p.coef[k] < 0;
  }
  return positive && negative;
}

/* Where a polynomial changes sign in (0, 1): at most once between consecutive
 * sign changes of its derivative. Returns how many there are. */
static int sign_changes(Bernstein p, double *where) {
  if (!has_both_signs(p))
    return 0;
  double slope[HIGHEST_ORDER], cut[HIGHEST_ORDER];
  for (int k = 0; k < p.degree; k++)
    slope[k] = p.coef[k + 1] / 2 - p.coef[k] / 2;
  const int cuts = sign_changes((Bernstein){slope, p.degree - 1}, cut);
  cut[cuts] = 1;
  int count = 0;
  Point low = {0, p.coef[0]};
  for (int k = 0; k <= cuts; k++) {
    const Point high = {cut[k], bernstein_at(&p, cut[k])};
    if (opposed(low.y, high.y))
      where[count++] = find_zero(bernstein_at, &p, low, high);
    if (high.y != 0)
      low = high;
  }
  return count;
}

/* A piece's two ends with its turning points between them. Values closer than
 * `noise` cannot be told apart. */
typedef struct {
  int count;
  Point point[HIGHEST_ORDER + 1];
  double noise;
} Outline;

/* A turn that rounding alone could make would give one root twice. */
static void drop_false_turns(Outline *o) {
  const Point end = o->point[o->count - 1];
  int kept = 1;
  for (int k = 1; k + 1 < o->count; k++)
    if (fabs(o->point[k].y - o->point[kept - 1].y) > o->noise)
      o->point[kept++] = o->point[k];
  if (kept > 1 && fabs(o->point[kept - 1].y - end.y) <= o->noise)
    kept--;
  o->point[kept++] = end;
  o->count = kept;
}

static void outline_piece(const Curve *curve, Index i, Outline *o) {
  const double x0 = curve->x[i], x1 = curve->x[i + 1];
  double coef[HIGHEST_ORDER], turn[HIGHEST_ORDER];
  const int turns =
      curve->shape == SHAPE_MONOTONE
          ? 0
          : sign_changes(
                (Bernstein){coef, curve->form->slope_signs(curve, i, coef)},
                turn);
  o->count = turns + 2;
  o->point[0] = (Point){x0, curve->y[i]};
  for (int k = 0; k < turns; k++) {
    const double x = lesser(x0 + turn[k] * (x1 - x0), x1);
    o->point[k + 1] = (Point){x, piece_value(curve, i, x)};
  }
  o->point[turns + 1] = (Point){x1, piece_end_value(curve, i)};
  o->noise = 0;
  for (int k = 0; k < o->count && curve->shape != SHAPE_MONOTONE; k++)
    o->noise = greater(o->noise,
                       16 * DBL_EPSILON * lesser(fabs(o->point[k].y), DBL_MAX));
  drop_false_turns(o);
}

int curve_trend(const Curve *curve, const Runtime *runtime) {
  double lowest = INFINITY, highest = -INFINITY;
  bool rises = false, falls = false;
  for (Index i = 0; i + 1 < curve->n && !(rises && falls); i++) {
    Outline outline;
    outline_piece(curve, i, &outline);
    for (int k = 0; k < outline.count; k++) {
      const double y = outline.point[k].y;
      rises |= y - lowest > outline.noise;
      falls |= highest - y > outline.noise;
      lowest = lesser(lowest, y);
      highest = greater(highest, y);
    }
    pause_now_and_then(runtime, i);
  }
  if (rises && falls)
    return TURNS;
  return curve->n > 1 ? sign_of(curve->y[curve->n - 1] - curve->y[0])
                      : STAYS_LEVEL;
}

typedef struct {
  double level, latest;
  double *roots;
  Index count, capacity;
} Found;

static void add_root(Found *found, double x) {
  if (found->count > 0 && x <= found->latest)
    return;
  if (found->count < found->capacity)
    found->roots[found->count] = x;
  found->latest = x;
  found->count++;
}

/* The roots strictly inside the piece. */
static void add_inner_roots(const Curve *curve, Index i, Outline *o,
                            Found *found) {
  const double level = found->level;
  for (int k = 1; k < o->count; k++) {
    Point *point = o->point + k;
    const bool touches = k + 1 < o->count && fabs(point->y - level) <= o->noise;
    if (touches) {
      point->y = level;
      add_root(found, point->x);
    } else if (opposed(point[-1].y - level, point->y - level)) {
      add_root(found, find_level(curve, i, point[-1], *point, level));
    }
  }
}

Index curve_roots(const Curve *curve, const Runtime *runtime, double level,
                  double *roots, Index capacity) {
  Found found = {level, 0, roots, 0, capacity};
  bool was_flat = false;
  for (Index i = 0; i + 1 < curve->n; i++) {
    Outline outline;
    outline_piece(curve, i, &outline);
    const bool starts_on_level = curve->y[i] == level;
    const bool is_flat =
        starts_on_level && outline.count == 2 && outline.point[1].y == level;
    if (was_flat ? !is_flat : starts_on_level)
      add_root(&found, curve->x[i]);
    add_inner_roots(curve, i, &outline, &found);
    was_flat = is_flat;
    pause_now_and_then(runtime, i);
  }
  if (curve->n > 0 && curve->y[curve->n - 1] == level)
    add_root(&found, curve->x[curve->n - 1]);
  return found.count;
}
