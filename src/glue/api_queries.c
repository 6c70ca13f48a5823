/* The queries of mqsi.h. They answer through the core as R's do, and turn what
 * R refuses (queries.c, calculus.c) into NA and a status. */
#include "curve/form.h"
#include "glue/api.h"
#include "query/queries.h"

/* Answers wait on the stack, so that they may replace their own queries. */
enum { BLOCK = 4 * BATCH_SIZE };

/* Why R would refuse query k, given its answer; or MQSI_OK. */
typedef mqsi_status (*Objection)(const Handle *handle, const Queries *queries,
                                 Index k, double answer);

static mqsi_status refuse_all(mqsi_status status, size_t n, double *out) {
  for (size_t k = 0; out && k < n; k++)
    out[k] = not_available();
  return status;
}

/* `object` may be NULL if nothing can be refused. */
static mqsi_status answer_blocks(const Handle *handle, Answer answer,
                                 Objection object, Queries *queries, size_t n,
                                 double *out) {
  if (n > 0 && (!queries->at || !out))
    return refuse_all(MQSI_NULL_ARGUMENT, n, out);
  if (handle->curve.n == 0)
    return refuse_all(MQSI_OK, n, out);
  mqsi_status status = MQSI_OK;
  double block[BLOCK];
  queries->backend = handle->backend;
  for (size_t done = 0; done < n; done += BLOCK) {
    const Index count = n - done < BLOCK ? (Index)(n - done) : BLOCK;
    answer(&handle->curve, 0, queries, 0, count, block);
    for (Index k = 0; object && k < count; k++) {
      const mqsi_status own = object(handle, queries, k, block[k]);
      block[k] = own == MQSI_OK ? block[k] : not_available();
      status = status == MQSI_OK ? own : status;
    }
    memcpy(out + done, block, (size_t)count * sizeof *block);
    queries->at += count;
    if (queries->upper)
      queries->upper += count;
  }
  return status;
}

/* The rule "error", on x or on a y that goes `up` (1) or down (-1). */
static mqsi_status object_beyond(const Curve *curve, const double *ends,
                                 double up, double at) {
  const Rule *rule = curve->rule;
  return (rule[LEFT] == RULE_ERROR && up * at < up * ends[0]) ||
                 (rule[RIGHT] == RULE_ERROR &&
                  up * at > up * ends[curve->n - 1])
             ? MQSI_OUTSIDE
             : MQSI_OK;
}

static mqsi_status object_to_x(const Curve *curve, double x) {
  const Rule left = curve->rule[LEFT];
  const bool needs_log =
      curve->logs.of_x && (left == RULE_LINEAR || left == RULE_QUADRATIC);
  return needs_log && x < 0 ? MQSI_NO_LOG
                            : object_beyond(curve, curve->x, 1, x);
}

static mqsi_status object_to_value(const Handle *handle, const Queries *queries,
                                   Index k, double answer) {
  (void)answer;
  return object_to_x(&handle->curve, queries->at[k]);
}

mqsi_status handle_derivatives(const mqsi_curve *curve, const double *x,
                               size_t n, int deriv, double *out) {
  const Handle *handle = handle_of(curve);
  const Curve *own = &handle->curve;
  if (deriv < 0 || deriv > handle->highest_deriv)
    return refuse_all(MQSI_BAD_DERIV, n, out);
  if (n == 1 && x && out && own->n > 0) { /* one point needs no batch */
    const mqsi_status status = object_to_x(own, *x);
    *out = status == MQSI_OK ? curve_value(own, handle->backend, *x, deriv)
                             : not_available();
    return status;
  }
  const bool may_refuse = own->logs.of_x || has_rule(own->rule, RULE_ERROR);
  return answer_blocks(handle, answer_values,
                       may_refuse ? object_to_value : NULL,
                       &(Queries){.at = x, .deriv = deriv}, n, out);
}

static mqsi_status object_to_area(const Handle *handle, const Queries *queries,
                                  Index k, double area) {
  mqsi_status status = object_to_x(&handle->curve, queries->at[k]);
  if (status == MQSI_OK)
    status = object_to_x(&handle->curve, queries->upper[k]);
  /* NA is the NaN whose lower word is that of not_available(). */
  const bool has_no_value =
      isnan(area) &&
      (uint32_t)bits_of(area) != (uint32_t)bits_of(not_available());
  return status == MQSI_OK && has_no_value ? MQSI_NO_INTEGRAL : status;
}

mqsi_status handle_integrals(const mqsi_curve *curve, const double *lower,
                             const double *upper, size_t n, double *out) {
  if (n > 0 && !upper)
    return refuse_all(MQSI_NULL_ARGUMENT, n, out);
  return answer_blocks(handle_of(curve), answer_integrals, object_to_area,
                       &(Queries){.at = lower, .upper = upper}, n, out);
}

static mqsi_status object_to_level(const Handle *handle, const Queries *queries,
                                   Index k, double found) {
  const double level = queries->at[k];
  if (handle->trend == TURNS)
    return isnan(found) && !isnan(level) ? MQSI_OUTSIDE : MQSI_OK;
  return object_beyond(&handle->curve, handle->curve.y,
                       handle->trend == FALLS ? -1 : 1, level);
}

mqsi_status handle_inverses(const mqsi_curve *curve, const double *y, size_t n,
                            int which, double *out) {
  const Handle *handle = handle_of(curve);
  if (which < MQSI_WHICH_ONLY || which > MQSI_WHICH_LAST)
    return refuse_all(MQSI_BAD_OPTION, n, out);
  if (which == MQSI_WHICH_ONLY && handle->trend == TURNS)
    return refuse_all(MQSI_NOT_MONOTONE, n, out);
  const Side from = which == MQSI_WHICH_LAST ? RIGHT : LEFT;
  const int start = 0;
  Queries queries = {.at = y,
                     .from = from,
                     .extremes = handle->extremes[from],
                     .start = &start,
                     .trends = &handle->trend};
  const bool may_refuse = has_rule(handle->curve.rule, RULE_ERROR);
  return answer_blocks(handle, answer_inverses,
                       may_refuse ? object_to_level : NULL, &queries, n, out);
}

mqsi_status handle_range(const mqsi_curve *curve, double *lower,
                         double *upper) {
  const Curve *own = &handle_of(curve)->curve;
  double *const ends[] = {lower, upper};
  const bool has_both = lower && upper;
  for (Side side = LEFT; side <= RIGHT; side++)
    if (ends[side])
      *ends[side] =
          has_both && own->n > 0 ? end_of_data(own, side) : not_available();
  return has_both ? MQSI_OK : MQSI_NULL_ARGUMENT;
}
