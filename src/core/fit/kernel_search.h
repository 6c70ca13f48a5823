/* Algorithm 4 (BINARY_SEARCH) on one window, with one piece per lane. paper.c
 * states the same computation in plain C. Include a lanes_*.h file first.
 *
 * The queue of pieces to check holds whole vectors here. */
#ifndef MQSI_KERNEL_SEARCH_H
#define MQSI_KERNEL_SEARCH_H

#include "fit/kernel_isolated.h"
#include "fit/kernel_screen.h"

/* A check that a piece must pass as well as the sharp one, or NULL. */
typedef Mask (*Check)(Lanes u0, Lanes v0, Lanes u1, Lanes v1);

typedef struct {
  double shrink, grow, strictness;
  bool checks_all; /* including pieces whose knots did not move */
  Check also;
} Round;

/* Exact at the shares 0 and 1. */
KERNEL Lanes blend_lanes(Lanes from, Lanes to, Lanes share) {
  return lanes_if(share == 1.0, to, from + share * (to - from));
}

/* Like blend_lanes(), except that a zero may have the other sign. */
KERNEL Lanes blend_at(const double *anchor, const double *estimate, Index i,
                      Lanes share) {
  const Lanes to = lanes_load(estimate + i);
  return anchor ? blend_lanes(lanes_load(anchor + i), to, share) : share * to;
}

/* Stores the shares of one end, and computes its derivatives on the unit piece.
 */
KERNEL void set_end(const PackedEnds *end, Index i, Lanes share, Lanes gap,
                    Lanes per_secant, Lanes *u, Lanes *v) {
  lanes_store(end->share + i, share);
  *u = blend_at(end->anchor.slope, end->estimate.slope, i, share) * per_secant;
  *v = blend_at(end->anchor.curvature, end->estimate.curvature, i, share) *
       gap * per_secant;
}

/* The check starts here and ends in check_pieces(), because a processor
 * overlaps the iterations of two short loops better than those of one long
 * loop. */
KERNEL void queue_pieces(const Pack *pack, const Round *round, Index place,
                         int32_t i, Lanes left, Lanes right) {
  const Lanes gap = lanes_load(pack->gap + i);
  const Lanes per_secant = lanes_load(pack->per_secant + i) * round->strictness;
  Lanes u0, v0, u1, v1;
  set_end(&pack->end[LEFT], i, left, gap, per_secant, &u0, &v0);
  set_end(&pack->end[RIGHT], i, right, gap, per_secant, &u1, &v1);
  QuarticLanes q = lowered_quartic(u0, v0, u1, v1);
  if (round->also)
    q.a = lanes_if(round->also(u0, v0, u1, v1), q.a, lanes_of(NAN));
  double *to = pack->quartics + 5 * LANES * place;
  lanes_store(to, q.a);
  lanes_store(to + LANES, q.b);
  lanes_store(to + 2 * LANES, q.c);
  lanes_store(to + 3 * LANES, q.d);
  lanes_store(to + 4 * LANES, q.e);
  pack->queue[place] = i;
}

/* Returns whether all the queued pieces pass. */
KERNEL bool check_pieces(const Pack *pack, Index queued) {
  int passes = ALL_LANES;
  for (Index k = 0; k < queued; k++) {
    const int32_t i = pack->queue[k];
    const double *q = pack->quartics + 5 * LANES * k;
    const Mask monotone = quartic_passes((QuarticLanes){
        lanes_load(q), lanes_load(q + LANES), lanes_load(q + 2 * LANES),
        lanes_load(q + 3 * LANES), lanes_load(q + 4 * LANES)});
    lanes_store(pack->failing + i,
                lanes_if(monotone, lanes_of(0), lanes_of(1)));
    passes &= lanes_bits(monotone);
  }
  return passes == ALL_LANES;
}

KERNEL Lanes next_share(Lanes share, Lanes failures, const Round *round) {
  return lanes_if(failures > 0.0, lanes_max(share - round->shrink, lanes_of(0)),
                  lanes_min(share + round->grow, lanes_of(1)));
}

/* Shrinks the knots beside a failing piece and grows the others. Queues the
 * vectors in which a knot moved, and returns their number. */
KERNEL Index move_knots(const Pack *pack, const Round *round) {
  Index queued = 0;
  for (int32_t i = 0; i < pack->count; i += LANES) {
    const double *failing = pack->failing + i;
    const double *joins = pack->joins_previous + i;
    const Lanes own = lanes_load(failing);
    /* Once nothing grows, few pieces still fail, and only their knots move. */
    if (round->grow == 0 &&
        !lanes_bits(lanes_load(failing - 1) + own + lanes_load(failing + 1) >
                    0.0))
      continue;
    const Lanes before = lanes_load(joins) * lanes_load(failing - 1);
    const Lanes after = lanes_load(joins + 1) * lanes_load(failing + 1);
    const Lanes old_left = lanes_load(pack->end[LEFT].share + i);
    const Lanes old_right = lanes_load(pack->end[RIGHT].share + i);
    const Lanes left = next_share(old_left, own + before, round);
    const Lanes right = next_share(old_right, own + after, round);
    if (lanes_bits((left != old_left) | (right != old_right)) ||
        round->checks_all)
      queue_pieces(pack, round, queued++, i, left, right);
  }
  return queued;
}

KERNEL bool search_pack(Pack pack, Check also) {
  Round round = {.shrink = 1, .strictness = STRICTER, .also = also};
  Index queued = 0;
  for (int32_t i = 0; i < pack.count; i += LANES)
    queue_pieces(&pack, &round, queued++, i, lanes_of(1), lanes_of(1));
  if (check_pieces(&pack, queued))
    return true;
  for (int k = 1; k <= SEARCH_ROUNDS; k++) {
    const bool searching = k <= HALVINGS;
    round.shrink *= searching ? 0.5 : k == HALVINGS + 1 ? 1 : 1.5;
    round.grow = searching ? round.shrink : 0;
    round.strictness = k <= STRICT_ROUNDS ? STRICTER : 1;
    round.checks_all = k == STRICT_ROUNDS + 1;
    if (check_pieces(&pack, move_knots(&pack, &round)) && !searching)
      return true;
  }
  return false;
}

/* Lists the pieces that need the search, and returns their number. The screen
 * and the direct solution hold for the sharp check alone. */
KERNEL Index list_for_search(const Window *window, Check also) {
  const Index pieces = window->mesh.n - 1;
  if (!also && pieces >= LANES)
    return window->anchor.slope || window->anchor.curvature
               ? screen_pieces(window, true)
               : solve_isolated(window, screen_pieces(window, false));
  for (int32_t i = 0; i < pieces; i++)
    window->listed[i] = i;
  return pieces;
}

KERNEL bool binary_search(const Window *window, Check also) {
  for (Index i = 0; i < window->mesh.n; i++)
    window->share[i] = 1;
  const Index listed = list_for_search(window, also);
  bool settled = true;
  for (Index first = 0; first < listed;) {
    const Pack pack = pack_pieces(window, first, listed);
    settled &= search_pack(pack, also);
    unpack_shares(window, &pack);
    first += pack.count;
  }
  return settled;
}

INLINES_ALL KERNEL bool sharp_search(const Window *window) {
  return binary_search(window, NULL);
}

INLINES_ALL KERNEL void apply_shares(const double *anchor, double *estimate,
                                     const double *share, Index count) {
  for (Index i = 0; i < count; i += LANES)
    lanes_store(estimate + i,
                blend_lanes(load_or_zero(anchor, i), lanes_load(estimate + i),
                            lanes_load(share + i)));
}

#ifdef KERNEL_TABLE
const SearchKernels KERNEL_TABLE(search_kernels) = {sharp_search, apply_shares};
#endif

#endif
