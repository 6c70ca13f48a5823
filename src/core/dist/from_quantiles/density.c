#include "dist/from_quantiles/density.h"

#include "fit/estimate.h"

/* The number of knots over which errors are averaged. */
enum { NEARBY = 5 };

/* A scale's error must be this many times less than a straight line's for it to
 * have the weight of the cautious estimate. Tuned on noisy forecasts. */
static const double REQUIRED_GAIN = 4;

typedef enum { NORMAL, LOGARITHMIC, PLAIN, SCALES } ScaleKind;

/* On the plain scale, the CDF as a function of x. On the others, w as a
 * function of z, where w is x or log(to_left) - log(to_right). */
typedef struct {
  ScaleKind kind;
  Mesh mesh;
  Index first;                      /* the knot at which the mesh starts */
  const double *to_left, *to_right; /* infinite where there is no bound */
  double *error;
  Derivatives stencil;
} QuantileScale;

static double *take(double **scratch, Index n) {
  *scratch += n;
  return *scratch - n;
}

static QuantileScale normal_scale(const KnotDensities *knots,
                                  double **scratch) {
  const Index n = knots->mesh.n, first = isinf(knots->score[0]) ? 1 : 0;
  const Index last = n - 1 - (isinf(knots->score[n - 1]) ? 1 : 0);
  double *gap = take(scratch, n), *secant = take(scratch, n);
  for (Index i = first; i < last; i++) {
    gap[i - first] = knots->score[i + 1] - knots->score[i];
    secant[i - first] = knots->mesh.gap[i] / gap[i - first];
  }
  return (QuantileScale){
      NORMAL, {last - first + 1, gap, secant}, .first = first};
}

static const double *distances_to_bound(const KnotDensities *knots, Side side,
                                        double **scratch) {
  const Mesh *mesh = &knots->mesh;
  double *distance = take(scratch, mesh->n);
  const Index end = knot_from(mesh, side, 0);
  distance[end] = isfinite(knots->score[end]) ? INFINITY : 0;
  for (Index k = 1; k < mesh->n; k++)
    distance[knot_from(mesh, side, k)] =
        distance[knot_from(mesh, side, k - 1)] +
        mesh->gap[piece_from(mesh, side, k - 1)];
  return distance;
}

static QuantileScale log_scale(const KnotDensities *knots, QuantileScale scale,
                               double **scratch) {
  double *secant = take(scratch, knots->mesh.n);
  scale.kind = LOGARITHMIC;
  scale.to_left = distances_to_bound(knots, LEFT, scratch);
  scale.to_right = distances_to_bound(knots, RIGHT, scratch);
  for (Index k = 0, i = scale.first; k + 1 < scale.mesh.n; k++, i++) {
    const double gap = knots->mesh.gap[i];
    secant[k] =
        (log1p(gap / scale.to_left[i]) + log1p(gap / scale.to_right[i + 1])) /
        scale.mesh.gap[k];
  }
  scale.mesh.secant = secant;
  return scale;
}

static bool is_end(const Mesh *mesh, Index knot) {
  return knot == 0 || knot == mesh->n - 1;
}

static double rise_of(const Mesh *mesh, Index piece) {
  return piece >= 0 && piece < mesh->n - 1
             ? mesh->secant[piece] * mesh->gap[piece]
             : 0;
}

/* An error as a share of the rise over the two gaps around the knot, up to 1.
 */
static double relative_error(const Mesh *mesh, Index knot, double error) {
  return lesser(fabs(error) / (rise_of(mesh, knot - 1) + rise_of(mesh, knot)),
                1);
}

static double chord_error(const Mesh *mesh, Index knot) {
  const double *gap = mesh->gap + knot, *secant = mesh->secant + knot;
  return relative_error(mesh, knot,
                        (secant[0] - secant[-1]) * gap[0] *
                            (gap[-1] / (gap[-1] + gap[0])));
}

/* A polynomial through an odd number of symmetric quantiles shows no error,
 * however rough they are. So a mesh of five or seven is also judged without its
 * farther end. Five knots magnify noise less, so their error is discounted. */
static double error_in_short_mesh(const Mesh *mesh, Index knot) {
  const Index skipped = 2 * knot >= mesh->n;
  const Mesh part = {mesh->n - 1, mesh->gap + skipped, mesh->secant + skipped};
  double error;
  stencil_estimate(&part, knot - skipped, &error);
  return relative_error(mesh, knot,
                        mesh->n < STENCIL ? error / REQUIRED_GAIN : error);
}

static void run_stencils(QuantileScale *scale, const Runtime *runtime,
                         double **scratch) {
  const Mesh *mesh = &scale->mesh;
  scale->error = take(scratch, mesh->n);
  scale->stencil.slope = take(scratch, mesh->n);
  scale->stencil.curvature = take(scratch, mesh->n);
  for (Index k = 0; k < mesh->n; k++) {
    double error;
    set_estimate(scale->stencil, k, stencil_estimate(mesh, k, &error));
    scale->error[k] = relative_error(mesh, k, error);
    if ((mesh->n == 5 || mesh->n == STENCIL) && !is_end(mesh, k))
      scale->error[k] = greater(scale->error[k], error_in_short_mesh(mesh, k));
    pause_now_and_then(runtime, k);
  }
}

/* The mean error at the inner knots near this one. If `error` is NULL, it is
 * the error of straight lines. */
static double nearby_error(const Mesh *mesh, const double *error, Index knot) {
  const Index count = min_index(mesh->n - 2, NEARBY);
  const Index first =
      min_index(max_index(knot - NEARBY / 2, 1), mesh->n - 1 - count);
  double total = 0;
  for (Index k = first; k < first + count; k++)
    total += error ? error[k] : chord_error(mesh, k);
  return count > 0 ? total / (double)count : 0;
}

/* The density and its slope, from the derivatives of w. */
static Estimate density_from(const KnotDensities *knots,
                             const QuantileScale *scale, Index knot,
                             Estimate w) {
  if (scale->kind == PLAIN)
    return w;
  double w_per_x = 1, log_slope = 0; /* w' and w'' / w', with respect to x */
  if (scale->kind == LOGARITHMIC) {
    w_per_x = 1 / scale->to_left[knot] + 1 / scale->to_right[knot];
    log_slope = 1 / scale->to_right[knot] - 1 / scale->to_left[knot];
  }
  const double z = knots->score[knot], z_per_x = w_per_x / w.slope;
  const double density = knots->mass * exp(-z * z / 2) / ROOT_TWO_PI * z_per_x;
  return (Estimate){
      density, density * (log_slope - (z + w.curvature / w.slope) * z_per_x)};
}

/* At an end, the cautious slope differs from the secant by half as much as a
 * parabola's would. It sets the scale of a tail, so it differs by this share at
 * most. */
static const double MOST_END_CHANGE = 0.2;

static double cautious_slope(const Mesh *mesh, Index knot) {
  const double *gap = mesh->gap, *secant = mesh->secant;
  if (!is_end(mesh, knot))
    return harmonic_slope(mesh, knot, gap[knot], gap[knot - 1]);
  if (mesh->n == 2)
    return secant[0];
  const Side side = knot == 0 ? LEFT : RIGHT;
  const Index outer = piece_from(mesh, side, 0);
  const Index inner = piece_from(mesh, side, 1);
  const double change =
      (secant[outer] - secant[inner]) / (secant[outer] + secant[inner]);
  const double reach = gap[outer] / (gap[outer] + gap[inner]);
  return secant[outer] *
         (1 + clamp(change * reach, -MOST_END_CHANGE, MOST_END_CHANGE));
}

static bool is_usable(Estimate estimate) {
  return estimate.slope > 0 && isfinite(estimate.slope) &&
         isfinite(estimate.curvature);
}

/* The density from the harmonic mean of two secants on the normal scale, and
 * the slope of the line through the two bins' means. */
static Estimate cautious_estimate(const KnotDensities *knots,
                                  const QuantileScale *normal, Index knot) {
  Estimate estimate = {0, 0};
  if (normal->mesh.n > 1) {
    const Estimate w = {cautious_slope(&normal->mesh, knot - normal->first), 0};
    estimate = density_from(knots, normal, knot, w);
  }
  const Mesh *bins = &knots->mesh;
  if (!is_usable(estimate))
    estimate = (Estimate){harmonic_slope(bins, knot, 1, 1), 0};
  if (is_end(bins, knot))
    return estimate;
  const double *mean = bins->secant + knot, *gap = bins->gap + knot;
  return (Estimate){estimate.slope,
                    2 * (mean[0] - mean[-1]) / (gap[-1] + gap[0])};
}

/* These are added to the errors. Where all scales are exact, as with three
 * symmetric quantiles, they rank the scales, and put all of them above the
 * cautious estimate. */
static const double LINE_FLOOR = 1e-4, SCALE_FLOOR[] = {1e-9, 1e-8, 1e-7};

static double weight_of(const QuantileScale *scale, Index knot,
                        double line_error) {
  if (scale->mesh.n < 3 && scale->kind != NORMAL)
    return 0;
  const Index own = knot - scale->first;
  double error = nearby_error(&scale->mesh, scale->error, own);
  /* A polynomial is least accurate at an end, where it sets the scale of a
   * tail. */
  if (scale->mesh.n > 2 && is_end(&scale->mesh, own))
    error = greater(error, scale->error[own] / REQUIRED_GAIN);
  const double ratio = (line_error / REQUIRED_GAIN + LINE_FLOOR) /
                       (error + SCALE_FLOOR[scale->kind]);
  return ratio * ratio * (ratio * ratio);
}

/* However accurate a polynomial seems, its density stays within the first
 * factor of the cautious one. It may lengthen a tail only by the second. */
static const double MOST_DISAGREEMENT = 8, MOST_TAIL_STRETCH = 1.5;

static void blend(const KnotDensities *knots, const QuantileScale *scales,
                  int count, Index knot) {
  const QuantileScale *normal = scales;
  const Estimate cautious = cautious_estimate(knots, normal, knot);
  const double line_error =
      nearby_error(&normal->mesh, NULL, knot - normal->first);
  const bool scales_tail = is_end(&normal->mesh, knot - normal->first);
  const double least =
      cautious.slope / (scales_tail ? MOST_TAIL_STRETCH : MOST_DISAGREEMENT);
  const double most = MOST_DISAGREEMENT * cautious.slope;
  double total = 1, density = cautious.slope, slope = cautious.curvature;
  for (const QuantileScale *scale = scales; scale < scales + count; scale++) {
    const Estimate own = density_from(
        knots, scale, knot, estimate_at(scale->stencil, knot - scale->first));
    const double weight =
        is_usable(own) ? weight_of(scale, knot, line_error) : 0;
    if (weight == 0)
      continue;
    total += weight;
    density += weight / total * (clamp(own.slope, least, most) - density);
    slope += weight / total * (own.curvature - slope);
  }
  knots->density[knot] = density;
  knots->slope[knot] = slope;
}

void estimate_density(const KnotDensities *knots, const Runtime *runtime,
                      double *scratch) {
  const QuantileScale normal = normal_scale(knots, &scratch);
  QuantileScale scales[SCALES] = {normal, {PLAIN, knots->mesh, .first = 0}};
  int count = normal.mesh.n < 2 ? 0 : 2;
  if (count > 0 && normal.mesh.n < knots->mesh.n)
    scales[count++] = log_scale(knots, normal, &scratch);
  for (int k = 0; k < count; k++)
    run_stencils(scales + k, runtime, &scratch);
  for (Index i = 0; i < knots->mesh.n; i++) {
    knots->density[i] = secant_after(&knots->mesh, i);
    knots->slope[i] = 0;
  }
  for (Index k = 0; k < normal.mesh.n; k++) {
    blend(knots, scales, count, normal.first + k);
    pause_now_and_then(runtime, k);
  }
}
