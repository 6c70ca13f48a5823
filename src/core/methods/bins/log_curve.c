/* The logarithmic method on a whole table. Empty bins divide the table into
 * runs. A long run is solved in overlapping windows, so that memory is bounded
 * and one difficult part does not slow the rest. The curve exp(g) is then
 * approximated by quartic pieces, which are scaled to give each bin its exact
 * total. */
#include "methods/bins/log_spline.h"
#include "numeric/quadrature.h"

enum { WINDOW_BINS = 512 };

Index log_bins_room(const Bins *bins) {
  Index room = 1;
  for (Index bin = bins->pad; bin < bins->count - bins->pad; bin++) {
    const DividedBin divided = bin_mean(bins, bin) > 0
                                   ? divide_bin(bins, bin)
                                   : (DividedBin){.cells = 1, .parts = 1};
    room += divided.cells * divided.parts;
  }
  return room;
}

size_t log_bins_doubles(Size size) {
  const Index window = min_index(size.n, WINDOW_BINS + 2 * LOG_REACH);
  return log_spline_doubles(window, min_index(size.room, window * MOST_CELLS),
                            (int)min_index(size.room, MOST_CELLS));
}

typedef struct {
  const DividedBin *bin;
  const Cell *cell;
  CellLog g;
} CellCurve;

static Tangent curve_on_cell(const CellCurve *c, double t) {
  const Tangent taper = taper_on_cell(c->bin, c->cell, t),
                g = cubic_at(c->g.power, t);
  const double height = exp(g.value), growth = g.slope / c->cell->share;
  return (Tangent){height * taper.value,
                   height * (taper.value * growth + taper.slope) /
                       c->bin->width};
}

static double value_on_cell(const void *curve, double t) {
  return curve_on_cell(curve, t).value;
}

static int parts_of_cell(const CellCurve *c) {
  const bool is_tapered = c->bin->border[LEFT] == BORDER_EMPTY ||
                          c->bin->border[RIGHT] == BORDER_EMPTY;
  double rise = 0;
  for (int k = 0; k <= 2; k++)
    rise = greater(fabs(cubic_at(c->g.power, k / 2.0).slope), rise);
  return parts_for(rise + is_tapered, c->bin->parts);
}

/* A knot that rounds onto the one before it, or onto the far edge, is dropped.
 */
static void add_cell(const CellCurve *c, Pieces *pieces) {
  const double *edge = c->bin->edge;
  const int parts = parts_of_cell(c);
  for (int part = 0; part < parts; part++) {
    const double t = (double)part / parts,
                 place = c->cell->start + t * c->cell->share;
    const BinKnot knot = {
        edge[LEFT] + place * (edge[RIGHT] - edge[LEFT]), curve_on_cell(c, t),
        quadrature_mean(&GAUSS_3, value_on_cell, c, t, 1.0 / parts)};
    if (place == 0 ||
        (knot.x > pieces->x[pieces->n - 1] && knot.x < edge[RIGHT]))
      add_bin_knot(pieces, knot, place == 0 ? 0 : KNOT_HIDDEN);
    else
      pieces->mean[pieces->n - 1] =
          greater(pieces->mean[pieces->n - 1], knot.mean);
  }
}

/* Rescales a bin's pieces to remove the small error in its total that
 * quadrature and the rounding of the knots leave. */
static void make_exact(const DividedBin *bin, Index first,
                       const Pieces *pieces) {
  const double width = bin->edge[RIGHT] - bin->edge[LEFT];
  double mean = 0;
  for (Index i = first; i < pieces->n; i++)
    mean += pieces->mean[i] * ((pieces->x[i + 1] - pieces->x[i]) / width);
  const double factor = bin->mean / mean;
  for (Index i = first; i < pieces->n; i++) {
    pieces->mean[i] *= factor;
    if (i > first)
      set_tangent(pieces, i,
                  (Tangent){factor * pieces->y[i], factor * pieces->slope[i]});
  }
}

/* Writes the bin's right edge after its knots without counting it, so that the
 * next bin can overwrite it. */
static void add_right_edge(Pieces *pieces, double x, Tangent at) {
  add_bin_knot(pieces, (BinKnot){x, at, 0}, 0);
  pieces->n--;
}

static void add_bin(const LogSpline *spline, const Constraint *own,
                    Pieces *pieces) {
  const Index first = pieces->n;
  CellCurve curve = {.bin = &own->bin};
  for (Index i = own->first_cell; i < own->first_cell + own->bin.cells; i++) {
    curve = (CellCurve){&own->bin, spline->cell + i, log_on_cell(spline, i)};
    add_cell(&curve, pieces);
  }
  add_right_edge(pieces, own->bin.edge[RIGHT], curve_on_cell(&curve, 1));
  make_exact(&own->bin, first, pieces);
}

static Status add_run(const Job *job, const Bins *bins, Index first, Index end,
                      Pieces *pieces) {
  const Index stop = min_index(end, bins->count - bins->pad);
  for (Index from = max_index(first, bins->pad), to; from < stop; from = to) {
    to = min_index(from + WINDOW_BINS, stop);
    const Index start = max_index(from - LOG_REACH, first);
    const LogSpline spline = lay_out_log_spline(
        bins, start, min_index(to + LOG_REACH, end), job->scratch);
    const Status status = solve_log_spline(&spline);
    if (status != STATUS_OK)
      return status;
    for (Index bin = from; bin < to; bin++)
      add_bin(&spline, spline.constraint + (bin - start), pieces);
    if (to / WINDOW_BINS > (from - 1) / WINDOW_BINS)
      take_pause(&job->runtime, (double)to / (double)bins->count);
  }
  return STATUS_OK;
}

/* Where exp(g) is very steep, its quartic pieces could go negative. A quartic
 * cannot if, at each end, its first two Bernstein coefficients are non-negative
 * and sum to at most three times its mean. A knot that meets this condition on
 * both its pieces is called safe, since it needs nothing from its
 * neighbours. */
static double width_after(const Bins *bins, const Pieces *pieces, Index i) {
  return (pieces->x[i + 1] - pieces->x[i]) * bins->units.per_x;
}

static bool stays_nonnegative(const Bins *bins, const Pieces *pieces, Index i) {
  enum { HALVINGS = 3 };
  const Quartic q =
      quartic_with_mean(tangent_at(pieces, i), tangent_at(pieces, i + 1),
                        width_after(bins, pieces, i), pieces->mean[i]);
  return stays_between((Bernstein){q.coef, 4}, 0, INFINITY, HALVINGS);
}

/* The slopes that are safe with the value y, between these two pieces. */
static Range safe_slopes(const Bins *bins, const Pieces *pieces, Index left,
                         Index right, double y) {
  const double before = width_after(bins, pieces, left),
               after = width_after(bins, pieces, right);
  return (Range){
      greater(-4 * y / after, (8 * y - 12 * pieces->mean[left]) / before),
      lesser(4 * y / before, (12 * pieces->mean[right] - 8 * y) / after)};
}

/* Returns whether the knot had to change. A zero slope is safe with any value
 * up to 3/2 of the smaller mean. With a value up to twice that mean, some other
 * slope may be safe. */
static bool make_safe(const Bins *bins, const Pieces *pieces, Index i) {
  const double always_safe = 1.25;
  const Index last = pieces->n - 1;
  const bool wraps = bins->pad > 0 && (i == 0 || i == last);
  const Index left = wraps ? last - 1 : i - (i > 0),
              right = wraps ? 0 : i - (i == last);
  const double least = lesser(pieces->mean[left], pieces->mean[right]);
  const Tangent old = tangent_at(pieces, i);
  double y = lesser(old.value, 2 * least);
  Range slopes = safe_slopes(bins, pieces, left, right, y);
  if (!(slopes.low <= slopes.high))
    slopes = safe_slopes(bins, pieces, left, right, y = always_safe * least);
  const Tangent safe = {y, clamp(old.slope, slopes.low, slopes.high)};
  set_tangent(pieces, i, safe);
  if (wraps)
    set_tangent(pieces, last - i, safe);
  return safe.value != old.value || safe.slope != old.slope;
}

static void keep_nonnegative(const Bins *bins, const Pieces *pieces) {
  for (Index i = 0; i + 1 < pieces->n; i++)
    for (Index k = i; k >= 0 && !stays_nonnegative(bins, pieces, k); k--) {
      make_safe(bins, pieces, k + 1);
      if (!make_safe(bins, pieces, k))
        break;
    }
}

Status fit_log_bins(Job job, const Bins *bins, Pieces *pieces) {
  const Index last = bins->count - bins->pad;
  const Tangent zero = {0, 0};
  for (Index first = 0, end; first < last; first = end + 1) {
    for (end = first; end < bins->count && bin_mean(bins, end) > 0;)
      end++;
    const Status status = add_run(&job, bins, first, end, pieces);
    if (status != STATUS_OK)
      return status;
    if (end >= bins->pad && end < last) {
      add_bin_knot(pieces, (BinKnot){bin_edges(bins, end)[LEFT], zero, 0}, 0);
      add_right_edge(pieces, bin_edges(bins, end)[RIGHT], zero);
    }
  }
  pieces->n++;
  if (bins->pad > 0) {
    set_tangent(pieces, pieces->n - 1, tangent_at(pieces, 0));
    keep_nonnegative(bins, pieces);
  }
  keep_nonnegative(bins, pieces);
  return STATUS_OK;
}
