/* The limiter builds a curve that has a given mean on each bin, has a
 * continuous slope, stays within bounds, and has no peak or trough that the
 * means lack. Every step clamps a quantity between limits that are continuous
 * in the means, so the curve is too. Good estimates of a smooth curve are left
 * unchanged. docs/bins.md gives the formulas.
 *
 * limit_edges() decides the value and slope at each edge between bins.
 * shape_bin() then joins the two edges of one bin with up to three quartic
 * pieces. */
#ifndef MQSI_LIMITER_H
#define MQSI_LIMITER_H

#include "curve/curve.h"

typedef struct {
  Index n;
  const double *width, *mean;
  Range bounds; /* contains every mean */
  /* The value and slope of a tail that continues from an outer edge. The value
   * is NaN if there is none, and that end is then called free. */
  Tangent end[2];
  double least_share; /* see limit_edges() */
} BinMeans;

/* Adjusts the estimates at the n + 1 edges in place. If `least_share` is
 * positive, each inner value is at least that fraction of the higher of the two
 * means beside it. */
void limit_edges(const BinMeans *bins, const Runtime *runtime, double *value,
                 double *slope);

/* The distance by which a bin's mean is above both its neighbours' (positive)
 * or below both (negative). Otherwise zero. */
double prominence(const BinMeans *bins, Index bin);

/* A mean affects only the edges within this many bins. */
enum { LIMITER_REACH = 4 };

typedef struct {
  double edge[2]; /* in the user's units, to which knots are rounded */
  double width;   /* in the unit of the slopes */
  double mean;
  Tangent end[2];
  Range bounds;
  double noise;  /* the relative error of the mean */
  double ripple; /* the overshoot allowed, as a fraction of the mean */
  double prominence;
} Bin;

/* The start of a quartic piece, and the piece's mean. */
typedef struct {
  double x;
  Tangent at;
  double mean;
} BinKnot;

enum { MOST_PIECES_IN_BIN = 3 };

typedef struct {
  int count;
  BinKnot knot[MOST_PIECES_IN_BIN];
  bool overshoots; /* unavoidable if exactly one end equals the mean */
} ShapedBin;

ShapedBin shape_bin(const Bin *bin);

/* The shortest layer (see layers.c) that floating point can resolve between two
 * edges, as a fraction of the bin. If it is LONGEST_UNRESOLVED or more, the bin
 * is too narrow for knots inside it. */
double shortest_layer(const double *edge);
static const double LONGEST_UNRESOLVED = 1.0 / 8;

#endif
