/* Builds the CDF through a set of quantiles. They are the edges of the bins of
 * a histogram. The density is the curve that shape/limiter.h fits to those
 * bins, starting from the estimates of density.h, so it has no mode that the
 * histogram lacks. */
#include "dist/from_quantiles/density.h"
#include "dist/from_quantiles/steps.h"
#include "dist/tail.h"
#include "shape/limiter.h"

enum { KNOT_DENSITY_ARRAYS = 5 };

Index most_knots(Index steps) { return (1 + MOST_PIECES_IN_BIN) * steps; }

size_t cdf_scratch_doubles(Index steps) {
  return (size_t)steps * (KNOT_DENSITY_ARRAYS + DENSITY_SCRATCH_ARRAYS);
}

static double gain_after(const Steps *steps, Index i) {
  return i + 1 < steps->n ? steps->below[i + 1] - steps->at[i] : 0;
}

static int middle_exponent(double least, double most) {
  const int low = ilogb(least), middle = low + (ilogb(most) - low) / 2;
  return (int)min_index(max_index(middle, -LARGEST_EXPONENT), LARGEST_EXPONENT);
}

static Units units_of(const Steps *steps) {
  double least = INFINITY, most = 0;
  double least_gain = steps->below[0] > 0 ? steps->below[0] : 1;
  for (Index i = 0; i + 1 < steps->n; i++) {
    least = lesser(least, steps->x[i + 1] - steps->x[i]);
    most = greater(most, steps->x[i + 1] - steps->x[i]);
    if (gain_after(steps, i) > 0)
      least_gain = lesser(least_gain, gain_after(steps, i));
  }
  return make_units(steps->n > 1 ? middle_exponent(least, most) : 0,
                    middle_exponent(least_gain, 1));
}

static KnotDensities bins_between(const Steps *steps, Units units,
                                  double *memory) {
  const Index n = steps->n;
  double *gap = memory, *secant = memory + n, *score = memory + 2 * n;
  Index pieces = 0;
  for (Index i = 0; i < n; i++) {
    if (gain_after(steps, i) == 0)
      continue;
    gap[pieces] = (steps->x[i + 1] - steps->x[i]) * units.per_x;
    secant[pieces] = gain_after(steps, i) * units.per_y / gap[pieces];
    score[pieces] = steps->score[i];
    score[++pieces] = steps->score[i + 1];
  }
  return (KnotDensities){{pieces + 1, gap, secant},
                         score,
                         steps->mass * units.per_y,
                         memory + 3 * n,
                         memory + 4 * n};
}

/* Whether the density falls to a bound faster than a parabola would. */
static bool is_far_bound(const Steps *steps, const KnotDensities *knots,
                         Side side) {
  const Mesh *mesh = &knots->mesh;
  return mesh->n > 2 && isinf(knots->score[knot_from(mesh, side, 0)]) &&
         gain_after(steps, side == LEFT ? 0 : steps->n - 2) > 0 &&
         knots->density[knot_from(mesh, side, 1)] >
             LEAST_POWER * mesh->secant[piece_from(mesh, side, 0)];
}

/* Replaces the piece next to a distant bound by a tail, so that stating the
 * bound changes the fit little. */
static void drop_bound(Steps *s, KnotDensities *knots, Side side) {
  const Index skip = side == LEFT;
  *s = (Steps){s->n - 1,     s->x + skip,     s->below + skip,
               s->at + skip, s->score + skip, s->mass};
  knots->mesh = (Mesh){knots->mesh.n - 1, knots->mesh.gap + skip,
                       knots->mesh.secant + skip};
  *knots = (KnotDensities){knots->mesh, knots->score + skip, knots->mass,
                           knots->density + skip, knots->slope + skip};
}

/* A density is at most this many times the highest bin's, unless a tail starts
 * higher. A peak between two low bins would otherwise reach 1.9. */
static const double HIGHEST_PEAK = 1.45;

/* These prevent holes in the density. Within a bin it stays above the first
 * share of the least of its mean and its end values. At a quantile it stays
 * above the second share of the higher bin. */
static const double LOWEST_TROUGH = 0.5, LOWEST_EDGE = 0.15;

/* Rounded quantiles give runs of equal bins, between which only a step is
 * monotone. A ripple of this share of the density keeps such a step gradual. */
static const double RIPPLE = 0.04;

/* The density where a tail starts, with a slope that leads towards the mean of
 * the outer bin. If the bins fall towards the tail, the density does not turn
 * up again. On a bound this returns NaN, and the limiter decides. */
static Tangent tail_start(const KnotDensities *knots, Side side) {
  const double least_fall = 0.1, steepest = 8;
  const Mesh *mesh = &knots->mesh;
  const Index end = knot_from(mesh, side, 0), piece = piece_from(mesh, side, 0);
  if (isinf(knots->score[end]))
    return (Tangent){NAN, NAN};
  const double mean = mesh->secant[piece];
  const double inner = mesh->secant[piece_from(mesh, side, mesh->n > 2)];
  const double rise = (mean - inner) / greater(mean, inner);
  const double most =
      rise > 0 ? 1 + steepest * rise * (mean / inner) : 1 + least_fall * rise;
  const double density = mesh->n > 2 ? lesser(knots->density[end], most * mean)
                                     : knots->density[end];
  const double line = outward(side) * (density - mean) / mesh->gap[piece];
  return (Tangent){density, median(0, knots->slope[end], steepest * line)};
}

/* On a bound, the first estimate comes from a parabola with the bin's mean and
 * the density at its other end. */
static void estimate_bound(const KnotDensities *knots, Side side) {
  const Mesh *mesh = &knots->mesh;
  const Index end = knot_from(mesh, side, 0), piece = piece_from(mesh, side, 0);
  const double mean = mesh->secant[piece],
               inner = knots->density[knot_from(mesh, side, 1)];
  knots->density[end] = greater(2 * mean - inner, 0);
  knots->slope[end] = outward(side) *
                      (4 * knots->density[end] + 2 * inner - 6 * mean) /
                      mesh->gap[piece];
}

/* Returns the bounds on the density. */
static Range limit_densities(const KnotDensities *knots,
                             const Runtime *runtime) {
  const Mesh *mesh = &knots->mesh;
  BinMeans bins = {mesh->n - 1,
                   mesh->gap,
                   mesh->secant,
                   {0, 0},
                   {tail_start(knots, LEFT), tail_start(knots, RIGHT)},
                   LOWEST_EDGE};
  for (Index i = 0; i < bins.n; i++)
    bins.bounds.high = greater(HIGHEST_PEAK * bins.mean[i], bins.bounds.high);
  for (Side side = LEFT; side <= RIGHT; side++) {
    if (isnan(bins.end[side].value))
      estimate_bound(knots, side);
    const double end = knots->density[knot_from(mesh, side, 0)];
    bins.bounds.high = greater(end, bins.bounds.high);
  }
  limit_edges(&bins, runtime, knots->density, knots->slope);
  return bins.bounds;
}

static void add_knot(Cdf *cdf, double x, double below, double above,
                     Tangent density) {
  cdf->x[cdf->n] = x;
  cdf->below[cdf->n] = below;
  cdf->above[cdf->n] = above;
  cdf->density[cdf->n] = density.value;
  cdf->slope[cdf->n++] = density.slope;
}

/* Adds one knot for each side of the step, or a single knot if the two would be
 * equal. */
static void add_step(Cdf *cdf, const Steps *steps, Index i, Tangent density) {
  const Tangent none = {0, 0};
  const double x = steps->x[i], below = steps->below[i], at = steps->at[i];
  const bool goes_left = i == 0 ? below > 0 || gain_after(steps, i) > 0
                                : gain_after(steps, i - 1) > 0;
  const bool goes_right =
      gain_after(steps, i) > 0 || (i == steps->n - 1 && (at < 1 || goes_left));
  add_knot(cdf, x, below, 1 - below, goes_left ? density : none);
  if (below < at || goes_left != goes_right)
    add_knot(cdf, x, at, 1 - at, goes_right ? density : none);
}

/* A knot is left out if its probability rounds to that of a neighbour. */
static void add_inner_knots(Cdf *cdf, const Steps *steps, Index i,
                            const KnotDensities *knots, Index piece,
                            Range bounds) {
  bounds.low = LOWEST_TROUGH *
               lesser(knots->mesh.secant[piece],
                      lesser(knots->density[piece], knots->density[piece + 1]));
  const Bin bin = {{steps->x[i], steps->x[i + 1]},
                   knots->mesh.gap[piece],
                   knots->mesh.secant[piece],
                   {{knots->density[piece], knots->slope[piece]},
                    {knots->density[piece + 1], knots->slope[piece + 1]}},
                   bounds,
                   TIED_DENSITIES / 32,
                   RIPPLE,
                   0};
  const ShapedBin shaped = shape_bin(&bin);
  const double gain = gain_after(steps, i),
               width = bin.edge[RIGHT] - bin.edge[LEFT];
  double share = 0;
  for (const BinKnot *k = shaped.knot + 1; k < shaped.knot + shaped.count;
       k++) {
    share += (k->x - k[-1].x) / width * (k[-1].mean / bin.mean);
    const double below = steps->at[i] + share * gain;
    const double above = (1 - steps->below[i + 1]) + (1 - share) * gain;
    const Index last = cdf->n - 1;
    if (below > cdf->below[last] && below < steps->below[i + 1])
      add_knot(cdf, k->x, below, lesser(above, cdf->above[last]), k->at);
  }
}

CdfOutcome cdf_from_steps(const Steps *all, const Runtime *runtime,
                          double *scratch, Cdf *cdf) {
  Steps steps = *all;
  if (!isfinite(steps.x[steps.n - 1] - steps.x[0]))
    return CDF_OVERFLOWS;
  cdf->n = 0;
  cdf->units = units_of(&steps);
  cdf->support[LEFT] = steps.below[0] == 0 ? steps.x[0] : -INFINITY;
  cdf->support[RIGHT] =
      steps.at[steps.n - 1] == 1 ? steps.x[steps.n - 1] : INFINITY;
  KnotDensities knots = bins_between(&steps, cdf->units, scratch);
  knots.density[0] = knots.slope[0] = 0;
  Range bounds = {0, 0};
  if (knots.mesh.n > 1) {
    estimate_density(&knots, runtime, scratch + KNOT_DENSITY_ARRAYS * steps.n);
    for (Side side = LEFT; side <= RIGHT; side++)
      if (is_far_bound(&steps, &knots, side))
        drop_bound(&steps, &knots, side);
    bounds = limit_densities(&knots, runtime);
  }
  for (Index i = 0, knot = 0; i < steps.n; i++) {
    add_step(cdf, &steps, i, (Tangent){knots.density[knot], knots.slope[knot]});
    if (gain_after(&steps, i) > 0)
      add_inner_knots(cdf, &steps, i, &knots, knot++, bounds);
    pause_now_and_then(runtime, i);
  }
  return finish_cdf(cdf);
}
