/* Polynomials with the signs of the derivatives of a piece on log scales.
 *
 * In the fraction t of a piece, g' = N[1] / W^2, where W is 1 or a rational
 * piece's denominator. By induction the k-th derivative in the user's units is
 * N[k] / W^(2k) times something positive, where
 *
 *     N[k + 1] = W^2 N[k]' + (N[1] - 2k W W' - k h W^2) N[k].
 *
 * The term N[1] is there only with log y, and the width h only with log x. */
#include "logs/piece.h"

/* In the basis t^k (1 - t)^(degree - k), where a product is a convolution. A
 * quintic's N[6] has the highest degree. */
typedef struct {
  int degree;
  double c[4 * (HIGHEST_LOG_DERIV + 1) + 1];
} Factor;

static Factor product(Factor a, Factor b) {
  Factor p = {a.degree + b.degree, {0}};
  for (int i = 0; i <= a.degree; i++)
    for (int j = 0; j <= b.degree; j++)
      p.c[i + j] += a.c[i] * b.c[j];
  return p;
}

/* a + times b */
static Factor combination(Factor a, double times, Factor b) {
  const Factor one = {1, {1, 1}};
  while (a.degree < b.degree)
    a = product(a, one);
  while (b.degree < a.degree)
    b = product(b, one);
  for (int k = 0; k <= a.degree; k++)
    a.c[k] += times * b.c[k];
  return a;
}

static Factor slope_of(Factor a) {
  Factor slope = {a.degree > 0 ? a.degree - 1 : 0, {0}};
  for (int k = 0; k < a.degree; k++)
    slope.c[k] = (k + 1) * a.c[k + 1] - (a.degree - k) * a.c[k];
  return slope;
}

/* Multiplies by the binomial coefficients, or divides. */
static void change_basis(const double *from, int degree, bool to_bernstein,
                         double *to) {
  double binomial = 1;
  for (int k = 0; k <= degree;
       binomial = binomial * (degree - k) / (k + 1), k++)
    to[k] = to_bernstein ? from[k] / binomial : from[k] * binomial;
}

int log_signs(const Curve *curve, Index piece, int deriv, double *coef) {
  const Logs *logs = &curve->logs;
  LogPiece p;
  open_log_piece(&p, curve, piece);
  Factor first = {logs->form->signs(&p.g, 0, 1, coef), {0}};
  change_basis(coef, first.degree, false, first.c);
  const double *weight = p.record.term + 2;
  const Factor w =
      logs->form->records == RECORDS_RATIO
          ? (Factor){3, {weight[0], weight[1], weight[2], weight[3]}}
          : (Factor){0, {1}};
  const Factor square = product(w, w);
  const Factor loss =
      combination(product(w, slope_of(w)), logs->of_x ? p.u[1] / 2 : 0, square);
  const Factor gain =
      product(first, (Factor){0, {logs->of_y ? logs->units.y_unit : 0}});
  Factor n = first;
  for (int k = 1; k < deriv; k++)
    n = combination(product(square, slope_of(n)), 1,
                    product(combination(gain, -2 * k, loss), n));
  change_basis(n.c, n.degree, true, coef);
  return n.degree;
}

/* The same recurrence with W = 1 and with g' itself as the variable. All the
 * zeros lie within `bound` of g' = 0. */
int log_tail_zeros(const Logs *logs, double curvature, int deriv,
                   double *slope) {
  const double size = deriv * fabs(curvature);
  const double bound = logs->of_y ? deriv * logs->of_x + 2 * sqrt(size) : size;
  const Factor one = {0, {1}}, first = {1, {-bound, bound}};
  const Factor gain = logs->of_y ? first : (Factor){0, {0}};
  Factor n = first;
  for (int k = 1; k < deriv; k++)
    n = combination(product(combination(gain, -k * logs->of_x, one), n),
                    curvature / (2 * bound), slope_of(n));
  double coef[MOST_TAIL_TURNS + 1];
  change_basis(n.c, n.degree, true, coef);
  const int count = sign_changes((Bernstein){coef, n.degree}, slope);
  for (int k = 0; k < count; k++)
    slope[k] = (2 * slope[k] - 1) * bound;
  return count;
}
