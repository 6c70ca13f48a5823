/* Step 6: the nearest coefficients that have the shape.
 *
 * A spline has the order, the bend and the bounds of its control polygon, so
 * these are linear inequalities in the coefficients c. With L L' the posterior
 * covariance and c = mean + L z, the nearest c has the shortest z.
 *
 * The rows of the inequalities are, in this order: the fixed points, the bends
 * of the polygon, its steps, and its levels. */
#include "methods/smooth/steps.h"
#include "numeric/least_distance.h"

/* Each variance is raised by this share of itself, so that the covariance has
 * a Cholesky factor. More would let a coefficient with no data near it move on
 * its own, and drag the curve away from precise points. */
static const double JITTER = 1e-8;

/* A place for a peak is dropped at this much more squared distance than the
 * best has, where its weight would be 0.001 of that one's. */
static const double NEGLIGIBLE_DISTANCE = 13.8;

/* A fixed point may be missed by the first of these, in scaled units, so that
 * rounding cannot violate both sides of the equality. A curve that misses it by
 * the second, once its shape is exact, cannot pass through it. */
static const double FIXED_SLACK = 1e-11, FIXED_FAILURE = 1e-6;

/* A draw may violate an inequality by this many standard deviations, which is
 * far quicker. What is left is removed when its knots are made. */
static const double DRAW_TOLERANCE = 0.01;

/* The search for a turn halves the range of places this often, at most. */
enum { DEEPEST_SEARCH = 9 };
_Static_assert(1 << DEEPEST_SEARCH >= MOST_COEFS, "the search reaches a leaf");

enum { PROBE_DOUBLES = sizeof(Probe) / sizeof(double) + 1 };

static const Range ANY = {-INFINITY, INFINITY};

static Index most_rows(Index coefs) { return MOST_FIXED + 3 * coefs; }

static bool has_turn(Order order) {
  return order == ORDER_PEAK || order == ORDER_TROUGH;
}

size_t projection_doubles(Index coefs, Order order) {
  const size_t rows = (size_t)(most_rows(coefs) * (coefs + PROBE_DOUBLES + 3));
  if (!has_turn(order))
    return rows + active_set_doubles(coefs);
  return rows + (size_t)(coefs * coefs) +
         (DEEPEST_SEARCH + 1) * active_set_doubles(coefs);
}

void take_root(Banded covariance, double jitter) {
  for (Index j = 0; j < covariance.n; j++)
    *banded_at(covariance, j, j) *= 1 + jitter;
  banded_factor(covariance);
  for (Index j = 0; j < covariance.n; j++) {
    double *row = banded_at(covariance, j, j);
    row[0] = sqrt(row[0]);
    for (Index k = 1; k < covariance.n - j; k++)
      row[k] *= row[0];
  }
}

void add_root_times(Banded root, const double *z, double *sum) {
  for (Index i = 0; i < root.n; i++) {
    const double *row = banded_at(root, i, i) - i, factor = z[i];
    for (Index j = i; j < root.n && factor != 0; j++)
      sum[j] += factor * row[j];
  }
}

/* Adds the row a . c, where `a` has `terms` entries from `first`. */
static void add_row(Projection *p, Index first, int terms, const double *a) {
  const Index size = p->root.n;
  Probe *row = p->row + p->count;
  *row = (Probe){.first = min_index(first, size - CUBIC_ORDER)};
  memcpy(row->entry + (first - row->first), a, (size_t)terms * sizeof *a);
  double *normal = p->normal + p->count * size, squared = 0;
  memset(normal, 0, (size_t)size * sizeof *normal);
  for (int k = 0; k < terms; k++)
    for (Index i = 0; i <= first + k; i++)
      normal[i] += a[k] * *banded_at(p->root, i, first + k);
  for (Index i = 0; i < size; i++)
    squared += normal[i] * normal[i];
  const double per_length = 1 / sqrt(squared);
  for (Index i = 0; i < size; i++)
    normal[i] *= per_length;
  p->per_length[p->count++] = per_length;
}

static void add_bend(Projection *p, Index j) {
  const double middle = greville_point(p->basis, j + 1);
  const double left = 1 / (middle - greville_point(p->basis, j));
  const double right = 1 / (greville_point(p->basis, j + 2) - middle);
  add_row(p, j, 3, (double[]){left, -left - right, right});
}

void prepare_projection(Projection *p, Banded covariance, double *scratch) {
  const Index size = covariance.n, most = most_rows(size);
  const Restriction *r = &p->restriction;
  take_root(covariance, JITTER);
  p->root = covariance;
  p->row = (Probe *)(void *)scratch;
  p->allowed = (Range *)(void *)(scratch + most * PROBE_DOUBLES);
  p->per_length = scratch + most * (PROBE_DOUBLES + 2);
  p->normal = p->per_length + most;
  p->scratch = p->normal + most * size;
  p->count = 0;
  for (Index k = 0; k < r->fixed; k++) {
    const Probe at = probe_at(p->basis, share_of(p->data->x, r->fixed_x[k]), 0);
    add_row(p, at.first, CUBIC_ORDER, at.entry);
  }
  for (Index j = 0; j + 2 < size && r->bend != 0; j++)
    add_bend(p, j);
  p->first_step = p->count;
  for (Index j = 0; j + 1 < size && r->order != ORDER_NONE; j++)
    add_row(p, j, 2, (double[]){-1, 1});
  p->first_level = p->count;
}

static Range scaled_bounds(const Projection *p) {
  const Range bounds = p->restriction.bounds;
  return (Range){scaled_value(p->data, bounds.low),
                 scaled_value(p->data, bounds.high)};
}

/* Most fits have no bounds, so these rows are added when first needed. */
static void add_levels(Projection *p) {
  const Range bounds = p->restriction.bounds;
  if (p->count > p->first_level ||
      !(isfinite(bounds.low) || isfinite(bounds.high) || p->neighbour))
    return;
  for (Index j = 0; j < p->root.n; j++)
    add_row(p, j, 1, (double[]){1});
}

/* The numbers with this sign, or all numbers if it is 0. */
static Range of_sign(double sign) {
  return (Range){sign > 0 ? 0 : -INFINITY, sign < 0 ? 0 : INFINITY};
}

static void allow(Projection *p, Index i, Range range, const double *mean) {
  const double value = probed(p->row + i, mean);
  p->allowed[i] = (Range){(range.low - value) * p->per_length[i],
                          (range.high - value) * p->per_length[i]};
}

/* The polygon steps in the direction `sign` up to coefficient `first`, and in
 * the other direction from `last`. A sign of 0 leaves its order free. */
typedef struct {
  double sign;
  Index first, last;
} Turn;

static Range allowed_step(const Projection *p, Turn turn, Index j) {
  const int bend = p->restriction.bend;
  const Index flattest = turn.sign * bend > 0 ? 0 : p->root.n - 2;
  if (bend != 0 && j != flattest)
    return ANY;
  return of_sign(turn.sign * ((j < turn.first) - (j >= turn.last)));
}

static Range allowed_level(const Projection *p, Turn turn, Index j) {
  const int bend = p->restriction.bend;
  const bool is_free = turn.sign == 0, is_end = j == 0 || j == p->root.n - 1;
  const bool ends_are_low = is_free ? bend < 0 : turn.sign > 0;
  const bool as_end = is_end || (is_free && bend == 0);
  const bool as_turn = is_free || (j == turn.first && j == turn.last);
  const Range bounds = scaled_bounds(p);
  Range range = {(ends_are_low ? as_end : as_turn) ? bounds.low : -INFINITY,
                 (ends_are_low ? as_turn : as_end) ? bounds.high : INFINITY};
  if (p->neighbour && p->side > 0)
    range.low = greater(range.low, p->neighbour[j]);
  if (p->neighbour && p->side < 0)
    range.high = lesser(range.high, p->neighbour[j]);
  return range;
}

/* Whatever the other inequalities imply is left out, which keeps the active
 * ones independent. */
static void solve(Projection *p, const double *mean, Turn turn, double limit,
                  ActiveSet *set) {
  const Restriction *r = &p->restriction;
  for (Index i = 0; i < r->fixed; i++) {
    const double y = scaled_value(p->data, r->fixed_y[i]);
    allow(p, i, (Range){y - FIXED_SLACK, y + FIXED_SLACK}, mean);
  }
  for (Index i = r->fixed; i < p->first_step; i++)
    allow(p, i, of_sign(r->bend), mean);
  for (Index i = p->first_step; i < p->first_level; i++)
    allow(p, i, allowed_step(p, turn, i - p->first_step), mean);
  for (Index i = p->first_level; i < p->count; i++)
    allow(p, i, allowed_level(p, turn, i - p->first_level), mean);
  const double tolerance =
      p->is_for_draws && r->fixed == 0 ? DRAW_TOLERANCE : 0;
  least_distance(
      (Inequalities){p->root.n, p->count, p->normal, p->allowed, tolerance},
      limit, set);
}

/* Replaces the control polygon by its hull, which removes any wrong bend
 * that is left in a draw, or between contradictory fixed points. */
static void impose_bend(CubicBasis basis, double bend, double *c) {
  const Index size = basis_size(basis);
  double x[MOST_COEFS];
  Index hull[MOST_COEFS], count = 0;
  for (Index j = 0; j < size; hull[count++] = j++)
    for (x[j] = greville_point(basis, j); count > 1; count--) {
      const Index a = hull[count - 2], b = hull[count - 1];
      if (bend * (c[b] - c[a]) * (x[j] - x[b]) <=
          bend * (c[j] - c[b]) * (x[b] - x[a]))
        break;
    }
  for (Index k = 0; k + 1 < count; k++)
    for (Index a = hull[k], b = hull[k + 1], j = a + 1; j < b; j++)
      c[j] = c[a] + (c[b] - c[a]) * share_of((Range){x[a], x[b]}, x[j]);
}

static bool misses_fixed(const Projection *p, const double *coef) {
  Restriction scaled = p->restriction;
  scaled.bounds = scaled_bounds(p);
  double c[MOST_COEFS];
  memcpy(c, coef, (size_t)p->root.n * sizeof *c);
  impose_order(c, p->root.n, &scaled, 0);
  for (Index k = 0; k < scaled.fixed; k++) {
    const double y = scaled_value(p->data, scaled.fixed_y[k]);
    if (!(fabs(probed(p->row + k, c) - y) < FIXED_FAILURE))
      return true;
  }
  return false;
}

/* Turns a solution into coefficients, and returns their squared distance. */
static double take_solution(const Projection *p, const double *mean,
                            const ActiveSet *set, double *coef) {
  memcpy(coef, mean, (size_t)p->root.n * sizeof *coef);
  add_root_times(p->root, set->z, coef);
  if (p->restriction.bend != 0)
    impose_bend(p->basis, p->restriction.bend, coef);
  return p->restriction.fixed > 0 && misses_fixed(p, coef) ? INFINITY
                                                           : set->squared;
}

typedef struct {
  Projection *projection;
  const double *mean;
  double margin, best;
  double distance[MOST_COEFS];
  double *candidates; /* the coefficients for each place of the turn */
} TurnSearch;

static double highest(const double *mean, Turn turn) {
  double top = -INFINITY;
  for (Index j = turn.first; j <= turn.last; j++)
    top = greater(turn.sign * mean[j], top);
  return top;
}

/* Branch and bound. The inequalities that a range of places share give a lower
 * bound for them all, and their solution is the start for each half. */
static void search_turns(TurnSearch *s, Turn turn, ActiveSet set,
                         double *scratch) {
  Projection *p = s->projection;
  solve(p, s->mean, turn, s->best + s->margin, &set);
  if (!p->is_for_draws)
    take_pause(p->runtime, NAN);
  if (set.squared > s->best + s->margin)
    return;
  if (turn.first == turn.last) {
    s->distance[turn.first] =
        take_solution(p, s->mean, &set, s->candidates + turn.first * set.size);
    s->best = lesser(s->distance[turn.first], s->best);
    return;
  }
  const Index middle = (turn.first + turn.last) / 2;
  const Turn half[] = {{turn.sign, turn.first, middle},
                       {turn.sign, middle + 1, turn.last}};
  const bool likelier = highest(s->mean, half[1]) > highest(s->mean, half[0]);
  search_turns(s, half[likelier], copy_active_set(&set, scratch),
               scratch + active_set_doubles(set.size));
  search_turns(s, half[!likelier], set, scratch);
}

/* A fit averages over where the turn lies, since the best place would jump. A
 * draw takes the best. */
static double project_turning(Projection *p, const double *mean, double *coef) {
  const Index size = p->root.n;
  TurnSearch s = {.projection = p,
                  .mean = mean,
                  .margin = p->is_for_draws ? 0 : NEGLIGIBLE_DISTANCE,
                  .best = INFINITY,
                  .candidates = p->scratch};
  for (Index j = 0; j < size; j++)
    s.distance[j] = INFINITY;
  double *sets = p->scratch + size * size, total = 0;
  const Turn any = {p->restriction.order == ORDER_PEAK ? 1 : -1, 0, size - 1};
  search_turns(&s, any, empty_active_set(size, sets),
               sets + active_set_doubles(size));
  memcpy(coef, mean, (size_t)size * sizeof *coef);
  for (Index turn = 0; turn < size; turn++) {
    const double excess = s.distance[turn] - s.best;
    const double weight = exp(-excess / 2) - exp(-NEGLIGIBLE_DISTANCE / 2);
    if (!(excess <= s.margin && weight > 0))
      continue;
    total += weight;
    for (Index j = 0; j < size; j++)
      coef[j] += weight / total * (s.candidates[turn * size + j] - coef[j]);
  }
  return s.best;
}

static double project_as(Projection *p, Order order, const double *mean,
                         double *coef) {
  const Index last = p->root.n - 1;
  p->restriction.order = order;
  if (has_turn(order))
    return project_turning(p, mean, coef);
  ActiveSet set = empty_active_set(p->root.n, p->scratch);
  solve(p, mean, (Turn){direction_of(order), last, last}, INFINITY, &set);
  return take_solution(p, mean, &set, coef);
}

double project(Projection *p, const double *mean, double *coef) {
  add_levels(p);
  if (p->restriction.order != ORDER_MONOTONE)
    return project_as(p, p->restriction.order, mean, coef);
  double falling[MOST_COEFS];
  const double down = project_as(p, ORDER_DECREASING, mean, falling);
  const double up = project_as(p, ORDER_INCREASING, mean, coef);
  if (!(down < up))
    return up;
  p->restriction.order = ORDER_DECREASING;
  memcpy(coef, falling, (size_t)p->root.n * sizeof *coef);
  return down;
}
