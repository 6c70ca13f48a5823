/* The questions that every form of piece answers. Evaluation, integrals,
 * inverses and roots are written once on top of these. */
#ifndef MQSI_FORM_H
#define MQSI_FORM_H

#include "curve/tail.h"

/* The arrays of a curve that a form reads, besides x and y. */
enum {
  HOLDS_SLOPE = 1,
  HOLDS_CURVATURE = 2,
  HOLDS_WEIGHTS = 4,
  HOLDS_AVERAGE = 8,
  HOLDS_BASIS = 16
};

/* Which kernel turns a record into values. The terms of a power series are its
 * coefficients of t to t^5. Those of a ratio of cubics, in the basis
 * t^k (1 - t)^(3 - k), are the two inner ones above and the four below. */
typedef enum { RECORDS_NONE, RECORDS_POWERS, RECORDS_RATIO } RecordKind;

/* Which formula of kernel_expand.h is the form's `expand`. */
typedef enum {
  EXPANSION_NONE,
  EXPANSION_HERMITE,
  EXPANSION_MEANS
} ExpansionKind;

/* c[0] + c[1] t + ... + c[5] t^5 */
typedef struct {
  double c[6];
} Polynomial;

/* Of a curve written in B-splines, which has count + order knots. */
typedef struct {
  int order;
  Index count;
} Layout;

/* Evaluation multiplies scaled values by up to 2^27 to split them, and by 2^10
 * to form coefficients. */
#define POLYNOMIAL_LIMIT 0x1p986

/* A function that does not apply to the form is NULL. */
struct Form {
  const char *name; /* as it is saved */
  unsigned holds;
  int highest_deriv; /* that users may ask for; a basis raises it */
  double limit;      /* on scaled values */
  bool (*is_sound)(const Curve *curve); /* in what only this form holds */

  /* At a point of the piece, in the user's units; 0 is the value. */
  Wide (*derivative)(const Curve *curve, Index piece, double x, int deriv);
  /* Points that follow each other in a piece share the work of expanding it. */
  void (*derivatives)(const Curve *curve, const Index *piece, const double *x,
                      Index count, int deriv, double *out);
  /* Between a < b, both in the piece. */
  double (*mean)(const Curve *curve, Index piece, double a, double b);
  /* Bernstein coefficients of a polynomial with the sign of a derivative, from
   * the first to one beyond the highest. Returns its degree, which is below
   * HIGHEST_ORDER. */
  int (*signs)(const Curve *curve, Index piece, int deriv, double *coef);
  bool (*jumps_after)(const Curve *curve, Index piece);

  /* For a form whose pieces lie on scales other than the user's: the x at a
   * fraction of the piece, as `signs` counts it; the share of the piece's
   * rounding error that holds all along it; and the tail that continues it. */
  double (*position)(const Curve *curve, Index piece, double t);
  double (*noise_share)(const Curve *curve, Index piece, int deriv);
  Tail (*tail)(const Curve *curve, Side side);

  RecordKind records;
  void (*record)(const Curve *curve, Index piece, Record *record);

  /* For the answers of polynomial.h: a piece in scaled y, with t running from 0
   * at knot `near` to 1 at its neighbour `far`, on either side. */
  Polynomial (*expand)(const Curve *curve, Index near, Index far);
  ExpansionKind expansion;

  /* A polynomial form has these two. */
  Layout (*layout)(const Curve *curve);
  void (*to_bspline)(const Curve *curve, const Runtime *runtime, double *knots,
                     double *coef);
  /* Any other names the numbers that describe a piece, and gives them. */
  const char *const *columns;
  void (*describe)(const Curve *curve, Index piece, double *row);
};

extern const Form CUBIC_FORM, QUINTIC_FORM;
extern const Form RATIONAL_OUTER_FORM, RATIONAL_INNER_FORM;
extern const Form QUADRATIC_MEANS_FORM, QUARTIC_MEANS_FORM;
extern const Form BSPLINE_FORM;

/* NULL for an unknown name. */
const Form *find_form(const char *name);

/* The form's own numbers for a piece, or else its Taylor coefficients. */
void describe_piece(const Curve *curve, Index piece, double *row);

static inline bool has_records(const Curve *curve) {
  return curve->form->records != RECORDS_NONE;
}

static inline Wide piece_derivative(const Curve *curve, Index piece, double x,
                                    int deriv) {
  return curve->form->derivative(curve, piece, x, deriv);
}

static inline double piece_value(const Curve *curve, Index piece, double x) {
  return narrow(piece_derivative(curve, piece, x, 0));
}

/* The limit at the piece's right knot. */
static inline double piece_end_value(const Curve *curve, Index piece) {
  return curve->form->jumps_after && curve->form->jumps_after(curve, piece)
             ? piece_value(curve, piece, curve->x[piece + 1])
             : curve->y[piece + 1];
}

#endif
