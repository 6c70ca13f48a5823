/* An active set method. Without a good first guess it can need O(n) solves,
 * because it shifts a long run of zero slopes by one knot at a time. With one,
 * it needs only a few. */
#include "methods/tension/complementarity.h"

/* Tridiagonal elimination written with sums of rises. The usual pivots would
 * cancel to zero where neighbouring rises differ by sixteen orders. */
static void solve_free_slopes(const Complementarity *c) {
  const double *rise = c->rise;
  double *carry = c->scratch, *damping = c->scratch + c->mesh.n;
  double run = 0;
  for (Index i = 1; i + 1 < c->mesh.n; i++) {
    if (c->state[i] != FREE)
      continue;
    const bool continues = c->state[i - 1] == FREE;
    run = (continues ? run : 0) + rise[i - 1];
    damping[i] = run / (run + rise[i]);
    carry[i] =
        right_side(&c->mesh, i) - (continues ? damping[i - 1] * carry[i - 1]
                                             : c->slope[i - 1] / rise[i - 1]);
  }
  for (Index i = c->mesh.n - 2; i > 0; i--)
    if (c->state[i] == FREE)
      c->slope[i] = damping[i] * (carry[i] * rise[i] - c->slope[i + 1]);
}

static const double ROUNDING = 0x1p-44;

static bool is_negative(const Complementarity *c, Index i) {
  return c->slope[i] / lesser(c->rise[i - 1], c->rise[i]) <
         -ROUNDING * right_side(&c->mesh, i);
}

static bool should_be_free(const Complementarity *c, Index i) {
  return c->slope[i - 1] / c->rise[i - 1] + c->slope[i + 1] / c->rise[i] <
         (1 - ROUNDING) * right_side(&c->mesh, i);
}

/* Marks the knots whose state is wrong, and counts them. In a run of free
 * slopes only the most negative is marked, because setting it to zero may make
 * the others positive, and needless zeros take many solves to undo. */
static Index mark_violations(const Complementarity *c, double *marks) {
  Index count = 0, deepest = 0;
  marks[0] = 0;
  for (Index i = 1; i < c->mesh.n; i++) {
    marks[i] = c->state[i] == AT_ZERO && should_be_free(c, i);
    count += marks[i] != 0;
    if (c->state[i] != FREE) {
      marks[deepest] = deepest > 0;
      count += deepest > 0;
      deepest = 0;
    } else if (c->slope[i] < lesser(c->slope[deepest], 0) &&
               is_negative(c, i)) {
      deepest = i;
    }
  }
  return count;
}

/* Switches the state of every marked knot. With `one_at_a_time`, it switches
 * only the first between each pair of held knots, which cannot cycle (Murty's
 * rule). */
static void exchange(const Complementarity *c, const double *marks,
                     bool one_at_a_time) {
  bool blocked = false;
  for (Index i = 1; i + 1 < c->mesh.n; i++) {
    blocked &= c->state[i] != HELD;
    if (marks[i] != 0 && !blocked) {
      c->state[i] = c->state[i] == FREE ? AT_ZERO : FREE;
      c->slope[i] = 0;
      blocked = one_at_a_time;
    }
  }
}

enum { PATIENCE = 30, MOST_SOLVES = 500 };

/* Judice and Pires's safeguard: switch knots one at a time while the number of
 * violations fails to reach a new minimum. */
Status solve_complementarity(const Complementarity *c, const Runtime *runtime) {
  double *marks = c->scratch;
  Index fewest = c->mesh.n;
  for (int solves = 0, stalls = 0; solves < MOST_SOLVES; solves++) {
    solve_free_slopes(c);
    const Index violations = mark_violations(c, marks);
    if (violations == 0) {
      for (Index i = 0; i < c->mesh.n; i++)
        c->slope[i] = greater(0, c->slope[i]);
      return STATUS_OK;
    }
    stalls = violations < fewest ? 0 : stalls + 1;
    fewest = min_index(fewest, violations);
    exchange(c, marks, stalls > PATIENCE);
    take_pause(runtime, 0);
  }
  return STATUS_NO_CONVERGENCE;
}
