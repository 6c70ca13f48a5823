#include "stats/pspline.h"

#include <math.h>

/* The end breaks count four times. */
static double knot(Pspline s, Index i) {
  return s.breaks[i < 0 ? 0 : i > s.pieces ? s.pieces : i];
}

Index pspline_piece(Pspline s, double x) {
  Index low = 0, high = s.pieces;
  while (high - low > 1) {
    const Index middle = low + (high - low) / 2;
    if (s.breaks[middle] <= x)
      low = middle;
    else
      high = middle;
  }
  return low;
}

/* The recurrence of Cox and de Boor, whose last `deriv` levels differentiate.
 */
void pspline_basis(Pspline s, Index piece, double offset, int deriv,
                   double *basis) {
  const double origin = s.breaks[piece];
  basis[0] = 1;
  for (int degree = 1; degree < PSPLINE_ORDER; degree++) {
    const bool differentiates = degree + deriv >= PSPLINE_ORDER;
    double carried = 0;
    for (int j = 0; j < degree; j++) {
      const double low = knot(s, piece + j + 1 - degree) - origin;
      const double high = knot(s, piece + j + 1) - origin;
      const double share = basis[j] / (high - low);
      basis[j] = carried + share * (differentiates ? -degree : high - offset);
      carried = share * (differentiates ? degree : offset - low);
    }
    basis[degree] = carried;
  }
}

double pspline_at(Pspline s, const double *coef, Index piece, double offset,
                  int deriv) {
  double basis[PSPLINE_ORDER];
  pspline_basis(s, piece, offset, deriv, basis);
  return pspline_combine(basis, coef + piece);
}

void pspline_penalty_row(Pspline s, Index piece, double *row) {
  const double root_width = sqrt(s.breaks[piece + 1] - s.breaks[piece]);
  pspline_basis(s, piece, 0, 3, row);
  for (int j = 0; j < PSPLINE_ORDER; j++)
    row[j] *= root_width;
}
