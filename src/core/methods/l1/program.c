/* Yu et al., section 2: L1 splines as linear programs, solved by the primal
 * affine method.
 *
 * The program minimises a sum of absolute residuals: 100 per piece, and one per
 * regularised knot. Each residual has a multiplier in (-1, 1). An iteration
 * solves a tridiagonal least squares problem, weighted by the squared distance
 * of each multiplier from its nearer bound, and then moves the multipliers
 * along the weighted residuals.
 *
 * In the plain method, the multiplier nearest to its bound limits the step of
 * all the others, so it stalls on long smooth data, as the paper warns. Here
 * each multiplier is also pulled towards zero, and its step is limited
 * separately. The next least squares problem corrects the imbalance that this
 * leaves. The number of iterations then does not grow with the number of
 * points. */
#include "methods/l1/l1.h"

typedef enum {
  FUNCTIONAL_SECOND,
  FUNCTIONAL_FIRST,
  FUNCTIONAL_VALUE,
  FUNCTIONAL_ANTIDERIVATIVE
} Functional;

typedef struct {
  int functional;
  double window;
} Settings;

/* The program holds a dual variable for each midpoint of each piece. */
enum { MIDPOINTS = 100, PROGRAM_ARRAYS = MIDPOINTS + 16 };

/* The weight in equations 8 and 9, rescaled because the midpoints are summed
 * here, not averaged. */
static const double REGULARISATION = 1e-4 * MIDPOINTS;

/* In units of the largest change of secant, each residual adds about 1 / step
 * to the duality gap. Beyond LAST_STEP, rounding error dominates. */
static const double FIRST_STEP = 0.1, STEP_GROWTH = 1.5, LAST_STEP = 1e12;
static const double MOST_OF_THE_WAY = 0.8;

enum { MOST_ITERATIONS = 300, EVERY_KNOT = -1, WIDEST_WINDOW = 7 };

/* A piece's residuals are a p + b q, where p and q are its end slopes minus its
 * secant. */
typedef struct {
  double a[MIDPOINTS], b[MIDPOINTS];
} Terms;

static double left_primitive(double s) {
  return s * s * (1.0 / 2 + s * (-2.0 / 3 + s / 4));
}

static double left_term(Functional functional, double s) {
  switch (functional) {
  case FUNCTIONAL_SECOND:
    return 6 * s - 4;
  case FUNCTIONAL_FIRST:
    return (1 - s) * (1 - 3 * s);
  case FUNCTIONAL_VALUE:
    return s * (1 - s) * (1 - s);
  default:
    return left_primitive(s) - left_primitive(0.5);
  }
}

/* b is a in reverse order, with a sign that alternates with the order of the
 * derivative. */
static Terms terms_of(const Settings *settings) {
  const Functional functional = (Functional)settings->functional;
  const bool is_odd =
      functional == FUNCTIONAL_SECOND || functional == FUNCTIONAL_VALUE;
  Terms terms;
  for (int k = 0; k < MIDPOINTS; k++) {
    terms.a[k] = left_term(functional, (k + 0.5) / MIDPOINTS);
    terms.b[MIDPOINTS - 1 - k] = is_odd ? -terms.a[k] : terms.a[k];
  }
  return terms;
}

/* A knot and the piece after it. Slopes are measured from the piece's secant,
 * so that a steep trend in the data loses no accuracy. */
typedef struct {
  double multiplier[MIDPOINTS], own_multiplier;
  double jump; /* from this secant to the next */
  double chord, penalty, slope;
  /* The piece's weighted squares: first (p + coupling q)^2 + second q^2. */
  double first, coupling, second;
  double force[2];       /* its multipliers' pull on its two slopes */
  double weight, moment; /* earlier pieces add weight p^2 - 2 moment p */
  double overshoot;      /* how far a full step would pass a bound */
} Stage;

_Static_assert(sizeof(Stage) <= PROGRAM_ARRAYS * sizeof(double),
               "the global program keeps its stages in the scratch");

typedef struct {
  const Terms *terms;
  Stage *stage;
  Index n;
  double step;
} Program;

static inline double room(double multiplier) { return 1 - fabs(multiplier); }

/* A multiplier after it has been pulled towards zero. */
static inline double centred(double multiplier) {
  return multiplier * fabs(multiplier);
}

static inline double advance(double w, double scaled_residual,
                             double *overshoot) {
  const double full = centred(w) + room(w) * room(w) * scaled_residual;
  *overshoot = greater(*overshoot, fabs(full) - 1);
  const double next = lesser(greater(full, w - MOST_OF_THE_WAY * (1 + w)),
                             w + MOST_OF_THE_WAY * (1 - w));
  return lesser(greater(next, DBL_EPSILON - 1), 1 - DBL_EPSILON);
}

/* Subtracting the previous coupling before summing keeps `second` accurate when
 * one weight is far larger than the others. */
static void weigh_piece(const Terms *t, Stage *s) {
  double aa = 0, ab = 0, bb = 0, left = 0, right = 0;
  for (int k = 0; k < MIDPOINTS; k++) {
    const double w = s->multiplier[k];
    const double a = room(w) * t->a[k];
    const double b = room(w) * (t->b[k] - s->coupling * t->a[k]);
    aa += a * a;
    ab += a * b;
    bb += b * b;
    left += centred(w) * t->a[k];
    right += centred(w) * t->b[k];
  }
  s->first = aa;
  s->coupling += ab / aa;
  s->second = greater(bb - ab * ab / aa, 0);
  s->force[LEFT] = left;
  s->force[RIGHT] = right;
}

static void advance_range(void *context, Index begin, Index end, int thread) {
  const Program *program = context;
  const Terms *t = program->terms;
  const double step = program->step;
  (void)thread;
  for (Index i = begin; i < end; i++) {
    Stage *s = program->stage + i;
    double overshoot = 0;
    s->own_multiplier =
        advance(s->own_multiplier, step * s->penalty * (s->slope - s->chord),
                &overshoot);
    if (i + 1 < program->n) {
      const double p = step * s->slope, q = step * (s[1].slope + s->jump);
      for (int k = 0; k < MIDPOINTS; k++)
        s->multiplier[k] =
            advance(s->multiplier[k], t->a[k] * p + t->b[k] * q, &overshoot);
      weigh_piece(t, s);
    }
    s->overshoot = overshoot;
  }
}

/* Elimination that uses only sums of positive terms. The weights span thirty
 * orders of magnitude, so the usual pivots would cancel to zero. */
static void solve_least_squares(const Program *program) {
  Stage *const last = program->stage + program->n - 1;
  double weight = 0, moment = 0, force = 0;
  for (Stage *s = program->stage;; s++) {
    const double own = s->penalty * room(s->own_multiplier);
    force += s->force[LEFT] + s->penalty * centred(s->own_multiplier);
    s->weight = weight + own * own;
    s->moment = moment + own * own * s->chord - force / program->step;
    if (s == last)
      break;
    const double passed = s->coupling * s->first / (s->weight + s->first);
    weight = passed * s->coupling * s->weight + s->second;
    moment = -passed * s->moment - weight * s->jump;
    force = s->force[RIGHT];
  }
  last->slope = last->moment / last->weight;
  for (Stage *s = last; s-- > program->stage;)
    s->slope = (s->moment - s->first * s->coupling * (s[1].slope + s->jump)) /
               (s->weight + s->first);
}

/* A full step that stays within the bounds is feasible for the dual program,
 * which proves that the slopes are optimal to within the duality gap. */
static double worst_overshoot(const Program *program) {
  double worst = 0;
  for (Index i = 0; i < program->n; i++)
    worst = greater(worst, isfinite(program->stage[i].slope)
                               ? program->stage[i].overshoot
                               : INFINITY);
  return worst;
}

/* Allows an interrupt but reports no progress, because the fraction of one
 * iteration that is done says nothing about the whole solve. */
static void pause_in_iteration(const void *listener, double done) {
  (void)done;
  take_pause(listener, NAN);
}

static bool solve_program(Program *program, const Runtime *runtime) {
  const Runtime silent = {runtime->threads,
                          runtime->backend,
                          runtime->pause ? pause_in_iteration : NULL,
                          runtime,
                          0,
                          runtime->sharing};
  for (Index i = 0; i + 1 < program->n; i++) {
    weigh_piece(program->terms, program->stage + i);
    pause_now_and_then(runtime, i);
  }
  program->step = FIRST_STEP;
  for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    solve_least_squares(program);
    run_chunks(&silent, program->n, 64, advance_range, program);
    const double overshoot = worst_overshoot(program);
    if (program->step == LAST_STEP && overshoot <= 1e-9)
      return true;
    take_pause(runtime,
               log(program->step / FIRST_STEP) / log(LAST_STEP / FIRST_STEP));
    program->step = lesser(program->step * STEP_GROWTH, LAST_STEP);
  }
  return false;
}

/* Whether a knot lies inside a straight stretch. */
static bool is_straight_at(const Job *job, Index knot) {
  double error[2];
  if (knot < 1 || knot + 1 >= job->mesh.n)
    return false;
  secant_errors(job, knot - 1, 2, DATA_ERROR, error);
  return bend_between(job->mesh.secant + knot - 1, error) == 0;
}

/* Sets up the program. Returns the unit of its slopes, which is zero if the
 * data lie on a straight line. */
static double load_stages(const Program *program, const Runtime *runtime,
                          const Job *job, Index first, Index regularised) {
  const Mesh *mesh = &job->mesh;
  const double *secant = mesh->secant + first;
  const Index pieces = program->n - 1;
  double unit = 0;
  for (Index i = 1; i < pieces; i++)
    if (!is_straight_at(job, first + i))
      unit = greater(unit, fabs(secant[i] - secant[i - 1]));
  for (Index i = 0; i <= pieces && unit > 0; i++) {
    const double own = secant[min_index(i, pieces - 1)];
    const bool is_regularised =
        regularised == EVERY_KNOT || regularised == first + i;
    const bool bends_next =
        i + 1 < pieces && !is_straight_at(job, first + i + 1);
    program->stage[i] =
        (Stage){.jump = bends_next ? (secant[i + 1] - own) / unit : 0,
                .chord = is_regularised && !is_straight_at(job, first + i)
                             ? (chord_slope(mesh, first + i) - own) / unit
                             : 0,
                .penalty = is_regularised ? REGULARISATION : 0};
    pause_now_and_then(runtime, i); /* fresh memory is slow to touch */
  }
  return unit;
}

/* Sets up and solves the program. Returns the unit of its slopes, or NaN if it
 * did not converge. */
static double solved_unit(Program *program, const Runtime *runtime,
                          const Job *job, Index first, Index regularised) {
  const double unit = load_stages(program, runtime, job, first, regularised);
  return unit == 0 || solve_program(program, runtime) ? unit : NAN;
}

/* An interior point method never quite reaches its optimum. So a slope that is
 * very close to that of an adjacent flat or straight stretch is set equal to
 * it. */
static double snapped_slope(const Job *job, Index knot, double slope,
                            double unit) {
  const Mesh *mesh = &job->mesh;
  const double jump =
      fabs(secant_after(mesh, knot) - secant_before(mesh, knot));
  const bool is_corner = jump > 0 && !is_straight_at(job, knot);
  const double reach =
      is_corner ? median(1e-9 * unit, 1e-3 * jump, 1e-6 * unit) : 1e-6 * unit;
  double nearest = INFINITY;
  for (Index i = max_index(knot - 1, 0); i <= min_index(knot, mesh->n - 2); i++)
    if ((mesh->secant[i] == 0 || is_straight_at(job, i) ||
         is_straight_at(job, i + 1)) &&
        fabs(mesh->secant[i] - slope) < fabs(nearest - slope))
      nearest = mesh->secant[i];
  return fabs(nearest - slope) <= reach ? nearest : slope;
}

static double slope_at(const Program *program, const Job *job, Index first,
                       Index knot, double unit) {
  const double secant =
      job->mesh.secant[min_index(knot, first + program->n - 2)];
  return unit == 0
             ? secant
             : snapped_slope(job, knot,
                             secant + unit * program->stage[knot - first].slope,
                             unit);
}

static Status solve_all(const Job *job, Stage *stage) {
  const Terms terms = terms_of(job->settings);
  Program program = {&terms, stage, job->mesh.n, 0};
  const double unit = solved_unit(&program, &job->runtime, job, 0, EVERY_KNOT);
  for (Index i = 0; i < job->mesh.n; i++)
    job->out.slope[i] = slope_at(&program, job, 0, i, unit);
  keep_given_ends(job);
  return isnan(unit) ? STATUS_NO_CONVERGENCE : STATUS_OK;
}

static Status fit_l1_global(Job job) {
  return solve_all(&job, (Stage *)(void *)job.scratch);
}

static Index window_of(const Job *job) {
  const Settings *settings = job->settings;
  return (Index)lesser(settings->window, WIDEST_WINDOW);
}

static void window_range(void *context, Index begin, Index end, int thread) {
  const Job *job = context;
  const Mesh *mesh = &job->mesh;
  const Terms terms = terms_of(job->settings);
  const Runtime runtime = nested_runtime(&job->runtime);
  Stage stage[WIDEST_WINDOW];
  Program program = {&terms, stage, window_of(job), 0};
  (void)thread;
  for (Index i = begin; i < end; i++) {
    const Index first =
        min_index(max_index(i - program.n / 2, 0), mesh->n - program.n);
    const double unit = solved_unit(&program, &runtime, job, first, i);
    job->out.slope[i] = slope_at(&program, job, first, i, unit);
  }
}

static Status fit_l1_windows(Job job) {
  if (job.mesh.n < window_of(&job)) {
    Stage stage[WIDEST_WINDOW];
    return solve_all(&job, stage);
  }
  run_chunks(&job.runtime, job.mesh.n, 4, window_range, &job);
  for (Index i = 0; i < job.mesh.n; i++)
    if (isnan(job.out.slope[i]))
      return STATUS_NO_CONVERGENCE;
  keep_given_ends(&job);
  return STATUS_OK;
}

static const char *const FUNCTIONALS[] = {"second", "first", "value",
                                          "antiderivative", NULL};

static const Setting SETTINGS[] = {
    {SETTING(functional), SETTING_CHOICE, FUNCTIONALS},
    {SETTING(window), SETTING_NUMBER},
    {0}};

const Method L1_PROGRAM_METHODS[] = {{"l1 windows", fit_l1_windows, &CUBIC_FORM,
                                      WITH_SETTINGS(SETTINGS), .slow = true},
                                     {"l1 global", fit_l1_global, &CUBIC_FORM,
                                      PROGRAM_ARRAYS, WITH_SETTINGS(SETTINGS),
                                      .slow = true},
                                     {0}};
