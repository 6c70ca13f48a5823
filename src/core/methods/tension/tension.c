/* The rational C2 spline of Sarfraz, "A smooth rational spline for visualizing
 * monotone data". Its tension is either given by the user (section 2) or chosen
 * to make it monotone (sections 3 and 4). */
#include "fit/estimate.h"
#include "fit/method.h"
#include "fit/slope_system.h"
#include "methods/tension/taut_string.h"

typedef struct {
  Parameter left, right;
} Settings;

static double starting_slope(const Job *job, Index knot) {
  return is_given(job->given.slope, knot) ? job->given.slope[knot]
                                          : arithmetic_slope(&job->mesh, knot);
}

static Status fit_tension(Job job) {
  const Settings *settings = job.settings;
  const Parameter left = job_parameter(&job, settings->left),
                  right = job_parameter(&job, settings->right);
  const EndRow ends[] = {{1, 0, starting_slope(&job, 0)},
                         {1, 0, starting_slope(&job, job.mesh.n - 1)}};
  for (Index i = 0; i + 1 < job.mesh.n; i++) {
    job.left_weight[i] = parameter_at(left, i);
    job.right_weight[i] = parameter_at(right, i);
  }
  return solve_slopes(job, left, right, ends);
}

static Complementarity set_up(Job *job) {
  const Mesh *mesh = &job->mesh;
  double *slope = job->out.slope, *state = take_array(job);
  double *rise = take_array(job);
  for (Index i = 0; i < mesh->n; i++) {
    const bool held = i == 0 || i == mesh->n - 1 || is_stationary(mesh, i) ||
                      is_given(job->given.slope, i);
    const double start = held ? starting_slope(job, i) : 0;
    state[i] = held ? HELD : FREE;
    slope[i] = fabs(admissible_slope(mesh, i, start));
    job->kept[i] = kept_share(fabs(start), slope[i]);
    if (i + 1 < mesh->n)
      rise[i] = fabs(mesh->secant[i]) * mesh->gap[i];
  }
  return (Complementarity){*mesh, slope, state, rise, job->scratch};
}

static Status fit_monotone_tension(Job job) {
  const Mesh *mesh = &job.mesh;
  double *slope = job.out.slope;
  const Complementarity problem = set_up(&job);
  guess_zero_slopes(&problem);
  const Status status = solve_complementarity(&problem, &job.runtime);
  /* Equations 23 and 26. */
  for (Index i = 0; i + 1 < mesh->n; i++)
    job.left_weight[i] = job.right_weight[i] =
        mesh->secant[i] == 0
            ? 3
            : (slope[i] + slope[i + 1]) / fabs(mesh->secant[i]);
  for (Index i = 0; i < mesh->n; i++)
    slope[i] *= sign_of(secant_after(mesh, i));
  return status;
}

static const Setting SETTINGS[] = {{SETTING(left), SETTING_PER_PIECE},
                                   {SETTING(right), SETTING_PER_PIECE},
                                   {0}};

const Method TENSION_METHODS[] = {{"tension", fit_tension, &RATIONAL_INNER_FORM,
                                   .arrays = 3, WITH_SETTINGS(SETTINGS)},
                                  {"monotone tension", fit_monotone_tension,
                                   &RATIONAL_INNER_FORM, .arrays = 6,
                                   .repairs = true},
                                  {0}};
