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
