/* Finds the grids on which repeated values lie.
 *
 * Draw the count of each value as a spike, over the local trend of the counts,
 * and cut all the spikes at one height. Those that are tall enough are peers.
 * If peers lie evenly spaced, that layer of their counts was rounded to the
 * spacing. So the lowest layer shows the finest grid, and higher ones show
 * heaps on fives and tens, or a grid that a few finer values hide. The tests
 * are local, so the grid may change along the sample, as after a logarithm. */
#ifndef MQSI_SAMPLE_LAYERS_H
#define MQSI_SAMPLE_LAYERS_H

#include "dist/from_sample/ties/tally.h"

/* What the layers of one value have shown. */
typedef struct {
  double log_count, height;
  double on_grid; /* from 0 to 1, by its most even layer */
  /* The greatest count beside it in a layer, times that layer's `on_grid`; and
   * the same in the low layers alone, which know nothing of heaps. */
  double rival, low_rival;
  double step, reach[2]; /* of its latest layer on a grid */
  double low_width;      /* twice its greatest reach in a low layer */
} Spike;

/* The peers are the tallies whose spikes rise above `bottom`, in order. */
typedef struct {
  const Tallies *t;
  double resolution; /* the one step of every value, or NaN to infer them */
  Spike *spike;      /* these two have a place for every tally */
  int *peer;
  Index peers;
  double bottom, top;
} Layer;

size_t layer_scratch_bytes(Index n);

/* Clears the spikes, which start the scratch memory. Call next_layer() first.
 */
Layer start_layers(const Tallies *t, double resolution, void *scratch);

/* False if there is none. With a stated resolution, the first takes all. */
bool next_layer(Layer *l);

/* A value that occurs once has next to no height. So there are two low layers,
 * of all values and of the repeated ones, and a stray changes no other. */
static const double LONE_HEIGHT = 1e-9;

static inline bool is_low(const Layer *l) { return l->bottom <= LONE_HEIGHT; }

/* Past the ends, the outer peer. */
static inline const Tally *peer_at(const Layer *l, Index k) {
  return l->t->at + l->peer[clamp_index(k, 0, l->peers - 1)];
}

static inline double peer_gap(const Layer *l, Index k) {
  return peer_at(l, k + 1)->value - peer_at(l, k)->value;
}

/* How surely peer k lies on a grid, from 0 to 1. Sets its step. */
double grid_around(const Layer *l, Index k, double *step);

#endif
