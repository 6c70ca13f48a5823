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

/* `count` is a multiple of WIDEST_LANES. */
static void located_values(const Curve *curve, const Queries *queries,
                           const Located *found, Index count, double *out) {
  const Backend backend = queries->backend;
  if (reads_records(curve, queries)) {
    SpareRecords spare;
    const Batch batch = batch_of(curve, found->x, found->piece, count, &spare);
    value_kernels(backend)->values(curve, &batch, out);
  } else if (curve->form->expansion != EXPANSION_NONE) {
    derivative_kernels(backend)->derivatives(curve, found->piece, found->x,
                                             count, queries->deriv, out);
  } else {
    curve->form->derivatives(curve, found->piece, found->x, count,
                             queries->deriv, out);
  }
}

/* The same count. A query outside the knots is answered on its own, after. */
static void whole_batch(const Curve *curve, const Queries *queries,
                        Tails *tails, const double *x, Index count,
                        double *out) {
  _Static_assert(BATCH_SIZE == 2 * 64, "two words have a bit a query");
  Located found;
  memset(found.outside, 0xFF, sizeof found.outside);
  if (curve->x[0] < curve->x[curve->n - 1]) {
    locate_kernels(queries->backend)->pieces(curve, x, count, &found);
    if (~(found.outside[0] & found.outside[1]))
      located_values(curve, queries, &found, count, out);
  }
  for (Index word = 0; word * 64 < count; word++)
    for (uint64_t left = found.outside[word]; left; left &= left - 1) {
      const Index j = word * 64 + lowest_bit(left);
      if (j >= count)
        break;
      out[j] =
          outside_value(curve, queries->backend, tails, x[j], queries->deriv);
    }
}

/* Pads the last few queries to whole lanes. */
static void batch_of_any_size(const Curve *curve, const Queries *queries,
                              Tails *tails, const double *x, Index count,
                              double *out) {
  const Index rest = count % WIDEST_LANES, whole = count - rest;
  if (whole > 0)
    whole_batch(curve, queries, tails, x, whole, out);
  if (rest == 0)
    return;
  double padded[WIDEST_LANES], value[WIDEST_LANES];
  for (Index j = 0; j < WIDEST_LANES; j++)
    padded[j] = x[whole + min_index(j, rest - 1)];
  whole_batch(curve, queries, tails, padded, WIDEST_LANES, value);
  memcpy(out + whole, value, (size_t)rest * sizeof *out);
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

/* Sorted queries often stay in one piece for long, and then go to the next. One
 * outside the knots, such as a missing value, does not end that. Returns how
 * many were answered. */
static Index follow_runs(const Curve *curve, const Queries *queries,
                         Tails *tails, const double *x, Index count,
                         double *out) {
  const Backend backend = queries->backend;
  if (count < SHORTEST_RUN || !has_runs(curve, queries) ||
      !is_inside(curve, x[0]))
    return 0;
  Index j = 0;
  for (Index i = locate(curve, x[0]); starts_run(curve, i, x + j, count - j);
       i += j < count && x[j] >= curve->x[i + 1]) {
    j += reads_records(curve, queries)
             ? value_kernels(backend)->run(curve, i, x + j, count - j, out + j)
             : derivative_kernels(backend)->run(curve, i, x + j, count - j,
                                                queries->deriv, out + j);
    for (; j < count && !is_inside(curve, x[j]); j++)
      out[j] = outside_value(curve, backend, tails, x[j], queries->deriv);
  }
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
    j += follow_runs(curve, queries, &tails, x + j, end - j, out + j);
    count = min_index(end - j, BATCH_SIZE);
    prefetch_next_batch(x + j, out + j, end - j);
    batch_of_any_size(curve, queries, &tails, x + j, count, out + j);
  }
}
