/* The methods "quintic" and "quadratic". Each curve is the derivative of a
 * spline through the cumulative total, whose secants are the averages (Kluge
 * 2021, Cubic splines, appendix). So the `slope` of that total is the curve's
 * value, and its `curvature` is the curve's slope. */
#include "fit/estimate.h"
#include "methods/bins/bins.h"
#include "methods/cubic.h"

/* The estimate at the knot `count` places from an end, using the `points`
 * points nearest to that end. */
static Estimate near_end(const Mesh *mesh, Side side, Index count,
                         Index points) {
  const Index first = side == LEFT ? 0 : mesh->n - points;
  const Mesh part = {points, mesh->gap + first, mesh->secant + first};
  return stencil_estimate(&part, knot_from(&part, side, count), NULL);
}

/* Averages are noisy. At an end, a seven-point stencil multiplies their noise
 * by 6.5, and a four-point stencil by only 2.2. So the four-point estimate is
 * used, but kept near the six-point one: within this multiple of the difference
 * between six and seven points, which measures the noise. */
static const double END_NOISE = 0.5;

/* The seven-point estimate is used if the seventh point changes it by less than
 * the fraction CONVERGED of what the last three points do, as happens on a
 * smooth curve. For continuity, the result may then differ from it by
 * END_TRANSITION times the amount by which that test fails. A larger CONVERGED
 * makes fits to real data more sensitive. */
static const double CONVERGED = 0.1, END_TRANSITION = 3;

/* Combines the estimates from four, six and seven points. */
static double damped_estimate(double four, double six, double seven) {
  const double last = fabs(seven - six), noise = END_NOISE * last;
  const double room =
      END_TRANSITION * greater(last - CONVERGED * fabs(seven - four), 0);
  return clamp(median(six - noise, four, six + noise), seven - room,
               seven + room);
}

static void damp_end(const Job *job, Side side) {
  enum { FEW = 4 };
  for (Index count = 0; count < 2; count++) {
    const Estimate few = near_end(&job->mesh, side, count, FEW);
    const Estimate more = near_end(&job->mesh, side, count, STENCIL - 1);
    const Estimate all = near_end(&job->mesh, side, count, STENCIL);
    set_estimate(job->out, knot_from(&job->mesh, side, count),
                 (Estimate){damped_estimate(few.slope, more.slope, all.slope),
                            damped_estimate(few.curvature, more.curvature,
                                            all.curvature)});
  }
}

/* Limits the edges of a bin to what floating point can resolve within it. A bin
 * too narrow for hidden knots stays within the bounds if its ends are level,
 * and no further from its mean than the opposite bound is. In a wider bin, the
 * shortest possible layer must be able to compensate for each end. */
static void fit_to_doubles(const Bins *bins, Index bin, Derivatives edges) {
  const double shortest = shortest_layer(bin_edges(bins, bin)),
               mean = bin_mean(bins, bin);
  const bool has_layers = shortest < LONGEST_UNRESOLVED;
  const double reach = has_layers ? 0.5 / shortest : 1;
  for (Index edge = bin; edge <= bin + 1; edge++) {
    const double y = edges.slope[edge];
    edges.slope[edge] = clamp(y, mean - reach * (bins->bounds.high - mean),
                              mean + reach * (mean - bins->bounds.low));
    if (!has_layers || edges.slope[edge] != y)
      edges.curvature[edge] = 0;
  }
}

static Tangent fixed_end(const Bins *bins, Side side) {
  return bins->end[side].kind == END_FREE ? (Tangent){NAN, NAN}
                                          : bins->end[side].at;
}

static Tangent curve_at_edge(Derivatives total, Index edge) {
  return (Tangent){total.slope[edge],
                   total.curvature ? total.curvature[edge] : 0};
}

static void add_last_edge(const Bins *bins, Derivatives total, Pieces *pieces) {
  const Index last = bins->count - bins->pad;
  add_bin_knot(pieces,
               (BinKnot){bin_edges(bins, last - 1)[RIGHT],
                         curve_at_edge(total, last), 0},
               0);
}

/* An edge counts as repaired if the limiter moved it by more than rounding. */
static bool is_repaired(const Bins *bins, Index bin, Tangent estimate,
                        Tangent limited) {
  const double moved =
      fabs(limited.value - estimate.value) +
      fabs(limited.slope - estimate.slope) * bin_width(bins, bin);
  return !(moved <= 256 * bin_noise(bins, bin) * fabs(bin_mean(bins, bin)));
}

static void add_shaped_bin(const Bins *bins, const BinMeans *means, Index bin,
                           Derivatives total, Pieces *pieces) {
  const double *edge = bin_edges(bins, bin);
  const ShapedBin shaped = shape_bin(
      &(Bin){{edge[LEFT], edge[RIGHT]},
             bin_width(bins, bin),
             bin_mean(bins, bin),
             {curve_at_edge(total, bin), curve_at_edge(total, bin + 1)},
             bins->bounds,
             bin_noise(bins, bin),
             0,
             prominence(means, bin)});
  for (int k = 0; k < shaped.count; k++)
    add_bin_knot(pieces, shaped.knot[k],
                 (k > 0) * KNOT_HIDDEN | shaped.overshoots * PIECE_EXCUSED);
}

Status fit_quintic_bins(Job job, const Bins *bins, Pieces *pieces) {
  const Derivatives estimates = job.out = take_derivatives(&job),
                    total = take_derivatives(&job);
  const Index last = bins->count - bins->pad;
  stencil_estimates(job);
  for (Side side = LEFT; side <= RIGHT && job.mesh.n >= STENCIL; side++)
    damp_end(&job, side);
  for (Index i = 0; i < job.mesh.n; i++)
    set_estimate(total, i, estimate_at(estimates, i));
  const BinMeans means = {bins->count,
                          job.mesh.gap,
                          job.mesh.secant,
                          bins->bounds,
                          {fixed_end(bins, LEFT), fixed_end(bins, RIGHT)},
                          0};
  limit_edges(&means, &job.runtime, total.slope, total.curvature);
  for (Index bin = 0; bin < bins->count; bin++)
    fit_to_doubles(bins, bin, total);
  for (Index edge = bins->pad; edge <= last; edge++) {
    const Index first = pieces->n;
    if (edge < last)
      add_shaped_bin(bins, &means, edge, total, pieces);
    else
      add_last_edge(bins, total, pieces);
    pieces->kept[first] = !is_repaired(bins, min_index(edge, last - 1),
                                       curve_at_edge(estimates, edge),
                                       curve_at_edge(total, edge));
    pause_now_and_then(&job.runtime, edge);
  }
  return STATUS_OK;
}

/* A parabola is non-negative if its ends are at most three times its mean. */
Status fit_quadratic_bins(Job job, const Bins *bins, Pieces *pieces) {
  const bool is_nonnegative = bins->bounds.low == 0;
  const Derivatives total = job.out = (Derivatives){take_array(&job), NULL};
  job.kept = take_array(&job);
  for (Index i = 0; i < job.mesh.n; i++)
    job.kept[i] = 1;
  const Status status = fit_natural_spline(job, is_nonnegative);
  if (status != STATUS_OK)
    return status;
  for (Side side = LEFT; side <= RIGHT; side++) {
    const double most =
        is_nonnegative ? 3 * bin_mean(bins, bin_from(bins, side, 0)) : INFINITY;
    if (bins->end[side].kind != END_FREE)
      total.slope[knot_from(&job.mesh, side, 0)] =
          lesser(bins->end[side].at.value, most);
  }
  for (Index bin = bins->pad; bin < bins->count - bins->pad; bin++)
    add_bin_knot(pieces,
                 (BinKnot){bin_edges(bins, bin)[LEFT],
                           curve_at_edge(total, bin), bin_mean(bins, bin)},
                 0);
  add_last_edge(bins, total, pieces);
  memcpy(pieces->kept, job.kept + bins->pad,
         (size_t)pieces->n * sizeof(double));
  return STATUS_OK;
}
