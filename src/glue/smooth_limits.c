/* The limits of a smooth: its band, and the quantiles of its draws. */
#include "base/sort.h"
#include "glue/smooth_record.h"
#include "methods/smooth/band.h"

#include <Rmath.h>
#undef df /* the density of the F distribution */

/* A `level` of NA stands for one standard error. */
static void set_reach(Band *band, SEXP asked, bool is_robust) {
  const double p = (1 + Rf_asReal(list_element(asked, "level"))) / 2;
  const double df = degrees_of_limits(band->smooth, band->are_counts);
  band->reach = isnan(p) ? 1 : Rf_qt(p, df, TRUE, FALSE);
  if (is_true(list_element(asked, "is_prediction")))
    band->noise_reach =
        Rf_qt(p, is_robust ? lesser(df, ROBUST_DF) : df, TRUE, FALSE);
}

/* The limits of curve `which`, counted from 1, as a matrix of two rows. `asked`
 * has the `log` scales, `family`, `are_counts`, `level`, `is_prediction`,
 * `is_linear` to override the rule beyond the data, and the `weights` of new
 * observations. It has the points `at`, and with them either the `y` whose
 * inverses they are, or perhaps their `rows` of covariates and subjects. */
SEXP C_smooth_band(SEXP fit, SEXP cache, SEXP which, SEXP record, SEXP asked) {
  const Opened *opened = open_fit(fit, cache);
  PROTECT(opened->holder);
  const Index j = Rf_asInteger(which) - (Index)1;
  const Index n = Rf_xlength(list_element(asked, "at"));
  const double *at = doubles_of(list_element(asked, "at"), n);
  const double *y = doubles_of(list_element(asked, "y"), n);
  const double *weights = doubles_of(list_element(asked, "weights"), n);
  Smooth smooth;
  Band band = {.smooth = &smooth,
               .backend = current_backend(),
               .logs = logs_of(list_element(asked, "log")),
               .family = family_in(asked),
               .are_counts = is_true(list_element(asked, "are_counts"))};
  read_smooth(record, band.logs, &smooth);
  demand_of_record(at && j >= 0 && j < opened->spline.count);
  const Curve curve = curve_at(&opened->spline, j);
  demand_of_record(smooth.pieces > 0 && curve.n > 0);
  band.curve = &curve;
  for (Side side = LEFT; side <= RIGHT; side++)
    band.rule[side] = is_true(list_element(asked, "is_linear"))
                          ? RULE_LINEAR
                          : curve.rule[side];
  set_reach(&band, asked, list_element(record, "robustness") != R_NilValue);
  open_band(&band);
  SEXP rows = list_element(asked, "rows");
  SEXP intercepts = list_element(list_element(record, "effects"), "intercept");
  const LinearTerms terms = terms_in(rows, n, Rf_xlength(intercepts), 0);
  Effects effects = {0};
  if (rows != R_NilValue && n > 0)
    effects = effects_in(record, &smooth, terms);
  double *scratch =
      (double *)(void *)R_alloc((size_t)effects.size, sizeof(double));
  const Runtime runtime = current_runtime(0);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 2, (int)n));
  for (Index i = 0; i < n; i++) {
    set_new_weight(&band, weights ? weights[i] : NAN);
    const Range limits =
        y ? band_inverse(&band, y[i], at[i])
        : effects.size > 0
            ? row_band_at(&band, at[i], &effects, terms, i, scratch)
            : band_at(&band, at[i]);
    REAL(result)[2 * i] = limits.low;
    REAL(result)[2 * i + 1] = limits.high;
    pause_now_and_then(&runtime, i);
  }
  UNPROTECT(2);
  return result;
}

/* `nodes` has the derivative's known `sign`, and its `value` and the `limits`
 * at the Greville points, and `asked` has the points `at` and the `value`
 * there. Returns a matrix of two rows. */
SEXP C_derivative_band(SEXP record, SEXP log, SEXP nodes, SEXP asked) {
  Smooth smooth;
  DerivativeBand band = {.smooth = &smooth,
                         .logs = logs_of(log),
                         .known_sign =
                             sign_of(Rf_asReal(list_element(nodes, "sign")))};
  read_smooth(record, band.logs, &smooth);
  const Index size = basis_size(own_basis(&smooth));
  const Index n = Rf_xlength(list_element(asked, "at"));
  const double *known = doubles_of(list_element(nodes, "value"), size);
  const double *limits = doubles_of(list_element(nodes, "limits"), 2 * size);
  const double *at = doubles_of(list_element(asked, "at"), n);
  const double *value = doubles_of(list_element(asked, "value"), n);
  demand_of_record(smooth.pieces > 0 && known && limits && at && value);
  open_derivative_band(known, limits, &band);
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, 2, (int)n));
  double *out = REAL(result);
  for (Index i = 0; i < n; i++) {
    const Range own = derivative_band_at(&band, at[i], value[i]);
    *out++ = own.low;
    *out++ = own.high;
  }
  UNPROTECT(1);
  return result;
}

SEXP C_smooth_noise(SEXP record, SEXP log, SEXP at) {
  Smooth smooth;
  read_smooth(record, logs_of(log), &smooth);
  const Index n = Rf_xlength(at);
  const double *x = doubles_of(at, n);
  demand_of_record(x);
  SEXP result = PROTECT(Rf_allocVector(REALSXP, n));
  double *out = REAL(result);
  for (Index i = 0; i < n; i++)
    out[i] =
        smooth.pieces > 0 ? noise_at(&smooth, logs_of(log), x[i]) : NA_REAL;
  UNPROTECT(1);
  return result;
}

/* The quantiles `p` of each row of a matrix, without its NaNs, as a matrix with
 * a column for each of those rows. */
SEXP C_row_quantiles(SEXP values, SEXP p) {
  const Index rows = Rf_nrows(values), columns = Rf_ncols(values);
  const Index count = Rf_xlength(p);
  const double *all = doubles_of(values, rows * columns);
  demand_of_record(all && doubles_of(p, count));
  double *row = (double *)(void *)R_alloc((size_t)columns, sizeof(double));
  Ranked *scratch =
      (Ranked *)(void *)R_alloc(2 * (size_t)columns, sizeof(Ranked));
  SEXP result = PROTECT(Rf_allocMatrix(REALSXP, (int)count, (int)rows));
  double *out = REAL(result);
  for (Index i = 0; i < rows; i++) {
    Index known = 0;
    for (Index j = 0; j < columns; j++)
      if (!isnan(all[j * rows + i]))
        row[known++] = all[j * rows + i];
    if (known > 0)
      sort_doubles(row, known, scratch);
    for (Index k = 0; k < count; k++)
      *out++ =
          known > 0 ? smooth_quantile(row, known, REAL_ELT(p, k)) : NA_REAL;
    R_CheckUserInterrupt();
  }
  UNPROTECT(1);
  return result;
}
