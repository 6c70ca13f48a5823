#include "dist/from_sample/ties/layers.h"

size_t layer_scratch_bytes(Index n) {
  return (size_t)n * (sizeof(Spike) + sizeof(int));
}

/* The trend is a geometric mean of the repeated counts with triangular weights,
 * over enough values to take in a heap at every tenth. */
Layer start_layers(const Tallies *t, double resolution, void *scratch) {
  enum { WINDOW = 10, AT_END = 3 };
  Spike *spike = scratch;
  int *peer = (int *)(void *)(spike + t->n);
  Index n = 0;
  for (Index i = 0; i < t->n; i++) {
    spike[i] = (Spike){.height = LONE_HEIGHT};
    if (t->at[i].repeats > 1) {
      spike[i].log_count = log(t->at[i].repeats);
      peer[n++] = (int)i;
    }
  }
  for (Index k = 0; k < n; k++) {
    const Index most = min_index(WINDOW, min_index(k, n - 1 - k) + AT_END);
    double sum = 0, total = 0;
    for (Index j = max_index(k - most + 1, 0); j < min_index(k + most, n);
         j++) {
      const double weight = (double)(most - max_index(k - j, j - k));
      sum += weight * spike[peer[j]].log_count;
      total += weight;
    }
    spike[peer[k]].height = exp(spike[peer[k]].log_count - sum / total);
  }
  return (Layer){t, resolution, spike, peer, t->n, 0, 0};
}

/* Fewer peers than this are no grid, unless they are all the values. A layer is
 * this much higher than the last at least, which bounds their number. */
enum { FEWEST_PEERS = 4 };
static const double THINNEST_LAYER = 1.06;

bool next_layer(Layer *l) {
  const Index before = l->peers;
  double lowest = INFINITY;
  l->bottom = l->top;
  l->peers = 0;
  for (Index k = 0; k < before; k++) {
    const int i = l->bottom == 0 ? (int)k : l->peer[k];
    if (l->spike[i].height > l->bottom) {
      lowest = lesser(l->spike[i].height, lowest);
      l->peer[l->peers++] = i;
    }
  }
  l->top = greater(lowest, THINNEST_LAYER * l->bottom);
  if (l->peers < FEWEST_PEERS || !isnan(l->resolution))
    l->top = INFINITY;
  return l->peers > 0;
}

/* Evenness is the least of four gaps over their mean. Between random values it
 * exceeds e with probability (1 - e)^3: one in five for the first of these, and
 * under one in a hundred for the second. */
static const double CHANCE_EVENNESS = 0.41, FULL_EVENNESS = 0.8;

/* A stated resolution stands for the least gap. */
static double is_even(const Layer *l, Index k, double *step) {
  const Index gaps = min_index(l->peers - 1, 4);
  const Index first = clamp_index(k - 2, 0, l->peers - 1 - gaps);
  const double span =
      peer_at(l, first + gaps)->value - peer_at(l, first)->value;
  *step = l->resolution;
  for (Index j = first; isnan(l->resolution) && j < first + gaps; j++)
    *step = lesser(*step, peer_gap(l, j));
  return gaps > 0
             ? ramp(*step * (double)gaps / span, CHANCE_EVENNESS, FULL_EVENNESS)
             : *step > 0;
}

/* Higher layers are many, and may look even by chance. There a gap is a step if
 * most of the six around it are as long. A gap of 4 is not as long as one of 5,
 * or hardly. */
static double is_step(const Layer *l, Index k) {
  const double unlike = 0.24, alike = 0.1, few = 0.35, most = 0.65;
  const Index others = min_index(l->peers - 2, 6);
  const Index first = clamp_index(k - 3, 0, l->peers - 2 - others);
  const double own = peer_gap(l, k);
  double matches = -1;
  for (Index j = first; own > 0 && j <= first + others; j++)
    matches += ramp(fabs(peer_gap(l, j) - own) / own, unlike, alike);
  return ramp(matches / (double)max_index(others, 3), few, most);
}

/* The repeated values need only be even too, where under a handful of lone ones
 * lie among five of them. */
double grid_around(const Layer *l, Index k, double *step) {
  if (l->bottom == 0)
    return is_even(l, k, step);
  *step = 0;
  if (l->peers < FEWEST_PEERS)
    return 0;
  const double left = is_step(l, k - 1), right = is_step(l, k);
  const double stepped = greater(left, right);
  const double lone = (double)(peer_at(l, k + 2) - peer_at(l, k - 2)) - 4;
  const double even = is_low(l) ? is_even(l, k, step) * ramp(lone, 5, 2) : 0;
  if (stepped > even)
    *step =
        greater(left * peer_gap(l, k - 1), right * peer_gap(l, k)) / stepped;
  return greater(even, stepped);
}
