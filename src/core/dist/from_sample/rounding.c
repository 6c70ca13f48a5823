#include "dist/from_sample/rounding.h"

#include "base/sort.h"

size_t rounding_scratch_bytes(Index n) {
  return (size_t)n * (sizeof(Spike) + sizeof(int));
}

Rounding rounding_in(void *scratch, Index n, double resolution) {
  Spike *spike = scratch;
  return (Rounding){resolution, spike, .peer = (int *)(void *)(spike + n)};
}

/* A value that occurs once has next to no height, so the second layer is that
 * of the repeated values, and a stray value changes nothing above the first. */
static const double LONE_HEIGHT = 1e-9;

/* The trend is a geometric mean of the repeated counts with triangular weights,
 * over enough values to take in a heap at every tenth. */
static void start_spikes(const Tallies *t, const Rounding *r) {
  enum { WINDOW = 10, AT_END = 3 };
  Index n = 0;
  for (Index i = 0; i < t->n; i++) {
    r->spike[i] = (Spike){.height = LONE_HEIGHT};
    if (t->at[i].repeats > 1) {
      r->spike[i].log_count = log(t->at[i].repeats);
      r->peer[n++] = (int)i;
    }
  }
  for (Index k = 0; k < n; k++) {
    const Index most = min_index(WINDOW, min_index(k, n - 1 - k) + AT_END);
    Spike *own = r->spike + r->peer[k];
    double sum = 0, total = 0;
    for (Index j = max_index(k - most + 1, 0); j < min_index(k + most, n);
         j++) {
      const double weight = (double)(most - max_index(k - j, j - k));
      sum += weight * r->spike[r->peer[j]].log_count;
      total += weight;
    }
    own->height = exp(own->log_count - sum / total);
  }
}

/* The values that rise above `bottom`, in order. */
typedef struct {
  const Tallies *t;
  const Rounding *r;
  Index peers;
  double bottom, top;
} Layer;

static const Tally *peer_at(const Layer *l, Index k) {
  return l->t->at + l->r->peer[clamp_index(k, 0, l->peers - 1)];
}

/* After peer k; zero past the ends. */
static double peer_gap(const Layer *l, Index k) {
  return peer_at(l, k + 1)->value - peer_at(l, k)->value;
}

/* Fewer peers than this are no grid, unless they are all the values. A layer is
 * this much higher than the last at least, which bounds their number. */
enum { FEWEST_PEERS = 4 };
static const double THINNEST_LAYER = 1.06;

static bool is_low(const Layer *l) { return l->bottom <= LONE_HEIGHT; }

/* Moves up to the next layer. False if there is none. */
static bool next_layer(Layer *l) {
  const Index before = l->peers;
  double lowest = INFINITY;
  l->bottom = l->top;
  l->peers = 0;
  for (Index k = 0; k < before; k++) {
    const int i = l->bottom == 0 ? (int)k : l->r->peer[k];
    if (l->r->spike[i].height > l->bottom) {
      lowest = lesser(l->r->spike[i].height, lowest);
      l->r->peer[l->peers++] = i;
    }
  }
  l->top = greater(lowest, THINNEST_LAYER * l->bottom);
  if (l->peers < FEWEST_PEERS || !isnan(l->r->resolution))
    l->top = INFINITY;
  return l->peers > 0;
}

/* The lowest layer need only be roughly even: the least of four gaps over their
 * mean, which between random values exceeds e with probability (1 - e)^3. It
 * counts from what chance gives one time in five, and in full from what chance
 * gives once in a hundred. A stated resolution stands for the least gap. */
static double is_even(const Layer *l, Index k, double *step) {
  const Index gaps = min_index(l->peers - 1, 4);
  const Index first = clamp_index(k - 2, 0, l->peers - 1 - gaps);
  const double span =
      peer_at(l, first + gaps)->value - peer_at(l, first)->value;
  *step = l->r->resolution;
  if (l->peers < FEWEST_PEERS && l->bottom > 0)
    return 0;
  for (Index j = first; isnan(l->r->resolution) && j < first + gaps; j++)
    *step = lesser(*step, peer_gap(l, j));
  return gaps > 0 ? ramp(*step * (double)gaps / span, 0.41, 0.8) : *step > 0;
}

/* Higher layers are many, and may look even by chance. There a gap is a step if
 * most of the six around it are as long, to within a fifth. */
static double is_step(const Layer *l, Index k) {
  const Index others = min_index(l->peers - 2, 6);
  const Index first = clamp_index(k - 3, 0, l->peers - 2 - others);
  const double own = peer_gap(l, k);
  double matches = -1;
  if (l->peers < FEWEST_PEERS || own == 0)
    return 0;
  for (Index j = first; j <= first + others; j++)
    matches += ramp(fabs(peer_gap(l, j) - own) / own, 0.24, 0.1);
  return ramp(matches / (double)others, 0.35, 0.65);
}

/* How surely peer k lies on a grid, whose step it sets. The repeated values are
 * as good as the lowest layer where only a few lone ones lie among them. */
static double grid_around(const Layer *l, Index k, double *step) {
  if (l->bottom == 0)
    return is_even(l, k, step);
  const double left = is_step(l, k - 1), right = is_step(l, k);
  const double stepped = greater(left, right);
  const double lone = (double)(peer_at(l, k + 2) - peer_at(l, k - 2)) - 4;
  const double even = is_low(l) ? is_even(l, k, step) * ramp(lone, 5, 2) : 0;
  if (stepped > even)
    *step =
        greater(left * peer_gap(l, k - 1), right * peer_gap(l, k)) / stepped;
  return greater(even, stepped);
}

static bool has_ties(const Tallies *t) {
  bool found = false;
  for (Index i = 0; i < t->n; i++)
    found |= is_tied(t->at[i]);
  return found;
}

/* A grid with many empty places is not even, but its least gaps are all alike.
 * Chance then makes as many pairs one step apart as it makes ties. Returns
 * their ratio. The step is the lowest decile of the gaps, which strays do not
 * move. */
static double share_by_chance(const Tallies *t, void *scratch) {
  const Index gaps = t->n - 1;
  double *gap = scratch, ties = 0, pairs = 0, matches = 0;
  for (Index i = 0; i < gaps; i++)
    gap[i] = gap_after(t, i);
  sort_doubles(gap, gaps, (Ranked *)(void *)(gap + gaps));
  for (Index i = 0; i <= gaps; i++) {
    const double own = t->at[i].is_lump ? 0 : t->at[i].repeats;
    ties += own * (own - 1);
    if (i == gaps || t->at[i + 1].is_lump)
      continue;
    const double match =
        ramp(fabs(gap_after(t, i) / gap[gaps / 10] - 1), 0.1, 0.02);
    matches += match;
    pairs += match * own * t->at[i + 1].repeats;
  }
  return ramp(matches, 2, 4) * pairs / ties;
}

/* The mean of `on_grid` is about the first for values on no grid, and over the
 * second on a grid with few empty places. */
static const double CHANCE_GRID = 0.3, FULL_GRID = 0.6;

double find_grids(const Tallies *t, const Rounding *r) {
  if (!has_ties(t))
    return 1;
  const double by_chance =
      isnan(r->resolution) ? share_by_chance(t, r->spike) : 0;
  start_spikes(t, r);
  for (Layer l = {t, r, t->n, 0, 0}; next_layer(&l);)
    for (Index k = 0; k < l.peers; k++) {
      if (!is_tied(*peer_at(&l, k)))
        continue;
      Spike *own = r->spike + r->peer[k];
      double step;
      const double on_grid = grid_around(&l, k, &step);
      const double beside =
          greater(peer_at(&l, k > 0 ? k - 1 : 1)->repeats,
                  peer_at(&l, k + 1 < l.peers ? k + 1 : k - 1)->repeats);
      own->on_grid = greater(on_grid, own->on_grid);
      own->rival = greater(on_grid * beside, own->rival);
      own->low_rival = is_low(&l) ? own->rival : own->low_rival;
    }
  double sum = 0, total = 0;
  for (Index i = 0; i < t->n; i++) {
    const double ties = is_tied(t->at[i]) ? sqrt(t->at[i].repeats - 1) : 0;
    sum += ties * r->spike[i].on_grid;
    total += ties;
  }
  return ramp(greater(by_chance, sum / total), CHANCE_GRID, FULL_GRID);
}

/* In a low layer an interval reaches halfway to the next peer, or as far as on
 * its other side if there is none. A gap counts as at most twice one beside it.
 */
static double low_width(const Layer *l, Index k, Side side) {
  const Index at = clamp_index(k - (side == LEFT), 0, l->peers - 2);
  const double gap = peer_gap(l, at);
  const double beside = greater(peer_gap(l, at - 1), peer_gap(l, at + 1));
  return beside > 0 ? lesser(gap, 2 * beside) : gap;
}

/* Higher up it reaches half a step. The step must be wider than the value's own
 * grid, or hidden only by values far rarer than the trend. Otherwise this is
 * where the grid itself widens, as it does with significant digits. */
static double high_width(const Layer *l, double step, const Spike *own) {
  return step * greater(ramp(step / own->low_width, 1, 1.5),
                        ramp(l->bottom, 0.4, 0.2));
}

static void widen_reach(const Layer *l, Index k, double step, double on_grid,
                        Spike *own) {
  const double trust = l->bottom > 0 ? lesser(2 * on_grid, 1) : 1;
  for (Side side = LEFT; side <= RIGHT; side++) {
    double width = l->r->resolution;
    if (isnan(width)) {
      width = trust *
              (is_low(l) ? low_width(l, k, side) : high_width(l, step, own));
      own->low_width =
          is_low(l) ? greater(width, own->low_width) : own->low_width;
      width *= l->r->share_rounded;
    }
    own->reach[side] = greater(width / 2, own->reach[side]);
  }
}

/* Where the cell of value i ends. */
static double border_after(const Layer *l, Index i) {
  if (i < 0 || i >= l->t->n - 1)
    return i < 0 ? -INFINITY : INFINITY;
  return l->t->at[i].value + (l->r->is_rounded_up ? 0 : gap_after(l->t, i) / 2);
}

/* The weight lies along a line with the slope of the peers' counts. Spread
 * evenly, it would make steps, and add to the variance. */
static void spread_layer(const Layer *l, Index k, double weight,
                         Interval *cell) {
  const Rounding *r = l->r;
  const double *reach = r->spike[r->peer[k]].reach, x = peer_at(l, k)->value;
  const double shift = r->is_rounded_up ? reach[LEFT] : 0;
  const double low = greater(x - reach[LEFT] - shift, r->bound[LEFT]);
  const double high =
      r->is_rounded_up ? x : lesser(x + reach[RIGHT], r->bound[RIGHT]);
  const double before = peer_at(l, k - 1)->repeats,
               after = peer_at(l, k + 1)->repeats;
  const double tilt = (after - before) / (after + before);
  Index i = r->peer[k];
  if (!(high > low)) {
    cell[i].count += weight;
    return;
  }
  while (border_after(l, i - 1) > low)
    i--;
  for (; border_after(l, i - 1) < high; i++) {
    const double from = greater(border_after(l, i - 1), low),
                 to = lesser(border_after(l, i), high);
    const double place = ((from - low) + (to - high)) / (high - low) / 2;
    const double part = (to - from) / (high - low), at = l->t->at[i].value;
    /* A sliver that rounding lets through must not widen the cell. */
    const double firm =
        ramp(lesser(part, 1) * weight / l->t->at[i].weight, 0, 1e-3);
    cell[i].count += weight * part * (1 + tilt * place);
    cell[i].low = lesser(at + firm * (from - at), cell[i].low);
    cell[i].high = greater(at + firm * (to - at), cell[i].high);
  }
}

/* The weight that was rounded to each step, in classes of half an octave. */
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

GridSteps spread_ties(const Tallies *t, const Rounding *r, Interval *cell) {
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
  start_spikes(t, r);
  for (Layer l = {t, r, t->n, 0, 0}; next_layer(&l);)
    for (Index k = 0; k < l.peers; k++) {
      if (!is_stated && !is_tied(*peer_at(&l, k)))
        continue;
      Spike *own = r->spike + r->peer[k];
      const double weight = peer_at(&l, k)->weight *
                            (lesser(l.top, own->height) - l.bottom) /
                            own->height;
      double step = 0;
      const double on_grid = grid_around(&l, k, &step);
      if (on_grid > 0 || l.bottom == 0) {
        widen_reach(&l, k, step, on_grid, own);
        own->step = on_grid > 0.5 || is_stated ? step : own->step;
      }
      if (own->step > 0)
        count_step(&counts, own->step, weight);
      spread_layer(&l, k, weight, cell);
    }
  return common_steps(&counts, total);
}

/* A count is compared with what the densities beside it give. On the scale of
 * square roots, a Poisson count differs from the mean of two others with
 * variance 3/8. The mean absolute difference is little swayed by a sharp peak,
 * and is lowered by two of its standard errors. Few cells cannot tell noise
 * from shape, which caps the result. */
double overdispersion(const Tallies *t, const Interval *cell) {
  const double scale = t->size / t->total;
  const double cells = (double)t->n - 4, cells_per_unit = 8;
  double sum = 0;
  for (Index i = 2; i + 2 < t->n; i++) {
    double root[3], width[3];
    for (int k = 0; k < 3; k++) {
      width[k] = gap_after(t, i + k - 2) + gap_after(t, i + k - 1);
      root[k] = sqrt(scale * cell[i + k - 1].count / width[k]);
    }
    sum += fabs(root[1] - (root[0] + root[2]) / 2) /
           sqrt((1 / width[1] + (1 / width[0] + 1 / width[2]) / 4) / 4);
  }
  const double deviation = ROOT_TWO_PI / 2 * sum / (cells + 2 * sqrt(cells));
  return cells > cells_per_unit
             ? median(1, deviation * deviation, cells / cells_per_unit)
             : 1;
}
