#include "stats/sample/candidates.h"

#include "base/elementary.h"

/* A smaller sample cannot tell a strong skew from a mild one. */
static const double FEWEST_FOR_SKEW = 7.9;

typedef struct {
  const Cells *cells;
  const Extent *extent;
  Candidate *at;
  int n;
} List;

/* The least distance that the doubles resolve near x, with digits to spare. */
static double finest(const List *list, double x) {
  const double *end = list->extent->end;
  return greater(0x1p-46 * fabs(x), 1e-60 * (end[RIGHT] - end[LEFT]));
}

/* No scale looks closer than the heaps lie. */
static Scale scale_around(const List *list, double centre, double width) {
  const double heaps = heap_spacing(list->cells->heaps, centre);
  return (Scale){
      1, {centre}, greater(width, greater(finest(list, centre), heaps))};
}

static void add(List *list, Scale scale, double cost) {
  const double caution = 1 + 10 / list->cells->size;
  list->at[list->n++] = (Candidate){.scale = scale, .cost = cost * caution};
}

static Cell outer_cell(const Cells *cells, Side side, Index inward) {
  return cells->at[side == LEFT ? inward : cells->n - 1 - inward];
}

/* The distance between values at one end of the sample. */
static double end_spacing(const List *list, Side side) {
  const Cells *cells = list->cells;
  const double count = lesser(5.9, cells->size / 2),
               share = count / cells->size;
  const Cell outer = outer_cell(cells, side, 0);
  if (outer.count > count && outer.high > outer.low)
    return (outer.high - outer.low) / outer.count;
  const double inner = cell_quantile(cells, side == LEFT ? share : 1 - share);
  return fabs(inner - list->extent->end[side]) / count;
}

/* An edge's place is one more unknown, which the sample fixes to a spacing. */
static void add_edged(List *list, Scale scale, double cost, bool left,
                      bool right) {
  const Extent *e = list->extent;
  Candidate edged = {.scale = scale, .cost = cost + 80 / list->cells->size};
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (!(side == LEFT ? left : right))
      continue;
    const double spacing =
        greater(end_spacing(list, side), finest(list, e->end[side]));
    if (spacing > 0.21 * e->spread || list->cells->is_open[side] ||
        fabs(list->cells->bound[side] - e->end[side]) < 2.1 * spacing)
      return;
    edged.edge[side] = spacing;
    edged.cost +=
        steady_log(median(1, e->spread / spacing, list->cells->size)) / 2;
  }
  list->at[list->n++] = edged;
}

/* Closer to a bound than this, the sample cannot tell what the density does. */
static double depth_at_bound(const List *list, Side side) {
  const double bound = list->cells->bound[side];
  const Cell cell = outer_cell(list->cells, side, 0);
  const double outer = cell_middle(cell);
  const double next = cell_middle(outer_cell(list->cells, side, 1));
  return greater(fabs((outer == bound ? next : outer) - bound) / 2,
                 cell.high - cell.low);
}

static bool is_bound_near(const List *list, Side side) {
  const Extent *e = list->extent;
  return fabs(list->cells->bound[side] - e->end[side]) <
         3.1 * (e->end[RIGHT] - e->end[LEFT]);
}

/* Whether values crowd against one end as they would against a pole. */
static bool is_crowded(const List *list, Side side) {
  const double half = fabs(list->extent->middle - list->extent->end[side]);
  return end_spacing(list, side) < half / list->cells->size / 3.1;
}

/* Logarithms of the distance from a place beyond one end. Where values crowd
 * against that end, the density may have a pole there. */
static void add_skewed(List *list, Side side) {
  const Extent *e = list->extent;
  const double end = e->end[side], half = fabs(e->middle - end);
  const double balance =
      half / fabs(e->end[side == LEFT ? RIGHT : LEFT] - e->middle);
  const double away = outward(side) * half;
  const bool is_near = is_bound_near(list, side);
  if (is_near)
    add(list,
        scale_around(list, list->cells->bound[side],
                     depth_at_bound(list, side)),
        0);
  if (!(balance < 3.1))
    return;
  add(list, scale_around(list, end + 0.3 * away, half), 0.25);
  if (list->cells->size < FEWEST_FOR_SKEW)
    return;
  const Scale strong = scale_around(list, end + 0.1 * away, 0.12 * half);
  add(list, strong, 0.75 + 4 * balance);
  add_edged(list, strong, 6.5, side == LEFT, side == RIGHT);
  if (is_crowded(list, side))
    add_edged(list, scale_around(list, end, end_spacing(list, side)), 7,
              side == LEFT, side == RIGHT);
}

/* The logit between two bounds, or two ends that values crowd against. */
static void add_logit(List *list) {
  double pole[2], depth = INFINITY, width = 0;
  bool is_edge[2];
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double end = list->extent->end[side],
                 bound = list->cells->bound[side];
    const double spacing = end_spacing(list, side);
    is_edge[side] =
        is_crowded(list, side) &&
        fabs(bound - end) > 2.1 * greater(spacing, finest(list, end));
    if (!is_edge[side] && !is_bound_near(list, side))
      return;
    pole[side] = is_edge[side] ? end : bound;
    depth = lesser(is_edge[side] ? spacing : depth_at_bound(list, side), depth);
    width = greater(scale_around(list, pole[side], 0).width, width);
  }
  const Scale logit = {2, {pole[LEFT], pole[RIGHT]}, greater(width, depth)};
  if (is_edge[LEFT] || is_edge[RIGHT])
    add_edged(list, logit, 7, is_edge[LEFT], is_edge[RIGHT]);
  else
    add(list, logit, 1);
}

int list_candidates(const Cells *cells, const Extent *e, Candidate *at) {
  List list = {cells, e, at, 0};
  const Scale plain = {0, {e->middle}, e->spread};
  add(&list, plain, 0);
  add(&list, scale_around(&list, e->middle, 1.5 * e->spread), 1);
  add_skewed(&list, LEFT);
  add_skewed(&list, RIGHT);
  add_logit(&list);
  add_edged(&list, plain, 5, true, false);
  add_edged(&list, plain, 5, false, true);
  add_edged(&list, plain, 3.5, true, true);
  return list.n;
}

Candidate candidate_around(const Cells *cells, const Extent *e, double centre,
                           double width) {
  Candidate only;
  List list = {cells, e, &only, 0};
  Index i = 0;
  while (i + 1 < cells->n && cells->at[i].high < centre)
    i++;
  /* Nothing is known of the shape within a cell. */
  width = greater(width, 2 * (cells->at[i].high - cells->at[i].low));
  add(&list, scale_around(&list, centre, width), 3);
  return only;
}
