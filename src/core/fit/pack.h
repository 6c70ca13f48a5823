/* A pack is a contiguous copy of some of the pieces that need the search, so
 * that every lane of a vector has work to do. */
#ifndef MQSI_PACK_H
#define MQSI_PACK_H

#include "fit/search.h"

/* The left or the right end of every piece. Two adjacent pieces each hold a
 * copy of their common knot, and both copies are updated in the same way. */
typedef struct {
  Derivatives anchor, estimate; /* an anchor of zeros is NULL */
  double *share;
} PackedEnds;

/* The last vector is padded with pieces of zeros, which always pass. */
typedef struct {
  Index count;
  const int32_t *piece; /* where each lies in the window */
  PackedEnds end[2];
  double *gap, *per_secant;
  /* 1 or 0 per piece, with an extra 0 before the first and after the last. */
  double *failing, *joins_previous;
  /* The vectors that await a check, and five coefficients for each. */
  int32_t *queue;
  double *quartics;
} Pack;

/* Moves the pieces that have no neighbour in a sorted list to `isolated`, and
 * returns their number. The others close up, in order. */
Index extract_isolated(int32_t *list, Index count, int32_t *isolated);

size_t pack_doubles(Index pieces);

/* Packs some of the window's `listed` pieces, starting from `first`. The pack
 * shares no knot with the remaining pieces, so it can be searched alone. */
Pack pack_pieces(const Window *window, Index first, Index listed);

/* Copies the shares of the pack's knots back to the window. */
void unpack_shares(const Window *window, const Pack *pack);

#endif
