/* The result of the binary search, computed directly, for a piece that shares
 * no knot with another searched piece and whose anchor is zero. Include a
 * lanes_*.h file first.
 *
 * Both knots of such a piece always have the same share t, so Algorithm 4 is a
 * bisection that finds the largest multiple of mu that passes the check. Let a,
 * b/2, d/2 and e be the Bernstein coefficients that the two knots give the
 * piece's derivative at t = 1, and let
 *
 *   F(r) = (6 (a + e) + 3 (b + d)) r^2 - (a + 2 b r + 2 d r^3 + e r^4).
 *
 * The piece is monotone unless t F(r) > 30 r^2 for some r > 0. Every r thus
 * gives an upper bound on t, which is tight where F(r) / r^2 is largest. If the
 * bound, rounded down, passes the check, it is what the bisection would find.
 * Otherwise the piece is left to the search, so monotonicity never depends on
 * the accuracy of r. */
#ifndef MQSI_KERNEL_ISOLATED_H
#define MQSI_KERNEL_ISOLATED_H

#include "fit/kernel_sharp_check.h"
#include "fit/pack.h"

/* Each stage is a short loop over this many pieces, so that the processor can
 * overlap the divisions and square roots of several vectors. */
enum { ISOLATED_BATCH = 64, HALLEY_STEPS = 2 };

typedef struct {
  double slope[2][ISOLATED_BATCH], curvature[2][ISOLATED_BATCH];
  double gap[ISOLATED_BATCH], per_secant[ISOLATED_BATCH];
  double a[ISOLATED_BATCH], b[ISOLATED_BATCH], d[ISOLATED_BATCH],
      e[ISOLATED_BATCH], r[ISOLATED_BATCH];
  double share[ISOLATED_BATCH]; /* NaN for a piece that must be searched */
} IsolatedBatch;

typedef struct {
  Lanes u0, v0, u1, v1;
} UnitLanes;

typedef struct {
  Lanes a, b, d, e;
} EndTerms;

/* Pads the last vector with copies of the last piece. */
KERNEL void gather_isolated(const Window *window, const int32_t *piece,
                            int count, IsolatedBatch *restrict batch) {
  const Derivatives from = window->estimate;
  const Mesh mesh = window->mesh;
  for (int k = 0; k < round_up_to_lanes(count); k++) {
    const Index i = piece[min_index(k, count - 1)];
    batch->slope[LEFT][k] = from.slope[i];
    batch->slope[RIGHT][k] = from.slope[i + 1];
    batch->curvature[LEFT][k] = from.curvature[i];
    batch->curvature[RIGHT][k] = from.curvature[i + 1];
    batch->gap[k] = mesh.gap[i];
    batch->per_secant[k] = mesh.secant[i]; /* inverted by set_end_terms() */
  }
}

/* Rounds exactly as the search does at this share. */
KERNEL UnitLanes unit_piece_at(const IsolatedBatch *batch, int k, Lanes share,
                               Lanes per_secant) {
  const Lanes gap = lanes_load(batch->gap + k);
  return (UnitLanes){
      share * lanes_load(batch->slope[LEFT] + k) * per_secant,
      share * lanes_load(batch->curvature[LEFT] + k) * gap * per_secant,
      share * lanes_load(batch->slope[RIGHT] + k) * per_secant,
      share * lanes_load(batch->curvature[RIGHT] + k) * gap * per_secant};
}

KERNEL Mask is_zero_or_sizeable(Lanes value) {
  return (value == 0.0) | (lanes_abs(value) > 0x1p-100);
}

/* Whether every share that the search tries is safe from underflow. */
KERNEL Mask is_well_scaled(UnitLanes p, Lanes gap, Lanes per_secant) {
  return (lanes_abs(per_secant) * (1.0 + gap) < 0x1p400) &
         is_zero_or_sizeable(p.u0) & is_zero_or_sizeable(p.v0) &
         is_zero_or_sizeable(p.u1) & is_zero_or_sizeable(p.v1);
}

/* Whether the check passes all shares below one that passes. Where Ulrich and
 * Watson's |alpha| and |gamma| are nearly equal, the discriminant can vanish
 * inside the monotone region, and the check then rejects a monotone piece. */
KERNEL Mask has_one_boundary(EndTerms t) {
  const Lanes dda = t.d * t.d * t.a, bbe = t.b * t.b * t.e, ae = t.a * t.e;
  const Lanes excess = lanes_abs(dda - bbe) - 0x1p-10 * (dda + bbe);
  return ((t.b >= 0.0) & (t.d >= 0.0)) |
         ((excess > 0.0) & (excess * excess > 0x1p-40 * ae * ae * ae));
}

/* Reflects the piece if need be, so that F(r) / r^2 is largest at the last of
 * its stationary points. */
KERNEL EndTerms oriented(EndTerms t) {
  const Lanes left = t.b * lanes_abs(t.b) * t.e;
  const Lanes right = t.d * lanes_abs(t.d) * t.a;
  const Mask swaps = (right > left) | ((right == left) & (t.a > t.e));
  return (EndTerms){lanes_if(swaps, t.e, t.a), lanes_if(swaps, t.d, t.b),
                    lanes_if(swaps, t.b, t.d), lanes_if(swaps, t.a, t.e)};
}

KERNEL void set_end_terms(IsolatedBatch *batch, int k) {
  const Lanes secant = lanes_load(batch->per_secant + k);
  const Lanes per_secant = lanes_if(secant == 0.0, lanes_of(0), 1.0 / secant);
  const UnitLanes p = unit_piece_at(batch, k, lanes_of(1), per_secant);
  const EndTerms t = oriented(
      (EndTerms){p.u0, 2.0 * p.u0 + 0.5 * p.v0, 2.0 * p.u1 - 0.5 * p.v1, p.u1});
  const Mask is_solvable =
      has_one_boundary(t) &
      is_well_scaled(p, lanes_load(batch->gap + k), per_secant);
  lanes_store(batch->per_secant + k, per_secant);
  lanes_store(batch->a + k, lanes_if(is_solvable, t.a, lanes_of(NAN)));
  lanes_store(batch->b + k, t.b);
  lanes_store(batch->d + k, t.d);
  lanes_store(batch->e + k, t.e);
}

KERNEL EndTerms end_terms_at(const IsolatedBatch *batch, int k) {
  return (EndTerms){lanes_load(batch->a + k), lanes_load(batch->b + k),
                    lanes_load(batch->d + k), lanes_load(batch->e + k)};
}

KERNEL Lanes fourth_root(Lanes value) { return lanes_sqrt(lanes_sqrt(value)); }

/* The stationary points solve e r^4 + d r^3 = b r + a. One step of a
 * fixed-point iteration on that equation, from `r`. */
KERNEL Lanes rough_root(EndTerms t, Lanes r) {
  const Lanes b = lanes_max(t.b, lanes_of(0)), d = lanes_max(t.d, lanes_of(0));
  return fourth_root((t.a + b * r) * r / (t.e * r + d));
}

/* Halley's method for the same equation over r^2, as a function of log r. */
KERNEL Lanes halley_step(EndTerms t, Lanes r) {
  const Lanes cube = r * r * r, p = t.e * cube * r, q = t.d * cube, s = t.b * r;
  const Lanes value = (p - t.a) + (q - s), first = 2.0 * (p + t.a) + (q + s),
              second = 4.0 * (p - t.a) + (q - s);
  const Lanes n = value * first, m = 2.0 * first * first - value * second;
  return r *
         lanes_max(lanes_min((m - n) / (m + n), lanes_of(4)), lanes_of(0.25));
}

/* `step` is a power of two. Adding 2^52 steps rounds to a multiple of it. */
KERNEL Lanes nearest_multiple(Lanes value, double step) {
  return (value + 0x1p52 * step) - 0x1p52 * step;
}

/* Every multiple of mu above this share, up to 1, fails the check. F is lowered
 * by its rounding error to make sure of that. NaN is passed on. */
KERNEL Lanes highest_share(EndTerms t, Lanes r) {
  const Lanes rr = r * r;
  const Lanes f = (6.0 * (t.a + t.e) + 3.0 * (t.b + t.d)) * rr -
                  (t.a + 2.0 * t.b * r + (2.0 * t.d + t.e * r) * r * rr);
  const Lanes size =
      (lanes_abs(t.a) + lanes_abs(t.b)) * (1.0 + 4.0 * r + 12.0 * rr) +
      (lanes_abs(t.e) + lanes_abs(t.d)) * rr * (12.0 + 4.0 * r + rr);
  const Lanes bound =
      30.0 * rr / lanes_max(30.0 * rr, f - ROUNDING_ERROR * size);
  const Lanes nearest = nearest_multiple(bound, LEAST_STEP);
  return lanes_if(nearest > bound, nearest - LEAST_STEP, nearest);
}

/* The search reaches a share of few bits in one of its strict rounds. */
KERNEL Mask passes_at_share(const IsolatedBatch *batch, int k, Lanes share) {
  const Mask is_strict =
      nearest_multiple(share, 1.0 / (1 << STRICT_ROUNDS)) == share;
  const UnitLanes p =
      unit_piece_at(batch, k, share,
                    lanes_load(batch->per_secant + k) *
                        lanes_if(is_strict, lanes_of(STRICTER), lanes_of(1)));
  return passes_sharp_check(p.u0, p.v0, p.u1, p.v1);
}

KERNEL void solve_isolated_batch(IsolatedBatch *batch, int count) {
  double *r = batch->r, *share = batch->share;
  for (int k = 0; k < count; k += LANES)
    set_end_terms(batch, k);
  for (int k = 0; k < count; k += LANES)
    lanes_store(r + k, rough_root(end_terms_at(batch, k), lanes_of(1)));
  for (int k = 0; k < count; k += LANES) {
    const EndTerms t = end_terms_at(batch, k);
    const Lanes least = lanes_max(-t.d / t.e, lanes_of(0x1p-40));
    lanes_store(r + k, lanes_max(rough_root(t, lanes_load(r + k)), least));
  }
  for (int step = 0; step < HALLEY_STEPS; step++)
    for (int k = 0; k < count; k += LANES)
      lanes_store(r + k,
                  halley_step(end_terms_at(batch, k), lanes_load(r + k)));
  for (int k = 0; k < count; k += LANES)
    lanes_store(share + k,
                highest_share(end_terms_at(batch, k), lanes_load(r + k)));
  for (int k = 0; k < count; k += LANES) {
    const Lanes t = lanes_load(share + k);
    lanes_store(share + k,
                lanes_if(passes_at_share(batch, k, t), t, lanes_of(NAN)));
  }
}

/* Sets the shares of the isolated pieces that it can solve, and takes those
 * pieces off the window's list. Returns the new length of the list. */
KERNEL Index solve_isolated(const Window *window, Index listed) {
  int32_t *isolated = window->listed + window->mesh.n;
  const Index total = extract_isolated(window->listed, listed, isolated);
  listed -= total;
  for (Index first = 0; first < total; first += ISOLATED_BATCH) {
    const int count = (int)min_index(total - first, ISOLATED_BATCH);
    IsolatedBatch batch;
    gather_isolated(window, isolated + first, count, &batch);
    solve_isolated_batch(&batch, count);
    for (int k = 0; k < count; k++) {
      const int32_t i = isolated[first + k];
      window->share[i] = window->share[i + 1] = batch.share[k];
      if (isnan(batch.share[k]))
        window->listed[listed++] = i;
    }
  }
  return listed;
}

#endif
