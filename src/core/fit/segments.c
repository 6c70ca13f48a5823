/* Jumps and corners. A repeated x cuts a curve into segments, which are fitted
 * separately. The piece between two segments has zero width. It is a jump if
 * its two y differ, and a corner otherwise.
 *
 * On a periodic curve the last segment continues into the first, so those two
 * are fitted as one. */
#include "fit/run.h"

static Data part_of(const Data *curve, Index first, Index n) {
  return (Data){n,
                curve->x + first,
                curve->y + first,
                curve->curve,
                curve->first_knot + first,
                0};
}

Data end_segment(const Data *curve, Side side) {
  const Index step = side == LEFT ? 1 : -1;
  const double *end = curve->x + (side == LEFT ? 0 : curve->n - 1);
  Index n = 1;
  while (n < curve->n && end[step * n] != end[step * (n - 1)])
    n++;
  return part_of(curve, side == LEFT ? 0 : curve->n - n, n);
}

/* Fits the segments among the points [first, end), and adds the number of their
 * knots to `count`. Only the ends of the whole curve have tails. */
static Status fit_each(const Problem *problem, const Job *whole, Index first,
                       Index end, Knots results, Index *count) {
  for (Index done = 0, pieces = 0; first < end; done++) {
    const Data rest = part_of(&whole->data, first, end - first);
    Job job = *whole;
    job.data = end_segment(&rest, LEFT);
    job.data.first_piece = pieces;
    job.mesh.n = job.data.n;
    if (first > 0)
      job.rule[LEFT] = RULE_NA;
    if (first + job.data.n < whole->data.n)
      job.rule[RIGHT] = RULE_NA;
    OwnKnots own;
    const Status status =
        run_job(problem, &job, knots_from(results, *count), &own);
    if (status != STATUS_OK)
      return status;
    *count += own.count;
    first += job.data.n;
    pieces += job.data.n - 1;
    if (problem->method->slow)
      take_pause(&job.runtime, NAN);
    else
      pause_now_and_then(&job.runtime, done);
  }
  return STATUS_OK;
}

/* `head` and `tail` count the points of the first and the last segment. */
static Status fit_around(const Problem *problem, Job job, Index head,
                         Index tail, Knots results, Index *count) {
  const Index room = curve_size(problem, job.data.curve).room;
  const Knots joined = lay_out_knots(problem->method, room, job.scratch);
  job.scratch += knot_doubles(problem->method, room);
  Job across = job;
  across.pad = tail - 1;
  across.mesh.n = across.pad + head;
  OwnKnots own;
  Status status = run_job(problem, &across, joined, &own);
  if (status != STATUS_OK)
    return status;
  const Index seam = find_knot(&across, across.pad);
  Index used = own.count - seam;
  copy_knots(results, 0, joined, seam, used);
  status = fit_each(problem, &job, head, job.data.n - tail, results, &used);
  copy_knots(results, used, joined, 0, seam + 1);
  join_ends(&across, &results, used + seam);
  *count = used + seam + 1;
  return status;
}

Status fit_segments(const Problem *problem, Job job, Knots results,
                    Index *count) {
  const Index head = end_segment(&job.data, LEFT).n,
              tail = end_segment(&job.data, RIGHT).n;
  if (job.rule[LEFT] == RULE_PERIODIC && head > 1 && tail > 1)
    return fit_around(problem, job, head, tail, results, count);
  *count = 0;
  return fit_each(problem, &job, 0, job.data.n, results, count);
}
