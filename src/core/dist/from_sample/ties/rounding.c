#include "dist/from_sample/ties/rounding.h"

#include "base/sort.h"

static bool has_ties(const Tallies *t) {
  bool found = false;
  for (Index i = 0; i < t->n; i++)
    found |= is_tied(t->at[i]);
  return found;
}

/* A grid with many empty places does not look even, but its shortest gaps are
 * all equal. On such a grid, chance makes as many pairs one step apart as it
 * makes tied pairs, so the ratio of the two is evidence of rounding. The step
 * is taken as the lowest decile of the gaps, which a stray value does not move,
 * and must occur a few times. */
static double share_by_chance(const Tallies *t, void *scratch) {
  const Index gaps = t->n - 1;
  double *gap = scratch, ties = 0, pairs = 0, matches = 0;
  for (Index i = 0; i < gaps; i++)
    gap[i] = gap_after(t, i);
  sort_doubles(gap, gaps, (Ranked *)(void *)(gap + gaps));
  for (Index i = 0; i <= gaps; i++) {
    const double own = is_clear_of_lumps(t, i) * t->at[i].repeats;
    ties += own * (own - 1);
    if (i == gaps)
      break;
    const double match = ramp(fabs(gap_after(t, i) / gap[gaps / 10] - 1),
                              UNLIKE_STEPS, ALIKE_STEPS);
    matches += match;
    pairs += match * own * t->at[i + 1].repeats;
  }
  return ramp(matches, 2, 4) * pairs / ties;
}

static void note_grid(const Layer *l, Index k) {
  TieEvidence *own = l->evidence + l->member[k];
  double step;
  const double on_grid = grid_around(l, k, &step);
  const double beside =
      greater(member_at(l, k > 0 ? k - 1 : 1)->repeats,
              member_at(l, k + 1 < l->members ? k + 1 : k - 1)->repeats);
  own->on_grid = greater(on_grid, own->on_grid);
  own->neighbour_count = greater(on_grid * beside, own->neighbour_count);
  own->low_neighbour_count =
      is_low(l) ? own->neighbour_count : own->low_neighbour_count;
}

/* Each value has the weight sqrt(repeats - 1), so that one point mass cannot
 * decide. */
void find_grids(const Tallies *t, Coarsening *r) {
  double sum = 0, total = 0;
  r->share_rounded = 1;
  if (!has_ties(t))
    return;
  const double by_chance =
      isnan(r->resolution) ? share_by_chance(t, r->evidence) : 0;
  for (Layer l = start_layers(t, r->resolution, r->evidence); next_layer(&l);)
    for (Index k = 0; k < l.members; k++)
      if (is_tied(*member_at(&l, k)))
        note_grid(&l, k);
  for (Index i = 0; i < t->n; i++) {
    const double ties =
        is_clear_of_lumps(t, i) * sqrt(greater(t->at[i].repeats - 1, 0));
    sum += ties * r->evidence[i].on_grid;
    total += ties;
  }
  if (total > 0)
    r->share_rounded =
        ramp(greater(by_chance, sum / total), CHANCE_GRID, FULL_GRID);
}

/* In a low layer an interval reaches halfway to the next member. At an end it
 * is symmetric. A gap counts as at most twice the longer gap beside it, so that
 * an empty stretch is not filled. */
static double low_width(const Layer *l, Index k, Side side) {
  const Index at = clamp_index(k - (side == LEFT), 0, l->members - 2);
  const double gap = member_gap(l, at);
  const double beside = greater(member_gap(l, at - 1), member_gap(l, at + 1));
  return beside > 0 ? lesser(gap, 2 * beside) : gap;
}

/* A heaped value stands for half the heaps' spacing on either side. That
 * spacing must be wider than the value's own grid, unless the values between
 * the heaps are rare. Otherwise the grid itself widens here, as it does with a
 * fixed number of significant digits. */
static double high_width(const Layer *l, double step, const TieEvidence *own) {
  return step * greater(ramp(step / own->low_width, 1, WIDER_STEP),
                        ramp(l->bottom, COMMON_HEIGHT, RARE_HEIGHT));
}

/* Above the lowest layer, an interval is widened in proportion to the evidence
 * of a grid. */
static void widen_reach(const Layer *l, const Coarsening *r, Index k) {
  TieEvidence *own = l->evidence + l->member[k];
  double step;
  const double on_grid = grid_around(l, k, &step);
  const double widening = l->bottom > 0 ? lesser(2 * on_grid, 1) : 1;
  /* A step is reported only if it is likely, and heaps only if nearly certain.
   */
  if (on_grid * r->share_rounded > (is_low(l) ? 0.5 : 0.9) || r->resolution > 0)
    own->step = step;
  for (Side side = LEFT; side <= RIGHT && widening > 0; side++) {
    double width = r->resolution;
    if (isnan(width)) {
      width = widening *
              (is_low(l) ? low_width(l, k, side) : high_width(l, step, own));
      own->low_width = greater(is_low(l) * width, own->low_width);
      width *= r->share_rounded;
    }
    own->reach[side] = greater(width / 2, own->reach[side]);
  }
}

/* Where the cell of value i ends. */
static double border_after(const Tallies *t, const Coarsening *r, Index i) {
  if (i < 0 || i >= t->n - 1)
    return i < 0 ? -INFINITY : INFINITY;
  return t->at[i].value + (r->is_rounded_up ? 0 : gap_after(t, i) / 2);
}

static Range covered_by(const Layer *l, const Coarsening *r, Index i) {
  const double *reach = l->evidence[i].reach, x = l->t->at[i].value;
  const Index most = r->resolution > 0 ? MOST_COVERED : l->t->n;
  const Range own = r->is_rounded_up
                        ? (Range){x - 2 * reach[LEFT], x}
                        : (Range){x - reach[LEFT], x + reach[RIGHT]};
  return (Range){greater(own.low, greater(r->bound[LEFT],
                                          border_after(l->t, r, i - most))),
                 lesser(own.high, lesser(r->bound[RIGHT],
                                         border_after(l->t, r, i + most - 1)))};
}

/* The weight is spread with a linear trend that follows the neighbouring
 * counts. Spreading it evenly would make steps in the density and add to the
 * variance. */
static void spread_layer(const Layer *l, const Coarsening *r, Index k,
                         double weight, Interval *cell) {
  const Tallies *t = l->t;
  Index i = l->member[k];
  const Range c = covered_by(l, r, i);
  const double width = c.high - c.low, before = member_at(l, k - 1)->repeats,
               after = member_at(l, k + 1)->repeats;
  const double tilt = (after - before) / (after + before);
  if (!(width > 0)) {
    cell[i].count += weight;
    return;
  }
  while (border_after(t, r, i - 1) > c.low)
    i--;
  for (; border_after(t, r, i - 1) < c.high; i++) {
    const double from = greater(border_after(t, r, i - 1), c.low),
                 to = lesser(border_after(t, r, i), c.high), x = t->at[i].value;
    const double place = ((from - c.low) + (to - c.high)) / width / 2;
    const double part = weight * ((to - from) / width);
    /* A sliver that rounding error lets through must not widen the cell. */
    const double firm = ramp(part / t->at[i].weight, 0, SLIVER);
    cell[i].count += part * (1 + tilt * place);
    cell[i].low = lesser(x + firm * (from - x), cell[i].low);
    cell[i].high = greater(x + firm * (to - x), cell[i].high);
  }
}

/* The weight that was rounded to each step. Steps are grouped in classes that
 * span a factor of sqrt(2), with borders that avoid round numbers. */
enum { STEP_CLASSES = 128 };

typedef struct {
  double weight[STEP_CLASSES], sum[STEP_CLASSES];
} StepCounts;

static void count_step(StepCounts *counts, double step, double weight) {
  const int k =
      (int)clamp(2 * log2(step) + STEP_CLASSES / 2 + 0.37, 0, STEP_CLASSES - 1);
  counts->weight[k] += weight;
  counts->sum[k] += weight * step;
}

static GridSteps common_steps(const StepCounts *counts, double total) {
  GridSteps steps = {0, 0};
  for (int k = 0; k < STEP_CLASSES; k++)
    if (counts->weight[k] > total / 10) {
      steps.coarsest = counts->sum[k] / counts->weight[k];
      steps.finest = steps.finest > 0 ? steps.finest : steps.coarsest;
    }
  return steps;
}

GridSteps spread_ties(const Tallies *t, const Coarsening *r, Interval *cell) {
  const bool is_stated = r->resolution > 0;
  StepCounts counts = {{0}, {0}};
  double total = 0;
  for (Index i = 0; i < t->n; i++) {
    const Tally own = t->at[i];
    cell[i] = (Interval){own.value, own.value,
                         is_stated || is_tied(own) ? 0 : own.weight};
    total += own.weight;
  }
  if (!is_stated && !has_ties(t))
    return (GridSteps){0, 0};
  for (Layer l = start_layers(t, r->resolution, r->evidence); next_layer(&l);)
    for (Index k = 0; k < l.members; k++) {
      if (!is_stated && !is_tied(*member_at(&l, k)))
        continue;
      const TieEvidence *own = l.evidence + l.member[k];
      const double share =
          (lesser(l.top, own->height) - l.bottom) / own->height;
      const double weight = share * member_at(&l, k)->weight;
      widen_reach(&l, r, k);
      spread_layer(&l, r, k, weight, cell);
      if (own->step > 0)
        count_step(&counts, own->step, weight);
    }
  return common_steps(&counts, total);
}
