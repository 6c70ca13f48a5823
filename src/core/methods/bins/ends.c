#include "methods/bins/ends.h"

#include "base/elementary.h"
#include "numeric/quadrature.h"

/* The log of the mean of exp(z t) for t from 0 to 1. A series is used near z =
 * 0. */
static double log_mean(double z) {
  const double size = fabs(z);
  if (size < 0x1p-6)
    return z / 2 + z * z * (1 - z * z / 120) / 24;
  return greater(z, 0) + log_ratio(1 - steady_exp(-size), size);
}

/* The rate of the exponential that has the means of two adjacent bins, by
 * bisection. The distance between the bins' centres of mass is at least half
 * the narrower width and at most the sum of the widths, which brackets the
 * rate. The bracket may be wide, so it is halved on a log scale. */
static double rate_between(const Bins *bins, Index first) {
  const double left = bin_mean(bins, first), right = bin_mean(bins, first + 1);
  if (!same_sign(left, right))
    return NAN;
  if (fabs(right - left) <= bin_noise(bins, first) * fabs(left) +
                                bin_noise(bins, first + 1) * fabs(right))
    return 0;
  const double rise = log_ratio(right, left);
  const double before = bin_width(bins, first),
               after = bin_width(bins, first + 1);
  double low = fabs(rise) / (before + after),
         high = 2 * fabs(rise) / lesser(before, after);
  for (int k = 0; k < 64; k++) {
    const double size = sqrt(low) * sqrt(high), rate = copysign(size, rise);
    const double made = log_mean(rate * after) - log_mean(-rate * before);
    *(fabs(made) < fabs(rise) ? &low : &high) = size;
  }
  return copysign(high, rise);
}

BinEnd exponential_end(const Bins *bins, Side side) {
  const Index bin = bin_from(bins, side, 0);
  const double rate =
      bins->count < 2 ? 0 : rate_between(bins, side == LEFT ? 0 : bin - 1);
  const double share =
      steady_exp(-log_mean(-outward(side) * rate * bin_width(bins, bin)));
  const double y =
      clamp(bin_mean(bins, bin) * share, bins->bounds.low, bins->bounds.high);
  return (BinEnd){END_EXPONENTIAL, {y, y * rate}, rate};
}

/* The hazard of the standard normal distribution. Far out, where the density
 * and the tail both underflow, the series for Mills's ratio is exact to
 * rounding. */
static double normal_hazard(const void *unused, double z) {
  const double far_out = 30, w = 1 / (z * z);
  (void)unused;
  if (z > far_out)
    return z * (1 + w * (1 - w * (2 - w * (10 - w * 74))));
  return exp(-z * z / 2) / ROOT_TWO_PI / (erfc(z / sqrt(2)) / 2);
}

static double mean_hazard(double z, double length) {
  return quadrature_mean(&GAUSS_6, normal_hazard, NULL, z, length);
}

/* The widths and mean hazards of the two bins nearest to an open one, the
 * nearer first. */
typedef struct {
  double width[2], hazard[2], per_sigma;
} LastBins;

static double nearer_residual(const void *context, double z) {
  const LastBins *a = context;
  const double length = a->width[0] * a->per_sigma;
  return mean_hazard(z - length, length) - a->hazard[0] / a->per_sigma;
}

/* The z at the edge that gives the nearer bin its hazard. The normal hazard at
 * z exceeds z, which gives the upper end of the bracket. */
static double edge_score(LastBins a, double per_sigma) {
  const double no_hazard = -37;
  a.per_sigma = per_sigma;
  const double most =
      2 * (a.hazard[0] / per_sigma + a.width[0] * per_sigma) + 1;
  const Point low = {no_hazard, nearer_residual(&a, no_hazard)};
  return low.y >= 0 ? low.x
                    : find_zero(nearer_residual, &a, low,
                                (Point){most, nearer_residual(&a, most)});
}

/* The fitted minus the observed hazard of the farther bin. It decreases as
 * sigma decreases. */
static double farther_residual(const void *context, double per_sigma) {
  const LastBins *a = context;
  const double end = edge_score(*a, per_sigma) - a->width[0] * per_sigma;
  const double length = a->width[1] * per_sigma;
  return mean_hazard(end - length, length) * per_sigma - a->hazard[1];
}

/* Limits on sigma. At EXPONENTIAL_SIGMA times the decay length, the curve is in
 * effect an exponential. The nearer bin spans at most MOST_SIGMAS_IN_BIN
 * sigmas, or an empty farther bin would drive sigma to zero. */
static const double EXPONENTIAL_SIGMA = 1e4, MOST_SIGMAS_IN_BIN = 4;

/* A nearly empty last bin says little about how far the open bin extends. So
 * when its hazard is below this fraction of the whole table's, sigma is limited
 * to the scale of the table. The curve then rises to a mode before it
 * decays. */
static const double SPARSE_HAZARD = 0.25;

/* Lower limits on the whole table's hazard times its range, and on the nearer
 * bin's hazard as a fraction of the sparse hazard above. Without them, empty
 * bins would push the open bin's total out to infinity. */
static const double LEAST_TABLE_HAZARD = 1.0 / 16, LEAST_OF_SPARSE = 0.01;

/* A bin whose sign differs from the open bin's counts as empty. */
static LastBins last_bins(const Bins *bins, Side side, double total,
                          double *table_hazard) {
  LastBins a = {{0, 0}, {0, 0}, 0};
  double beyond = fabs(total), range = 0;
  for (Index k = 0; k < bins->count; k++) {
    const double width = bin_width(bins, bin_from(bins, side, k));
    const double own =
        greater(sign_of(total) * bin_mean(bins, bin_from(bins, side, k)), 0) *
        width;
    if (k < 2) {
      a.width[k] = width;
      a.hazard[k] = log1p(lesser(own / beyond, DBL_MAX)) / width;
    }
    beyond += own;
    range += width;
  }
  *table_hazard =
      greater(log(lesser(beyond / fabs(total), DBL_MAX)), LEAST_TABLE_HAZARD) /
      range;
  return a;
}

OpenBin fit_open_bin(const Bins *bins, Side side, double total) {
  if (total == 0)
    return (OpenBin){0, 0, 0};
  double table_hazard;
  LastBins a = last_bins(bins, side, total, &table_hazard);
  /* Extrapolate a falling hazard to the edge, but at most halve it. */
  if (a.hazard[0] < a.hazard[1])
    a.hazard[0] *= greater(
        pow(a.hazard[0] / a.hazard[1], a.width[0] / (a.width[0] + a.width[1])),
        0.5);
  const double sparse = SPARSE_HAZARD * table_hazard;
  a.hazard[0] = greater(a.hazard[0], LEAST_OF_SPARSE * sparse);
  Point low = {greater(a.hazard[0] / EXPONENTIAL_SIGMA, sparse - a.hazard[0]),
               0};
  Point high = {greater(MOST_SIGMAS_IN_BIN / a.width[0], low.x), 0};
  if (bins->count < 2 || !((low.y = farther_residual(&a, low.x)) > 0))
    high.x = low.x;
  else if ((high.y = farther_residual(&a, high.x)) < 0)
    high.x = find_zero(farther_residual, &a, low, high);
  return (OpenBin){total, edge_score(a, high.x), high.x};
}

/* The curve at the standard score z, where the total that remains is
 * `beyond`. */
static Tangent open_curve(const OpenBin *open, Side side, double beyond,
                          double z) {
  const double y = beyond * (open->per_sigma * normal_hazard(NULL, z));
  return (Tangent){y, -outward(side) * z * open->per_sigma * y};
}

/* The value at the edge is at most a few times the last bin's mean, so that it
 * is zero if that bin is empty. */
BinEnd open_end(const Bins *bins, Side side, const OpenBin *open) {
  const double few = 8, rate = -outward(side) * open->z * open->per_sigma;
  const double most = few * bin_mean(bins, bin_from(bins, side, 0));
  const double own = open_curve(open, side, open->total, open->z).value;
  const double y =
      same_sign(own, most)
          ? clamp(median(0, own, most), bins->bounds.low, bins->bounds.high)
          : 0;
  return (BinEnd){END_OPEN, {y, y * rate}, rate};
}

/* An open bin is cut into slices, over each of which the log of the curve
 * changes by at most SLICE_CHANGE. A quartic then matches it to six digits. The
 * last LEFT_TO_TAIL of the total is left to an exponential tail. */
static const double SLICE_CHANGE = 0.5, LEFT_TO_TAIL = 0x1p-20;

/* The knots of an open bin from its edge outwards, each with the mean of the
 * piece that leads to it. */
typedef struct {
  int count;
  BinKnot knot[MOST_OPEN_KNOTS];
} OpenKnots;

static void add_slice(const Bins *bins, Side side, BinKnot near, BinKnot far,
                      bool has_slopes, OpenKnots *out) {
  const BinKnot left = side == LEFT ? far : near,
                right = side == LEFT ? near : far;
  const Range bounds =
      far.mean < 0 ? (Range){-INFINITY, 0} : (Range){0, INFINITY};
  const Bin slice = {{left.x, right.x},
                     (right.x - left.x) * bins->units.per_x,
                     far.mean,
                     {left.at, right.at},
                     bounds,
                     DBL_EPSILON,
                     0,
                     0};
  const ShapedBin shaped =
      has_slopes ? shape_bin(&slice)
                 : (ShapedBin){1, {{left.x, left.at, far.mean}}, false};
  for (int k = 0; k < shaped.count; k++) {
    BinKnot *knot = out->knot + out->count++;
    *knot = side == LEFT           ? shaped.knot[shaped.count - 1 - k]
            : k + 1 < shaped.count ? shaped.knot[k + 1]
                                   : far;
    knot->mean = shaped.knot[side == LEFT ? shaped.count - 1 - k : k].mean;
  }
}

/* Returns the total that is left for the tail. An empty open bin is a single
 * slice, as wide as the last closed bin. */
static double slice_open_bin(const Bins *bins, Side side, const OpenBin *open,
                             BinKnot near, bool has_slopes, OpenKnots *out) {
  const double per_x = bins->units.per_x,
               last_width = bin_width(bins, bin_from(bins, side, 0));
  double beyond = open->total, z = open->z;
  for (int k = 0; k == 0 || (k < MOST_OPEN_SLICES &&
                             fabs(beyond) > LEFT_TO_TAIL * fabs(open->total));
       k++) {
    const double wanted =
        beyond == 0 ? last_width
                    : SLICE_CHANGE / greater(fabs(z), 1) / open->per_sigma;
    const double x =
        near.x +
        outward(side) * greater(wanted / per_x, DBL_EPSILON * fabs(near.x));
    const double width = fabs(x - near.x) * per_x,
                 length = width * open->per_sigma;
    const double fall = length * mean_hazard(z, length),
                 mean = -expm1(-fall) * beyond / width;
    beyond *= exp(-fall);
    z += length;
    const BinKnot far = {x, open_curve(open, side, beyond, z), mean};
    add_slice(bins, side, near, far, has_slopes, out);
    near = far;
  }
  return beyond;
}

static void shift_pieces(Pieces *pieces, Index by) {
  double *const arrays[] = {pieces->x, pieces->mean, pieces->y, pieces->slope,
                            pieces->kept};
  for (size_t k = 0; k < sizeof arrays / sizeof *arrays; k++)
    if (arrays[k])
      memmove(arrays[k] + by, arrays[k], (size_t)pieces->n * sizeof(double));
  memmove(pieces->flags + by, pieces->flags, (size_t)pieces->n);
}

double add_open_bin(const Bins *bins, Side side, const OpenBin *open,
                    Pieces *pieces) {
  const Index edge = side == LEFT ? 0 : pieces->n - 1;
  OpenKnots out = {.count = 0};
  const BinKnot start = {pieces->x[edge], tangent_at(pieces, edge), 0};
  const double rest =
      slice_open_bin(bins, side, open, start, pieces->slope != NULL, &out);
  Pieces before = *pieces;
  if (side == LEFT) {
    shift_pieces(pieces, out.count);
    pieces->n += out.count;
    before.n = 0;
  }
  for (int k = 0; k < out.count; k++)
    if (side == LEFT) {
      add_bin_knot(&before, out.knot[out.count - 1 - k], KNOT_HIDDEN);
    } else {
      pieces->mean[pieces->n - 1] = out.knot[k].mean;
      add_bin_knot(pieces, (BinKnot){out.knot[k].x, out.knot[k].at, 0},
                   KNOT_HIDDEN);
    }
  return rest == 0 ? 0
                   : -outward(side) * out.knot[out.count - 1].at.value / rest;
}
