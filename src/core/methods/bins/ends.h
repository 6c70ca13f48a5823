/* What lies beyond the closed bins: an exponential tail, or an open-ended bin.
 *
 * The curve in an open bin is the tail of a normal density. With u the distance
 * from its edge and Q the normal upper tail probability, its total beyond u is
 *
 *     total Q(z + u / sigma) / Q(z).
 *
 * z and sigma are chosen so that the same density also gives the two nearest
 * closed bins their totals. The normal hazard increases, so the curve decays at
 * least as fast as the exponential with the same starting height and total.
 * That exponential is the limit for large sigma, and is used if the bins
 * suggest a heavier tail. */
#ifndef MQSI_BINS_ENDS_H
#define MQSI_BINS_ENDS_H

#include "methods/bins/bins.h"

/* The exponential that has the averages of the last two bins on a side. Its
 * rate is zero for a lone bin, and NaN if they differ in sign. */
BinEnd exponential_end(const Bins *bins, Side side);

typedef struct {
  double total; /* a scaled height times a scaled length; of either sign */
  double z, per_sigma;
} OpenBin;

OpenBin fit_open_bin(const Bins *bins, Side side, double total);

BinEnd open_end(const Bins *bins, Side side, const OpenBin *open);

enum {
  MOST_OPEN_SLICES = 80,
  MOST_OPEN_KNOTS = MOST_PIECES_IN_BIN * MOST_OPEN_SLICES
};

/* Extends the pieces into an open bin with hidden knots, until almost none of
 * its total is left. Returns the rate of the exponential tail that holds the
 * rest. */
double add_open_bin(const Bins *bins, Side side, const OpenBin *open,
                    Pieces *pieces);

#endif
