#include "fit/slope_system.h"

typedef struct {
  double *below, *diagonal, *above, *value;
} System;

/* Sarfraz's equation 11, divided by the sum of its two gaps. With weights of 3
 * it is Kluge's equation 2, written for slopes. */
static void set_inner_row(const System *s, const Mesh *mesh, Index i,
                          Parameter left, Parameter right) {
  const double per_span = 1 / (mesh->gap[i - 1] + mesh->gap[i]);
  const double before = mesh->gap[i] * per_span;
  const double after = mesh->gap[i - 1] * per_span;
  s->below[i - 1] = before;
  s->above[i] = after;
  s->diagonal[i] = before * (parameter_at(right, i - 1) - 1) +
                   after * (parameter_at(left, i) - 1);
  s->value[i] = before * parameter_at(left, i - 1) * mesh->secant[i - 1] +
                after * parameter_at(right, i) * mesh->secant[i];
}

static void hold_inner_slope(const System *s, Index i, double slope) {
  s->below[i - 1] = s->above[i] = 0;
  s->diagonal[i] = 1;
  s->value[i] = slope;
}

static void swap(double *a, double *b) {
  const double kept = *a;
  *a = *b;
  *b = kept;
}

/* Eliminates the entry below the diagonal of row i. Partial pivoting is needed
 * because a not-a-knot row is not diagonally dominant. Swapping two rows
 * creates a second entry above the diagonal, which is stored in place of the
 * eliminated one. */
static void eliminate(const System *s, Index i, bool is_last) {
  double lower = s->below[i], next_above = is_last ? 0 : s->above[i + 1];
  s->below[i] = 0;
  if (fabs(lower) > fabs(s->diagonal[i])) {
    swap(s->diagonal + i, &lower);
    swap(s->above + i, s->diagonal + i + 1);
    swap(s->below + i, &next_above);
    swap(s->value + i, s->value + i + 1);
  }
  const double factor = lower / s->diagonal[i];
  s->diagonal[i + 1] -= factor * s->above[i];
  s->above[i + 1] = next_above - factor * s->below[i];
  s->value[i + 1] -= factor * s->value[i];
}

/* Leaves the solution in `value`. Returns false if the system is singular. */
static bool solve_tridiagonal(const System *s, Index n) {
  for (Index i = 0; i + 1 < n; i++)
    eliminate(s, i, i + 2 == n);
  bool is_solved = true;
  double next = 0, after_next = 0;
  s->above[n - 1] = s->below[n - 1] = 0;
  for (Index i = n - 1; i >= 0; i--) {
    s->value[i] =
        (s->value[i] - s->above[i] * next - s->below[i] * after_next) /
        s->diagonal[i];
    is_solved &= s->diagonal[i] != 0;
    after_next = next;
    next = s->value[i];
  }
  return is_solved;
}

Status solve_slopes(Job job, Parameter left, Parameter right,
                    const EndRow *ends) {
  const Index n = job.mesh.n;
  System s = {.value = job.out.slope};
  s.below = take_array(&job);
  s.diagonal = take_array(&job);
  s.above = take_array(&job);
  for (Index i = 1; i + 1 < n; i++)
    if (is_given(job.given.slope, i))
      hold_inner_slope(&s, i, job.given.slope[i]);
    else
      set_inner_row(&s, &job.mesh, i, left, right);
  s.diagonal[0] = ends[LEFT].own;
  s.above[0] = ends[LEFT].next;
  s.value[0] = ends[LEFT].value;
  s.diagonal[n - 1] = ends[RIGHT].own;
  s.below[n - 2] = ends[RIGHT].next;
  s.value[n - 1] = ends[RIGHT].value;
  const bool is_solved = solve_tridiagonal(&s, n);
  /* Pivoting can add a rounding error to a given slope. */
  for (Index i = 0; job.given.slope && i < n; i++)
    if (is_given(job.given.slope, i))
      job.out.slope[i] = job.given.slope[i];
  return is_solved ? STATUS_OK : STATUS_SLOPE_OVERFLOW;
}
