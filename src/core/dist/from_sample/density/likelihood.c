#include "dist/from_sample/density/likelihood.h"

#include "numeric/quadrature.h"

/* Covers an interval with panels, and returns how many pieces it touches. */
static int cover(Likelihood *l, double low, double high, bool is_in_interval) {
  const double *breaks = l->basis.breaks;
  const int first = (int)basis_piece(l->basis, low);
  int piece = first;
  for (; piece < l->basis.pieces && breaks[piece] < high; piece++) {
    const double start = greater(low, breaks[piece]);
    const double length = lesser(high, breaks[piece + 1]) - start;
    Panel *panel = l->panel + l->panels++;
    *panel = (Panel){
        .piece = piece, .is_in_interval = is_in_interval, .known_share = 1};
    for (int k = 0; k < PANEL_NODES; k++) {
      panel->weight[k] = weight_of_node(&LOBATTO_4, k) * length;
      double basis[CUBIC_ORDER];
      basis_values(l->basis, piece,
                   (start - breaks[piece]) + node_of(&LOBATTO_4, k) * length, 0,
                   basis);
      for (int j = 0; j < CUBIC_ORDER; j++)
        panel->basis[j][k] = basis[j];
    }
  }
  return piece - first;
}

/* A cubic's sum over the points of a piece depends only on the sums of the
 * powers of their offsets. */
static void add_power_sums(Likelihood *l, int piece, const double *sum) {
  double factorial = 1, basis[CUBIC_ORDER];
  for (int power = 0; power < CUBIC_ORDER; factorial *= ++power) {
    basis_values(l->basis, piece, 0, power, basis);
    for (int j = 0; j < CUBIC_ORDER; j++)
      l->at_points[piece + j] += basis[j] * sum[power] / factorial;
  }
}

/* The mean of dt/dx over an interval, or its value at one end if the interval
 * is too short to compute that accurately. */
static double mean_jacobian(Interval scaled, Interval plain,
                            const Transform *transform) {
  const double shortest = 1e-6;
  return scaled.high - scaled.low > shortest
             ? (scaled.high - scaled.low) / (plain.high - plain.low)
             : jacobian_at(transform, plain.low).value;
}

static Interval opened(const Observations *o, Index i) {
  Interval interval = o->at[i];
  if (i == 0 && o->is_open[LEFT])
    interval.low = o->bound[LEFT];
  if (i == o->n - 1 && o->is_open[RIGHT])
    interval.high = o->bound[RIGHT];
  return interval;
}

/* A count says nothing about the shape within its interval, so a fit could
 * shrink to a spike there. To prevent that, part of the count is taken to lie
 * evenly over the interval, unless that is unbounded. */
static void add_wide_interval(Likelihood *l, Interval own, bool is_open,
                              double *covered) {
  const double width = own.high - own.low, rounding = 1e-9 * width;
  const double even = is_open ? 0 : lesser(EVEN_SHARE * own.count, MOST_EVEN);
  if (own.low > *covered + rounding)
    cover(l, *covered, own.low, false);
  const int pieces = cover(l, own.low, own.high, true);
  for (Panel *p = l->panel + l->panels - pieces; p < l->panel + l->panels;
       p++) {
    p->known_share = even / own.count;
    for (int k = 0; k < PANEL_NODES; k++)
      for (int j = 0; j < CUBIC_ORDER; j++)
        l->at_points[p->piece + j] +=
            even / width * p->weight[k] * p->basis[j][k];
  }
  l->panel[l->panels - 1].count = own.count - even;
  l->constant += even * log(width);
  l->band = (int)max_index(pieces + CUBIC_ORDER - 1, l->band);
  *covered = own.high;
}

void clear_likelihood(Likelihood *l, CubicBasis basis) {
  l->basis = basis;
  l->panels = 0;
  l->band = CUBIC_ORDER;
  l->constant = 0;
  memset(l->at_points, 0, sizeof l->at_points);
}

void set_likelihood(Likelihood *l, CubicBasis basis, const Observations *scaled,
                    const Observations *plain, const Transform *transform) {
  const double *breaks = basis.breaks;
  double power_sum[MOST_PIECES][CUBIC_ORDER] = {{0}}, covered = breaks[0];
  int piece = 0;
  clear_likelihood(l, basis);
  for (Index i = 0; i < scaled->n; i++) {
    const Interval own = opened(scaled, i), given = plain->at[i];
    const double width = own.high - own.low;
    while (piece + 1 < basis.pieces && breaks[piece + 1] <= midpoint(own))
      piece++;
    if (width > WIDE_INTERVAL * (breaks[piece + 1] - breaks[piece]) &&
        given.high > given.low && l->panels < MOST_PANELS - 2 * MOST_PIECES) {
      add_wide_interval(l, own, width > scaled->at[i].high - scaled->at[i].low,
                        &covered);
      l->constant -= own.count * log(given.high - given.low);
      continue;
    }
    double term = own.count;
    for (int power = 0; power < CUBIC_ORDER; power++) {
      power_sum[piece][power] += term;
      term *= midpoint(own) - breaks[piece];
    }
    l->constant += own.count * log(mean_jacobian(own, given, transform));
  }
  if (covered < breaks[basis.pieces])
    cover(l, covered, breaks[basis.pieces], false);
  for (piece = 0; piece < basis.pieces; piece++)
    add_power_sums(l, piece, power_sum[piece]);
}

/* The count expected in a panel. Adds its gradient to `gradient`. The sums are
 * written out, as this is where a fit spends its time. */
static double expected_count(const Panel *p, const double *coef,
                             double *gradient, Banded information) {
  double expected[PANEL_NODES], total = 0;
  for (int k = 0; k < PANEL_NODES; k++) {
    const double g = spline_at_node(p, k, coef);
    expected[k] = g < NEGLIGIBLE_LOG && !p->is_in_interval
                      ? 0
                      : p->weight[k] * exp(greater(g, LEAST_LOG));
    total += expected[k];
  }
  for (int i = 0; i < CUBIC_ORDER; i++) {
    const double *b = p->basis[i];
    const double own[] = {expected[0] * b[0], expected[1] * b[1],
                          expected[2] * b[2], expected[3] * b[3]};
    double *row = banded_at(information, p->piece + i, p->piece + i);
    gradient[i] += (own[0] + own[1]) + (own[2] + own[3]);
    for (int j = i; j < CUBIC_ORDER; j++)
      row[j - i] += p->known_share * dot4(own, p->basis[j]);
  }
  return total;
}

/* The term of the wide interval that starts at panel *at. Moves *at to the last
 * panel of that interval. */
static double interval_term(const Likelihood *l, int *at, const double *coef,
                            double *gradient, Banded information) {
  const Panel *p = l->panel + *at;
  const int first = p->piece;
  double share[MOST_COEFFICIENTS], expected = 0;
  memset(share, 0, (size_t)l->band * sizeof *share);
  for (;; p++, ++*at) {
    expected += expected_count(p, coef, share + p->piece - first, information);
    if (p->count > 0)
      break;
  }
  const int count = p->piece - first + CUBIC_ORDER;
  for (int j = 0; j < count; j++) {
    share[j] /= expected;
    gradient[first + j] += (p->count - expected) * share[j];
  }
  banded_add_square(information, first, count, share,
                    (1 - p->known_share) * expected);
  return p->count * log(expected) - expected;
}

double sum_over_points(const Likelihood *l, const double *coef,
                       double *gradient) {
  double sum = l->constant;
  for (int j = 0; j < basis_size(l->basis); j++) {
    gradient[j] = l->at_points[j];
    sum += l->at_points[j] * coef[j];
  }
  return sum;
}

double log_likelihood(const Likelihood *l, const double *coef, double *gradient,
                      Banded information) {
  double sum = sum_over_points(l, coef, gradient);
  banded_clear(information);
  for (int at = 0; at < l->panels; at++) {
    const Panel *p = l->panel + at;
    if (p->is_in_interval) {
      sum += interval_term(l, &at, coef, gradient, information);
      continue;
    }
    double own[CUBIC_ORDER] = {0};
    sum -= expected_count(p, coef, own, information);
    for (int j = 0; j < CUBIC_ORDER; j++)
      gradient[p->piece + j] -= own[j];
  }
  return sum;
}

bool hides_peak(const Likelihood *l, const double *coef) {
  /* Lagrange's weights for the cubic through the nodes, halfway between each
   * two.
   */
  static const double HALFWAY[][PANEL_NODES] = {
      {0.34861, 0.77951, -0.18402, 0.05590},
      {-0.125, 0.625, 0.625, -0.125},
      {0.05590, -0.18402, 0.77951, 0.34861}};
  for (const Panel *p = l->panel; p < l->panel + l->panels; p++) {
    if (p->weight[1] == 0)
      continue;
    double g[PANEL_NODES], top = -INFINITY, between = -INFINITY;
    for (int k = 0; k < PANEL_NODES; k++)
      top = greater(g[k] = spline_at_node(p, k, coef), top);
    for (int k = 0; k + 1 < PANEL_NODES; k++)
      between = greater(dot4(HALFWAY[k], g), between);
    if (between > top + HIDDEN_RISE &&
        between + log(p->weight[1]) > LEAST_HIDDEN_LOG)
      return true;
  }
  return false;
}
