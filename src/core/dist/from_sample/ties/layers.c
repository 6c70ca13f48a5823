#include "dist/from_sample/ties/layers.h"

size_t layer_scratch_bytes(Index n) {
  return (size_t)n * (sizeof(TieEvidence) + sizeof(int));
}

/* The trend is a moving geometric mean of the counts of repeated values, with
 * triangular weights. */
Layer start_layers(const Tallies *t, double resolution, void *scratch) {
  TieEvidence *evidence = scratch;
  int *member = (int *)(void *)(evidence + t->n);
  Index n = 0;
  for (Index i = 0; i < t->n; i++) {
    evidence[i] = (TieEvidence){.height = LONE_HEIGHT};
    if (t->at[i].repeats > 1) {
      evidence[i].log_count = log(t->at[i].repeats);
      member[n++] = (int)i;
    }
  }
  for (Index k = 0; k < n; k++) {
    const Index most =
        min_index(TREND_WINDOW, min_index(k, n - 1 - k) + TREND_AT_END);
    double sum = 0, total = 0;
    for (Index j = max_index(k - most + 1, 0); j < min_index(k + most, n);
         j++) {
      const double weight = (double)(most - max_index(k - j, j - k));
      sum += weight * evidence[member[j]].log_count;
      total += weight;
    }
    evidence[member[k]].height =
        exp(evidence[member[k]].log_count - sum / total);
  }
  return (Layer){t, resolution, evidence, member, t->n, 0, 0};
}

bool next_layer(Layer *l) {
  const Index before = l->members;
  double lowest = INFINITY;
  l->bottom = l->top;
  l->members = 0;
  for (Index k = 0; k < before; k++) {
    const int i = l->bottom == 0 ? (int)k : l->member[k];
    if (l->evidence[i].height > l->bottom) {
      lowest = lesser(l->evidence[i].height, lowest);
      l->member[l->members++] = i;
    }
  }
  l->top = greater(lowest, THINNEST_LAYER * l->bottom);
  if (l->members < FEWEST_MEMBERS || !isnan(l->resolution))
    l->top = INFINITY;
  return l->members > 0;
}

/* Evenness is the least of four gaps divided by their mean. For random values
 * it exceeds e with probability (1 - e)^3. A stated resolution replaces the
 * least gap. */
static double is_even(const Layer *l, Index k, double *step) {
  const Index gaps = min_index(l->members - 1, 4);
  const Index first = clamp_index(k - 2, 0, l->members - 1 - gaps);
  const double span =
      member_at(l, first + gaps)->value - member_at(l, first)->value;
  *step = l->resolution;
  for (Index j = first; isnan(l->resolution) && j < first + gaps; j++)
    *step = lesser(*step, member_gap(l, j));
  return gaps > 0
             ? ramp(*step * (double)gaps / span, CHANCE_EVENNESS, FULL_EVENNESS)
             : *step > 0;
}

/* There are many higher layers, so some look even by chance. They need a
 * stricter test: a gap is a step of a grid if most of the six gaps around it
 * have the same length. */
static double is_step(const Layer *l, Index k) {
  const Index others = min_index(l->members - 2, 6);
  const Index first = clamp_index(k - 3, 0, l->members - 2 - others);
  const double own = member_gap(l, k);
  double matches = -1;
  for (Index j = first; own > 0 && j <= first + others; j++)
    matches +=
        ramp(fabs(member_gap(l, j) - own) / own, UNLIKE_GAPS, ALIKE_GAPS);
  return ramp(matches / (double)max_index(others, 3), FEW_MATCHES,
              MOST_MATCHES);
}

/* In the layer of repeated values, evenness is enough if only a few single
 * values lie among them. */
double grid_around(const Layer *l, Index k, double *step) {
  if (l->bottom == 0)
    return is_even(l, k, step);
  *step = 0;
  if (l->members < FEWEST_MEMBERS)
    return 0;
  const double left = is_step(l, k - 1), right = is_step(l, k);
  const double stepped = greater(left, right);
  const double lone = (double)(member_at(l, k + 2) - member_at(l, k - 2)) - 4;
  const double even = is_low(l) ? is_even(l, k, step) * ramp(lone, 5, 2) : 0;
  if (stepped > even)
    *step = greater(left * member_gap(l, k - 1), right * member_gap(l, k)) /
            stepped;
  return greater(even, stepped);
}
