/* Fits a surface: lays out the planes, estimates the goal, and approaches it
 * once from each axis. */
#include "fit/mesh.h"
#include "surface/planes.h"

/* z, eight derivatives, their goals, two moves and four bounds. */
enum { PLANE_COUNT = 1 + 2 * (NODE_SIZE - 1) + 2 + 4 };

/* Whole vectors, and one border node that two rows share. */
static Index padded_length(Index n) { return round_up_to_lanes(n) + 1; }

/* A border row lies before and after the grid, and a border node before it. */
static Index plane_origin(const Index *n) {
  return padded_length(n[AXIS_X]) + 1;
}

static size_t plane_doubles(const Index *n) {
  return (size_t)padded_length(n[AXIS_X]) * ((size_t)n[AXIS_Y] + 2) + 1;
}

static size_t reach_doubles(Index n) { return (size_t)padded_length(n) + 1; }

static size_t line_doubles(const SurfaceProblem *problem) {
  const Index longest = max_index(problem->n[AXIS_X], problem->n[AXIS_Y]);
  const size_t goal = goal_line_doubles(problem->method, longest);
  const size_t approach = approach_line_doubles(longest);
  return goal > approach ? goal : approach;
}

size_t surface_scratch_doubles(const SurfaceProblem *problem,
                               const Runtime *runtime) {
  const Index *n = problem->n;
  return PLANE_COUNT * plane_doubles(n) +
         2 * (reach_doubles(n[AXIS_X]) + reach_doubles(n[AXIS_Y])) +
         (size_t)runtime->threads * line_doubles(problem);
}

/* Hands out zeroed arrays. Their memory is touched here for the first time,
 * which is slow enough on a large grid to need pauses. */
typedef struct {
  double *next;
  const Runtime *runtime;
} PlaneMemory;

static double *take_zeros(PlaneMemory *memory, size_t count) {
  double *array = memset(memory->next, 0, count * sizeof *array);
  memory->next += count;
  take_pause(memory->runtime, NAN);
  return array;
}

static double *take_plane(PlaneMemory *memory, const Index *n) {
  return take_zeros(memory, plane_doubles(n)) + plane_origin(n);
}

static Planes lay_out_planes(const SurfaceProblem *problem,
                             PlaneMemory memory) {
  const Index *n = problem->n;
  Planes planes = {.n = {n[AXIS_X], n[AXIS_Y]},
                   .stride = {1, padded_length(n[AXIS_X])},
                   .per_thread = line_doubles(problem)};
  planes.z = take_plane(&memory, n);
  planes.wanted = take_plane(&memory, n);
  planes.move = take_plane(&memory, n);
  for (int k = 1; k < NODE_SIZE; k++) {
    planes.derivative[k % 3][k / 3] = take_plane(&memory, n);
    planes.goal[k % 3][k / 3] = take_plane(&memory, n);
  }
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    planes.at[axis] = problem->at[axis];
    planes.scale[axis] = problem->scale[axis];
    planes.least[axis] = take_plane(&memory, n);
    planes.most[axis] = take_plane(&memory, n);
    for (Side side = LEFT; side <= RIGHT; side++)
      planes.reach[axis][side] =
          take_zeros(&memory, reach_doubles(n[axis])) + 1;
  }
  planes.scratch = memory.next;
  return planes;
}

static void measure_axis(const double *at, Index n, double *scale,
                         double *const *reach) {
  for (Index i = 0; i < n; i++) {
    const double before = i > 0 ? at[i] - at[i - 1] : 0;
    const double after = i + 1 < n ? at[i + 1] - at[i] : 0;
    scale[i] = greater(before, after);
    reach[LEFT][i] = -before / scale[i];
    reach[RIGHT][i] = after / scale[i];
  }
}

/* The unit depends only on the extremes of z, for which NaN does not count. */
static bool choose_z_exponent(const double *z, Index count, int *exponent) {
  double low = 0, high = 0, least = INFINITY;
  for (Index k = 0; k < count; k++) {
    low = lesser(z[k], low);
    high = greater(z[k], high);
    least = z[k] == 0 ? least : lesser(fabs(z[k]), least);
  }
  const double smallest = isinf(least) ? 0 : high > 0 ? least : -least;
  return choose_y_exponent((const double[]){low, high, smallest}, 3, exponent);
}

static void copy_table(const SurfaceProblem *problem, const Planes *planes) {
  const Index *n = problem->n;
  const double per_z = power_of_two(-problem->exponent);
  double *bordered = planes->z - plane_origin(n);
  for (size_t k = 0; k < plane_doubles(n); k++)
    bordered[k] = NAN;
  for (Index j = 0; j < n[AXIS_Y]; j++)
    for (Index i = 0; i < n[AXIS_X]; i++)
      planes->z[i + j * planes->stride[AXIS_Y]] =
          problem->z[i + j * n[AXIS_X]] * per_z;
}

typedef struct {
  const SurfaceProblem *problem;
  const Planes *planes;
  bool is_first;
} Averaging;

/* Adds half of each derivative to the nodes, and zeroes it for the next run. */
static void average_rows(void *context, Index begin, Index end, int thread) {
  const Averaging *a = context;
  const Index length = a->planes->n[AXIS_X], row = a->planes->stride[AXIS_Y];
  (void)thread;
  for (Index j = begin; j < end; j++)
    for (Index i = 0; i < length; i++) {
      double *node = a->problem->nodes + NODE_SIZE * (i + j * length);
      const double z = a->problem->z[i + j * length];
      node[0] = isnan(z) ? not_available() : z;
      for (int k = 1; k < NODE_SIZE; k++) {
        double *derivative = a->planes->derivative[k % 3][k / 3] + i + j * row;
        node[k] = (a->is_first ? 0 : node[k]) + *derivative / 2;
        *derivative = 0;
      }
    }
}

/* The constraints are convex, so the mean of two runs satisfies them too. */
Status fit_surface(SurfaceProblem *problem, const Runtime *runtime,
                   double *scratch) {
  const Index *n = problem->n;
  if (!choose_z_exponent(problem->z, n[AXIS_X] * n[AXIS_Y], &problem->exponent))
    return STATUS_Y_OVERFLOW;
  const Planes planes =
      lay_out_planes(problem, (PlaneMemory){scratch, runtime});
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++)
    measure_axis(problem->at[axis], n[axis], problem->scale[axis],
                 planes.reach[axis]);
  copy_table(problem, &planes);
  if (!estimate_goal(&planes, problem->method, runtime))
    return STATUS_SLOPE_OVERFLOW;
  const Planes views[] = {planes, transposed(&planes)};
  for (int run = 0; run < 2; run++) {
    approach_goal(views + run, runtime);
    run_lines(runtime, n[AXIS_Y], n[AXIS_X], average_rows,
              &(Averaging){problem, &planes, run == 0});
  }
  return STATUS_OK;
}
