#include "curve/locate.h"

/* In lock step, so that no bisection waits for its own loads. */
void bisect_many(const double *sorted, double sign, Index last,
                 const double *key, Index count, Index *found) {
  memset(found, 0, (size_t)count * sizeof *found);
  for (Index span = last + 1; span > 1; span -= span / 2) {
    const Index half = span / 2;
    for (Index j = 0; j < count; j++)
      found[j] += half * (sign * sorted[found[j] + half] <= sign * key[j]);
  }
}

/* The last knot falls in the last cell but one, at most. */
double guide_density(const Curve *curve) {
  const double cells =
      (double)min_index(GUIDE_PER_KNOT * curve->n, INT32_MAX) - 1.5;
  return lesser(cells / (curve->x[curve->n - 1] - curve->x[0]), DBL_MAX);
}

void build_guide(const Curve *curve, int32_t *guide) {
  const Grid grid = {curve->x[0], guide_density(curve)};
  const Index count = GUIDE_PER_KNOT * curve->n;
  memset(guide, 0, (size_t)count * sizeof *guide);
  for (Index i = 0; i + 1 < curve->n; i++)
    guide[cell_of(grid, curve->x[i]) + 1] = (int32_t)i;
  for (Index cell = 1; cell < count; cell++)
    guide[cell] = guide[cell] > guide[cell - 1] ? guide[cell] : guide[cell - 1];
}

/* The queries of a batch that lie in crowded cells. */
typedef struct {
  Index query[BATCH_SIZE], piece[BATCH_SIZE];
  double x[BATCH_SIZE];
} Crowd;

/* Bisections in lock step, so that none waits for its own loads. Each query is
 * in one of `span` pieces from its own on. */
static void narrow_down(const Curve *curve, Crowd *crowd, Index count,
                        Index span) {
  const double *knots = curve->x;
  const Index last = curve->n - 1;
  for (; span > LAST_STEPS + 1; span -= span / 2) {
    const Index half = span / 2;
    for (Index k = 0; k < count; k++) {
      const Index low = crowd->piece[k];
      const Index is_past = knots[min_index(low + half, last)] <= crowd->x[k];
      crowd->piece[k] = low + is_past * half;
    }
  }
}

void approach_pieces(const Curve *curve, const double *x, const int32_t *cell,
                     Index count, Index *piece) {
  const int32_t whole_curve[] = {0, (int32_t)(curve->n - 2)};
  const int32_t *guide = curve->guide ? curve->guide : whole_curve;
  const Index latest = max_index(curve->n - 1 - LAST_STEPS, 0);
  Crowd crowd;
  Index crowded = 0, widest = 0;
  if (outgrows_cache(curve))
    for (Index j = 0; j < count; j++)
      PREFETCH(guide + cell[j]);
  for (Index j = 0; j < count; j++) {
    const int32_t *bounds = guide + cell[j];
    const Index span = bounds[1] - bounds[0] + 1;
    piece[j] = min_index(bounds[0], latest);
    if (span > LAST_STEPS + 1) {
      crowd.query[crowded] = j;
      crowd.piece[crowded] = bounds[0];
      crowd.x[crowded++] = x[j];
      widest = max_index(widest, span);
    }
  }
  narrow_down(curve, &crowd, crowded, widest);
  for (Index k = 0; k < crowded; k++)
    piece[crowd.query[k]] = min_index(crowd.piece[k], latest);
}
