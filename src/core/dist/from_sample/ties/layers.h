/* Finds the grids on which repeated values lie.
 *
 * To detect rounding, the fit looks for evenly spaced repeated values. There
 * may be several grids at once, as when ages are given in years but often
 * rounded to fives. So the counts are cut into horizontal layers. The height of
 * a value is its count divided by the local trend of the counts, and the
 * members of a layer are the values that are higher than its bottom. If the
 * members are evenly spaced, that part of their counts was rounded to their
 * spacing.
 *
 * The lowest layer shows the finest grid, and higher layers show heaps on round
 * numbers. The tests are local, so the step may change along the sample, as it
 * does after taking logarithms. */
#ifndef MQSI_SAMPLE_LAYERS_H
#define MQSI_SAMPLE_LAYERS_H

#include "dist/from_sample/ties/tally.h"

/* What the layers have shown about one value. */
typedef struct {
  double log_count, height;
  double on_grid; /* from 0 to 1, in the layer where it is greatest */
  /* The greatest count of a neighbour in any layer, times the evidence of a
   * grid in that layer; and the same for the low layers, which ignore heaps. */
  double neighbour_count, low_neighbour_count;
  double step, reach[2]; /* the step and the half-widths of its rounding */
  double low_width;      /* twice its greatest reach in a low layer */
} TieEvidence;

/* `member` lists the tallies that are higher than `bottom`, in order. */
typedef struct {
  const Tallies *t;
  double resolution;     /* the one step of every value, or NaN to infer them */
  TieEvidence *evidence; /* both arrays have room for every tally */
  int *member;
  Index members;
  double bottom, top;
} Layer;

size_t layer_scratch_bytes(Index n);

/* The evidence is kept at the start of `scratch`. Call next_layer() before
 * using the result. */
Layer start_layers(const Tallies *t, double resolution, void *scratch);

/* Moves up one layer, or returns false at the top. With a stated resolution
 * there is only one layer. */
bool next_layer(Layer *l);

/* A value that occurs once has almost no height. So there are two low layers,
 * one of all values and one of the repeated values, and a stray value changes
 * only the first. */
static inline bool is_low(const Layer *l) { return l->bottom <= LONE_HEIGHT; }

/* Beyond either end, this gives the outermost member. */
static inline const Tally *member_at(const Layer *l, Index k) {
  return l->t->at + l->member[clamp_index(k, 0, l->members - 1)];
}

static inline double member_gap(const Layer *l, Index k) {
  return member_at(l, k + 1)->value - member_at(l, k)->value;
}

/* The evidence that member k lies on a grid, from 0 to 1. Also sets the step of
 * that grid. */
double grid_around(const Layer *l, Index k, double *step);

#endif
