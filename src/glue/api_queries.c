/* The queries of mqsi.h. The core answers them as it does R's. Where R would
 * signal an error, they give NA and a status. */
#include "curve/form.h"
#include "glue/api.h"
#include "query/queries.h"
#include "query/refusals.h"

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

static const mqsi_status STATUS_OF[] = {[REFUSAL_NONE] = MQSI_OK,
                                        [REFUSAL_NO_LOG] = MQSI_NO_LOG,
                                        [REFUSAL_OUTSIDE] = MQSI_OUTSIDE};

static mqsi_status object_to_x(const Curve *curve, double x) {
  return STATUS_OF[refusal_of_x(curve, x)];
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
  return answer_blocks(handle, answer_values,
                       may_refuse_x(own) ? object_to_value : NULL,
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
  return STATUS_OF[refusal_of_level(&handle->curve, handle->trend,
                                    queries->at[k], found)];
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
