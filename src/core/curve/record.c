#include "curve/record.h"

#include "curve/hermite.h"
#include "curve/rational.h"

/* Rounding the coefficients moves a piece's slope by up to about 2^-48 of its
 * bulge, enough to turn it where it levels out. Mixing in a little more than
 * that of the chord prevents it. The rounding fades towards t = 0, so a level
 * start needs no mixing and keeps its relative accuracy. */
static void keep_from_turning(Polynomial *p, double rise, double bulge) {
  const double up = rise > 0 ? 1 : -1;
  double b[5];
  slope_coefficients(p, b);
  const double least = lesser(up * b[2], lesser(up * b[3], up * b[4]));
  if (rise == 0 || ((up * b[1] >= 0) & (least >= 0x1p-40 * bulge)))
    return;
  const double mix = 0x1p-46 * (bulge / fabs(rise));
  p->c[1] += mix * (rise - p->c[1]);
  for (int k = 2; k <= 5; k++)
    p->c[k] -= mix * p->c[k];
}

NEVER_INLINED void build_record(const Curve *curve, Index piece,
                                Record *record) {
  const double y0 = scaled_y(curve, piece), y1 = scaled_y(curve, piece + 1);
  if (is_rational(curve)) {
    const Rational r = expand_rational(curve, piece, piece + 1);
    const double *w = r.weight;
    *record = (Record){y0, y1, {r.top[1], r.top[2], w[0], w[1], w[2], w[3]}};
    return;
  }
  double bulge = 0;
  Polynomial p = expand_piece(curve, piece, piece + 1, &bulge);
  if (curve->shape == SHAPE_MONOTONE)
    keep_from_turning(&p, y1 - y0, bulge);
  *record = (Record){y0, y1, {p.c[1], p.c[2], p.c[3], p.c[4], p.c[5], 0}};
}

Batch batch_of(const Curve *curve, const double *at, const Index *piece,
               Index count, SpareRecords *spare) {
  if (curve->records)
    return (Batch){count, at, piece, curve->records, piece};
  for (Index j = 0; j < count; j++) {
    build_record(curve, piece[j], spare->record + j);
    spare->slot[j] = j;
  }
  return (Batch){count, at, piece, spare->record, spare->slot};
}
