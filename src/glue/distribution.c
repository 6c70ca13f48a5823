/* The d, p, q and r functions. `sides` is what distribution_sides() returns. */
#include "stats/distribution.h"
#include "glue/glue.h"

static View view_of(SEXP sides, Side side, R_xlen_t queries) {
  static const char *const LAWS[] = {"normal", "exponential", "cauchy", NULL};
  SEXP own = VECTOR_ELT(sides, side);
  Opened *opened =
      open_fit(list_element(own, "fit"), list_element(own, "cache"));
  const Curve *curve = &opened->only;
  const int law = choice_of(list_element(own, "law"), 0, LAWS);
  if (law < 0 || !curve->curvature || opened->is_many || curve->n < 2 ||
      !(curve->y[0] == 0 ||
        (curve->y[0] > 0 && curve->y[0] < 1 && curve->slope[0] > 0)))
    fail("`dist` is damaged: it does not describe a distribution.");
  expect_queries(opened, queries, true);
  return (View){&opened->spline, curve, side == LEFT ? 1 : -1, (Law)law};
}

static Distribution distribution_of(SEXP sides, R_xlen_t queries) {
  const View left = view_of(sides, LEFT, queries);
  return (Distribution){{left, view_of(sides, RIGHT, queries)}};
}

static SEXP C_density(SEXP sides, SEXP x, SEXP as_log) {
  const R_xlen_t count = XLENGTH(x);
  const Runtime runtime = current_runtime((double)count);
  const Distribution d = distribution_of(sides, count);
  SEXP result = PROTECT(new_result(REALSXP, count));
  densities(&d, &runtime, REAL_RO(x), count, is_true(as_log), REAL(result));
  UNPROTECT(1);
  return result;
}

typedef void (*Conversion)(const Distribution *, const Runtime *,
                           const double *, Index, Side, bool, double *);

static SEXP convert(Conversion conversion, SEXP sides, SEXP from,
                    SEXP lower_tail, SEXP as_log) {
  const R_xlen_t count = XLENGTH(from);
  const Runtime runtime = current_runtime((double)count);
  const Distribution d = distribution_of(sides, count);
  SEXP result = PROTECT(new_result(REALSXP, count));
  conversion(&d, &runtime, REAL_RO(from), count,
             is_true(lower_tail) ? LEFT : RIGHT, is_true(as_log), REAL(result));
  UNPROTECT(1);
  return result;
}

static SEXP C_probability(SEXP sides, SEXP q, SEXP lower_tail, SEXP as_log) {
  return convert(probabilities, sides, q, lower_tail, as_log);
}

static SEXP C_quantile(SEXP sides, SEXP p, SEXP lower_tail, SEXP as_log) {
  return convert(quantiles, sides, p, lower_tail, as_log);
}

/* One unif_rand() has 32 bits, which would repeat values among 1e5 draws and
 * cut the tails short. Like rnorm(), this joins two. */
static double fine_uniform(void) {
  const double coarse = (double)(int32_t)(0x1p27 * unif_rand());
  return lesser((coarse + unif_rand()) * 0x1p-27, 1 - DBL_EPSILON / 2);
}

static SEXP C_draw(SEXP sides, SEXP count) {
  enum { BLOCK = 8 * CHEAP_GRAIN };
  const R_xlen_t total = (R_xlen_t)Rf_asReal(count);
  const Runtime runtime = current_runtime((double)total);
  const Distribution d = distribution_of(sides, total);
  SEXP result = PROTECT(new_result(REALSXP, total));
  double *uniform = (double *)(void *)R_alloc((size_t)min_index(total, BLOCK),
                                              sizeof *uniform);
  for (R_xlen_t done = 0; done < total; done += BLOCK) {
    const Index size = min_index(total - done, BLOCK);
    GetRNGstate();
    for (Index k = 0; k < size; k++)
      uniform[k] = fine_uniform();
    PutRNGstate();
    quantiles(&d, &runtime, uniform, size, LEFT, false, REAL(result) + done);
  }
  UNPROTECT(1);
  return result;
}

const Entry DISTRIBUTION_ENTRIES[] = {ENTRY(C_density, 3),
                                      ENTRY(C_probability, 4),
                                      ENTRY(C_quantile, 4),
                                      ENTRY(C_draw, 2),
                                      {0}};
