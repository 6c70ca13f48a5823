#include "dist/from_sample/density/hazard.h"

static void place_nodes(CubicBasis basis, HazardTerms *h) {
  h->nodes = NODES_PER_PIECE * (int)basis.pieces + 1;
  for (int k = 0; k < h->nodes; k++) {
    HazardNode *node = h->node + k;
    const int piece = (int)min_index(k / NODES_PER_PIECE, basis.pieces - 1);
    node->piece = piece;
    node->gap =
        (basis.breaks[piece + 1] - basis.breaks[piece]) / NODES_PER_PIECE;
    basis_values(basis, piece, (k - piece * NODES_PER_PIECE) * node->gap, 0,
                 node->basis);
    h->exposure[k] = 0;
  }
}

static double position_of(CubicBasis basis, double t) {
  const Index piece = basis_piece(basis, t);
  const double *ends = basis.breaks + piece;
  return NODES_PER_PIECE *
         ((double)piece + clamp((t - ends[0]) / (ends[1] - ends[0]), 0, 1));
}

/* Adds `span.count` times the nodes' weights in an integral between two
 * positions. */
static void add_node_weights(const HazardTerms *h, Interval span,
                             double *weight) {
  for (int k = (int)span.low; k < span.high; k++) {
    const double from = greater(span.low - k, 0), to = lesser(span.high - k, 1);
    const double area = span.count * (to - from) * h->node[k].gap;
    const double to_next = area * (from + to) / 2;
    weight[k] += area - to_next;
    weight[k + 1] += to_next;
  }
}

/* The hazard stays level after the last event, so the time at risk there counts
 * at the last node. */
static void add_exposure(HazardTerms *h, CubicBasis basis,
                         const Observations *o, const Transform *transform) {
  const IntervalList *steps = &o->lives->at_risk;
  const double end = o->bound[RIGHT];
  double from = 0, later = 0;
  for (const Interval *s = steps->at; s < steps->at + steps->n; s++) {
    const double to = position_of(basis, to_scale(transform, s->high));
    add_node_weights(h, (Interval){from, greater(to, from), s->count},
                     h->exposure);
    later += s->count * greater(s->high - greater(s->low, end), 0);
    from = to;
  }
  h->exposure[h->nodes - 1] += later * jacobian_at(transform, end).value;
}

static void add_point(Likelihood *l, const Transform *transform, double x,
                      double count) {
  const double t = to_scale(transform, x);
  const Index piece = basis_piece(l->basis, t);
  double basis[CUBIC_ORDER];
  basis_values(l->basis, piece, t - l->basis.breaks[piece], 0, basis);
  for (int j = 0; j < CUBIC_ORDER; j++)
    l->at_points[piece + j] += count * basis[j];
  l->constant += count * log(jacobian_at(transform, x).value);
}

/* The last node that an interval needs. */
static int last_node(const HazardTerms *h, Interval span) {
  return (int)lesser(ceil(span.high), h->nodes - 1);
}

/* The likelihood of an interval is divided by its width, so that it tends to
 * that of a point, and one that is too narrow to keep its digits can be one. */
static void add_event(Likelihood *l, HazardTerms *h, const Transform *transform,
                      Interval own) {
  const double narrowest = 1e-6;
  Interval span = {0, 0, own.count};
  if (own.low < own.high) {
    span.low = position_of(l->basis, to_scale(transform, own.low));
    span.high = position_of(l->basis, to_scale(transform, own.high));
  }
  if (!(span.high - span.low > narrowest)) {
    add_point(l, transform, midpoint(own), own.count);
    return;
  }
  const int pieces =
      h->node[last_node(h, span)].piece - h->node[(int)span.low].piece;
  h->intervals.at[h->intervals.n++] = span;
  l->band = (int)max_index(pieces + CUBIC_ORDER, l->band);
  l->constant -= own.count * log(own.high - own.low);
}

void set_hazard_likelihood(Likelihood *l, HazardTerms *h, CubicBasis basis,
                           const Observations *plain,
                           const Transform *transform, Interval *room) {
  const IntervalList *events = &plain->lives->events;
  clear_likelihood(l, basis);
  place_nodes(basis, h);
  add_exposure(h, basis, plain, transform);
  h->intervals = (IntervalList){room, 0};
  h->runtime = plain->lives->runtime;
  for (Index i = 0; i < events->n; i++)
    add_event(l, h, transform, events->at[i]);
}

/* What one evaluation knows of each node. */
typedef struct {
  double hazard[MOST_HAZARD_NODES];
  double cumulative[MOST_HAZARD_NODES]; /* its integral up to the node */
  /* Minus the derivative of the log likelihood by the hazard at the node,
   * leaving out the exact values. */
  double net_exposure[MOST_HAZARD_NODES];
  /* The derivative by `cumulative`, until it is added to the net exposure. */
  double by_cumulative[MOST_HAZARD_NODES];
} NodeValues;

static int node_before(const HazardTerms *h, double position) {
  return (int)lesser(position, h->nodes - 2);
}

static double hazard_since_node(const HazardTerms *h, const NodeValues *v,
                                double position) {
  const int k = node_before(h, position);
  const double share = position - k, *hazard = v->hazard + k;
  return share * h->node[k].gap *
         (hazard[0] + share / 2 * (hazard[1] - hazard[0]));
}

static double hazard_within(const HazardTerms *h, const NodeValues *v,
                            Interval span) {
  return (v->cumulative[node_before(h, span.high)] -
          v->cumulative[node_before(h, span.low)]) +
         (hazard_since_node(h, v, span.high) -
          hazard_since_node(h, v, span.low));
}

/* Records the derivative of the log likelihood by the cumulative hazard at one
 * position. */
static void add_derivative(const HazardTerms *h, double position, double slope,
                           NodeValues *v) {
  const int k = node_before(h, position);
  v->by_cumulative[k] += slope;
  add_node_weights(h, (Interval){k, position, -slope}, v->net_exposure);
}

/* Adds `span.count` times the square of the gradient of log H(span). */
static void add_information(const HazardTerms *h, const NodeValues *v,
                            Interval span, Banded information) {
  const int first = (int)span.low, last = last_node(h, span);
  const int piece = h->node[first].piece,
            size = h->node[last].piece - piece + CUBIC_ORDER;
  double weight[MOST_HAZARD_NODES], gradient[MOST_COEFFICIENTS], total = 0;
  memset(weight + first, 0, (size_t)(last - first + 1) * sizeof *weight);
  memset(gradient, 0, (size_t)size * sizeof *gradient);
  add_node_weights(h, (Interval){span.low, lesser(span.high, last), 1}, weight);
  for (int k = first; k <= last; k++) {
    const HazardNode *node = h->node + k;
    const double part = weight[k] * v->hazard[k];
    total += part;
    for (int j = 0; j < CUBIC_ORDER; j++)
      gradient[node->piece - piece + j] += part * node->basis[j];
  }
  banded_add_square(information, piece, size, gradient,
                    span.count / total / total);
}

/* The information of an interval costs far more than its likelihood. So
 * intervals that start in the same cell of nodes and end in the same cell add
 * theirs together, as if they lay at their mean. */
enum {
  NODES_PER_CELL = NODES_PER_PIECE / 2,
  MOST_CELLS = MOST_HAZARD_NODES / NODES_PER_CELL + 1
};

static int cell_of_position(double position) {
  return (int)position / NODES_PER_CELL;
}

static void join_group(Interval *group, Interval span, double curvature) {
  if (!(curvature > 0))
    return;
  group->count += curvature;
  const double share = curvature / group->count;
  group->low += share * (span.low - group->low);
  group->high += share * (span.high - group->high);
}

/* The sum of count * log(1 - exp(-H)) over the intervals that start in the same
 * cell as interval *next, which it moves past them. */
static double intervals_from_cell(const HazardTerms *h, Index *next,
                                  NodeValues *v, Banded information) {
  const Interval *span = h->intervals.at + *next,
                 *end = h->intervals.at + h->intervals.n;
  const int cell = cell_of_position(span->low),
            cells = cell_of_position(h->nodes - 1) + 1;
  Interval group[MOST_CELLS];
  double sum = 0;
  memset(group + cell, 0, (size_t)(cells - cell) * sizeof *group);
  for (; span < end && cell_of_position(span->low) == cell; span++, ++*next) {
    const double total = hazard_within(h, v, *span), chance = -expm1(-total);
    const double odds_against = (1 - chance) / chance;
    sum += span->count * log(chance);
    add_derivative(h, span->high, span->count * odds_against, v);
    add_derivative(h, span->low, -span->count * odds_against, v);
    join_group(group + cell_of_position(span->high), *span,
               span->count * (odds_against * total) * (total / chance));
    pause_now_and_then(h->runtime, *next);
  }
  for (int k = cell; k < cells; k++)
    if (group[k].count > 0)
      add_information(h, v, group[k], information);
  return sum;
}

static double sum_over_intervals(const HazardTerms *h, NodeValues *v,
                                 Banded information) {
  double sum = 0, later = 0;
  if (h->intervals.n == 0)
    return 0;
  v->cumulative[0] = 0;
  for (int k = 1; k < h->nodes; k++)
    v->cumulative[k] =
        v->cumulative[k - 1] +
        h->node[k - 1].gap * (v->hazard[k - 1] + v->hazard[k]) / 2;
  memset(v->by_cumulative, 0, (size_t)h->nodes * sizeof(double));
  for (Index next = 0; next < h->intervals.n;)
    sum += intervals_from_cell(h, &next, v, information);
  for (int k = h->nodes - 1; k > 0; k--) {
    later += v->by_cumulative[k];
    add_node_weights(h, (Interval){k - 1, k, -later}, v->net_exposure);
  }
  return sum;
}

/* The information is minus the Hessian, except that a node whose net exposure
 * is negative adds nothing. That keeps it positive definite. */
double hazard_log_likelihood(const Likelihood *l, const HazardTerms *h,
                             const double *coef, double *gradient,
                             Banded information) {
  NodeValues v;
  double sum = sum_over_points(l, coef, gradient);
  banded_clear(information);
  for (int k = 0; k < h->nodes; k++) {
    const HazardNode *node = h->node + k;
    v.hazard[k] =
        exp(greater(dot4(node->basis, coef + node->piece), LEAST_LOG));
    v.net_exposure[k] = h->exposure[k];
    sum -= h->exposure[k] * v.hazard[k];
  }
  sum += sum_over_intervals(h, &v, information);
  for (int k = 0; k < h->nodes; k++) {
    const HazardNode *node = h->node + k;
    const double expected = v.net_exposure[k] * v.hazard[k];
    for (int j = 0; j < CUBIC_ORDER; j++)
      gradient[node->piece + j] -= expected * node->basis[j];
    banded_add_square(information, node->piece, CUBIC_ORDER, node->basis,
                      greater(expected, 0));
  }
  return sum;
}

/* Between two nodes, g is close to the parabola through them and their middle.
 */
bool hazard_hides_peak(const Likelihood *l, const HazardTerms *h,
                       const double *coef) {
  double power[CUBIC_ORDER];
  for (int k = 0; k + 1 < h->nodes; k++) {
    const double gap = h->node[k].gap, from = (k % NODES_PER_PIECE) * gap;
    if (from == 0)
      cubic_powers(l->basis, coef, h->node[k].piece, power);
    const double left = cubic_at(power, from).value,
                 middle = cubic_at(power, from + gap / 2).value,
                 right = cubic_at(power, from + gap).value;
    const double fall = 2 * middle - left - right, rise = right - left;
    if (!(2 * fall > fabs(rise)))
      continue;
    const double peak = middle + rise * rise / (8 * fall);
    if (peak > greater(left, right) + HIDDEN_RISE &&
        peak + log(h->exposure[k] + gap) > LEAST_HIDDEN_LOG)
      return true;
  }
  return false;
}
