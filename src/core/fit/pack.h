/* The pieces that a search must watch, side by side, a piece a lane. */
#ifndef MQSI_PACK_H
#define MQSI_PACK_H

#include "fit/search.h"

/* One end of every piece. Two pieces that meet each hold a copy of their knot,
 * and the copies move alike. */
typedef struct {
  Derivatives anchor, estimate; /* an anchor of zeros is NULL */
  double *share;
} PackedEnds;

/* Pieces of zeros, which always pass, fill the last vector. */
typedef struct {
  Index count;
  const int32_t *piece; /* where each lies in the window */
  PackedEnds end[2];
  double *gap, *per_secant;
  /* 1 or 0 a piece, and 0 for one more on both sides. */
  double *failing, *joins_previous;
  /* The vectors that await a check, and five coefficients for each. */
  int32_t *queue;
  double *quartics;
} Pack;

/* Moves the pieces that have no neighbour in a sorted list to `isolated`, and
 * returns their number. The others close up, in order. */
Index extract_isolated(int32_t *list, Index count, int32_t *isolated);

size_t pack_doubles(Index pieces);

/* Packs some of the `listed` pieces of the window, from `first` on. None of the
 * rest shares a knot with them, so they can be searched alone. */
Pack pack_pieces(const Window *window, Index first, Index listed);

/* Gives the window the shares of the pack's knots. */
void unpack_shares(const Window *window, const Pack *pack);

#endif
