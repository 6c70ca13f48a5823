/* The d, p, q and r functions, the moments and the score. The answers have a
 * column for each distribution. */
#include "dist/moments.h"
#include "glue/dist.h"

/* What open_members() in R found, and the number of answers from each. */
typedef struct {
  SEXP opened, members, axis;
  Index count, rows;
  bool is_discrete, only_integrates;
  Runtime runtime;
  Reusable parts, components, tables;
  Index terms_since_pause;
  double values_since_pause;
} Session;

static Session begin(SEXP opened, double rows) {
  const double count = Rf_asReal(list_element(opened, "count"));
  check_request(rows * count);
  return (Session){opened,
                   list_element(opened, "members"),
                   list_element(opened, "axis"),
                   (Index)count,
                   (Index)rows,
                   is_true(list_element(opened, "discrete")),
                   .runtime = current_runtime(rows)};
}

/* The distribution whose parts start at first[0] and end before first[1].
 * `queries` is about how many it will answer. */
static Distribution open_member(Session *s, SEXP form, const int *first,
                                double queries) {
  const Index count = first[1] - first[0];
  if (count > 0 && !is_of_kind(form, s->axis, s->is_discrete))
    call_package("check_alike", form, s->opened);
  Part *parts = reuse(&s->parts, (size_t)count * sizeof *parts);
  size_t bytes = 0;
  for (Index k = 0; k < count; k++) {
    parts[k] = read_part(form, first[0] + k);
    bytes += component_bytes(parts[k].cdf.n, queries);
  }
  Component *components =
      reuse(&s->components, (size_t)count * sizeof *components);
  char *memory = reuse(&s->tables, bytes);
  for (Index k = 0; k < count; k++) {
    check_part(parts + k);
    components[k] = open_component(&parts[k].cdf, parts[k].family, queries,
                                   &s->runtime, memory);
    components[k].weight = parts[k].weight;
    for (Side side = LEFT; side <= RIGHT; side++)
      components[k].view[side].tail.may_step_back = s->only_integrates;
    memory += component_bytes(parts[k].cdf.n, queries);
    pause_now_and_then(&s->runtime, k);
  }
  return (Distribution){count, components, s->is_discrete, s->runtime,
                        &s->terms_since_pause};
}

typedef void (*Respond)(const Distribution *, Questions, double *);

/* `effort` is the number of values that its quadrature takes, if it has one. */
static void ask_one(Session *s, SEXP form, const int *first, Respond respond,
                    Questions questions, double effort, double *out) {
  const double values = (double)s->rows + effort, values_to_open = 100;
  const Distribution d = open_member(s, form, first, values);
  const void *mark = vmaxget();
  if (d.count > 0)
    respond(&d, questions, out);
  for (Index k = 0; d.count == 0 && k < s->rows; k++)
    out[k] = NA_REAL;
  vmaxset(mark);
  if ((s->values_since_pause += values + values_to_open) > 16 * CHEAP_GRAIN) {
    take_pause(&s->runtime, 0);
    s->values_since_pause = 0;
  }
}

/* `step` leads from one distribution's arguments to the next one's. A form
 * holds one distribution, unless it is of format 2 and holds them all. */
static SEXP ask_each(Session *s, Respond respond, Questions questions,
                     Index step, double effort) {
  SEXP result = PROTECT(new_result(REALSXP, s->rows * s->count));
  double *out = REAL(result);
  const Index forms = XLENGTH(s->members);
  s->only_integrates = effort > 0;
  for (Index i = 0; i < forms; i++) {
    SEXP form = form_in(VECTOR_ELT(s->members, i));
    const Family family = open_family(form);
    if (family.count * forms != s->count)
      call_package("refuse_form", R_NilValue, NULL);
    for (Index j = 0; j < family.count; j++, out += s->rows) {
      ask_one(s, form, family.first + j, respond, questions, effort, out);
      if (step > 0)
        questions.at += step;
    }
  }
  UNPROTECT(1);
  return result;
}

/* `at` has `rows` values for all the distributions, or as many for each. */
static SEXP ask_at(Respond respond, SEXP dist, SEXP at, SEXP rows,
                   Questions questions, double effort) {
  Session s = begin(dist, Rf_asReal(rows));
  const bool is_shared = XLENGTH(at) == s.rows;
  if (!is_shared && XLENGTH(at) != s.rows * s.count)
    fail("The arguments do not match the distributions.");
  questions.count = s.rows;
  questions.at = REAL_RO(at);
  return ask_each(&s, respond, questions, is_shared ? 0 : s.rows, effort);
}

static Questions convention(SEXP lower_tail, SEXP as_log) {
  return (Questions){.side = is_true(lower_tail) ? LEFT : RIGHT,
                     .as_log = is_true(as_log)};
}

static SEXP C_density(SEXP dist, SEXP x, SEXP rows, SEXP as_log) {
  return ask_at(densities, dist, x, rows,
                (Questions){.as_log = is_true(as_log)}, 0);
}

static SEXP C_probability(SEXP dist, SEXP q, SEXP rows, SEXP lower_tail,
                          SEXP as_log) {
  return ask_at(probabilities, dist, q, rows, convention(lower_tail, as_log),
                0);
}

static SEXP C_quantile(SEXP dist, SEXP p, SEXP rows, SEXP lower_tail,
                       SEXP as_log) {
  return ask_at(quantiles, dist, p, rows, convention(lower_tail, as_log), 0);
}

/* One unif_rand() has 32 bits, which would repeat values among 1e5 draws and
 * cut the tails short. Like rnorm(), this joins two. */
static double fine_uniform(void) {
  const double coarse = (double)(int32_t)(0x1p27 * unif_rand());
  return lesser((coarse + unif_rand()) * 0x1p-27, 1 - DBL_EPSILON / 2);
}

static void draw_blocks(const Distribution *d, Questions q, double *out) {
  enum { BLOCK = 8 * CHEAP_GRAIN };
  double *uniform = borrow(min_index(q.count, BLOCK), sizeof *uniform);
  for (Index done = 0; done < q.count; done += BLOCK) {
    const Index size = min_index(q.count - done, BLOCK);
    GetRNGstate();
    for (Index k = 0; k < size; k++)
      uniform[k] = fine_uniform();
    PutRNGstate();
    draws(d, (Questions){size, uniform, LEFT, false}, out + done);
    take_pause(&d->runtime, 0);
  }
}

static SEXP C_draw(SEXP dist, SEXP count) {
  Session s = begin(dist, floor(Rf_asReal(count)));
  return ask_each(&s, draw_blocks, (Questions){.count = s.rows}, 0, 0);
}

/* About the values that one quadrature takes. */
static const double QUADRATURE = 2000;

static double *moment_scratch(const Distribution *d) {
  return borrow((Index)moment_scratch_doubles(d), sizeof(double));
}

static void find_mean(const Distribution *d, Questions q, double *out) {
  double *scratch = moment_scratch(d);
  for (Index k = 0; k < q.count; k++) {
    out[k] = isnan(q.at[k]) ? NA_REAL : distribution_mean(d, q.at[k], scratch);
  }
}

static void find_sd(const Distribution *d, Questions q, double *out) {
  (void)q;
  *out = distribution_sd(d, moment_scratch(d));
}

static void find_scores(const Distribution *d, Questions q, double *out) {
  distribution_crps(d, q.at, q.count, moment_scratch(d), out);
}

static SEXP C_restricted_mean(SEXP dist, SEXP limit, SEXP rows) {
  return ask_at(find_mean, dist, limit, rows, (Questions){0}, QUADRATURE);
}

static SEXP C_standard_deviation(SEXP dist) {
  Session s = begin(dist, 1);
  return ask_each(&s, find_sd, (Questions){0}, 0, QUADRATURE);
}

static SEXP C_crps(SEXP dist, SEXP y, SEXP rows) {
  return ask_at(find_scores, dist, y, rows, (Questions){0}, QUADRATURE);
}

const Entry DIST_QUERIES_ENTRIES[] = {ENTRY(C_density, 4),
                                      ENTRY(C_probability, 5),
                                      ENTRY(C_quantile, 5),
                                      ENTRY(C_draw, 2),
                                      ENTRY(C_restricted_mean, 3),
                                      ENTRY(C_standard_deviation, 1),
                                      ENTRY(C_crps, 3),
                                      {0}};
