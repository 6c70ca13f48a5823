/* Lux et al., Algorithm 4 (BINARY_SEARCH), on one window. Include a lanes_*.h
 * file first. The paper's queues hold groups of LANES knots here, in order. */
#ifndef MQSI_KERNEL_SEARCH_H
#define MQSI_KERNEL_SEARCH_H

#include "fit/kernel_sharp_check.h"
#include "fit/search.h"

typedef Mask (*Check)(Lanes u0, Lanes v0, Lanes u1, Lanes v1);

/* The paper's mu is 2^-HALVINGS. After 43 rounds of growth a step exceeds 1. */
enum { HALVINGS = 26, SEARCH_ROUNDS = HALVINGS + 1 + 45 };

/* Whole numbers often put a piece exactly on the boundary at a share of few
 * bits, where rounding would decide. So the first rounds check a piece whose
 * derivatives are a little larger, and such a tie always fails. */
enum { STRICT_ROUNDS = 12 };
static const double STRICTER = 1 + 0x1p-32;

/* Exact at both ends of the range of `share`. */
KERNEL Lanes blend_lanes(const double *anchor, const double *estimate,
                         Lanes share) {
  const Lanes from = lanes_load(anchor), to = lanes_load(estimate);
  return lanes_if(share == 1.0, to, from + share * (to - from));
}

/* Checks the queued pieces, and queues the knots that may move next. */
KERNEL Index check_pieces(const Window *w, Index queued, Check check, int round,
                          int *failures) {
  const double *slope = w->current[0], *curvature = w->current[1];
  const double strictness = round <= STRICT_ROUNDS ? STRICTER : 1;
  Index count = 0;
  int32_t pending = -1;
  *failures = 0;
  for (Index k = 0; k < queued; k++) {
    const int32_t i = w->checking[k];
    const Lanes gap = lanes_load(w->gap + i);
    const Lanes per_secant = lanes_load(w->per_secant + i) * strictness;
    const Mask monotone =
        check(lanes_load(slope + i) * per_secant,
              lanes_load(curvature + i) * gap * per_secant,
              lanes_load(slope + i + 1) * per_secant,
              lanes_load(curvature + i + 1) * gap * per_secant);
    lanes_store(w->failing + i, lanes_if(monotone, lanes_of(0), lanes_of(1)));
    *failures |= lanes_bits(monotone) ^ ((1 << LANES) - 1);
    w->moving[count] = i;
    count += pending != i;
    pending = i + LANES;
    w->moving[count++] = pending;
  }
  return count;
}

/* Shrinks knots beside a failing piece and grows the others, then queues the
 * pieces beside a knot that moved. */
KERNEL Index move_knots(const Window *w, Index queued, double shrink,
                        double grow) {
  Index count = 0;
  int32_t latest = -LANES;
  for (Index k = 0; k < queued; k++) {
    const int32_t i = w->moving[k];
    const Lanes old = lanes_load(w->share + i);
    const Mask blamed =
        lanes_load(w->failing + i - 1) + lanes_load(w->failing + i) > 0.0;
    const Lanes share = lanes_if(blamed, lanes_max(old - shrink, lanes_of(0)),
                                 lanes_min(old + grow, lanes_of(1)));
    lanes_store(w->share + i, share);
    lanes_store(w->current[0] + i,
                blend_lanes(w->anchor[0] + i, w->estimate[0] + i, share));
    lanes_store(w->current[1] + i,
                blend_lanes(w->anchor[1] + i, w->estimate[1] + i, share));
    const int moved = lanes_bits(share != old);
    w->checking[count] = i - LANES;
    count += (moved & 1) & (latest != i - LANES);
    w->checking[count] = i;
    count += moved != 0;
    latest = moved ? i : latest;
  }
  return count;
}

KERNEL bool binary_search(const Window *window, Check check) {
  const Window w = *window; /* a copy, which the stores cannot alias */
  Index queued = 0;
  int failures;
  for (int32_t i = 0; i + 1 < w.count; i += LANES)
    w.checking[queued++] = i;
  queued = check_pieces(&w, queued, check, 0, &failures);
  if (!failures)
    return true;
  double step = 1;
  for (int round = 1; round <= SEARCH_ROUNDS; round++) {
    const bool searching = round <= HALVINGS;
    step *= searching ? 0.5 : round == HALVINGS + 1 ? 1 : 1.5;
    queued = move_knots(&w, queued, step, searching ? step : 0);
    queued = check_pieces(&w, queued, check, round, &failures);
    if (!searching && !failures)
      return true;
  }
  return false;
}

INLINES_ALL KERNEL bool sharp_search(const Window *window) {
  return binary_search(window, passes_sharp_check);
}

#ifdef KERNEL_TABLE
const SearchKernels KERNEL_TABLE(search_kernels) = {sharp_search};
#endif

#endif
