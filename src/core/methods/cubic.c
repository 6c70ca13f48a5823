/* Kluge, "Cubic splines": the C2 spline (section 1.1), the C1 Hermite spline
 * (1.2) and the monotone repair (1.3). Also PCHIP, as in SciPy and MATLAB. */
#include "methods/cubic.h"

#include "fit/estimate.h"
#include "fit/method.h"
#include "fit/slope_system.h"

typedef struct {
  bool monotone, left_not_a_knot, right_not_a_knot;
} Settings;

static bool asks_not_a_knot(const Job *job, Side side) {
  const Settings *settings = job->settings;
  return side == LEFT ? settings->left_not_a_knot : settings->right_not_a_knot;
}

static bool is_not_a_knot(const Job *job, Side side) {
  const Index knot = knot_from(&job->mesh, side, 0);
  return asks_not_a_knot(job, side) && !is_given(job->given.slope, knot) &&
         !is_given(job->given.curvature, knot);
}

/* Whether an end can use the not-a-knot condition. With too few points, the end
 * piece is a parabola instead. Two points with no other condition give a
 * straight line, as they do with natural ends. */
static bool drops_knot(const Job *job, Side side) {
  const int requests = is_not_a_knot(job, LEFT) + is_not_a_knot(job, RIGHT);
  return is_not_a_knot(job, side) && job->mesh.n >= 2 + requests;
}

/* The equation for an end that has a given slope, a parabolic piece, or a given
 * second derivative (zero at a natural end). */
static EndRow simple_end(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  const Index knot = knot_from(mesh, side, 0),
              piece = piece_from(mesh, side, 0);
  const double secant = mesh->secant[piece];
  if (is_given(job->given.slope, knot))
    return (EndRow){1, 0, job->given.slope[knot]};
  if (is_not_a_knot(job, side) &&
      (mesh->n > 2 || !is_not_a_knot(job, side == LEFT ? RIGHT : LEFT)))
    return (EndRow){1, 1, 2 * secant};
  const double bend = is_given(job->given.curvature, knot)
                          ? job->given.curvature[knot] * mesh->gap[piece] / 2
                          : 0;
  return (EndRow){2, 1, 3 * secant + (side == LEFT ? -bend : bend)};
}

/* The equation that gives the two end pieces equal third derivatives. `beyond`
 * is the third slope from the end, or NaN to eliminate that slope using the
 * spline's next equation. */
static EndRow not_a_knot_end(const Mesh *mesh, Side side, double beyond) {
  const Index outer = piece_from(mesh, side, 0),
              inner = piece_from(mesh, side, 1);
  const double ratio = mesh->gap[outer] / mesh->gap[inner];
  const double first = mesh->secant[outer], second = mesh->secant[inner];
  if (isnan(beyond)) {
    const double share = 1 / (1 + 1 / ratio), rest = 1 / (1 + ratio);
    return (EndRow){rest, 1,
                    (2 + share) * rest * first + share * share * second};
  }
  return (EndRow){1, 1 - ratio * ratio,
                  2 * first + ratio * ratio * (beyond - 2 * second)};
}

/* Not-a-knot is possible only if no slope is given at the second knot. */
static EndRow spline_end(const Job *job, Side side) {
  if (drops_knot(job, side) &&
      !is_given(job->given.slope, knot_from(&job->mesh, side, 1)))
    return not_a_knot_end(&job->mesh, side, NAN);
  return simple_end(job, side);
}

static Status solve_spline(const Job *job) {
  const double three = 3;
  const EndRow ends[] = {spline_end(job, LEFT), spline_end(job, RIGHT)};
  return solve_slopes(*job, (Parameter){&three, 0}, (Parameter){&three, 0},
                      ends);
}

static void set_hermite_end(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  double *slope = job->out.slope;
  const EndRow row =
      drops_knot(job, side)
          ? not_a_knot_end(mesh, side, slope[knot_from(mesh, side, 2)])
          : simple_end(job, side);
  slope[knot_from(mesh, side, 0)] =
      (row.value - row.next * slope[knot_from(mesh, side, 1)]) / row.own;
}

/* With three points, a not-a-knot end depends on the other end's slope, so it
 * is set last. */
static void set_both_ends(const Job *job, void (*set)(const Job *, Side)) {
  const Side last = drops_knot(job, LEFT) ? LEFT : RIGHT;
  set(job, last == LEFT ? RIGHT : LEFT);
  set(job, last);
}

static void set_inner_slopes(const Job *job,
                             double (*estimate)(const Mesh *, Index)) {
  for (Index i = 1; i + 1 < job->mesh.n; i++)
    job->out.slope[i] = is_given(job->given.slope, i) ? job->given.slope[i]
                                                      : estimate(&job->mesh, i);
}

/* Step 3: scales a piece's two slopes into the circle of equation 4. */
static void pull_into_circle(double secant, double *slope) {
  const double larger = greater(fabs(slope[0]), fabs(slope[1]));
  if (larger <= 2 * fabs(secant))
    return;
  const double a = slope[0] / larger, b = slope[1] / larger;
  const double allowed = 3 * fabs(secant) / sqrt(a * a + b * b);
  if (allowed < larger) {
    slope[0] = a * allowed;
    slope[1] = b * allowed;
  }
}

/* PCHIP's condition instead: each slope is at most three times the secant. */
static void pull_into_square(double secant, double *slope) {
  slope[0] = median(0, slope[0], 3 * secant);
  slope[1] = median(0, slope[1], 3 * secant);
}

static void repair_slopes(const Job *job, void (*pull)(double, double *)) {
  const Mesh *mesh = &job->mesh;
  const Settings *settings = job->settings;
  double *slope = job->out.slope, *start = job->kept;
  memcpy(start, slope, (size_t)mesh->n * sizeof *slope);
  if (settings->monotone) {
    for (Index i = 0; i < mesh->n; i++)
      slope[i] = admissible_slope(mesh, i, slope[i]);
    for (Index i = 0; i + 1 < mesh->n; i++)
      pull(mesh->secant[i], slope + i);
  }
  for (Index i = 0; i < mesh->n; i++)
    job->kept[i] = kept_share(start[i], slope[i]);
}

static Status finish_slopes(const Job *job, void (*pull)(double, double *)) {
  for (Index i = 0; i < job->mesh.n; i++)
    if (!isfinite(job->out.slope[i]))
      return STATUS_SLOPE_OVERFLOW;
  repair_slopes(job, pull);
  return STATUS_OK;
}

static Status fit_spline(Job job) {
  const Status status = solve_spline(&job);
  return status == STATUS_OK ? finish_slopes(&job, pull_into_circle) : status;
}

Status fit_natural_spline(Job job, bool monotone) {
  job.settings = &(Settings){.monotone = monotone};
  return fit_spline(job);
}

/* One piece has no inner slope, and its two end conditions are coupled. */
static Status fit_hermite(Job job) {
  if (job.mesh.n == 2)
    return fit_spline(job);
  set_inner_slopes(&job, three_point_slope);
  set_both_ends(&job, set_hermite_end);
  return finish_slopes(&job, pull_into_circle);
}

/* The harmonic mean of the secants, with Fritsch and Butland's weights. */
static double pchip_slope(const Mesh *mesh, Index knot) {
  const double before = mesh->gap[knot - 1], after = mesh->gap[knot];
  return harmonic_slope(mesh, knot, before + 2 * after, 2 * before + after);
}

static bool has_end_condition(const Job *job, Side side) {
  const Index knot = knot_from(&job->mesh, side, 0);
  return asks_not_a_knot(job, side) || is_given(job->given.slope, knot) ||
         is_given(job->given.curvature, knot);
}

static void set_pchip_end(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  const Index knot = knot_from(mesh, side, 0);
  if (has_end_condition(job, side))
    set_hermite_end(job, side);
  else
    job->out.slope[knot] =
        median(0, three_point_slope(mesh, knot), 3 * secant_after(mesh, knot));
}

static Status fit_pchip(Job job) {
  if (job.mesh.n == 2)
    return fit_spline(job);
  set_inner_slopes(&job, pchip_slope);
  set_both_ends(&job, set_pchip_end);
  return finish_slopes(&job, pull_into_square);
}

static const Setting SETTINGS[] = {{SETTING(monotone), SETTING_FLAG},
                                   {SETTING(left_not_a_knot), SETTING_FLAG},
                                   {SETTING(right_not_a_knot), SETTING_FLAG},
                                   {0}};

#define CUBIC                                                                  \
  &CUBIC_FORM, SPLINE_ARRAYS, WITH_SETTINGS(SETTINGS), .reach = SPLINE_REACH,  \
                                                       .repairs = true

const Method CUBIC_METHODS[] = {{"spline", fit_spline, CUBIC},
                                {"hermite", fit_hermite, CUBIC},
                                {"pchip", fit_pchip, CUBIC},
                                {0}};
