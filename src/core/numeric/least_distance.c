#include "numeric/least_distance.h"

/* An inequality holds if it is missed by less than this, per unit of the length
 * of z: some tens of rounding errors. */
static const double SLACK = 1e-14;

/* A normal depends on the active ones if less than this of its length is left
 * outside their span. */
static const double DEPENDENT = 1e-13;

/* In exact arithmetic no active set recurs, and in practice an inequality is
 * added about once. Rounding could make a cycle, which this limit ends. */
enum { MOST_VISITS = 4 };

ActiveSet empty_active_set(Index size, double *scratch) {
  double *q = scratch + 3 * (size + 1), *r = q + size * (size + 1);
  memset(scratch, 0, (size_t)size * sizeof *scratch);
  return (ActiveSet){.size = size,
                     .z = scratch,
                     .multiplier = scratch + (size + 1),
                     .dual_step = scratch + 2 * (size + 1),
                     .q = q,
                     .r = r};
}

ActiveSet copy_active_set(const ActiveSet *from, double *scratch) {
  ActiveSet to = empty_active_set(from->size, scratch);
  const size_t row = (size_t)from->size * sizeof(double);
  to.count = from->count;
  to.squared = from->squared;
  memcpy(to.z, from->z, row);
  memcpy(to.multiplier, from->multiplier, (size_t)to.count * sizeof(double));
  memcpy(to.q, from->q, (size_t)to.count * row);
  memcpy(to.r, from->r, (size_t)to.count * row);
  return to;
}

/* As dot_product(), this is written in fours. */
static void add_multiple(double *restrict to, double factor,
                         const double *restrict v, Index n) {
  Index i = 0;
  for (; i + 4 <= n; i += 4)
    for (int k = 0; k < 4; k++)
      to[i + k] += factor * v[i + k];
  for (; i < n; i++)
    to[i] += factor * v[i];
}

/* Splits a normal into its parts along the rows of Q and a remainder, which
 * becomes the next row and whose length is returned. Gram-Schmidt needs its
 * second round for nearly dependent normals. */
static double split_normal(const ActiveSet *a, const double *normal,
                           double sign) {
  const Index n = a->size;
  double *rest = a->q + a->count * n, *parts = a->r + a->count * n;
  for (Index i = 0; i < n; i++)
    rest[i] = sign * normal[i];
  memset(parts, 0, (size_t)n * sizeof *parts);
  for (int round = 0; round < 2; round++)
    for (Index k = 0; k < a->count; k++) {
      const double part = dot_product(a->q + k * n, rest, n);
      parts[k] += part;
      add_multiple(rest, -part, a->q + k * n, n);
    }
  return a->count < n ? sqrt(dot_product(rest, rest, n)) : 0;
}

/* How fast each multiplier falls as that of the new normal rises. */
static void find_dual_step(const ActiveSet *a) {
  const Index n = a->size;
  memcpy(a->dual_step, a->r + a->count * n, (size_t)n * sizeof(double));
  for (Index k = a->count - 1; k >= 0; k--) {
    a->dual_step[k] /= a->r[k * n + k];
    add_multiple(a->dual_step, -a->dual_step[k], a->r + k * n, k);
  }
}

static void rotate(double *a, double *b, double cosine, double sine) {
  const double first = *a;
  *a = cosine * first + sine * *b;
  *b = cosine * *b - sine * first;
}

static void drop(ActiveSet *a, Index which) {
  const Index n = a->size;
  a->count--;
  for (Index k = which; k < a->count; k++) {
    double *column = a->r + k * n;
    const double top = column[n + k], bottom = column[n + k + 1];
    const double length = sqrt(top * top + bottom * bottom);
    for (Index later = k + 1; later <= a->count; later++)
      rotate(a->r + later * n + k, a->r + later * n + k + 1, top / length,
             bottom / length);
    for (Index i = 0; i < n; i++)
      rotate(a->q + k * n + i, a->q + (k + 1) * n + i, top / length,
             bottom / length);
    memcpy(column, column + n, (size_t)n * sizeof *column);
    a->multiplier[k] = a->multiplier[k + 1];
  }
}

/* Moves z until normal . z reaches the nearer end of the allowed range, and
 * drops each active inequality whose multiplier reaches zero on the way.
 * Returns false if no move can help. */
static bool activate(ActiveSet *a, const double *normal, Range allowed) {
  const Index n = a->size;
  double *z = a->z;
  const double sign = dot_product(normal, z, n) < allowed.low ? 1 : -1;
  const double goal = sign > 0 ? allowed.low : allowed.high;
  for (double multiplier = 0;;) {
    const double length = split_normal(a, normal, sign);
    find_dual_step(a);
    double step =
        length > DEPENDENT
            ? sign * (goal - dot_product(normal, z, n)) / (length * length)
            : INFINITY;
    Index blocking = -1;
    for (Index k = 0; k < a->count; k++)
      if (a->dual_step[k] > 0 && a->multiplier[k] < step * a->dual_step[k])
        step = a->multiplier[k] / a->dual_step[blocking = k];
    if (!isfinite(step))
      return false;
    double *rest = a->q + a->count * n;
    if (length > DEPENDENT)
      add_multiple(z, step, rest, n);
    add_multiple(a->multiplier, -step, a->dual_step, a->count);
    multiplier += step;
    if (blocking < 0) {
      for (Index i = 0; i < n; i++)
        rest[i] /= length;
      a->r[a->count * n + a->count] = length;
      a->multiplier[a->count++] = multiplier;
      return true;
    }
    drop(a, blocking);
  }
}

/* Returns -1 if no inequality is violated by more than `slack`. */
static Index most_violated(Inequalities s, const double *z, double slack) {
  Index worst = -1;
  for (Index i = 0; i < s.count; i++) {
    const Range allowed = s.allowed[i];
    if (isinf(allowed.low) && isinf(allowed.high))
      continue;
    const double value = dot_product(s.normal + i * s.size, z, s.size);
    const double violation = greater(allowed.low - value, value - allowed.high);
    if (violation > slack) {
      slack = violation;
      worst = i;
    }
  }
  return worst;
}

void least_distance(Inequalities system, double limit, ActiveSet *set) {
  const Index n = system.size;
  for (Index left = MOST_VISITS * system.count;
       left > 0 && set->squared <= limit; left--) {
    const Index i = most_violated(
        system, set->z, system.tolerance + SLACK * sqrt(set->squared));
    if (i < 0 || !activate(set, system.normal + i * n, system.allowed[i]))
      break;
    set->squared = dot_product(set->z, set->z, n);
  }
}
