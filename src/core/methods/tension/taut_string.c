/* Finds the zero slopes geometrically. Give the slopes alternating signs, plot
 * them against the cumulative rise, and subtract the solution that ignores d >=
 * 0. The solution of the complementarity problem is then a string pulled taut
 * over the even knots and under the odd ones, and the zero slopes are the
 * points that it touches. The funnel algorithm for shortest paths finds them in
 * one pass. */
#include "methods/tension/taut_string.h"

/* An edge stores differences, not positions, so that a long curve loses no
 * accuracy. */
typedef struct {
  double run, climb, end;
} Edge;

/* The string from its last known contact to the latest even (or odd) knot.
 * `pending` is the displacement since that knot. */
typedef struct {
  Edge *first, *beyond;
  Edge pending;
  double up; /* 1 if the string passes over these knots, -1 if under */
} Chain;

static bool is_steeper(const Chain *chain, Edge a, Edge b) {
  return chain->up * (a.climb / a.run - b.climb / b.run) > 0;
}

static void extend(const Complementarity *c, Chain *chain, Chain *other,
                   Index knot) {
  Edge edge = {chain->pending.run, chain->pending.climb, (double)knot};
  while (chain->beyond > chain->first &&
         !is_steeper(chain, chain->beyond[-1], edge)) {
    chain->beyond--;
    edge.run += chain->beyond->run;
    edge.climb += chain->beyond->climb;
  }
  while (chain->beyond == chain->first && other->beyond > other->first &&
         is_steeper(chain, edge, *other->first)) {
    c->state[(Index)other->first->end] = AT_ZERO;
    edge.run -= other->first->run;
    edge.climb -= other->first->climb;
    other->first++;
  }
  *chain->beyond++ = edge;
  chain->pending = (Edge){0, 0, 0};
}

/* Adding one slope to all edges changes no contact. It is used to make the
 * latest piece level, so that nearly parallel edges can still be told apart. */
static void tilt(Chain *chain, double slope) {
  for (Edge *edge = chain->first; edge < chain->beyond; edge++)
    edge->climb += slope * edge->run;
  chain->pending.climb += slope * chain->pending.run;
}

static Index edge_count(const Chain *chain) {
  return chain->beyond - chain->first;
}

/* Pulls the string from one held knot to the next, and returns the latter. */
static Index pull_taut(const Complementarity *c, Index start) {
  Edge *over = (Edge *)(void *)c->scratch;
  Edge *under = (Edge *)(void *)(c->scratch + 2 * c->mesh.n);
  const Edge origin = {0, -c->slope[start], 0};
  Chain chain[] = {{over, over, origin, 1}, {under, under, origin, -1}};
  double load = 0;
  for (Index i = start + 1, tilted = start;; i++) {
    const int odd = (i - start) % 2 != 0;
    for (int k = 0; k < 2; k++) {
      chain[k].pending.run += c->rise[i - 1];
      chain[k].pending.climb -= load * c->rise[i - 1];
    }
    const bool is_last = c->state[i] == HELD;
    chain[odd].pending.climb += is_last ? chain[odd].up * c->slope[i] : 0;
    extend(c, &chain[odd], &chain[!odd], i);
    if (is_last) {
      for (const Edge *edge = chain[odd].first; edge + 1 < chain[odd].beyond;
           edge++)
        c->state[(Index)edge->end] = AT_ZERO;
      return i;
    }
    if (i - tilted > edge_count(&chain[0]) + edge_count(&chain[1])) {
      tilt(&chain[0], load);
      tilt(&chain[1], load);
      load = 0;
      tilted = i;
    }
    load -= chain[odd].up * right_side(&c->mesh, i);
  }
}

void guess_zero_slopes(const Complementarity *problem) {
  for (Index knot = 0; knot + 1 < problem->mesh.n;)
    knot = pull_taut(problem, knot);
}
