/* The entry points for .Call(). R knows each by its name here. */
#ifndef MQSI_CALLS_H
#define MQSI_CALLS_H

#include <Rinternals.h>

/* call_input.c */
SEXP C_is_clean(SEXP x, SEXP y, SEXP start);
SEXP C_read_integer64(SEXP value);

/* call_runtime.c */
SEXP C_runtime(void);
SEXP C_mark_forked(void);

/* call_fit.c */
SEXP C_fit(SEXP method, SEXP points, SEXP settings, SEXP kind);

/* call_cache.c */
SEXP C_new_cache(SEXP fit);
SEXP C_check_fit(SEXP fit, SEXP cache);

/* call_queries.c. Saved closures call C_evaluate: its arguments are fixed. */
SEXP C_evaluate(SEXP fit, SEXP cache, SEXP x, SEXP deriv);
SEXP C_integral(SEXP fit, SEXP cache, SEXP lower, SEXP upper);
SEXP C_inverse(SEXP fit, SEXP cache, SEXP level);
SEXP C_roots(SEXP fit, SEXP cache, SEXP level);

/* call_bspline.c */
SEXP C_as_bspline(SEXP fit, SEXP cache);
SEXP C_hermite_bspline(SEXP x, SEXP values);
SEXP C_bspline_fit(SEXP points, SEXP kind);

/* call_check.c */
SEXP C_is_monotone(SEXP pieces, SEXP published);

/* call_distribution.c */
SEXP C_density(SEXP sides, SEXP x, SEXP as_log);
SEXP C_probability(SEXP sides, SEXP q, SEXP lower_tail, SEXP as_log);
SEXP C_quantile(SEXP sides, SEXP p, SEXP lower_tail, SEXP as_log);
SEXP C_draw(SEXP sides, SEXP count);

#endif
