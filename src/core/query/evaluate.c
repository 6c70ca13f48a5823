/* Values and derivatives. A batch of queries is located first and evaluated
 * after, so that neither step waits for the other. */
#include "curve/form.h"
#include "curve/locate.h"
#include "curve/record.h"
#include "curve/tail.h"
#include "query/kernels.h"
#include "query/queries.h"

/* Fewer queries in one piece are as quickly done in a batch. */
enum { SHORTEST_RUN = 16 };

/* Each tail is worked out when it is first needed. */
typedef struct {
  bool is_known[2];
  Tail tail[2];
} Tails;

static double outside_value(const Curve *curve, Backend backend, Tails *tails,
                            double x, int deriv) {
  const Index last = curve->n - 1;
  if (isnan(x))
    return not_available();
  if (x == curve->x[last] && deriv == 0)
    return curve->y[last];
  if (x == curve->x[last])
    return last > 0 ? narrow(piece_derivative(curve, last - 1, x, deriv)) : 0;
  if (is_periodic(curve) && isfinite(x))
    return curve_value(curve, backend, wrap_position(curve, x), deriv);
  const Side side = x < curve->x[0] ? LEFT : RIGHT;
  if (!tails->is_known[side])
    tails->tail[side] = tail_of(curve, side);
  tails->is_known[side] = true;
  return tail_at(&tails->tail[side], x, deriv);
}

double curve_value(const Curve *curve, Backend backend, double x, int deriv) {
  if (!is_inside(curve, x))
    return outside_value(curve, backend, &(Tails){.is_known = {false}}, x,
                         deriv);
  const Index i = locate(curve, x);
  if (deriv > 0 || !has_records(curve)) {
    double result;
    curve->form->derivatives(curve, &i, &x, 1, deriv, &result);
    return result;
  }
  Record spare;
  return value_kernels(backend)->value(curve, record_of(curve, i, &spare),
                                       x - curve->x[i],
                                       curve->x[i + 1] - curve->x[i]);
}

/* `count` is a multiple of WIDEST_LANES. */
static void inside_values(const Curve *curve, const Queries *queries,
                          const double *x, Index count, double *out) {
  Index piece[BATCH_SIZE];
  locate_many(curve, x, count, piece);
  if (queries->deriv == 0 && has_records(curve)) {
    SpareRecords spare;
    const Batch batch = batch_of(curve, x, piece, count, &spare);
    value_kernels(queries->backend)->values(curve, &batch, out);
  } else {
    curve->form->derivatives(curve, piece, x, count, queries->deriv, out);
  }
}

/* Sets the queries outside the knots aside, and pads the rest to whole lanes.
 */
static void mixed_values(const Curve *curve, const Queries *queries,
                         Tails *tails, const double *x, Index count,
                         double *out) {
  double inside[BATCH_SIZE], value[BATCH_SIZE] = {0};
  Index kept = 0;
  for (Index j = 0; j < count; j++) {
    inside[kept] = x[j];
    kept += is_inside(curve, x[j]);
  }
  while (kept % WIDEST_LANES != 0)
    inside[kept++] = curve->x[0];
  if (kept > 0)
    inside_values(curve, queries, inside, kept, value);
  for (Index j = 0, next = 0; j < count; j++)
    out[j] = is_inside(curve, x[j])
                 ? value[next++]
                 : outside_value(curve, queries->backend, tails, x[j],
                                 queries->deriv);
}

/* Sorted queries often stay in one piece for long. */
static Index try_run(const Curve *curve, const Queries *queries,
                     const double *x, Index count, double *out) {
  if (!curve->records || curve->form->records != RECORDS_POWERS ||
      queries->deriv > 0 || count < SHORTEST_RUN || !is_inside(curve, x[0]))
    return 0;
  const Index i = locate(curve, x[0]);
  const double ahead = x[SHORTEST_RUN - 1];
  return ahead >= curve->x[i] && ahead < curve->x[i + 1]
             ? value_kernels(queries->backend)->run(curve, i, x, count, out)
             : 0;
}

void answer_values(const Curve *curve, Index which, const Queries *queries,
                   Index begin, Index end, double *out) {
  const double *x = queries->at;
  Tails tails = {.is_known = {false}};
  (void)which;
  for (Index j = begin, count; j < end; j += count) {
    const Index run = try_run(curve, queries, x + j, end - j, out + j);
    j += run;
    /* A run stops at the vector that crosses a knot; the next starts after. */
    count = min_index(end - j, run >= SHORTEST_RUN ? WIDEST_LANES : BATCH_SIZE);
    if (count % WIDEST_LANES == 0 &&
        value_kernels(queries->backend)->all_inside(curve, x + j, count))
      inside_values(curve, queries, x + j, count, out + j);
    else
      mixed_values(curve, queries, &tails, x + j, count, out + j);
  }
}
