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
  const bool is_alone = ends_alone(curve, RIGHT);
  if (is_periodic(curve) && isfinite(x) && (x != curve->x[last] || is_alone))
    return curve_value(curve, backend, wrap_position(curve, x), deriv);
  if (x == curve->x[last]) {
    /* The last knot has the derivatives with which the curve arrives. */
    const Index piece = last - 1 - is_alone;
    return piece >= 0 && has_width(curve, piece)
               ? narrow(piece_derivative(curve, piece, x, deriv))
               : 0;
  }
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

static bool reads_records(const Curve *curve, const Queries *queries) {
  return queries->deriv == 0 && has_records(curve);
}

/* `count` is a multiple of WIDEST_LANES. Does nothing, and returns false, if a
 * query is in no piece. */
static bool inside_values(const Curve *curve, const Queries *queries,
                          const double *x, Index count, double *out) {
  const Backend backend = queries->backend;
  Index piece[BATCH_SIZE];
  if (!locate_kernels(backend)->pieces(curve, x, count, piece))
    return false;
  if (reads_records(curve, queries)) {
    SpareRecords spare;
    const Batch batch = batch_of(curve, x, piece, count, &spare);
    value_kernels(backend)->values(curve, &batch, out);
  } else if (curve->form->expansion != EXPANSION_NONE) {
    derivative_kernels(backend)->derivatives(curve, piece, x, count,
                                             queries->deriv, out);
  } else {
    curve->form->derivatives(curve, piece, x, count, queries->deriv, out);
  }
  return true;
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

static bool has_runs(const Curve *curve, const Queries *queries) {
  return reads_records(curve, queries)
             ? curve->records && curve->form->records == RECORDS_POWERS
             : curve->form->expansion != EXPANSION_NONE;
}

static bool starts_run(const Curve *curve, Index piece, const double *x,
                       Index count) {
  return count >= SHORTEST_RUN && piece + 1 < curve->n &&
         curve->x[piece] <= x[0] && x[0] <= x[SHORTEST_RUN - 1] &&
         x[SHORTEST_RUN - 1] < curve->x[piece + 1];
}

/* Sorted queries often stay in one piece for long, and then go to the next.
 * Returns how many did. */
static Index follow_runs(const Curve *curve, const Queries *queries,
                         const double *x, Index count, double *out) {
  const Backend backend = queries->backend;
  if (count < SHORTEST_RUN || !has_runs(curve, queries) ||
      !is_inside(curve, x[0]))
    return 0;
  Index j = 0;
  for (Index i = locate(curve, x[0]); starts_run(curve, i, x + j, count - j);
       i++)
    j += reads_records(curve, queries)
             ? value_kernels(backend)->run(curve, i, x + j, count - j, out + j)
             : derivative_kernels(backend)->run(curve, i, x + j, count - j,
                                                queries->deriv, out + j);
  return j;
}

/* The stages of a batch touch memory in bursts, which the processor does not
 * foresee. `left` counts the queries from this batch on. */
static void prefetch_next_batch(const double *x, const double *out,
                                Index left) {
  for (Index j = BATCH_SIZE; j < min_index(left, 2 * BATCH_SIZE); j += 8) {
    PREFETCH(x + j);
    PREFETCH(out + j);
  }
}

void answer_values(const Curve *curve, Index which, const Queries *queries,
                   Index begin, Index end, double *out) {
  const double *x = queries->at;
  Tails tails = {.is_known = {false}};
  (void)which;
  for (Index j = begin, count; j < end; j += count) {
    j += follow_runs(curve, queries, x + j, end - j, out + j);
    count = min_index(end - j, BATCH_SIZE);
    prefetch_next_batch(x + j, out + j, end - j);
    if (count % WIDEST_LANES != 0 ||
        !inside_values(curve, queries, x + j, count, out + j))
      mixed_values(curve, queries, &tails, x + j, count, out + j);
  }
}
