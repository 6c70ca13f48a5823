/* Curves with a given mean on each bin; docs/bins.md describes the methods.
 * Each method fits the closed (finite) bins. Its pieces store their own means,
 * so that a small total is kept accurately next to a large one. Positions are
 * in the user's units, and heights and slopes are scaled. */
#ifndef MQSI_BINS_H
#define MQSI_BINS_H

#include "fit/method.h"
#include "shape/limiter.h"

/* What lies beyond an outer edge, and the value and slope with which the closed
 * bins must meet it. */
typedef struct {
  enum { END_FREE, END_EXPONENTIAL, END_OPEN } kind;
  Tangent at;
  double rate; /* the slope of the log there */
} BinEnd;

/* Periodic bins are repeated `pad` times beyond each end, and `count` includes
 * those. */
typedef struct {
  Index count, pad;
  const double *edge, *average; /* of the data, in the user's units */
  Units units;
  Range bounds;
  bool from_totals; /* if so, the averages inherit the edges' rounding */
  BinEnd end[2];
} Bins;

static inline Index bin_in_data(const Bins *bins, Index bin) {
  const Index period = bins->count - 2 * bins->pad;
  return bins->pad == 0 ? bin : (bin + bins->pad * (period - 1)) % period;
}

/* Points to the bin's left edge, which is followed by its right edge. */
static inline const double *bin_edges(const Bins *bins, Index bin) {
  return bins->edge + bin_in_data(bins, bin);
}

static inline double bin_mean(const Bins *bins, Index bin) {
  return bins->average[bin_in_data(bins, bin)] * bins->units.per_y;
}

static inline double bin_width(const Bins *bins, Index bin) {
  const double *edge = bin_edges(bins, bin);
  return (edge[RIGHT] - edge[LEFT]) * bins->units.per_x;
}

/* Counted inwards from one end. */
static inline Index bin_from(const Bins *bins, Side side, Index count) {
  return side == LEFT ? count : bins->count - 1 - count;
}

/* The relative rounding error of an average. The part due to the edges is
 * capped, or bins that are only a few doubles wide would all count as equal. */
static inline double bin_noise(const Bins *bins, Index bin) {
  const double *edge = bin_edges(bins, bin), most = 0x1p-30;
  const double of_edges = DBL_EPSILON * greater(-edge[LEFT], edge[RIGHT]) /
                          (edge[RIGHT] - edge[LEFT]);
  return 2 * DBL_EPSILON + (bins->from_totals ? lesser(of_edges, most) : 0);
}

/* The knots so far. Each carries the mean of the piece after it. */
typedef struct {
  Index n;
  double *x, *mean, *y;
  double *slope, *kept; /* NULL if the method has none */
  unsigned char *flags;
} Pieces;

static inline Tangent tangent_at(const Pieces *pieces, Index i) {
  return (Tangent){pieces->y[i], pieces->slope ? pieces->slope[i] : 0};
}

static inline void set_tangent(const Pieces *pieces, Index i, Tangent at) {
  pieces->y[i] = at.value;
  if (pieces->slope)
    pieces->slope[i] = at.slope;
}

static inline void add_bin_knot(Pieces *pieces, BinKnot knot, int flags) {
  const Index i = pieces->n++;
  pieces->x[i] = knot.x;
  pieces->mean[i] = knot.mean;
  pieces->flags[i] = (unsigned char)flags;
  set_tangent(pieces, i, knot.at);
  if (pieces->kept)
    pieces->kept[i] = 1;
}

/* The three methods. Each adds a knot at every edge except those of the
 * padding, and may add hidden knots between them. */
Status fit_quintic_bins(Job job, const Bins *bins, Pieces *pieces);
Status fit_quadratic_bins(Job job, const Bins *bins, Pieces *pieces);
Status fit_log_bins(Job job, const Bins *bins, Pieces *pieces);

/* The number of scratch arrays that the two polynomial methods need. */
enum { POLYNOMIAL_BIN_ARRAYS = 6 };

/* In the logarithmic method, a bin's influence roughly halves with each bin of
 * distance, so it is negligible beyond this many. */
enum { LOG_REACH = 48 };

/* The most knots that the logarithmic method can add, and the size of its
 * scratch. */
Index log_bins_room(const Bins *bins);
size_t log_bins_doubles(Size size);

#endif
