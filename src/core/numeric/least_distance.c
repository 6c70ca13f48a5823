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

/* The active normals are R' Q, where the rows of Q are orthonormal. Column k of
 * R starts at r + k * size; column `count` is the normal being added. */
typedef struct {
  Index size, count;
  double *q, *r, *multiplier, *dual_step;
} Active;

static double dot(const double *a, const double *b, Index size) {
  double even = 0, odd = size % 2 ? a[size - 1] * b[size - 1] : 0;
  for (Index i = 0; i + 1 < size; i += 2) {
    even += a[i] * b[i];
    odd += a[i + 1] * b[i + 1];
  }
  return even + odd;
}

static void add_multiple(double *to, double factor, const double *v, Index n) {
  for (Index i = 0; i < n; i++)
    to[i] += factor * v[i];
}

/* Splits a normal into its parts along the rows of Q and a remainder, which
 * becomes the next row and whose length is returned. Gram-Schmidt needs its
 * second round for nearly dependent normals. */
static double split_normal(const Active *a, const double *normal) {
  const Index n = a->size;
  double *rest = a->q + a->count * n, *parts = a->r + a->count * n;
  memcpy(rest, normal, (size_t)n * sizeof *rest);
  memset(parts, 0, (size_t)n * sizeof *parts);
  for (int round = 0; round < 2; round++)
    for (Index k = 0; k < a->count; k++) {
      const double part = dot(a->q + k * n, rest, n);
      parts[k] += part;
      add_multiple(rest, -part, a->q + k * n, n);
    }
  return a->count < n ? sqrt(dot(rest, rest, n)) : 0;
}

/* How fast each multiplier falls as that of the new normal rises. */
static void find_dual_step(const Active *a) {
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

static void drop(Active *a, Index which) {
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

/* Moves z until the inequality holds, and drops each active one whose
 * multiplier reaches zero on the way. False if no move can help. */
static bool activate(Active *a, const double *normal, double least, double *z) {
  const Index n = a->size;
  for (double multiplier = 0;;) {
    const double length = split_normal(a, normal);
    find_dual_step(a);
    double step = length > DEPENDENT
                      ? (least - dot(normal, z, n)) / (length * length)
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

/* -1 if none is missed by more than `slack`. */
static Index most_violated(Inequalities s, const double *z, double slack) {
  Index worst = -1;
  for (Index i = 0; i < s.count; i++) {
    const double miss = s.least[i] - dot(s.normal + i * s.size, z, s.size);
    if (miss > slack) {
      slack = miss;
      worst = i;
    }
  }
  return worst;
}

double least_distance(Inequalities system, double limit, double *z,
                      double *scratch) {
  const Index n = system.size, square = n * (n + 1);
  Active active = {n,
                   0,
                   scratch,
                   scratch + square,
                   scratch + 2 * square,
                   scratch + 2 * square + n};
  memset(z, 0, (size_t)n * sizeof *z);
  double squared = 0;
  for (Index left = MOST_VISITS * system.count; left > 0 && squared <= limit;
       left--) {
    const Index i = most_violated(system, z, SLACK * sqrt(squared));
    if (i < 0 || !activate(&active, system.normal + i * n, system.least[i], z))
      break;
    squared = dot(z, z, n);
  }
  return squared;
}
