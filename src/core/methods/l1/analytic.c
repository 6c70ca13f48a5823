/* Yu et al., section 4: the L1 spline of the second derivative on windows of
 * five points, by Table 1 and Algorithms 1 and 2.
 *
 * Where the paper calls for a line search on dG1/db + dG2/db = 0, that equation
 * turns out linear in b (docs/methods.md), so its root is taken directly. */
#include "methods/l1/l1.h"

#define ROOT_TEN 3.1622776601683795
static const double K0 = (2 - ROOT_TEN) / ROOT_TEN;
static const double K1 = (ROOT_TEN - 5) / (7 - 2 * ROOT_TEN);
static const double K2 = (3 * ROOT_TEN - 9) / (7 - 2 * ROOT_TEN);

/* Slopes are measured from the secant before the knot and towards the one after
 * it, which lies at `jump`. `left` and `right` are |c1| and |c2|. */
typedef struct {
  double left, jump, right, chord;
} SecantJump;

/* The solution of the line search in subcases 14-2, 14-4 and 17-1. It divides
 * the jump in the ratio of |c1| to |c2|. */
static double balance(SecantJump c) {
  return c.jump * (c.left / (c.left + c.right));
}

/* The optimal slope that is nearest to the chord's. Each side's cost is
 * constant between `least` and `most` times its |c|. */
static double nearest_optimum(SecantJump c, double least, double most) {
  return median(greater(least * c.left, c.jump - most * c.right),
                lesser(most * c.left, c.jump - least * c.right), c.chord);
}

/* (+, +, +): the data bend one way throughout. */
static double case_14(SecantJump c) {
  const double sides = c.left + c.right;
  if (c.jump <= -K0 * sides)
    return nearest_optimum(c, 0, -K0);
  if (c.jump >= sides / 2 && c.jump <= 2 * sides)
    return nearest_optimum(c, 0.5, 2);
  return balance(c);
}

/* (+, +, -): the bend reverses after the knot. */
static double case_15(SecantJump c) {
  const double threshold = (7 + ROOT_TEN) / 3 * c.left;
  if (c.jump <= threshold)
    return c.jump;
  c.jump += 2 * c.right;
  return greater(threshold, balance(c));
}

/* (+, -, +): the bend reverses on both sides. */
static double case_17(SecantJump c) {
  const double most = (ROOT_TEN + 1) / 3;
  return c.jump > most * (c.left + c.right) ? balance(c)
                                            : nearest_optimum(c, 0, most);
}

/* Table 1. Its 27 cases reduce to these few by negating or reversing the data.
 * The numbers in the comments are the paper's cases. */
static double window_slope(const double *secant, const double *error,
                           double chord) {
  const int first = bend_between(secant, error);
  const int middle = bend_between(secant + 1, error + 1);
  const int last = bend_between(secant + 2, error + 2);
  if (middle == 0) /* 1-3, 10-12, 19-21 */
    return first != 0 && last == 0 ? secant[2] : secant[1];
  if (first == 0) /* 4-9 */
    return last == 0 ? chord : secant[1];
  if (last == 0) /* 13, 16, 22, 25 */
    return secant[2];
  const SecantJump corner = {
      fabs(secant[1] - secant[0]), fabs(secant[2] - secant[1]),
      fabs(secant[3] - secant[2]), fabs(chord - secant[1])};
  if (first == last) /* 14, 27; 17, 24 */
    return secant[1] +
           middle * (first == middle ? case_14(corner) : case_17(corner));
  if (first == middle) /* 15, 26 */
    return secant[1] + middle * case_15(corner);
  const SecantJump backwards = {corner.right, corner.jump, corner.left, 0};
  return secant[2] - middle * case_15(backwards); /* 18, 23 */
}

static void window_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  (void)thread;
  for (Index first = begin; first < end; first += BATCH_SIZE) {
    const Index count = min_index(end - first, BATCH_SIZE);
    double error[BATCH_SIZE + 3];
    secant_errors(job, first, count + 3, DATA_ERROR, error);
    for (Index k = 0, i = first + 2; k < count; k++, i++)
      job->out.slope[i] = window_slope(job->mesh.secant + i - 2, error + k,
                                       chord_slope(&job->mesh, i));
  }
}

/* The slope at the second knot from an end. With five points or more, this is
 * step 3 of Algorithm 2, whose "min" should be a median. With fewer, it is the
 * direct minimiser of the functional. */
static double second_slope(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  if (mesh->n == 3)
    return chord_slope(mesh, 1);
  const double inner = mesh->secant[piece_from(mesh, side, 1)];
  const double outer = mesh->secant[piece_from(mesh, side, 0)] - inner;
  if (mesh->n == 4)
    return inner +
           median(0, K1 * (mesh->secant[piece_from(mesh, side, 2)] - inner),
                  outer);
  const double next = job->out.slope[knot_from(mesh, side, 2)] - inner;
  return inner + median(K1 * next, K2 * next, outer);
}

static void set_end(const Job *job, Side side) {
  const Mesh *mesh = &job->mesh;
  const double secant = mesh->secant[piece_from(mesh, side, 0)];
  const double next = mesh->n == 2 ? secant : second_slope(job, side);
  job->out.slope[knot_from(mesh, side, 1)] = next;
  job->out.slope[knot_from(mesh, side, 0)] = secant + K0 * (next - secant);
}

static Status fit_l1_analytic(Job job) {
  run_chunks(&job.runtime, job.mesh.n - 4, CHEAP_GRAIN, window_range, &job);
  set_end(&job, LEFT);
  set_end(&job, RIGHT);
  keep_given_ends(&job);
  return STATUS_OK;
}

const Method L1_ANALYTIC_METHODS[] = {
    {"l1 analytic", fit_l1_analytic, .form = &CUBIC_FORM}, {0}};
