#include "fit/pack.h"

Index extract_isolated(int32_t *list, Index count, int32_t *isolated) {
  Index joined = 0;
  bool joins_previous = false;
  for (Index k = 0; k < count; k++) {
    const int32_t piece = list[k];
    const bool joins_next = list[min_index(k + 1, count - 1)] == piece + 1;
    isolated[k - joined] = list[joined] = piece;
    joined += joins_previous | joins_next;
    joins_previous = joins_next;
  }
  return count - joined;
}

/* Five arrays for each end, five for the quartics, and five others. */
enum { PACK_ARRAYS = 20 };

/* A pack of this many pieces stays in the first-level cache during all its
 * rounds. */
enum { PACK_PIECES = 128 };

/* Each array has a vector of zeros before it and after it, and one more vector
 * leaves room to align them. */
size_t pack_doubles(Index pieces) {
  return (size_t)(PACK_ARRAYS * (round_up_to_lanes(pieces) + WIDEST_LANES) +
                  2 * WIDEST_LANES);
}

typedef struct {
  const int32_t *piece;
  Index count;
  double *unused;
} Packing;

static double *take_padded(Packing *p) {
  const Index stride = round_up_to_lanes(p->count) + WIDEST_LANES;
  double *array = p->unused;
  p->unused += stride;
  memset(array + p->count, 0, (size_t)(stride - p->count) * sizeof *array);
  return array;
}

static double *pack_array(Packing *p, const double *from, Side side) {
  if (!from)
    return NULL;
  double *array = take_padded(p);
  for (Index k = 0; k < p->count; k++)
    array[k] = from[p->piece[k] + side];
  return array;
}

static PackedEnds pack_ends(Packing *p, const Window *window, Side side) {
  PackedEnds ends;
  ends.anchor.slope = pack_array(p, window->anchor.slope, side);
  ends.anchor.curvature = pack_array(p, window->anchor.curvature, side);
  ends.estimate.slope = pack_array(p, window->estimate.slope, side);
  ends.estimate.curvature = pack_array(p, window->estimate.curvature, side);
  ends.share = take_padded(p);
  return ends;
}

/* A vector that straddles two cache lines is slow to load and to store. */
static double *aligned_to_lanes(double *memory) {
  return memory + -((uintptr_t)memory / sizeof *memory) % WIDEST_LANES;
}

Pack pack_pieces(const Window *window, Index first, Index listed) {
  const int32_t *piece = window->listed + first;
  Index count = min_index(listed - first, PACK_PIECES);
  while (first + count < listed && piece[count - 1] + 1 == piece[count])
    count++;
  double *memory = aligned_to_lanes(window->scratch);
  Packing packing = {piece, count, memory + WIDEST_LANES};
  Pack pack = {.count = count, .piece = piece};
  memset(memory, 0, WIDEST_LANES * sizeof *memory);
  pack.failing = take_padded(&packing);
  pack.joins_previous = take_padded(&packing);
  pack.gap = pack_array(&packing, window->mesh.gap, LEFT);
  pack.per_secant = take_padded(&packing);
  pack.end[LEFT] = pack_ends(&packing, window, LEFT);
  pack.end[RIGHT] = pack_ends(&packing, window, RIGHT);
  pack.queue = (int32_t *)(void *)take_padded(&packing);
  pack.quartics = packing.unused;
  for (Index k = 0; k < count; k++) {
    const double secant = window->mesh.secant[piece[k]];
    /* A flat piece has zero derivatives already, and passes as padding does. */
    pack.per_secant[k] = secant != 0 ? 1 / secant : 0;
    pack.joins_previous[k] = k > 0 && piece[k - 1] + 1 == piece[k];
  }
  return pack;
}

void unpack_shares(const Window *window, const Pack *pack) {
  for (Index k = 0; k < pack->count; k++) {
    window->share[pack->piece[k]] = pack->end[LEFT].share[k];
    window->share[pack->piece[k] + 1] = pack->end[RIGHT].share[k];
  }
}
