#include "fit/slope_system.h"

#include <R_ext/Lapack.h>

typedef struct {
  double *below, *diagonal, *above, *value;
} System;

/* Sarfraz's equation 11 over the sum of its two gaps. With weights of 3 it is
 * Kluge's equation 2, written for slopes. */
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

Status solve_slopes(Job job, Parameter left, Parameter right,
                    const EndRow *ends) {
  const int n = (int)job.mesh.n, columns = 1;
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
  int singular;
  F77_CALL(dgtsv)
  (&n, &columns, s.below, s.diagonal, s.above, s.value, &n, &singular);
  /* Pivoting can leave a held slope a bit off. */
  for (Index i = 0; job.given.slope && i < n; i++)
    if (is_given(job.given.slope, i))
      job.out.slope[i] = job.given.slope[i];
  return singular ? STATUS_SLOPE_OVERFLOW : STATUS_OK;
}
