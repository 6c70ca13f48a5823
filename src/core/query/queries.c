#include "query/queries.h"

typedef struct {
  const Spline *spline;
  Answer answer;
  const Queries *queries;
  double *out;
} Answering;

/* [begin, end) counts over all the curves' answers, so threads share a few long
 * curves as well as they do many short ones. */
static void answer_range(void *context, Index begin, Index end, int thread) {
  const Answering *a = context;
  const Index count = a->queries->count;
  (void)thread;
  for (Index j = begin / count; j * count < end; j++) {
    const Curve curve = curve_at(a->spline, j);
    const Index first = max_index(begin - j * count, 0);
    const Index last = min_index(end - j * count, count);
    double *out = a->out + j * count;
    const Queries own = queries_for(*a->queries, j);
    if (curve.n > 0)
      a->answer(&curve, j, &own, first, last, out);
    else
      for (Index k = first; k < last; k++)
        out[k] = not_available();
  }
}

void answer_queries(const Spline *spline, const Runtime *runtime, Answer answer,
                    Index grain, Queries queries, double *out) {
  queries.backend = runtime->backend;
  run_chunks(runtime, spline->count * queries.count, grain, answer_range,
             &(Answering){spline, answer, &queries, out});
}

typedef struct {
  const Spline *spline;
  const int *which;
  const Queries *queries;
  double *out;
} AnsweringRows;

/* Rows [begin, end) all have the same curve. */
static void answer_run_of_rows(const AnsweringRows *a, Index begin, Index end) {
  const Queries *queries = a->queries;
  const int which = a->which[begin];
  const bool exists = which >= 1 && which <= a->spline->count;
  const Curve curve = curve_at(a->spline, exists ? which - 1 : 0);
  if (!exists || curve.n == 0)
    for (Index k = begin; k < end; k++)
      a->out[k] = not_available();
  else if (end - begin == 1)
    a->out[begin] = curve_value(&curve, queries->backend, queries->at[begin],
                                queries->deriv);
  else
    answer_values(&curve, which - 1, queries, begin, end, a->out);
}

static void answer_range_of_rows(void *context, Index begin, Index end,
                                 int thread) {
  const AnsweringRows *a = context;
  (void)thread;
  for (Index first = begin, k = begin + 1; k <= end; k++)
    if (k == end || a->which[k] != a->which[first]) {
      answer_run_of_rows(a, first, k);
      first = k;
    }
}

void answer_rows(const Spline *spline, const Runtime *runtime, const int *which,
                 Queries queries, double *out) {
  queries.backend = runtime->backend;
  run_chunks(runtime, queries.count, CHEAP_GRAIN, answer_range_of_rows,
             &(AnsweringRows){spline, which, &queries, out});
}
