/* Steps 3 and 4: the stretched axes, and two penalties on each.
 *
 * A penalty is a normal prior on the coefficients. It leaves straight lines
 * free, but straight on an axis that may be stretched: a logarithm is straight
 * on a log axis, and a step on a logistic one. */
#include "methods/smooth/steps.h"

typedef enum { PLAIN, LOG_FROM_LEFT, LOG_FROM_RIGHT, LOGISTIC } AxisForm;

/* Axes of one kind. They stretch x itself, or the scale on which the knots are
 * evenly spaced and which is thus half rank. */
typedef struct {
  AxisForm form;
  bool is_on_ranks;
  int count;
  double prior; /* of each, relative */
} AxisKind;

/* Steep steps are sought on the ranks, as they can be seen only where there are
 * points. The priors matter little: in simulations, tripling any one of them
 * moves the mean error by under 1%. */
static const AxisKind AXIS_KINDS[] = {{PLAIN, false, 1, 2},
                                      {PLAIN, true, 1, 1.0 / 5},
                                      {LOG_FROM_LEFT, false, 3, 1.0 / 3},
                                      {LOG_FROM_RIGHT, false, 3, 1.0 / 3},
                                      {LOGISTIC, false, 5, 1.0 / 4},
                                      {LOGISTIC, true, 13, 1.0 / 36}};

/* A log axis has its pole outside the data, by as much as this many of the
 * FEWEST_PIECES span at that end. */
static const int POLE_PIECES[] = {1, 4, 12};

/* The share of a logistic axis that is unstretched, so that its tails are not
 * flat. */
static const double PLAIN_SHARE = 0.05;

/* Axis `member` of a kind. It rises with x; its origin and unit are arbitrary.
 */
static double stretched(CubicBasis basis, const AxisKind *kind, int member,
                        double x) {
  if (kind->form == PLAIN)
    return x;
  if (kind->form == LOGISTIC)
    return tanh((kind->count - 1) * x - member);
  const Index k = POLE_PIECES[member] * basis.pieces / FEWEST_PIECES;
  return kind->form == LOG_FROM_LEFT
             ? log(x + basis.breaks[k])
             : -log((1 - x) + (1 - basis.breaks[basis.pieces - k]));
}

/* The Greville point that coefficient j would have if the knots were even. */
static double even_point(Index pieces, Index j) {
  Index sum = 0;
  for (Index knot = j - 2; knot <= j; knot++)
    sum += min_index(max_index(knot, 0), pieces);
  return (double)sum / (double)(3 * pieces);
}

/* The gaps between the Greville points, on an axis of length 1. */
static void stretched_gaps(CubicBasis basis, const AxisKind *kind, int member,
                           double *gap) {
  const double plain = kind->form == LOGISTIC ? PLAIN_SHARE : 0;
  double x = 0, u = stretched(basis, kind, member, 0);
  const double length = stretched(basis, kind, member, 1) - u;
  for (Index j = 1; j < basis_size(basis); j++) {
    const double next_x = kind->is_on_ranks ? even_point(basis.pieces, j)
                                            : greville_point(basis, j);
    const double next_u = stretched(basis, kind, member, next_x);
    gap[j - 1] = (1 - plain) * (next_u - u) / length + plain * (next_x - x);
    x = next_x;
    u = next_u;
  }
}

/* Makes a curvature depend on the one before it, as an Ornstein-Uhlenbeck
 * process does over this gap. */
static Row change_of_curvature(Row before, Row own, double gap) {
  const double correlation = exp(-gap);
  Row change = {-1 / expm1(-2 * gap), {0}, 0};
  for (int k = 0; k < 3; k++) {
    change.entry[k] -= correlation * before.entry[k];
    change.entry[k + 1] += own.entry[k];
  }
  return change;
}

void build_penalty(CubicBasis basis, int which, Penalty *p) {
  const AxisKind *kind = AXIS_KINDS;
  int member = which / 2;
  for (; member >= kind->count; kind++)
    member -= kind->count;
  double gap[MOST_COEFS - 1] = {0};
  stretched_gaps(basis, kind, member, gap);
  p->rows = basis_size(basis) - 2;
  p->lag = which % 2;
  p->log_prior = log(kind->prior / gap[0]);
  Row before = {0};
  for (Index j = 0; j < p->rows; j++) {
    const double span = (gap[j] + gap[j + 1]) / 2;
    const double left = 1 / (gap[j] * span), right = 1 / (gap[j + 1] * span);
    const Row curvature = {p->lag ? 1 : span, {left, -left - right, right}, 0};
    p->row[j] = p->lag && j > 0 ? change_of_curvature(before, curvature, gap[j])
                                : curvature;
    p->log_prior += log(sqrt(p->row[j].weight) * right);
    before = curvature;
  }
}
