/* Values and derivatives of a surface. Points inside complete cells go through
 * the kernels in batches, and the others are answered one at a time. */
#include "curve/locate.h"
#include "query/kernels.h"
#include "surface/kernels.h"

Index guide_length(const Surface *surface) {
  return GUIDE_PER_KNOT * (surface->axis[AXIS_X].n + surface->axis[AXIS_Y].n);
}

void guide_surface(Surface *surface, int32_t *memory) {
  for (Curve *axis = surface->axis; axis < surface->axis + 2; axis++) {
    build_guide(axis, memory);
    axis->guide = memory;
    axis->cells_per_x = guide_density(axis);
    memory += GUIDE_PER_KNOT * axis->n;
  }
}

static bool is_value(const int *order) {
  return order[AXIS_X] == 0 && order[AXIS_Y] == 0;
}

/* A derivative from the kernel, for the cell that starts at these lines. */
static Wide in_user_units(const Surface *surface, const Index *line,
                          const int *order, double derivative) {
  Wide result = {derivative + 0.0, surface->exponent};
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    const double *start = surface->axis[axis].x + line[axis];
    const Wide width = widen(start[1] - start[0], 0);
    for (int k = 0; k < order[axis]; k++)
      result = (Wide){result.significand / width.significand,
                      result.exponent - width.exponent};
  }
  return result;
}

static Wide in_cell(const Surface *surface, const Index *line, const double *at,
                    const int *order) {
  double result;
  patch_kernels(BACKEND_PORTABLE)
      ->evaluate(surface, &(PatchPoints){1, {at, at + 1}, {line, line + 1}},
                 order, &result);
  return is_value(order) ? (Wide){result, 0}
                         : in_user_units(surface, line, order, result);
}

/* A derivative across a grid line is the same on both sides, so where the cell
 * after the line lacks a node, the cell before it may answer. */
static Wide within_grid(const Surface *surface, const double *at,
                        const int *order) {
  Index last[2], first[2];
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    const Index line = last[axis] = locate(surface->axis + axis, at[axis]);
    first[axis] = line - (order[axis] > 0 && line > 0 &&
                          at[axis] == surface->axis[axis].x[line]);
  }
  for (Index j = last[AXIS_Y]; j >= first[AXIS_Y]; j--)
    for (Index i = last[AXIS_X]; i >= first[AXIS_X]; i--) {
      const Wide result = in_cell(surface, (const Index[]){i, j}, at, order);
      if (!isnan(result.significand))
        return result;
    }
  return (Wide){NAN, 0};
}

/* value + slope * (at - end), which may be far outside the doubles. */
static Wide along_tangent(Wide value, Wide slope, double at, double end) {
  if (slope.significand == 0 || isnan(value.significand))
    return value;
  if (!isfinite(at) || !isfinite(slope.significand))
    return (Wide){slope.significand * (at - end) * INFINITY, 0};
  if (!isfinite(value.significand))
    return value;
  return wide_plus(widen(value.significand, value.exponent),
                   wide_times(widen(slope.significand, slope.exponent),
                              wide_difference(at, end)));
}

/* Beyond the grid the rule is applied along x, to values that it may itself
 * have extended along y. That continues a bilinear table exactly. */
Wide surface_derivative(const Surface *surface, const double *at,
                        const int *order) {
  if (isnan(at[AXIS_X]) || isnan(at[AXIS_Y]))
    return (Wide){NAN, 0};
  const int axis = is_beyond(surface->axis, at[AXIS_X]) ? AXIS_X : AXIS_Y;
  const Curve *lines = surface->axis + axis;
  if (!is_beyond(lines, at[axis]))
    return within_grid(surface, at, order);
  if (surface->rule != RULE_LINEAR && surface->rule != RULE_CONSTANT)
    return (Wide){NAN, 0};
  double end[] = {at[AXIS_X], at[AXIS_Y]};
  int end_order[] = {order[AXIS_X], order[AXIS_Y]};
  end[axis] = lines->x[at[axis] < lines->x[0] ? 0 : lines->n - 1];
  const int degree = surface->rule == RULE_LINEAR;
  end_order[axis] = degree;
  const Wide leading = surface_derivative(surface, end, end_order);
  if (order[axis] == degree || isnan(leading.significand))
    return leading;
  if (order[axis] > degree)
    return (Wide){0, 0};
  return along_tangent(surface_derivative(surface, end, order), leading,
                       at[axis], end[axis]);
}

static double answer_alone(const Surface *surface, const double *at,
                           const int *order) {
  const Wide result = surface_derivative(surface, at, order);
  return isnan(result.significand) ? not_available() : narrow(result);
}

typedef struct {
  const Surface *surface;
  const SurfaceQueries *queries;
  Backend backend;
  double *out;
} SurfaceAnswers;

/* One coordinate of a batch, padded to whole vectors in `spare` if need be. */
static const double *coordinates(const SurfaceQueries *queries, int axis,
                                 Index first, Index count, double *spare) {
  const Index step = queries->step[axis];
  const double *at = queries->at[axis] + first * step;
  if (step == 1 && count == round_up_to_lanes(count))
    return at;
  for (Index j = 0; j < round_up_to_lanes(count); j++)
    spare[j] = at[min_index(j, count - 1) * step];
  return spare;
}

/* The kernel has evaluated a stand-in for each point that is outside. */
static void discard_outside(const Located *found, double *result) {
  for (Index word = 0; word < BATCH_SIZE / 64; word++)
    for (uint64_t bits = found->outside[word]; bits; bits &= bits - 1)
      result[64 * word + lowest_bit(bits)] = NAN;
}

static void answer_batch(const SurfaceAnswers *a, Index first, Index count) {
  const int *order = a->queries->order;
  const Index padded = round_up_to_lanes(count);
  double spare[2][BATCH_SIZE], result[BATCH_SIZE];
  const double *at[2];
  Located found[2];
  for (int axis = AXIS_X; axis <= AXIS_Y; axis++) {
    at[axis] = coordinates(a->queries, axis, first, count, spare[axis]);
    locate_kernels(a->backend)
        ->pieces(a->surface->axis + axis, at[axis], padded, found + axis);
  }
  const PatchPoints points = {padded,
                              {found[AXIS_X].x, found[AXIS_Y].x},
                              {found[AXIS_X].piece, found[AXIS_Y].piece}};
  patch_kernels(a->backend)->evaluate(a->surface, &points, order, result);
  for (Index j = 0; j < count && !is_value(order); j++) {
    const Index line[] = {found[AXIS_X].piece[j], found[AXIS_Y].piece[j]};
    result[j] = narrow(in_user_units(a->surface, line, order, result[j]));
  }
  discard_outside(found + AXIS_X, result);
  discard_outside(found + AXIS_Y, result);
  for (Index j = 0; j < count; j++) {
    if (SELDOM(isnan(result[j])))
      result[j] = answer_alone(
          a->surface, (const double[]){at[AXIS_X][j], at[AXIS_Y][j]}, order);
    a->out[first + j] = result[j];
  }
}

static void answer_points(void *context, Index begin, Index end, int thread) {
  (void)thread;
  for (Index first = begin; first < end; first += BATCH_SIZE)
    answer_batch(context, first, min_index(end - first, BATCH_SIZE));
}

void evaluate_surface(const Surface *surface, const Runtime *runtime,
                      const SurfaceQueries *queries, double *out) {
  if (queries->count == 1)
    *out = answer_alone(
        surface, (const double[]){*queries->at[AXIS_X], *queries->at[AXIS_Y]},
        queries->order);
  else
    run_chunks(runtime, queries->count, CHEAP_GRAIN / 4, answer_points,
               &(SurfaceAnswers){surface, queries, runtime->backend, out});
}
